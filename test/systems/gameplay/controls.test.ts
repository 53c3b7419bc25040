import { describe, expect, test } from 'vitest';
import {
  Camera,
  cameraControls,
  FirstPerson,
  Follow,
  Interactive,
  LookAt,
  Orbit,
  pointerEvents,
  Sprite,
  Transform,
  worldPosition,
  worldToScreen,
} from 'windhover';
import { onDisplay } from '../../support/display.js';
import { expectNear, finger, key, mouse, simulate } from '../../support/worlds.js';

async function rigged(part) {
  const { engine, world } = await simulate({ plugins: [cameraControls()] });
  const camera = world.spawn(Transform(), Camera(), part);
  const send = (...events) => {
    for (const event of events) {
      world.input.inject(event);
      engine.step();
    }
  };
  return { engine, world, camera, send };
}

describe('Orbit', () => {
  test('is placed at once, turns with a drag within its limits, and keeps facing its centre', async () => {
    const { world, camera, send } = await rigged(
      Orbit({ center: [1, 2, 3], pitch: 0, sensitivity: 0.5, inertia: 0, minPitch: -30 }),
    );
    expectNear(worldPosition(world, camera), [1, 2, 8]);
    send(mouse(300, 9), mouse(200, 9, true), mouse(20, 9), mouse(20, 9, false), mouse(99, 99));
    expectNear(worldPosition(world, camera), [6, 2, 3]);
    send(mouse(20, 9, true), mouse(20, 300));
    expectNear([world.get(camera, Orbit).pitch, ...worldToScreen(world, [1, 2, 3])], [-30, 320, 180], 1e-3);
  });

  test('zooms with the wheel and a pinch', async () => {
    const { world, camera, send } = await rigged(Orbit({ distance: 8, maxDistance: 10 }));
    send(finger(1, 100, 9, true), finger(2, 200, 9, true), finger(2, 300, 9));
    expect(world.get(camera, Orbit)).toMatchObject({ distance: 4, yaw: 0 });
    send({ type: 'wheel', y: 5000 });
    expect(world.get(camera, Orbit).distance).toBe(10);
  });

  test('leaves a drag to the entity or the minimap that it starts on', async () => {
    const { engine, world } = await simulate({ plugins: [cameraControls(), pointerEvents()] });
    const camera = world.spawn(Transform(), Camera(), Orbit({ pitch: 0 }));
    world.spawn(Camera({ viewport: [0, 0, 0.2, 0.2] }));
    world.spawn(Sprite(), Interactive());
    for (const [x, y] of [
      [320, 180],
      [9, 9],
    ])
      world.input.inject(mouse(x, y, true), mouse(x + 40, y), mouse(x + 80, y, false));
    engine.advance(1);
    expect(world.get(camera, Orbit).yaw).toBe(0);
  });

  test('stops coasting when something else turns it, and stays put when its target goes', async () => {
    const { engine, world, camera, send } = await rigged(Orbit());
    const target = world.spawn(Transform({ position: [100, 0, 0] }));
    send(mouse(300, 9, true), mouse(200, 9), mouse(100, 9, false));
    world.set(camera, Orbit, { yaw: 0, pitch: 0, target });
    world.despawn(target);
    engine.advance(1);
    expectNear(worldPosition(world, camera), [100, 0, 5]);
  });

  test('coasts after a fling, and then lets an on-demand engine sleep', async () => {
    const display = await onDisplay({ render: 'on-demand', plugins: [cameraControls()] });
    const { world } = display;
    const camera = world.spawn(Transform(), Camera(), Orbit({ sensitivity: 1, inertia: 0.5 }));
    for (let i = 0; i <= 30; i++) {
      world.input.inject(mouse(300 - 2 * i, 9, i < 30));
      display.run(1 / 60);
    }
    display.run(10);
    // 60 degrees dragged at 120 a second, which half a second of inertia carries on for another 60.
    expectNear([world.get(camera, Orbit).yaw], [120], 3);
    expect(display.quiet()).toBe(true);
  });
});

test('Follow starts in place and closes the gap at its lag, and LookAt faces the target', async () => {
  const { engine, world, camera } = await rigged(Follow());
  const target = world.spawn(Transform({ position: [5, 0, 0] }));
  world.add(camera, Follow({ target, offset: [0, 3, 4], lag: 0.5 }), LookAt({ target }));
  expectNear(worldPosition(world, camera), [5, 3, 4]);
  world.set(target, Transform, { position: [15, 0, 0] });
  engine.advance(0.5);
  expectNear(
    [worldPosition(world, camera)[0], ...worldToScreen(world, [15, 0, 0])],
    [15 - 10 / Math.E, 320, 180],
    1e-3,
  );
  world.despawn(target);
  engine.advance(1);
  expectNear([worldPosition(world, camera)[0]], [15 - 10 / Math.E], 1e-3);
});

test('FirstPerson looks with a locked mouse, and walks level where it faces, no faster on a diagonal', async () => {
  const { engine, world, camera, send } = await rigged(FirstPerson({ speed: 2, sensitivity: 1 }));
  send({ type: 'look', x: 90, y: -500 });
  expect([world.get(camera, FirstPerson), world.input.lockPointer]).toMatchObject([{ yaw: -90, pitch: 89 }, true]);
  world.input.inject(key('KeyW', true), key('KeyD', true));
  engine.advance(1);
  expectNear(worldPosition(world, camera), [Math.SQRT2, 0, Math.SQRT2], 1e-4);
});
