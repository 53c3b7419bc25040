import { describe, expect, test } from 'vitest';
import * as api from 'windhover';
import { Surfaces } from '../../../systems/gameplay/picking/surfaces.js';
import { Space } from '../../../systems/transform/world-space.js';
import { puppet, sketch } from '../../support/gltf.js';
import { randomLevel } from '../../support/level.js';
import { expectError, seeded, simulate } from '../../support/worlds.js';

const { box, collisions, euler, findChild, Mesh, Model, MorphWeight, materials, OnScreen, raycast } = api;
const { Sprite, Static, Text, Transform, text } = api;

/** Expects a ray to hit what the exact test of every mesh and sprite finds nearest, and returns whether there is any. */
function expectNearest(world, origin, way) {
  const surfaces = new Surfaces(world);
  const segment = { origin, direction: way.map((part) => part / Math.hypot(...way)), limit: Infinity };
  const hits = [
    ...world.query(Mesh).map((entity) => ({ entity, ...surfaces.mesh(entity, segment) })),
    ...world.query(Sprite).map((entity) => ({ entity, ...surfaces.sprite(entity, segment) })),
  ].filter(({ entity, distance }) => distance !== undefined && world.resource(Space).layers(entity) > 0);
  const nearest = Math.min(...hits.map(({ distance }) => distance));
  const hit = raycast(world, origin, way);
  if (hits.length === 0) expect(hit).toBeUndefined();
  else
    expect(hits.filter(({ distance }) => distance < nearest + 1e-4).map(({ entity }) => entity)).toContain(hit?.entity);
  return hits.length > 0;
}

/** A world with enough Static cubes, far below the origin, for their tree to be in use. */
async function crowded(count = 1100) {
  const { engine, world } = await simulate({ plugins: [text()] });
  const cubes = Array.from({ length: count }, (_, i) =>
    world.spawn(Transform({ position: [2 * i, -1000, 0] }), Mesh({ geometry: box() }), Static),
  );
  const at = (x, y = 0) => raycast(world, [x, y, 50], [0, 0, -1])?.entity;
  return { engine, world, cubes, at };
}

describe('after any changes', () => {
  test.each([1, 2, 3])('a ray hits the nearest of all things (seed %i)', async (seed) => {
    const { engine, world } = await simulate({ plugins: [collisions(), materials()] });
    const level = randomLevel(api, world, seed);
    let hits = 0;
    world.addSystem('step', function shoot() {
      for (let i = 0; i < 40; i++) {
        const point = level.near(i % 3 === 0 ? level.rawWrite() : level.edit());
        const way = i % 2 === 0 ? [0, 0, -1] : [level.random() - 0.5, level.random() - 0.5, -1];
        hits += Number(
          expectNearest(
            world,
            point.map((at, axis) => at - 9 * way[axis]),
            way,
          ),
        );
      }
    });
    engine.step(3);
    expect(hits).toBeGreaterThan(60);
  });

  test('Static things give the same hits and ties as moving ones', async () => {
    const hitsWith = async (tag) => {
      const { world } = await simulate({ plugins: [collisions(), materials()] });
      const level = randomLevel(api, world, 4, { tag });
      return Array.from({ length: 1000 }, () =>
        raycast(world, [...level.near(level.edit()).slice(0, 2), 20], [0, 0, -1]),
      );
    };
    const hits = await hitsWith(Static);
    expect(hits.filter(Boolean).length).toBeGreaterThan(500);
    expect(hits).toEqual(await hitsWith(api.defineComponent('Unmoved')));
  });

  test('a skin is hit wherever its joints and morph targets take it', async () => {
    const { world } = await simulate();
    const random = seeded(5);
    const between = (least, most) => least + (most - least) * random();
    const g = puppet();
    const [base, tip] = ['base', 'tip'].map((name) =>
      g.document
        .getRoot()
        .listNodes()
        .find((node) => node.getName() === name),
    );
    const loose = await g.load();
    base.addChild(tip);
    const morphed = sketch();
    const far = morphed.data('VEC3', [5, 0, 0, 9, 0, 0, 9, 0, 0, 5, 0, 0]);
    morphed
      .square('body')
      .primitive.addTarget(morphed.document.createPrimitiveTarget('wide').setAttribute('POSITION', far));
    const roots = [loose, await g.load(), await morphed.load()].map((source) =>
      world.spawn(Transform(), Model({ source })),
    );
    const { position, rotation, scale } = world.store(Transform);
    let hits = 0;
    for (let i = 0; i < 600; i++) {
      const root = roots[i % 3];
      const moved = findChild(world, root, ['base', 'tip', 'none'][Math.floor(random() * 3)]) || root;
      position.set([between(-9, 9), between(-9, 9), between(-1, 1)], moved * 3);
      rotation.set(euler(between(-30, 30), 0, between(0, 360)), moved * 4);
      scale.set([between(0.5, 3), between(0.5, 3), 1], moved * 3);
      world.store(MorphWeight).value[findChild(world, root, 'wide')] = between(-1, 4);
      const { min, max } = api.worldBounds(world, root);
      hits += Number(expectNearest(world, [between(min[0], max[0]), between(min[1], max[1]), 99], [0, 0, -1]));
    }
    expect(hits).toBeGreaterThan(100);
  });
});

describe('a ray sees', () => {
  test('a skin at rest once a joint is gone, though another entity takes its id', async () => {
    const { world } = await simulate();
    const root = world.spawn(Transform(), Model({ source: await puppet().load() }));
    const [base, tip] = ['base', 'tip'].map((name) => findChild(world, root, name));
    const top = () => raycast(world, [0, 0.99, 9], [0, 0, -1]) !== undefined;
    for (const joint of [base, tip]) world.set(joint, Transform, { position: [20, 0, 0] });
    const seen = [top()];
    world.despawn(tip);
    seen.push(top());
    while (world.spawn(Transform({ parent: base })) !== tip);
    expect([...seen, top()]).toEqual([false, true, true]);
  });

  test('a raw write made just before it, between two rays of one system', async () => {
    const { engine, world, at } = await crowded();
    const arm = world.spawn(Transform());
    const other = world.spawn(Transform({ position: [0, 40, 0] }));
    const cube = world.spawn(Transform({ parent: arm, position: [10, 0, 0] }), Mesh({ geometry: box() }));
    const rider = world.spawn(Transform({ parent: arm, position: [-20, 0, 0] }), Mesh({ geometry: box() }), Static);
    const card = world.spawn(Transform({ position: [100, 0, 0] }), Sprite());
    const label = world.spawn(Transform({ position: [200, 0, 0] }), Text({ text: 'mmmm', size: 1 }));
    const { position, rotation, scale, parent } = world.store(Transform);
    const cases = [
      [cube, [15, 0], () => position.set([15], cube * 3)],
      [cube, [19, 0], () => scale.set([10], cube * 3)],
      [cube, [15, 4], () => rotation.set(euler(0, 0, 90), cube * 4)],
      [rider, [20, 0], () => rotation.set(euler(0, 0, 180), arm * 4)],
      [cube, [15, 40], () => parent.set([other], cube)],
      [card, [104, 0], () => world.store(Sprite).size.set([10], card * 2)],
      [card, [125, 0], () => world.store(Sprite).anchor.set([-2], card * 2)],
      [label, [200, 8], () => world.store(Text).size.set([20], label)],
      [label, [200, 60], () => world.store(Text).anchor.set([0.5, 3], label * 2)],
    ];
    const seen = [];
    world.addSystem('step', function write() {
      for (const [, point, change] of cases) {
        const before = at(...point);
        change();
        seen.push([before, at(...point)]);
      }
    });
    engine.step(1);
    expect(seen).toEqual(cases.map(([entity]) => [undefined, entity]));
  });

  test.each([
    [900, true],
    [1100, false],
  ])('among %i Static things, a raw write to one: %s', async (count, seen) => {
    const { world, cubes, at } = await crowded(count);
    expect(at(0)).toBeUndefined();
    world.store(Transform).position[cubes[0] * 3 + 1] = 0;
    expect(at(0) === cubes[0]).toBe(seen);
    world.set(cubes[0], Transform, {});
    expect(at(0)).toBe(cubes[0]);
  });

  test('an edit of the geometry or the texture of a Static thing', async () => {
    const { world, at } = await crowded();
    const geometry = api.createGeometry({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] });
    const white = (side) => ({ width: side, height: side, data: new Uint8Array(side * side * 4).fill(255) });
    const texture = api.createTexture(white(1));
    const triangle = world.spawn(Transform(), Mesh({ geometry }), Static);
    const cards = Array.from({ length: 1100 }, (_, i) =>
      world.spawn(Transform({ position: [100 * i, 100, 0] }), Sprite({ texture }), Static),
    );
    expect([at(5, 0.1), at(3, 100)]).toEqual([undefined, undefined]);
    geometry.update({ positions: [0, 0, 0, 9, 0, 0, 0, 1, 0] });
    texture.update(white(8));
    expect([at(5, 0.1), at(3, 100)]).toEqual([triangle, cards[0]]);
  });

  test('where a Static thing is once it has lost its Transform, though a ray was cast as it did', async () => {
    const { world, cubes, at } = await crowded();
    at(0);
    const during = [];
    world.observe(Transform, { remove: () => during.push(at(0, -1000)) });
    world.remove(cubes[0], Transform);
    expect([during, at(0, -1000), at(0)]).toEqual([[cubes[0]], undefined, cubes[0]]);
  });

  test('what hangs from an anchor on the screen, or from an entity with no Transform', async () => {
    const { world, at } = await crowded();
    const hang = (parent) => world.spawn(Transform({ parent, position: [5, 0, 0] }), Sprite());
    const plain = hang(world.spawn());
    const pinned = hang(world.spawn(Transform(), OnScreen({ anchor: [1, 0] })));
    expect(at(5)).toBe(plain);
    expect(raycast(world, [645, 0, 9], [0, 0, -1], { layers: -1 })?.entity).toBe(pinned);
  });

  test('a broken parent that was written raw, however far from it', async () => {
    const { world, at } = await crowded();
    const [a, b] = [0, 1].map(() => world.spawn(Transform({ position: [500, 500, 0] }), Mesh({ geometry: box() })));
    const { parent } = world.store(Transform);
    [parent[a], parent[b]] = [b, a];
    expectError(() => at(0), 'parent-cycle', `entity ${a} form a cycle`);
    parent[b] = 9999;
    expectError(() => at(0), 'dead-entity', 'Entity 9999');
  });
});

test('a filter may cast rays of its own', async () => {
  const { world, cubes, at } = await crowded();
  const filter = (entity) => at(20, -1000) === cubes[10] && entity === cubes[700];
  expect(raycast(world, [-9, -1000, 0], [1, 0, 0], { filter })?.entity).toBe(cubes[700]);
});
