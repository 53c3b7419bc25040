import { describe, expect, test } from 'vitest';
import {
  Animator,
  animation,
  bezierPath,
  cameraControls,
  createClip,
  ellipsePath,
  euler,
  FirstPerson,
  Follow,
  FollowPath,
  group,
  LookAt,
  Orbit,
  play,
  sequence,
  Transform,
  teleport,
  tween,
  Velocity,
} from 'windhover';
import { Poses } from '../../systems/transform/poses.js';
import { simulate } from '../support/worlds.js';

const PARTS = { position: [3, 7, 11], basis: [0, 1, 2, 4, 5, 6, 8, 9, 10] };
const at = (x, y = 0) => ({ position: [x, y, 0] });

/** A world at ten steps a second, with one entity. */
async function open() {
  const { engine, world } = await simulate({ stepRate: 10, plugins: [animation(), cameraControls()] });
  const e = world.spawn(Transform());
  let steps = 0;
  world.addSystem('beforeStep', () => void steps++);
  return {
    world,
    e,
    /** Has something done in a step, counting from 1. */
    inStep: (step, action, phase = 'step') => world.addSystem(phase, () => void (steps === step && action())),
    /** Runs steps with a frame in the middle of each. Returns those in which an entity changed, and that frame showed all of the change. */
    cuts(count, entity = e, part = 'position') {
      const shown = (seconds) => {
        engine.advance(seconds);
        return PARTS[part].map((i) => world.resource(Poses).matrices[entity * 12 + i]);
      };
      const differ = (a, b) => a.some((value, i) => Math.abs(value - b[i]) > 1e-5);
      return Array.from({ length: count }, () => {
        const [before, middle, after] = [0, 0.05, 0.05].map(shown);
        return differ(before, after) && !differ(middle, after) ? [steps] : [];
      }).flat();
    },
  };
}

describe('tweens', () => {
  const move = (e, x, options = {}) => tween(e, Transform, at(x), { duration: 0.4, ...options });
  const forever = { repeat: Infinity };
  test.each([
    ['a repeat', (e) => move(e, 80, { from: at(-80), ...forever }), [4, 8]],
    ['a repeat between two steps', (e) => move(e, 80, { duration: 0.45, ...forever }), [5, 9]],
    ['a ping-pong', (e) => move(e, 80, { duration: 0.43, pingPong: true, ...forever }), []],
    ['an open sequence', (e) => sequence([move(e, 8), move(e, 20)], forever), [8]],
    ['a closed sequence', (e) => sequence([move(e, 8), move(e, 0)], forever), []],
    ['a sequence that waits as it begins again', (e) => sequence([0.2, move(e, 8)], forever), [6]],
    ['no duration', (e) => sequence([move(e, 8), move(e, 50, { duration: 0 }), move(e, 0)]), [4]],
    ['a late start from elsewhere', (e) => move(e, 8, { from: at(50), delay: 0.25 }), [3]],
    [
      'a gap met in both directions',
      (e) =>
        sequence([move(e, 8, { duration: 0.25 }), move(e, 60, { from: at(50), duration: 0.2 })], { pingPong: true }),
      [3, 7],
    ],
    [
      'a repeat played backwards',
      (e) => group([move(e, 8, { duration: 0.22, repeat: 1 })], { pingPong: true }),
      [3, 7],
    ],
    ['a step easing', (e) => move(e, 8, { duration: 1, ease: (t) => Math.floor(t * 3) / 3 }), [4, 7, 10]],
    ['a smooth easing of your own', (e) => move(e, 8, { duration: 1, ease: (t) => t * t * (3 - 2 * t) }), []],
    ['a steep named easing', (e) => move(e, 8, { duration: 1, ease: 'outElastic' }), []],
  ])('with %s', async (_, create, expected) => {
    const { world, e, cuts } = await open();
    play(world, create(e));
    expect(cuts(10)).toEqual(expected);
  });

  test('one that is started from elsewhere in a step', async () => {
    const { world, e, cuts, inStep } = await open();
    inStep(2, () => play(world, move(e, 8, { from: at(50) })));
    expect(cuts(6)).toEqual([2]);
  });

  test.each([{ rotation: euler(0, 0, 90) }, { scale: [3, 3, 3] }])(
    'only the field that jumps is cut: %o',
    async (to) => {
      const { world, e, cuts } = await open();
      world.add(e, Velocity({ linear: [1, 0, 0] }));
      play(world, tween(e, Transform, to, { duration: 0.4, ...forever }));
      expect([cuts(5, e, 'basis'), cuts(5)]).toEqual([[4], []]);
    },
  );

  test('a whole turn in thirds is smooth', async () => {
    const { world, e, cuts } = await open();
    const turn = (z) => tween(e, Transform, { rotation: euler(0, 0, z) }, { duration: 0.15 });
    play(world, sequence([120, 240, 360].map(turn), forever));
    expect(cuts(10, e, 'basis')).toEqual([]);
  });
});

describe('clips', () => {
  const clip = (times, xs, interpolation = 'linear') =>
    createClip([{ component: Transform, field: 'position', times, values: xs.map((x) => [x, 0, 0]), interpolation }]);
  const ramp = clip([0, 5], [0, 50]);
  test.each([
    ['an open loop', { clip: clip([0, 0.45], [0, 9]) }, [5, 9]],
    ['an open loop backwards', { clip: clip([0, 0.45], [0, 9]), speed: -1, time: 0.42 }, [5, 9]],
    ['a closed loop', { clip: clip([0, 0.2, 0.45], [0, 9, 0]) }, []],
    ['a ping-pong', { clip: clip([0, 0.43], [0, 9]), mode: 'ping-pong' }, []],
    ['step keys', { clip: clip([0, 0.3, 0.55, 0.8], [0, 9, 4, 4], 'step') }, [3, 6, 8]],
    ['step keys in a ping-pong', { clip: clip([0, 0.25, 0.5], [0, 9, 9], 'step'), mode: 'ping-pong' }, [3, 8]],
    ['two keys at nearly one time', { clip: clip([0, 0.35, 0.3501, 2], [0, 1, 50, 60]) }, [4]],
  ])('with %s', async (_, fields, expected) => {
    const { world, e, cuts } = await open();
    world.add(e, Animator(fields));
    expect(cuts(10).filter((step) => step > 1)).toEqual(expected);
  });

  test.each([
    ['a seek', { time: 3 }, [4]],
    ['a rewind', { time: 0 }, [4]],
    ['a change of speed', { speed: 3 }, []],
    ['another clip with no fade', { clip: clip([0, 5], [70, 90]), fade: 0 }, [4]],
    ['another clip with a fade', { clip: clip([0, 5], [70, 90]), fade: 0.3 }, []],
  ])('at %s', async (_, change, expected) => {
    const { world, e, cuts, inStep } = await open();
    world.add(e, Animator({ clip: ramp }));
    inStep(4, () => world.set(e, Animator, change));
    expect(cuts(8)).toEqual([1, ...expected]);
  });

  test('a time that is set in every step is motion', async () => {
    const { world, e, cuts } = await open();
    world.add(e, Animator({ clip: ramp, speed: 0 }));
    world.addSystem('step', ({ time }) => world.set(e, Animator, { time: time.elapsed % 0.75 }));
    expect(cuts(10)).toEqual([1, 8]);
  });
});

describe('paths', () => {
  const line = bezierPath([
    [0, 0, 0],
    [4.5, 0, 0],
  ]);
  const ring = ellipsePath({ radii: [1, 1], center: [-1, 0, 0] });
  const corner = bezierPath(
    [
      [0, 0],
      [1, 0],
      [2, 0],
      [3.5, 0],
      [3.5, 1],
      [3.5, 2],
      [3.5, 30],
    ].map(([x, y]) => [x, y, 0]),
  );
  test.each([
    ['an open loop', { path: line }, [5, 9], []],
    ['a closed loop', { path: ring }, [], []],
    ['a start elsewhere', { path: line, distance: 2, speed: 1 }, [1], []],
    ['a turn at the end', { path: line, speed: 10.5, mode: 'ping-pong', face: '+x' }, [], [5, 9]],
    ['a corner', { path: corner, face: '+x' }, [], [4]],
    ['a tight bend', { path: ring, face: '+x' }, [], [1]],
  ])('with %s', async (_, fields, positions, rotations) => {
    for (const [part, expected] of Object.entries({ position: positions, basis: rotations })) {
      const { world, e, cuts } = await open();
      world.add(e, FollowPath({ speed: 10, ...fields }));
      expect(cuts(10, e, part)).toEqual(expected);
    }
  });

  test.each([
    ['an open', line, 'once', [4, 8]],
    ['an open', line, 'loop', [4, 8]],
    ['a closed', ring, 'once', []],
    ['a closed', ring, 'loop', []],
  ])('a repeating tween of the distance along %s path (%#)', async (_, path, mode, expected) => {
    const { world, e, cuts } = await open();
    world.add(e, FollowPath({ path, speed: 0, mode }));
    play(world, tween(e, FollowPath, { distance: path.length }, { duration: 0.4, repeat: Infinity }));
    expect(cuts(10)).toEqual(expected);
  });

  test.each([
    ['a seek', { distance: 4 }, [4]],
    ['a path elsewhere', { path: ring }, [4]],
    [
      'a path that carries on',
      {
        path: bezierPath([
          [0.3, 0, 0],
          [0.3, 9, 0],
        ]),
      },
      [],
    ],
  ])('at %s', async (_, change, expected) => {
    const { world, e, cuts, inStep } = await open();
    world.add(e, FollowPath({ path: line }));
    inStep(4, () => world.set(e, FollowPath, change));
    expect(cuts(6)).toEqual(expected);
  });
});

describe('controls', () => {
  const controls = [
    ['Follow', Follow, { lag: 0 }, 'position'],
    ['Orbit', Orbit, {}, 'position'],
    ['LookAt', LookAt, {}, 'basis'],
  ];
  const jump = (world, entity) => {
    world.set(entity, Transform, at(100));
    teleport(world, entity);
  };
  async function trailing(control, fields) {
    const scene = await open();
    const { world, e } = scene;
    const root = world.spawn(Transform());
    world.set(e, Transform, { parent: root });
    world.add(e, Velocity({ linear: [0, 3, 0] }));
    const camera = world.spawn(Transform({ position: [0, 0, 10] }), control({ target: e, ...fields }));
    return { ...scene, root, camera, control };
  }

  describe.each(controls)('%s', (_, control, fields, part) => {
    test.each([
      ['its target teleports', ({ world, e }) => jump(world, e)],
      ["its target's parent teleports", ({ world, root }) => jump(world, root)],
      [
        'its target gets another parent',
        ({ world, e }) => world.set(e, Transform, { parent: world.spawn(Transform(at(50))) }),
      ],
      ['its target gets a new Transform', ({ world, e }) => world.add(e, Transform(at(50)))],
      [
        'it gets another target',
        ({ world, camera }) => world.set(camera, control, { target: world.spawn(Transform(at(50))) }),
      ],
      ['its target is tweened in no time', ({ world, e }) => play(world, tween(e, Transform, at(50), { duration: 0 }))],
    ])('cuts when %s', async (_, change) => {
      const scene = await trailing(control, fields);
      scene.inStep(3, () => change(scene));
      expect(scene.cuts(6, scene.camera, part)).toEqual([3]);
    });

    test('cuts in the next step after a jump that it had missed', async () => {
      const { world, e, root, camera, cuts, inStep } = await trailing(control, fields);
      inStep(2, () => jump(world, e), 'afterStep');
      expect(cuts(5, camera, part)).toEqual([3]);
      jump(world, root);
      expect(cuts(3, camera, part)).toEqual([6]);
      world.set(e, Transform, at(-300));
      expect(cuts(3, camera, part)).toEqual([9]);
    });

    test('stays smooth while its target is scaled in steps', async () => {
      const { world, e, camera, cuts } = await trailing(control, fields);
      play(world, tween(e, Transform, { scale: [2, 2, 2] }, { repeat: Infinity }));
      expect(cuts(6, camera, part)).toEqual([]);
    });
  });

  test('a Follow with lag travels after a teleport', async () => {
    const { world, e, camera, cuts, inStep } = await trailing(Follow, { lag: 0.5 });
    inStep(3, () => jump(world, e));
    expect(cuts(6, camera)).toEqual([]);
  });

  test('a follower of a follower cuts too', async () => {
    const { world, e, camera, cuts, inStep } = await trailing(Follow, { lag: 0 });
    const second = world.spawn(Transform(), Follow({ target: camera, lag: 0 }));
    inStep(3, () => jump(world, e));
    expect(cuts(6, second)).toEqual([3]);
  });

  test.each([
    [90, [4, 8]],
    [360, []],
  ])("an Orbit's yaw that repeats up to %d", async (yaw, expected) => {
    const { world, e, cuts } = await open();
    world.add(e, Orbit());
    play(world, tween(e, Orbit, { yaw }, { duration: 0.4, repeat: Infinity }));
    expect(cuts(10)).toEqual(expected);
  });

  test('a FirstPerson that is teleported takes its new yaw at once', async () => {
    const { world, e, cuts, inStep } = await open();
    world.add(e, FirstPerson());
    inStep(3, () => {
      world.set(e, FirstPerson, { yaw: 120 });
      jump(world, e);
    });
    inStep(6, () => world.set(e, FirstPerson, { yaw: 125 }));
    expect(cuts(8, e, 'basis')).toEqual([4]);
  });
});
