import {
  createGeometry,
  createTexture,
  defineComponent,
  Material,
  Mesh,
  Static,
  setEuler,
  shadows,
  Transform,
} from 'windhover';
import { OPACITY, objects, SHADOW_SIZE, shapes, tiles } from './level.js';
import { DEGREES, offerScene, spawnView } from './scene.js';

const Turning = defineComponent('Turning');

window.setUp = (n) =>
  offerScene({
    capacity: n + 3,
    plugins: [shadows({ size: SHADOW_SIZE, cascades: 1 })],
    setup(world) {
      spawnView(world, { shadow: true, shadowDistance: 220 });
      const [geometries, textures] = [shapes().map(createGeometry), tiles().map((image) => createTexture(image))];
      let last = 0;
      for (const { isRoot, position, shape, texture, moves, blended } of objects(n)) {
        last = world.spawn(
          Transform({ position, parent: isRoot ? 0 : last }),
          Mesh({ geometry: geometries[shape] }),
          Material({ texture: textures[texture], opacity: blended ? OPACITY : 1 }),
          moves && isRoot ? Turning : Static,
        );
      }
      const { rotation } = world.store(Transform);
      world.addSystem('step', function turn({ time }) {
        for (const e of world.query(Turning)) setEuler(rotation, e, 0, time.elapsed * DEGREES, 0);
      });
    },
  });
