import { describe, expect, test } from 'vitest';
import {
  box,
  Camera,
  createTexture,
  euler,
  Hidden,
  Interactive,
  Layers,
  Material,
  Mesh,
  OnScreen,
  pick,
  plane,
  pointerEvents,
  raycast,
  Sprite,
  screenToRay,
  screenToWorld,
  Transform,
  torus,
  worldToScreen,
} from 'windhover';
import { expectError, expectNear, finger, mouse, simulate } from '../../support/worlds.js';

// With no canvas the viewport is 640 by 360, so this camera shows one unit a pixel.
async function flat() {
  const { engine, world } = await simulate({ plugins: [pointerEvents()] });
  const camera = world.spawn(
    Transform({ position: [320, -180, 50] }),
    Camera({ projection: 'orthographic', height: 360 }),
  );
  return {
    engine,
    world,
    camera,
    sprite: (x, y, ...parts) => world.spawn(Transform({ position: [x, -y, 0] }), Sprite({ size: [40, 40] }), ...parts),
  };
}

describe('raycast', () => {
  test('gives the nearest point, its normal under non-uniform scale, and the distance in world units', async () => {
    const { world } = await simulate();
    const parent = world.spawn(Transform({ scale: [4, 1, 1] }));
    world.spawn(Transform({ position: [0, 0, -5] }), Mesh({ geometry: box() }));
    const entity = world.spawn(Transform({ parent, rotation: euler(0, 45, 0) }), Mesh({ geometry: plane() }));
    const hit = raycast(world, [1, 0, 10], [0, 0, -7]);
    expect(hit.entity).toBe(entity);
    expectNear(
      [...hit.point, ...hit.normal, hit.distance],
      [1, 0, -0.25, 1 / Math.sqrt(17), 0, 4 / Math.sqrt(17), 10.25],
    );
    expect(raycast(world, [1, 0, 10], [0, 0, -1], { maxDistance: 10 })).toBeUndefined();
    expect(raycast(world, [0, 0, 10], [0, 0, -1], { filter: (e) => e !== entity }).distance).toBe(14.5);
    expectError(() => raycast(world, [0, 0, 0], [0, 0, 0]), 'invalid-value', /direction/);
  });

  test('is exact to the triangle, and hits only what is drawn', async () => {
    const { world } = await simulate();
    const parent = world.spawn(Layers({ mask: 2 }));
    const ring = world.spawn(Transform({ parent }), Mesh({ geometry: torus() }), Material());
    const down = (x, options = {}) => raycast(world, [x, 9, 0], [0, -1, 0], options)?.point[1];
    expect([down(0), down(0.375), down(0.375, { layers: 1 })]).toEqual([undefined, 0.125, undefined]);
    world.set(ring, Material, { side: 'back' });
    expect(down(0.375)).toBeCloseTo(-0.125, 9);
    world.add(parent, Hidden);
    expect(down(0.375)).toBeUndefined();
  });
});

describe('pick', () => {
  test('passes through clear texels, and takes the sprite that is drawn on top', async () => {
    const { world, sprite } = await flat();
    const [under, over] = [sprite(100, 100), sprite(100, 100)];
    world.set(over, Sprite, { texture: createTexture({ width: 2, height: 1, data: [0, 0, 0, 255, 0, 0, 0, 0] }) });
    expect([90, 110, 130].map((x) => pick(world, x, 100)?.entity)).toEqual([over, under, undefined]);
    expect(pick(world, 90, 100)).toMatchObject({ normal: [0, 0, 1], distance: expect.closeTo(50) });
    const button = world.spawn(
      Transform({ position: [-550, 260, 0] }),
      OnScreen({ anchor: [1, 1] }),
      Sprite({ size: [9, 9] }),
    );
    expect(pick(world, 90, 100).entity).toBe(button);
  });

  test('screen and world convert both ways', async () => {
    const { world } = await simulate();
    expectError(() => screenToRay(world, 0, 0), 'missing-component', /no active Camera/);
    world.spawn(Transform({ position: [0, 10, 0], rotation: euler(-90, 0, 0) }), Camera({ fov: 90 }));
    const ground = { plane: { point: [0, 0, 0], normal: [0, 1, 0] } };
    expectNear(
      [...screenToWorld(world, 320 + 90, 0, ground), ...worldToScreen(world, [5, 0, -10])],
      [5, 0, -10, 410, 0],
      1e-4,
    );
    expect([
      worldToScreen(world, [0, 11, 0]),
      screenToWorld(world, 0, 0, { plane: { point: [0, 20, 0], normal: [0, 1, 0] } }),
    ]).toEqual([undefined, undefined]);
  });
});

describe('pointer events', () => {
  async function listening() {
    const scene = await flat();
    const log = [];
    for (const name of [
      'pointerenter',
      'pointerleave',
      'pointerdown',
      'pointerup',
      'click',
      'dragstart',
      'drag',
      'dragend',
    ]) {
      scene.world.on(name, ({ entity, delta }) =>
        log.push(`${name} ${entity}${name === 'drag' ? ` ${delta.map(Math.round)}` : ''}`),
      );
    }
    const send = (...events) => {
      for (const event of events) {
        scene.world.input.inject(event);
        scene.engine.advance(1 / 60);
      }
      return log.splice(0);
    };
    return { ...scene, send };
  }

  test('hover and click reach the Interactive parent, also while time is stopped', async () => {
    const { world, sprite, send } = await listening();
    const parent = world.spawn(Interactive());
    world.set(sprite(100, 100), Transform, { parent });
    world.time.scale = 0;
    expect(send(mouse(0, 0), mouse(100, 100), mouse(100, 100, true))).toEqual(['pointerenter 2', 'pointerdown 2']);
    expect(world.get(parent, Interactive)).toMatchObject({ hovered: true, held: true });
    expect(send(mouse(102, 100, false), { type: 'leave' })).toEqual(['pointerup 2', 'click 2', 'pointerleave 2']);
    sprite(100, 100);
    expect(send(mouse(100, 100, true), mouse(100, 100, false))).toEqual([]);
  });

  test('two fingers drag two things, and a drag or a cancelled touch is no click', async () => {
    const { sprite, send } = await listening();
    sprite(100, 100, Interactive());
    sprite(300, 100, Interactive());
    send(finger(1, 100, 100, true), finger(2, 300, 100, true));
    expect(send(finger(1, 115, 100), finger(2, 300, 112), finger(1, 117, 100))).toEqual([
      'dragstart 2',
      'drag 2 15,0,0',
      'dragstart 3',
      'drag 3 0,-12,0',
      'drag 2 2,0,0',
    ]);
    expect(send(finger(1, 117, 100, false))).toEqual(['pointerup 2', 'dragend 2', 'pointerleave 2']);
    expect(send(finger(3, 100, 100, true), { type: 'leave', id: 3 })).not.toContain('click 2');
  });
});
