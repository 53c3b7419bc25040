import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createEngine, defineComponent } from 'windhover';
import {
  AssetLoads,
  firstDifference,
  formatReplay,
  hashWorld,
  nextTask,
  Player,
  parseReplay,
  Recorder,
} from '../../../harness.js';
import { onDisplay } from '../../support/display.js';
import { key, mouse, seeded, tap } from '../../support/worlds.js';

async function play(sceneFor, replay, fps = 30) {
  const engine = createEngine();
  onTestFinished(() => engine.dispose());
  const loads = new AssetLoads();
  const hashes = {};
  const note = () => Object.assign(hashes, { [engine.stepper.steps]: hashWorld(engine.world) });
  engine.stepper.recorder = { record() {}, beforeStep: note };
  const options = { fps, ratioFor: ({ pixelRatio }) => pixelRatio, onProgress() {} };
  const player = new Player(
    engine,
    loads,
    parseReplay(Buffer.from(formatReplay({ version: 1, ...replay })), 'a'),
    options,
  );
  await player.load(
    sceneFor((name, milliseconds = 0) =>
      loads.track(name, new Promise((resolve) => setTimeout(resolve, milliseconds))),
    ),
  );
  return { engine, player, hashes: note };
}

const Log = defineComponent('Log', { text: '' });

/** Writes all that it hears, and when, into a component. */
const listener = (load) => {
  const scene = {
    settings: { speed: { type: 'number', default: 1 } },
    async setup(world) {
      const e = world.spawn(Log);
      const log = (...what) => world.set(e, Log, { text: `${world.get(e, Log).text}${world.time.elapsed} ${what};` });
      const fetchInto = (name) => load(name).then(() => world.signal.aborted || log(name));
      await Promise.all([fetchInto('a.png'), fetchInto('b.png')]);
      fetchInto('late.png');
      log(world.storage.get('best', 0));
      for (const event of ['pause', 'resume', 'resize', 'settings'])
        world.on(event, (what) => log(event, JSON.stringify(what)));
      world.addSystem('input', ({ input, time }) => {
        if (input.pressed('Escape')) time.scale = time.scale === 0 ? 1.5 : 0;
        if (input.pointer.dx !== 0) log(input.pointer.dx);
      });
      world.addSystem('step', ({ input }) => {
        if (input.down('KeyA')) log(world.random(), world.settings.speed, world.viewport.width);
        if (input.pressed('KeyB')) fetchInto('more.png');
        if (input.pressed('KeyN')) world.load(scene);
        if (input.pressed('KeyS')) world.storage.set('best', world.time.elapsed);
      });
    },
  };
  return scene;
};

test('a run with sleeps, stalls, stopped time, resizes, settings and slow loads replays step for step', async () => {
  const types = new Set();
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom(24, 60, 144), fc.constantFrom(7, 30, 100), async (seed, hertz, fps) => {
      const random = seeded(seed);
      const display = await onDisplay({ hertz, jitter: 3, render: 'on-demand', empty: true });
      const { engine } = display;
      engine.storage.set('best', 12);
      engine.storage.set('unread', 1);
      const loads = new AssetLoads();
      const options = { seed, settings: { speed: 2 } };
      const recorder = new Recorder(engine, loads, options);
      const slow = [];
      const loading = engine.load(
        listener((name) => loads.track(name, new Promise((resolve) => slow.push(resolve)))),
        options,
      );
      await nextTask();
      slow.pop()();
      slow.pop()();
      await loading;
      engine.start();
      const send = (...events) => events.map((event) => engine.push(event));
      const acts = [
        () => send(key('KeyA', random() < 0.4)),
        () => send(...tap(['KeyB', 'KeyN', 'KeyS', 'Escape', 'Escape'][Math.floor(random() * 5)])),
        () => send(mouse(random() * 99, 0), mouse(random() * 99, 0)),
        () => engine.resize({ width: 99 + random(), height: 99, pixelRatio: 2 }),
        () => engine.setSettings({ speed: random() }),
        () => (random() < 0.3 ? engine.pause() : engine.resume()),
        () => display.stall(random()),
        () => slow.splice(Math.floor(random() * slow.length), 1)[0]?.(),
        () => slow.pop()?.(),
      ];
      for (let i = 0; i < 120; i++) {
        acts[Math.floor(random() * acts.length)]();
        await nextTask();
        display.run(random() ** 3 * 0.4);
      }
      const replay = recorder.replay();
      for (const { type } of replay.events) types.add(type);
      expect(replay.storage).toEqual({ best: 12 });

      const { player, hashes, engine: second } = await play(listener, replay, fps);
      await player.advanceUntil(() => player.finished, true);
      expect(second.world.get(1, Log)).toEqual(engine.world.get(1, Log));
      expect([firstDifference(hashes(), replay.hashes), hashWorld(second.world)]).toEqual([
        undefined,
        hashWorld(engine.world),
      ]);
    }),
    { seed: 3, numRuns: 25 },
  );
  expect([...types].sort().join()).toBe('key,level,loaded,pause,pointer,resize,resume,settings,sleep');
});

test.each([7, 30, 144])('at %d fps, events written by hand come at their times, in any order', async (fps) => {
  const seen = [];
  const scene = () => ({
    setup(world) {
      world.addSystem('step', ({ input, time }) => {
        const { pressed, released, x, kind } = input.pointer;
        const step = Math.round(time.elapsed * 60);
        if (input.pressed('Space') || input.released('Space')) seen.push(`${step} Space`);
        if (pressed || released || x === 15) seen.push(`${step} ${kind} ${x}`);
      });
    },
  });
  const events = [
    { time: 1.5, type: 'press', code: 'Space', seconds: 0.5 },
    { time: 0.5, type: 'drag', from: [10, 0], to: [20, 0], seconds: 0.5 },
    { step: 6, type: 'touch', x: 3, y: 0 },
  ];
  const { player } = await play(scene, { events }, fps);
  await player.advance(1.9, true);
  expect(player.finished).toBe(false);
  await player.advance(0.2, true);
  expect([seen, player.finished]).toEqual([
    ['7 touch 3', '8 touch 3', '31 mouse 10', '46 mouse 15', '61 mouse 20', '91 Space', '121 Space'],
    true,
  ]);
});

test('a time counts real seconds, through slow motion and a stop', async () => {
  const scene = () => ({
    setup(world) {
      world.time.scale = 0.5;
      world.addSystem('input', ({ input, time }) => {
        if (input.pressed('Escape')) time.scale = time.scale === 0 ? 1 : 0;
      });
    },
  });
  const events = [1, 3].map((time) => ({ time, type: 'press', code: 'Escape' }));
  const { player, engine } = await play(scene, { events });
  await player.advance(4, true);
  // Half a second and the step that saw the first press; then a second less the sample that saw the other.
  expect(engine.world.time.elapsed).toBeCloseTo(31 / 60 + 59 / 60, 9);
});

test('what a replay does not mention arrives at once, in the order that it was asked for', async () => {
  const seen = [];
  const scene = (load) => ({
    setup(world) {
      for (const [name, milliseconds] of Object.entries({ slow: 40, quick: 0 }))
        load(name, milliseconds).then(() => seen.push(`${name} ${world.time.elapsed}`));
      const level = { setup: (next) => load('level', 20).then(() => next.spawn(Log)) };
      world.addSystem('step', ({ time }) => time.elapsed === 0.25 && world.load(level));
    },
  });
  const { player, engine } = await play(scene, { events: [] });
  await player.advance(1, true);
  expect([seen, engine.world.query(Log), engine.world.time.elapsed]).toEqual([['slow 0', 'quick 0'], [1], 0.75]);
});

test('a replay whose scene no longer loads its assets or levels still plays', async () => {
  const events = [
    { step: 0, type: 'loaded', asset: 'gone.png' },
    { step: 0, type: 'level' },
    { step: 5, type: 'level' },
  ];
  const { player, engine } = await play((load) => ({ setup: () => load('new.png') }), { events, steps: 9 });
  await player.advanceUntil(() => player.finished, true);
  expect(engine.world.time.elapsed).toBe(9 / 60);
});

test.each([10, 25])('at %d fps, running to a step has the frames that running to its time has', async (fps) => {
  const framesOf = async (run) => {
    const frames = [];
    const setup = (world) =>
      world.addSystem('frame', ({ time }) =>
        frames.push([time.elapsed, time.realDelta].map((value) => value.toFixed(9))),
      );
    await run((await play(() => ({ setup }), { events: [], steps: 123 }, fps)).player);
    return frames;
  };
  const timed = await framesOf((player) => player.advance(2.05, true));
  expect([timed.length, await framesOf((player) => player.advanceUntil(() => player.finished, true))]).toEqual([
    Math.ceil(2.05 * fps) + 1,
    timed,
  ]);
});
