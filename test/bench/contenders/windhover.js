import {
  box,
  Camera,
  createTexture,
  defineComponent,
  euler,
  Material,
  Mesh,
  Sprite,
  setEuler,
  Transform,
} from 'windhover';
import { DEGREES, offerScene, spawnView } from './scene.js';
import { cubePositions, HEIGHT, spritePositions, TEXTURES, tile, WIDTH } from './workload.js';

const Spin = defineComponent('Spin', { phase: 0 });

function spawnCubes(world, n, textures) {
  spawnView(world);
  for (const [i, position] of cubePositions(n).entries()) {
    world.spawn(
      Transform({ position }),
      Mesh({ geometry: box() }),
      Material({ texture: textures[i % TEXTURES] }),
      Spin({ phase: i }),
    );
  }
}

function spawnSprites(world, n, textures) {
  world.spawn(
    Transform({ position: [WIDTH / 2, -HEIGHT / 2, 10] }),
    Camera({ projection: 'orthographic', height: HEIGHT }),
  );
  for (const [i, [x, y]] of spritePositions(n).entries()) {
    world.spawn(
      Transform({ position: [x, -y, 0] }),
      Sprite({ texture: textures[i % TEXTURES], size: [4, 4] }),
      Spin({ phase: i }),
    );
  }
}

// mode: cubes, sprites, or set for cubes turned with world.set in place of the store.
window.setUp = (n, mode) =>
  offerScene({
    capacity: n + 3,
    setup(world) {
      const textures = Array.from({ length: TEXTURES }, (_, i) => createTexture(tile(i)));
      (mode === 'sprites' ? spawnSprites : spawnCubes)(world, n, textures);
      const { rotation } = world.store(Transform);
      const { phase } = world.store(Spin);
      const systems = {
        cubes({ time }) {
          for (const e of world.query(Spin)) setEuler(rotation, e, 0, (time.elapsed + phase[e]) * DEGREES, 0);
        },
        sprites({ time }) {
          for (const e of world.query(Spin)) setEuler(rotation, e, 0, 0, -(time.elapsed + phase[e]) * DEGREES);
        },
        set({ time }) {
          for (const e of world.query(Spin))
            world.set(e, Transform, { rotation: euler(0, (time.elapsed + phase[e]) * DEGREES, 0) });
        },
      };
      world.addSystem('step', systems[mode]);
    },
  });
