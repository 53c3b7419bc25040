import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import * as windhover from 'windhover';
import { firstDifference, openScene } from 'windhover/testing';
import * as forScenes from '../../cli/page/windhover.js';
import { FLAT, folderWith, sceneText, solidPng } from '../support/command.js';
import { openText } from '../support/kit.js';

const failureOf = (promise) =>
  promise.then(
    () => expect.fail('It did not fail.'),
    (error) => error,
  );

const EARS = `${sceneText(
  `world.addSystem('step', ({ input }) => {
    const { pressed, released, kind, x, y } = input.pointer;
    if (pressed || released) heard.push(kind + ' ' + x + ',' + y);
    const keys = ['KeyA', 'KeyB', 'MouseRight'].filter(input.down).join('+');
    if (keys) heard.push(keys);
  });
  world.on('resize', ({ width }) => heard.push('width ' + width));
  world.on('settings', ({ speed }) => heard.push('speed ' + speed));`,
  "settings: { speed: { type: 'number', default: 1 } },",
)}
export const heard = [];`;

describe.each([
  ['a browser', true],
  ['Node', false],
])('in %s', (_, browser) => {
  test('a scene opens at a size, seed and settings, and hears each gesture', async () => {
    const scene = await openText(EARS, {
      browser,
      size: [90, 50],
      pixelRatio: 2,
      seed: 5,
      settings: { speed: 3 },
      storage: { best: 7 },
    });
    const engine = windhover.createEngine();
    expect(
      await scene.run((world) => [world.viewport, world.random(), world.settings, world.storage.get('best')]),
    ).toEqual([
      { width: 90, height: 50, pixelRatio: 2 },
      (await engine.load({ setup() {} }, { seed: 5 })).random(),
      { speed: 3 },
      7,
    ]);
    await scene.press(['KeyA', 'KeyB'], { seconds: 2 / 60 });
    await scene.click(1, 2);
    await scene.click(1, 2, { button: 2 });
    await scene.touch(3, 4);
    await scene.drag([5, 6], [7, 8], { kind: 'pen' });
    await scene.resize(80, 40);
    await scene.setSettings({ speed: 4 });
    await scene.send({ type: 'key', code: 'KeyA', down: true });
    await scene.step(2);
    expect(await scene.run((_world, { heard }, glue) => heard.join(glue), '; ')).toBe(
      'KeyA+KeyB; KeyA+KeyB; mouse 1,2; mouse 1,2; MouseRight; touch 3,4; touch 3,4; pen 5,6; pen 7,8; width 80; speed 4; KeyA; KeyA',
    );
  });

  test('keys that are pressed together go down in one step and up in one, however briefly', async () => {
    const scene = await openText(
      `${sceneText(`world.addSystem('step', ({ input }) => steps.push(
        ['pressed', 'released'].map((edge) => ['KeyA', 'KeyB', 'KeyC'].filter(input[edge]).length).join('/')));`)}
      export const steps = [];`,
      { browser, size: [9, 9] },
    );
    const seen = async (...values) => {
      await scene.press(...values);
      return scene.run((_world, { steps }) => steps.splice(0).join(' '));
    };
    expect(await seen(['KeyA', 'KeyB', 'KeyC'])).toBe('3/0 0/3');
    expect(await seen(['KeyB', 'KeyA', 'KeyB'], { seconds: 0 })).toBe('2/0 0/2');
    expect(await seen(['KeyA', 'KeyB'], { seconds: 2 / 60 })).toBe('2/0 0/0 0/2');
    expect(await seen('KeyA')).toBe('1/0 0/1');
  });

  test('models and textures load, and a level that is asked for takes no time', async () => {
    const scene = await openText(
      sceneText(`world.addSystem('step', () => world.load({ async setup(level) {
        level.spawn(W.Sprite({ texture: await W.loadTexture(new URL('assets/a b.png', import.meta.url)) }));
        level.spawn(W.Model({ source: await W.loadModel('assets/a.obj') }));
      } }));`),
      { browser },
      {
        'assets/a b.png': solidPng([0, 0, 255, 255], 3),
        'assets/a.obj': 'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1',
        'assets/a.mtl': 'newmtl m\nmap_Kd a b.png',
      },
    );
    await scene.step(61);
    const found = await scene.run((world, { Material, Sprite }) => [
      world.time.elapsed,
      world.get(1, Sprite).size,
      world.get(world.query(Material)[0], Material).texture.data[2],
    ]);
    expect([found, (await scene.stats()).entities]).toEqual([[1, [3, 3], 255], 3]);
  });

  test('run can await a level, fetch as the page does, and pass Maps and Sets', async () => {
    const scene = await openText(sceneText(''), { browser }, { 'level.json': '[7]' });
    const result = await scene.run(
      async (world, _exports, given) => {
        const level = await world.load({ setup() {} }, { data: await (await fetch('/level.json')).json() });
        return { found: new Map([[given.has('a'), new Set(level.data)]]) };
      },
      new Set(['a']),
    );
    expect([result, await scene.run((world) => world.data)]).toEqual([{ found: new Map([[true, new Set([7])]]) }, [7]]);
  });

  test.each([
    ['a system that throws', "world.addSystem('step', () => {\nnull.x;\n});", /system.*threw/],
    [
      'a rejection that nothing handles',
      "world.addSystem('step', () => {\nPromise.reject(new Error('lost'));\n});",
      /lost/,
    ],
    [
      'an asset that fails, though it is caught',
      "\nawait W.loadTexture('gone.png').catch(() => {});",
      /Cannot load gone.png/,
    ],
    ['an asset outside its folder', "\nawait W.loadTexture('../a.png');", /Only the scene's own folder is served/],
    ["a model's missing texture", "\nawait W.loadModel('a.obj');", /Cannot load gone.png/],
  ])("%s fails the test at the scene's own line, and then the test's", async (_kind, body, message) => {
    const files = {
      'a.obj': 'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1',
      'a.mtl': 'newmtl m\nmap_Kd gone.png',
    };
    const error = await failureOf(openText(sceneText(body), { browser }, files).then((scene) => scene.step()));
    expect([error.message, error.stack]).toEqual([
      expect.stringMatching(message),
      expect.stringMatching(/\n {4}at .+main\.ts:4:\d+\n(.*\n)*.*testing\.test\.ts/),
    ]);
  });

  test('a scene that hangs times out, a long run does not, and the next scene is unharmed', async () => {
    const slow =
      "world.addSystem('step', ({ time }) => {\nfor (const end = Date.now() + 50; Date.now() < end || time.elapsed > 2; );\n});";
    const scene = await openText(sceneText(slow), { browser, size: [9, 9], timeout: 5 });
    await scene.advance(2);
    const error = await failureOf(scene.step());
    expect(error.message).toMatch(/main.ts timed out: it made no progress within 5 seconds/);
    if (browser) expect(error.stack).toMatch(/at .+main\.ts:4:/);
    await expect(scene.stats()).rejects.toThrow(/timed out/);
    expect(await (await openText(sceneText(''), { browser })).run(() => 1)).toBe(1);
  });
});

test('each call runs the steps that the manual says', async () => {
  const text = `${sceneText("world.addSystem('step', () => steps.push(0));")}\nexport const steps = [];`;
  const scene = await openText(text, { browser: false });
  for (const [count, method, ...values] of [
    [2, 'press', 'Space'],
    [31, 'press', 'Space', { seconds: 0.5 }],
    [2, 'click', 1, 1],
    [7, 'click', 5, 5, { seconds: 0.1, button: 2 }],
    [2, 'touch', 1, 1],
    [7, 'touch', 1, 1, { seconds: 0.1 }],
    [16, 'drag', [0, 0], [50, 50]],
    [7, 'drag', [0, 0], [50, 50], { seconds: 0.1, kind: 'touch' }],
    [2, 'drag', [0, 0], [50, 50], { seconds: 0 }],
    [0, 'send', { type: 'wheel', y: 1 }],
    [0, 'resize', 30, 20],
    [0, 'setSettings', {}],
    [0, 'setHost', { timeOfDay: 3 }],
    [1, 'step'],
    [0, 'step', 0],
    [5, 'step', 5],
    [30, 'advance', 0.5],
    [0, 'finish'],
  ]) {
    await scene[method](...values);
    const ran = await scene.run((_world, { steps }) => steps.splice(0).length);
    expect.soft(ran, `${method} ${JSON.stringify(values)}`).toBe(count);
  }
});

test("the options win over a replay's own", async () => {
  const replay = {
    ...{ version: 1, size: [50, 50], pixelRatio: 3, settings: { a: 2, b: 2 }, storage: { a: 2, b: 2 } },
    events: [
      { time: 0, type: 'host', timeOfDay: 5 },
      { step: 0, type: 'host', timeOfDay: 6 },
    ],
  };
  const number = "{ type: 'number', default: 1 }";
  const scene = await openText(sceneText('', `plugins: [W.wallpaper()], settings: { a: ${number}, b: ${number} },`), {
    ...{ browser: false, replay, size: [20, 10], pixelRatio: 2 },
    ...{ settings: { a: 3 }, storage: { a: 3 }, host: { timeOfDay: 21 } },
  });
  await scene.step();
  expect(
    await scene.run((world, { Wallpaper }) => [
      world.viewport,
      world.settings,
      ['a', 'b'].map((key) => world.storage.get(key)),
      Math.round(world.resource(Wallpaper).timeOfDay),
    ]),
  ).toEqual([{ width: 20, height: 10, pixelRatio: 2 }, { a: 3, b: 2 }, [3, 2], 21]);
});

test('a picture shows what run changed, and is read by the pixel', async () => {
  const scene = await openText(sceneText(`${FLAT} square(2, 1, 3, 'red');`), { size: [8, 6] });
  await scene.run((world, { Sprite }) => world.set(2, Sprite, { color: '#ff8000' }));
  const picture = await scene.picture();
  expect([picture.width, picture.at(4, 3), picture.at(5, 3)]).toEqual([8, [255, 128, 0, 255], [0, 0, 0, 255]]);
  expect(() => picture.at(8, 0)).toThrow(/x must be .* at most 7/);
  expect(await scene.stats()).toMatchObject({ visible: 1, drawCalls: 1 });
});

test('a GL error names the call and its line', async () => {
  const body =
    "world.addSystem('draw', () => {\nworld.resource(W.CurrentEngine).canvas.getContext('webgl2').enable(1);\n});";
  const { message, stack } = await failureOf((await openText(sceneText(body))).advance(0));
  expect([message, stack]).toEqual([
    'WebGL reported INVALID_ENUM in gl.enable().',
    expect.stringMatching(/main\.ts:4:/),
  ]);
});

test('an error after the last call is thrown by close', async () => {
  const scene = await openText(sceneText(''), { browser: false });
  await scene.run(() => void setTimeout(() => null.late, 50));
  await new Promise((resolve) => setTimeout(resolve, 1500));
  await expect(scene.close()).rejects.toThrow(/late/);
});

test('hashes show that two runs are the same, in a browser and in Node, and where a third parts from them', async () => {
  const body =
    "const e = world.spawn(W.Transform()); world.addSystem('step', ({ input }) => input.pressed('Space') && world.despawn(e));";
  const traceOf = async (browser, time) => {
    const replay = { version: 1, events: [{ time, type: 'press', code: 'Space' }] };
    const scene = await openText(sceneText(body), { browser, replay, trace: true });
    await scene.advance(2);
    return scene.hashes();
  };
  const [first, second, third] = await Promise.all([traceOf(true, 1), traceOf(false, 1), traceOf(false, 1.5)]);
  expect([Object.keys(first).length, firstDifference(first, second), firstDifference(first, third)]).toEqual([
    121,
    undefined,
    61,
  ]);
});

test('misuse is named, and leaves the scene running', async () => {
  const scene = await openText(sceneText("await W.loadTexture('gone.png').catch(() => {});"), {
    browser: false,
    allowFailedAssets: true,
  });
  await expect(scene.run(() => windhover.Transform)).rejects.toThrow(/cannot see the test's variables/);
  await expect(scene.press('space')).rejects.toThrow(/key code/);
  await expect(scene.click(1, 1, { secnds: 1 })).rejects.toThrow(/Did you mean "seconds"/);
  await expect(scene.advance(-1)).rejects.toThrow(/at least 0/);
  await expect(scene.picture()).rejects.toThrow(/browser: false/);
  await expect(scene.hashes()).rejects.toThrow(/trace: true/);
  vi.useFakeTimers();
  await expect(scene.step().finally(() => vi.useRealTimers())).rejects.toThrow(/fake timers/);
  await scene.setSettings({ colr: 1 });
  expect(await scene.warnings()).toEqual(['main.ts has no setting "colr". It has: none.']);
  await scene.step();
  await scene.close();
  await expect(scene.step()).rejects.toThrow(/has been closed/);
  const folder = folderWith({ 'broken.ts': 'export default {{', 'empty.ts': 'export {};' });
  await expect(openScene(join(folder, 'broken.ts'))).rejects.toThrow(/broken.ts:1:/);
  await expect(openScene(join(folder, 'empty.ts'), { browser: false })).rejects.toThrow(
    /no scene as its default export/,
  );
  await expect(openScene('gone.ts')).rejects.toThrow(/gone.ts does not exist/);
  await expect(openScene({ setup() {} })).rejects.toThrow(/its file's path/);
  await expect(openScene('a.ts', { size: '9x9' })).rejects.toThrow(/"size" must be/);
  await expect(openScene('a.ts', { sead: 1 })).rejects.toThrow(/Did you mean "seed"/);
});

test('scenes get every export, and every loader and read-back in a form that a replay can follow', () => {
  const given = new Map(Object.entries(forScenes));
  const differing = Object.entries(windhover).flatMap(([name, value]) => (given.get(name) === value ? [] : name));
  // These note their arguments, for the warnings of mistakes.
  const watched = ['after', 'every', 'group', 'onCollision', 'sequence', 'tween'];
  expect(differing).toEqual(
    Object.keys(windhover).filter((name) => /^load[A-Z]|^readBuffer$/.test(name) || watched.includes(name)),
  );
});
