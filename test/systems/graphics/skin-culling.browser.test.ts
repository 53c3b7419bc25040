import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Camera, euler, findChild, Light, Mesh, Model, MorphWeight, shadows, Transform } from 'windhover';
import { BLACK, grey, stage, WHITE } from '../../support/canvas.js';
import { puppet } from '../../support/gltf.js';
import { seeded } from '../../support/worlds.js';

test('a skin is culled where its joints take it, and not where its entity stands', async () => {
  const { engine, world, draw } = await stage();
  const model = world.spawn(Transform({ position: [200, 0, 0] }), Model({ source: await puppet(6).load() }));
  const [base, tip] = ['base', 'tip'].map((name) => findChild(world, model, name));
  const seen = () => [draw().count((r) => r > 0) > 0, engine.stats.visible];
  expect(seen()).toEqual([false, 0]);

  // Only the top edge comes into view, by a raw write.
  world.store(Transform).position[tip * 3] = -200;
  expect(seen()).toEqual([true, 1]);

  // Both joints are out of view, on either side, and the mesh stretches across it.
  world.set(tip, Transform, { position: [-400, 0, 0] });
  expect(seen()).toEqual([true, 1]);

  world.set(model, Transform, { position: [0, 0, 0] });
  for (const joint of [base, tip]) world.set(joint, Transform, { position: [0, 90, 0] });
  expect(seen()).toEqual([false, 0]);

  // A joint that is gone leaves its vertices as they were bound, whatever takes its id.
  world.despawn(base);
  engine.step(1);
  expect(world.spawn(Transform({ position: [0, 90, 0] }))).toBe(base);
  draw().expect(32, 32, WHITE);
});

test('a skin that is out of view still casts its shadow into it', async () => {
  const s = await stage({ scene: { plugins: [shadows({ size: 256 })] } });
  s.world.spawn(Transform({ rotation: euler(-45, 0, 0) }), Light({ shadow: true, shadowDistance: 130 }));
  s.square({ shading: 'lit' }, { scale: [400, 400, 1] });
  s.world.spawn(Transform({ position: [0, 60, 60] }), Model({ source: await puppet(8).load() }));
  const picture = s.draw();
  picture.expect(32, 32, BLACK, 3);
  picture.expect(8, 8, grey(Math.SQRT1_2), 3);
  expect(s.engine.stats.visible).toBe(1);
});

test('culling skins never changes a pixel, in any pose and with any weights', async () => {
  const stages = await Promise.all([{}, { culling: false }].map((debug) => stage({ camera: false, debug })));
  const COPIES = 60;
  let [culled, drawn] = [0, 0];
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const pictures = [];
      for (const { engine, draw } of stages) {
        const random = seeded(seed);
        const vector = (size) => [0, 1, 2].map(() => (random() - 0.5) * size);
        const pose = (reach) => ({ position: vector(reach), rotation: euler(...vector(360)), scale: vector(4) });
        const world = await engine.load({ setup() {} });
        const source = await puppet(1).load();
        const projection = random() < 0.5 ? 'perspective' : 'orthographic';
        world.spawn(Transform({ rotation: euler(...vector(360)) }), Camera({ projection, height: 16, far: 20 }));
        for (let i = 0; i < COPIES; i++) {
          const model = world.spawn(Transform(pose(40)), Model({ source }));
          for (const name of ['base', 'tip']) world.set(findChild(world, model, name), Transform, pose(10));
        }
        for (const e of world.query(MorphWeight)) world.set(e, MorphWeight, { value: 8 * (random() - 0.5) });
        draw();
        // Weights that are shared between the joints, and that may not sum to 1.
        const geometry = world.get(world.query(Mesh)[0], Mesh).geometry;
        const total = [1, 1, 0.6, 1.7][Math.floor(4 * random())];
        for (let vertex = 0; vertex < 4; vertex++) {
          const share = random();
          geometry.attributes.joints.set([0, 1, 0, 0], vertex * 4);
          geometry.attributes.weights.set([share * total, (1 - share) * total, 0, 0], vertex * 4);
        }
        geometry.update();
        pictures.push(draw());
      }
      expect([pictures[0].differing(pictures[1]), stages[1].engine.stats.visible]).toEqual([0, COPIES]);
      drawn += pictures[1].count((r) => r > 0);
      culled += COPIES - stages[0].engine.stats.visible;
    }),
    { seed: 4, numRuns: 20, endOnFailure: true },
  );
  expect(culled).toBeGreaterThan((20 * COPIES) / 3);
  expect(drawn).toBeGreaterThan(20 * 100);
});
