import {
  box,
  Camera,
  createEngine,
  createTexture,
  defineComponent,
  defineScene,
  euler,
  Light,
  Material,
  Mesh,
  Sprite,
  setEuler,
  Transform,
} from 'windhover';
import { canvas, cubePositions, HEIGHT, offer, spritePositions, TEXTURES, tile, WIDTH } from './workload.js';

const Spin = defineComponent('Spin', { phase: 0 });
const DEGREES = 180 / Math.PI;

function spawnCubes(world, n, textures) {
  world.spawn(Transform({ position: [0, 0, 100] }), Camera({ fov: 60, near: 1 }));
  world.spawn(Transform({ rotation: euler(-35, 45, 0) }), Light({ type: 'directional', intensity: 0.64 }));
  world.spawn(Light({ type: 'ambient', intensity: 0.16 }));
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
window.setUp = async (n, mode) => {
  const surface = canvas();
  const engine = createEngine({ canvas: surface, antialias: false });
  await engine.load(
    defineScene({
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
    }),
  );
  // Each frame runs one step and falls between two, as in real time, so that interpolation is paid for.
  return offer(surface.getContext('webgl2'), (seconds) => engine.advance(seconds === 0 ? 1 / 600 : 1 / 60));
};
