import { expect, test } from 'vitest';
import {
  box,
  Camera,
  createGeometry,
  euler,
  Hidden,
  Layers,
  Material,
  Mesh,
  Sprite,
  Static,
  Transform,
} from 'windhover';
import { Rendering } from '../../systems/render/renderer.js';
import { BLACK, stage, texels, WHITE } from '../support/canvas.js';
import { seeded } from '../support/worlds.js';

test('the index of Static objects spares a view most of them, and through any change gives the picture that no culling does', async () => {
  const stages = [await stage({ camera: false }), await stage({ camera: false, debug: { culling: false } })];
  const texture = texels(2, 2, () => WHITE);
  const geometry = createGeometry({ positions: [0, 0, 0, 2, 0, 0, 0, 2, 0] });
  const rounds = stages.map(({ world }) => {
    const random = seeded(5);
    const place = (reach) => [reach * (random() - 0.5), reach * (random() - 0.5), 0];
    const camera = world.spawn(Transform({ position: [0, 0, 20] }), Camera({ far: 60 }));
    const pivot = world.spawn(Transform(), Static);
    const group = world.spawn(Layers());
    const placeless = world.spawn(Mesh({ geometry: box() }), Material({ shading: 'unlit' }));
    const spawn = (reach, i) => {
      const color = `hsl(${360 * random()} 90% 60%)`;
      const look =
        i % 2
          ? [Sprite({ texture, color })]
          : [Mesh({ geometry: i % 4 ? box() : geometry }), Material({ shading: 'unlit', color, opacity: 0.7 })];
      return world.spawn(
        Transform({
          position: place(reach),
          rotation: euler(0, 0, 360 * random()),
          parent: [pivot, group][i % 7] ?? 0,
        }),
        ...look,
        ...(i % 50 ? [Static] : []),
      );
    };
    const all = Array.from({ length: 2400 }, (_, i) => spawn(150, i));
    const some = (act) => () => {
      for (let i = 0; i < 60; i++) {
        const entity = all[Math.floor(random() * all.length)];
        if (world.alive(entity)) act(entity, i);
      }
    };
    return [
      () => {},
      () => world.store(Material).color.set([1, 0, 0], placeless * 3),
      () => {
        for (const e of world.query(Material))
          world.set(e, Material, { color: `hsl(${e} 90% 50%)`, opacity: random(), alphaCutoff: e % 3 ? 0 : 0.3 });
      },
      () => world.store(Layers).mask.fill(2, group, group + 1),
      some((e) => world.remove(e, Material)),
      some((e) => world.set(e, Transform, { position: place(20) })),
      some((e) => world.has(e, Sprite) && world.set(e, Sprite, { size: [120, 0.5] })),
      some((e) => world.has(e, Mesh) && world.set(e, Mesh, { geometry: box({ width: 120, height: 0.4 }) })),
      some((e) => world.despawn(e)),
      some((_, i) => all.push(spawn(25, i))),
      () => world.set(pivot, Transform, { rotation: euler(0, 0, 70) }),
      some((e) => world.add(e, Hidden)),
      () => world.set(camera, Transform, { position: [50, -40, 12], rotation: euler(55, 0, 0) }),
      () => world.remove(pivot, Static),
      () => world.store(Transform).position.set([9, 9, 0], pivot * 3),
      () => world.set(camera, Camera, { projection: 'orthographic', height: 200 }),
      () => world.set(camera, Camera, { projection: 'orthographic', height: 12 }),
    ];
  });
  const compare = (label) => {
    const [indexed, plain] = stages.map(({ draw }) => draw());
    expect([label, indexed.differing(plain), plain.count((r, g, b) => r + g + b > 0) > 100]).toEqual([label, 0, true]);
  };
  const tested = () => stages[0].world.resource(Rendering).culler.tested;
  for (const round of rounds[0].keys()) {
    for (const changes of rounds) changes[round]();
    compare(round);
    if (round < 3) expect(tested()).toBeLessThan(200);
  }
  geometry.update({ positions: [0, 0, 0, 90, 0, 0, 0, 0.3, 0] });
  compare('geometry');
  texture.update({ width: 60, height: 1, data: new Uint8Array(240).fill(255) });
  compare('texture');
  // What was edited is still in the index: this view has to test under a quarter of the objects.
  expect(tested()).toBeLessThan(600);
});

test('a raw write to a parent shows, though the entity is made Static before the next frame', async () => {
  const { world, square, draw } = await stage();
  const parent = world.spawn(Transform({ position: [20, 0, 0] }));
  const child = square({}, { scale: [8, 8, 1] });
  draw();
  world.store(Transform).parent[child] = parent;
  world.add(child, Static);
  const picture = draw();
  expect([picture.at(32, 32), picture.at(52, 32)]).toEqual([BLACK, WHITE]);
});
