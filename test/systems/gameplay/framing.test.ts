import { describe, expect, test } from 'vitest';
import {
  animation,
  Camera,
  CameraBounds,
  CameraShake,
  cameraControls,
  euler,
  Follow,
  Orbit,
  ParallaxLayer,
  parallax,
  pick,
  play,
  Sprite,
  screenToWorld,
  Transform,
  tween,
  Velocity,
  worldToScreen,
} from 'windhover';
import { Owner } from '../../../engine/core/simulation.js';
import { hashWorld } from '../../../engine/replay/hash.js';
import { expectError, expectNear, finger, key, mouse, seeded, simulate } from '../../support/worlds.js';

/** On the canvas of 640 by 360, the camera shows 64 by 36 units. */
async function open(fields = {}, loadOptions = {}) {
  const { engine, world } = await simulate({ plugins: [animation(), cameraControls(), parallax()] }, loadOptions);
  const camera = world.spawn(
    Transform({ position: [0, 0, 10] }),
    Camera({ projection: 'orthographic', width: 64, height: 36, ...fields }),
  );
  const at = (x, y, options = {}) => screenToWorld(world, x, y, options).slice(0, 2);
  const position = () => world.get(camera, Transform).position;
  return { engine, world, camera, at, position };
}

/** Steps as an on-demand engine does, and returns how many it takes to come to rest. */
function stepsToRest(world) {
  const simulation = world.resource(Owner);
  let steps = 0;
  do simulation.step(true);
  while (simulation.idleSeconds === 0 && ++steps < 1000);
  return steps;
}

describe('zoom', () => {
  test.each([
    [{ zoom: 2 }, [16, 9]],
    [{ zoom: 0.5, fit: 'cover', width: 32 }, [32, 18]],
    [{ zoom: 4, projection: 'perspective', fov: 90 }, [40 / 9, 2.5]],
    [{ zoom: 1.26, fit: 'pixel' }, [320 / 13, 180 / 13]],
    [{ zoom: 0.05, fit: 'pixel' }, [640, 360]],
  ])('%j puts the corner at %j', async (fields, corner) => {
    expectNear((await open(fields)).at(640, 0), corner);
  });

  test('is tweened, keeps a letterbox, and is picked through', async () => {
    const { engine, world, camera } = await open({ width: 36, fit: 'contain', letterbox: true });
    const sprite = world.spawn(Transform({ position: [8, 0] }), Sprite({ size: [4, 4] }));
    play(world, tween(camera, Camera, { zoom: 3 }, { duration: 1 }));
    engine.step(30);
    expect([425, 445, 495, 505].map((x) => pick(world, x, 180)?.entity)).toEqual([
      undefined,
      sprite,
      sprite,
      undefined,
    ]);
    expectError(() => Camera({ zoom: 0 }), 'invalid-value', /zoom must be a finite number above 0/);
  });
});

describe('CameraBounds', () => {
  test('keeps the edges in, moves no further than it must, and centres what is larger', async () => {
    const { engine, world, camera, at } = await open();
    const random = seeded(1);
    const [min, max] = [
      [-20, 5],
      [90, 60],
    ];
    for (let i = 0; i < 105; i++) {
      const [width, height] = [200 + Math.floor(600 * random()), 200 + Math.floor(600 * random())];
      const fit = ['height', 'width', 'contain', 'cover', 'pixel'][i % 5];
      const projection = fit !== 'pixel' && i % 3 === 0 ? 'perspective' : 'orthographic';
      engine.resize({ width, height, pixelRatio: 1 });
      world.set(camera, Camera, { fit, projection, zoom: 0.5 + 2 * random() });
      world.set(camera, Transform, {
        position: [200 * random() - 60, 120 * random() - 30],
        rotation: [0, 90, 25][i % 7] ?? 0,
      });
      const corners = () => [at(0, 0), at(width, 0), at(0, height), at(width, height)];
      const ranges = () =>
        [0, 1].map((axis) => [Math.min, Math.max].map((end) => end(...corners().map((corner) => corner[axis]))));
      world.remove(camera, CameraBounds);
      const free = ranges();
      world.add(camera, CameraBounds({ min, max }));
      ranges().forEach(([low], axis) => {
        const size = free[axis][1] - free[axis][0];
        const spare = max[axis] - min[axis] - size;
        const expected =
          spare < 0 ? min[axis] + spare / 2 : Math.min(min[axis] + spare, Math.max(min[axis], free[axis][0]));
        expectNear([low], [expected], fit === 'pixel' && spare < 0 ? 0.51 : 1e-4);
      });
    }
  });

  test('holds a tilted view over the ground', async () => {
    const { world, camera } = await open({ projection: 'perspective', fov: 30 });
    world.set(camera, Transform, { position: [0, 10, -500], rotation: euler(-60, 0, 0) });
    world.add(camera, CameraBounds({ min: [-50, 0, -50], max: [50, 0, 50] }));
    const plane = { point: [0, 0, 0], normal: [0, 1, 0] };
    expectNear(screenToWorld(world, 320, 0, { plane }), [0, 0, -50], 1e-3);
  });

  test('leaves the hash free of the canvas, and refuses corners that are swapped', async () => {
    const hashes = [];
    for (const width of [300, 900]) {
      const { engine, world, camera } = await open();
      engine.resize({ width, height: 360, pixelRatio: 1 });
      const target = world.spawn(Transform(), Velocity({ linear: [90, 0] }));
      world.add(
        camera,
        Follow({ target, deadZone: 4, lookAhead: 0.3 }),
        CameraBounds({ max: [40, 40] }),
        CameraShake(),
      );
      engine.advance(0.3);
      hashes.push(hashWorld(world));
      expectError(() => world.set(camera, CameraBounds, { min: [50, 0] }), 'invalid-value', /is above max/);
    }
    expect(hashes[0]).toBe(hashes[1]);
  });
});

describe('Follow', () => {
  test('starts centred, and moves only while its target pushes the dead zone', async () => {
    const { engine, world, camera, position } = await open();
    const target = world.spawn(Transform({ position: [5, 5] }));
    world.add(camera, Follow({ target, lag: 0, deadZone: [8, 2] }));
    for (const [to, expected] of [
      [
        [8, 4.5],
        [5, 5],
      ],
      [
        [12, 1],
        [8, 2],
      ],
      [
        [4, 3],
        [8, 2],
      ],
      [
        [0, 3],
        [4, 2],
      ],
    ]) {
      world.set(target, Transform, { position: to });
      engine.step();
      expect(position()).toEqual([...expected, 10]);
    }
    expectError(() => world.set(camera, Follow, { deadZone: -1 }), 'invalid-value', /cannot be negative/);
  });

  test('leads by seconds of velocity, comes back, and rests', async () => {
    const { engine, world, camera, position } = await open();
    const target = world.spawn(Transform(), Velocity({ linear: [-15, 15] }));
    world.add(camera, Follow({ target, lag: 0, lookAhead: [0.2, 0] }));
    engine.step(120);
    expectNear(position(), [-33, 30, 10], 1e-2);
    world.remove(target, Velocity);
    expect(stepsToRest(world)).toBeLessThan(200);
    expectNear(position(), [-30, 30, 10]);
    world.set(target, Transform, { position: [500, 0] });
    engine.step(2);
    expect(position()).toEqual([500, 0, 10]);
  });
});

describe('CameraShake', () => {
  async function trace(fields = {}, loadOptions = {}) {
    const { engine, world, camera, at, position } = await open({}, loadOptions);
    world.add(camera, CameraShake({ amplitude: 2, duration: 1, ...fields }));
    const points = Array.from({ length: 61 }, () => {
      engine.step();
      return at(320, 180);
    });
    expect([position(), world.has(camera, CameraShake), world.resource(Owner).randomCount]).toEqual([
      [0, 0, 10],
      false,
      0,
    ]);
    return points;
  }

  test('is strong, decays to nothing, and depends on the seeds alone', async () => {
    const points = await trace();
    const distances = points.map((point) => Math.hypot(...point));
    expect(Math.max(...distances)).toBeGreaterThan(1.2);
    expect(distances.every((distance, i) => distance <= 2 * Math.max(0, 1 - (i + 1) / 60) + 1e-9)).toBe(true);
    expect(await trace()).toEqual(points);
    expect(await trace({ seed: 1 })).not.toEqual(points);
    expect(await trace({}, { seed: 2 })).not.toEqual(points);
    expect((await trace({ axes: [0, 1] })).map(([x, y]) => [x + 0, y])).toEqual(points.map(([, y]) => [0, y]));
  });

  test('turns back at the bounds, and lets the engine rest when it ends', async () => {
    const { engine, world, camera, at } = await open();
    world.add(camera, CameraBounds({ min: [0, -100], max: [200, 100] }), CameraShake({ amplitude: 2, duration: 1 }));
    const lefts = Array.from({ length: 30 }, () => {
      engine.step();
      return at(0, 0)[0];
    });
    expect([Math.min(...lefts) >= 0, Math.max(...lefts) > 1]).toEqual([true, true]);
    expectNear([stepsToRest(world)], [30], 1);
  });
});

describe('ParallaxLayer', () => {
  test('is picked where it shows, with nested factors multiplied, in its parent’s space', async () => {
    const { world, camera } = await open();
    const map = world.spawn(Transform({ position: [10, 0], scale: 2 }));
    const outer = world.spawn(Transform({ parent: map }), ParallaxLayer({ factor: [0.5, 1], origin: [5, 0] }));
    const inner = world.spawn(Transform({ parent: outer }), ParallaxLayer({ factor: [0.5, 0], origin: [5, 0] }));
    const sprite = world.spawn(Transform({ parent: inner }), Sprite({ size: [1, 1] }));
    const plain = world.spawn(Transform({ position: [40, 7, 1] }), Sprite({ size: [1, 1] }));
    world.set(camera, Transform, { position: [60, 7] });
    // The origin is at x = 20, so the shift is (1 - 0.25) * (60 - 20).
    const under = (x, y) => pick(world, ...worldToScreen(world, [x, y]));
    expect([under(40.9, 7)?.entity, under(41.1, 7)?.entity, under(40, 7)?.entity]).toEqual([sprite, undefined, plain]);
    expectNear(under(40.9, 7).point, [40.9, 7, 0]);
    expect(world.get(outer, Transform).position).toEqual([0, 0, 0]);
  });

  test('needs its plugin, which another may install again', async () => {
    const { world } = await simulate();
    expectError(() => world.spawn(Transform(), ParallaxLayer()), 'missing-plugin', /parallax\(\)/);
    for (let i = 0; i < 2; i++) parallax()(world);
    expect(world.has(world.spawn(Transform(), ParallaxLayer()), ParallaxLayer)).toBe(true);
  });
});

describe('panning an Orbit', () => {
  const button = (number, x, y, down) => ({ ...mouse(x, y, down), button: number });
  const drags = {
    right: [[button(2, 100, 100, true)], [mouse(130, 90)], [button(2, 200, 150, false)]],
    middle: [[button(1, 100, 100, true)], [mouse(200, 150)], [button(1, 200, 150, false)]],
    shift: [[key('ShiftLeft', true), mouse(100, 100, true)], [mouse(200, 150)], [mouse(200, 150, false)]],
    pinch: [[finger(1, 80, 100, true)], [finger(2, 120, 100, true)], [finger(1, 160, 150), finger(2, 240, 150)]],
  };
  async function drag(name, fields, orbit) {
    const scene = await open(fields);
    const { engine, world, camera } = scene;
    world.add(camera, Orbit({ yaw: 30, pitch: -40, distance: 20, center: [1, 2, 3], ...orbit }));
    const plane = { point: [1, 2, 3], normal: scene.position().map((part, axis) => part - axis - 1) };
    const grabbed = screenToWorld(world, 100, 100, { plane });
    for (const events of [...drags[name], []]) {
      world.input.inject(...events);
      engine.step(2);
    }
    return { ...scene, grabbed, orbit: world.get(camera, Orbit) };
  }

  test.each(Object.keys(drags).flatMap((name) => ['perspective', 'orthographic'].map((kind) => [name, kind])))(
    '%s keeps the point under the pointer, %s',
    async (name, projection) => {
      const { world, grabbed, orbit } = await drag(name, { projection }, { pan: true });
      expectNear(worldToScreen(world, grabbed), [200, 150], 1e-2);
      expect(orbit).toMatchObject({ yaw: 30, pitch: -40, distance: name === 'pinch' ? 10 : 20 });
    },
  );

  test.each(Object.keys(drags))('%s does not pan by default', async (name) => {
    expect((await drag(name, {}, {})).orbit.center).toEqual([1, 2, 3]);
  });

  test('does not start outside its viewport, nor run past its bounds', async () => {
    expect((await drag('right', { viewport: [0.25, 0, 0.75, 1] }, { pan: true })).orbit.center).toEqual([1, 2, 3]);
    const { engine, world, camera } = await open();
    world.add(camera, Orbit({ pitch: 0, pan: true }), CameraBounds({ min: [-35, -99], max: [99, 99] }));
    for (const events of drags.right) {
      world.input.inject(...events);
      engine.step();
    }
    expectNear(world.get(camera, Orbit).center, [-3, 5, 0]);
  });
});
