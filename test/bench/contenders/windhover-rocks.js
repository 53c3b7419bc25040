import { createGeometry, createTexture, defineComponent, Material, Mesh, setEuler, Transform } from 'windhover';
import { rocks } from './rocks.js';
import { DEGREES, offerScene, spawnView } from './scene.js';
import { tile } from './workload.js';

const Spin = defineComponent('Spin', { phase: 0 });

window.setUp = (n) =>
  offerScene({
    setup(world) {
      spawnView(world);
      const texture = createTexture(tile(0));
      for (const [i, { position, shape }] of rocks(n).entries())
        world.spawn(
          Transform({ position }),
          Mesh({ geometry: createGeometry(shape) }),
          Material({ texture }),
          Spin({ phase: i }),
        );
      const { rotation } = world.store(Transform);
      const { phase } = world.store(Spin);
      world.addSystem('step', function spin({ time }) {
        for (const e of world.query(Spin)) setEuler(rotation, e, 0, (time.elapsed + phase[e]) * DEGREES, 0);
      });
    },
  });
