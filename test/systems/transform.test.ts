import fc from 'fast-check';
import { mat4 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import {
  box,
  createEngine,
  createTexture,
  euler,
  loadModel,
  Material,
  Mesh,
  Model,
  Sprite,
  Static,
  Transform,
  teleport,
  worldBounds,
  worldMatrix,
  worldPosition,
} from 'windhover';
import { Poses } from '../../systems/transform/poses.js';
import { expectError, expectNear, seeded, simulate } from '../support/worlds.js';

/** The matrix that the last frame drew an entity with, in gl-matrix's layout. */
function drawn(world, e) {
  const m = world.resource(Poses).matrices.subarray(e * 12);
  return [m[0], m[4], m[8], 0, m[1], m[5], m[9], 0, m[2], m[6], m[10], 0, m[3], m[7], m[11], 1];
}

function reference(world, e) {
  if (!world.has(e, Transform)) return mat4.identity([]);
  const { position, rotation, scale, parent } = world.get(e, Transform);
  return mat4.multiply([], reference(world, parent), mat4.fromRotationTranslationScale([], rotation, position, scale));
}

describe('the hierarchy', () => {
  test('a child is scaled, turned and moved by its parent, at once', async () => {
    const { world } = await simulate();
    const parent = world.spawn(Transform({ position: [10, 0, 0], rotation: euler(0, 90, 0), scale: [2, 2, 2] }));
    const child = world.spawn(Transform({ position: [1, 0, 0], parent }), Mesh({ geometry: box() }));
    expectNear(worldPosition(world, child), [10, 0, -2]);
    const { min, max } = worldBounds(world, parent);
    expectNear([...min, ...max], [9, -1, -3, 11, 1, -1]);
    world.despawn(child);
    expect(worldBounds(world, parent)).toBeUndefined();
    expectError(() => worldPosition(world, child), 'dead-entity', /dead/);
  });

  test('frames agree with gl-matrix under random changes to parents, tags and fields', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const random = seeded(seed);
        const engine = createEngine();
        const world = await engine.load({ capacity: 200, setup() {} });
        const vector = () => [0, 1, 2].map(() => (random() < 0.2 ? -1 : 1) * (0.6 + random() * 0.6));
        const pick = () => world.query()[Math.floor(random() * world.query().length * 1.2)] ?? 0;
        const descends = (e, from) =>
          e === from || (world.has(e, Transform) && descends(world.get(e, Transform).parent, from));
        const fields = (parent) => ({
          position: vector(),
          scale: vector(),
          rotation: euler(...vector().map((x) => x * 99)),
          parent,
        });
        const changes = [
          () => world.spawn(Transform(fields(pick())), ...(random() < 0.5 ? [Static] : [])),
          () => world.spawn(Transform(fields(pick()))),
          () => world.spawn(),
          (e) => random() < 0.3 && world.despawn(e),
          (e) => world[world.has(e, Static) ? 'remove' : 'add'](e, Static),
          (e) => world.remove(e, Transform),
          (e, other) => !descends(other, e) && world.add(e, Transform(fields(other))),
          (e) => world.has(e, Transform) && world.set(e, Transform, { position: vector() }),
          (e, other) => {
            if (!world.has(e, Transform) || world.has(e, Static) || descends(other, e)) return;
            world.store(Transform).parent[e] = other;
            world.store(Transform).scale.set(vector(), e * 3);
            engine.advance(0);
          },
        ];
        for (let i = 0; i < 120; i++) {
          const e = pick();
          changes[e ? Math.floor(random() * changes.length) : 0](e, pick());
          if (random() < 0.6) continue;
          engine.advance(random() / 30);
          for (const each of world.query()) {
            const expected = reference(world, each);
            expectNear(drawn(world, each), expected, 1e-3);
            expectNear(worldMatrix(world, each), expected, 1e-3);
            expect(world.resource(Poses).mirrored[each]).toBe(Number(mat4.determinant(expected) < 0));
          }
        }
      }),
      { seed: 7, numRuns: 25 },
    );
  });

  test('a cycle made by raw writes is an error, not a hang', async () => {
    const { engine, world } = await simulate();
    const a = world.spawn(Transform());
    const b = world.spawn(Transform({ parent: a }));
    world.store(Transform).parent[a] = b;
    expectError(() => worldPosition(world, a), 'parent-cycle', /cycle/);
    expectError(() => engine.advance(0), 'system-failed', /raw write to Transform.parent was undone.*cycle/);
    expect([a, b].map((e) => world.get(e, Transform).parent)).toEqual([0, a]);
  });
});

describe('interpolation', () => {
  async function moving(change) {
    const { engine, world } = await simulate({ stepRate: 1 });
    const e = world.spawn(Transform());
    world.addSystem('step', () => change(world, e));
    const after = (seconds, entity = e) => {
      engine.advance(seconds);
      return drawn(world, entity);
    };
    return { world, e, after };
  }
  const walk = (world, e) =>
    world.set(e, Transform, { ...world.get(e, Transform), position: [8 * world.time.elapsed, 0, 0] });

  test('the picture is at the time of the frame', async () => {
    const { after } = await moving(walk);
    expect([0.25, 0.25, 0.5, 1.125].map((seconds) => after(seconds)[12])).toEqual([2, 4, 8, 17]);
  });

  test('a rotation takes the short way round', async () => {
    const { after } = await moving((world, e) => world.set(e, Transform, { rotation: euler(0, 0, 340) }));
    expectNear(after(0.5).slice(0, 2), [Math.cos(Math.PI / 18), -Math.sin(Math.PI / 18)]);
  });

  test('a teleport, a spawn and a flip are not blended', async () => {
    const jumping = await moving((world, e) => {
      if (world.time.elapsed === 1) teleport(world, e);
      walk(world, e);
    });
    expect([jumping.after(0.5)[12], jumping.after(1)[12]]).toEqual([8, 12]);
    const spawning = await moving((world) => walk(world, world.spawn(Transform())));
    expect(spawning.after(0.5, 2)[12]).toBe(8);
    const flipping = await moving((world, e) => world.set(e, Transform, { scale: [-1, 3, 1] }));
    expect(flipping.after(0.5).filter((_, i) => i === 0 || i === 5)).toEqual([-1, 2]);
  });

  test('a write between steps shows as written', async () => {
    const { world, e, after } = await moving(walk);
    after(0.25);
    world.store(Transform).position[e * 3] = 100;
    expect(after(0)[12]).toBe(100);
  });
});

describe('sprites', () => {
  const blank = (width, height) => ({ width, height, data: new Uint8Array(width * height * 4) });

  test('follow the size of their texture until they are given one', async () => {
    const { world } = await simulate();
    const texture = createTexture(blank(4, 2));
    const [follower, given, written] = [{}, { size: [4, 2] }, {}].map((fields) =>
      world.spawn(Sprite({ texture, ...fields })),
    );
    world.store(Sprite).size[written * 2] = 9;
    const sizes = () => [follower, given, written].map((e) => world.get(e, Sprite).size.join('x'));
    texture.update(blank(5, 3));
    expect(sizes()).toEqual(['5x3', '4x2', '9x2']);
    for (const e of [follower, given, written]) world.set(e, Sprite, { texture: createTexture(blank(7, 7)) });
    expect(sizes()).toEqual(['7x7', '4x2', '9x2']);
  });
});

describe('models', () => {
  const load = (groups) =>
    loadModel([
      new File([`v 0 0 0\nv 1 0 0\nv 0 1 0\n${groups.map((name) => `g ${name}\nf 1 2 3\n`).join('')}`], 'a.obj'),
    ]);

  test('expand into children that share geometry, and follow set and remove', async () => {
    const { world } = await simulate();
    const source = await load(['a', 'b']);
    const [first, second] = [world.spawn(Model({ source })), world.spawn(Transform(), Model({ source }), Static())];
    const geometries = (e) => world.referrers(e, Transform, 'parent').map((part) => world.get(part, Mesh).geometry);
    expect(geometries(first).map((geometry, i) => geometry === geometries(second)[i])).toEqual([true, true]);
    expect(world.query(Material, Static).length).toBe(2);
    world.set(first, Model, { source: await load(['c']) });
    expect(geometries(first).length).toBe(1);
    world.remove(first, Model);
    world.despawn(second);
    expect(world.query()).toEqual([first]);
  });

  test('one far from the origin keeps its detail', async () => {
    const { world } = await simulate();
    const source = await loadModel([
      new File(['v 5412345.01 0 0\nv 5412345.02 0 0\nv 5412345.01 0.01 0\nf 1 2 3'], 'a.obj'),
    ]);
    const { min, max } = worldBounds(world, world.spawn(Model({ source })));
    expectNear([min[0], max[0], source.bounds.max[0]], [5412345.01, 5412345.02, 5412345.02], 1e-6);
  });

  test('one that does not fit is refused whole', async () => {
    const { world } = await simulate({ capacity: 3 });
    const source = await load(['a', 'b', 'c']);
    expectError(() => world.spawn(Model({ source })), 'world-full', /capacity/);
    expect(world.query()).toEqual([]);
  });
});
