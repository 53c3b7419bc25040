import {
  box,
  Camera,
  defineScene,
  drawTexture,
  Emitter,
  euler,
  Light,
  Material,
  Mesh,
  particles,
  type Scene,
  Sprite,
  Static,
  setEuler,
  type Texture,
  Transform,
  type World,
} from 'windhover';

function tiles(): Texture[] {
  return Array.from({ length: 64 }, (_, i) =>
    drawTexture(32, 32, (context) => {
      context.fillStyle = `hsl(${(i * 360) / 64} 80% 55%)`;
      context.fillRect(0, 0, 32, 32);
      context.fillStyle = '#fff';
      context.fillRect(8, 8, 16, 16);
    }),
  );
}

function spawnCubes(world: World, count: number, width: number, depth: number, isStatic: boolean): void {
  const { random } = world;
  const textures = tiles();
  world.spawn(Transform({ rotation: euler(-35, 45, 0) }), Light({ intensity: 0.8 }));
  world.spawn(Light({ type: 'ambient', intensity: 0.2 }));
  for (let i = 0; i < count; i++) {
    const transform = Transform({
      position: [(random() - 0.5) * width, (random() - 0.5) * 0.56 * width, -random() * depth],
    });
    world.spawn(
      transform,
      Mesh({ geometry: box() }),
      Material({ texture: textures[i % 64] }),
      ...(isStatic ? [Static] : []),
    );
  }
}

function spin(world: World, component: typeof Mesh | typeof Sprite): void {
  const { rotation } = world.store(Transform);
  const [y, z] = component === Mesh ? [57, 0] : [0, 57];
  world.addSystem('step', function turn({ time }) {
    for (const e of world.query(component)) setEuler(rotation, e, 0, y * (time.elapsed + e), z * (time.elapsed + e));
  });
}

const eye = Transform({ position: [0, 0, 100] });

/** Scenes with so many objects, by name. */
export const WORKLOADS: Readonly<Record<string, (count: number) => Scene>> = {
  'Spinning cubes': (count) =>
    defineScene({
      capacity: count + 3,
      setup(world) {
        world.spawn(eye, Camera());
        spawnCubes(world, count, 300, 100, false);
        spin(world, Mesh);
      },
    }),
  'Spinning sprites': (count) =>
    defineScene({
      capacity: count + 1,
      setup(world) {
        const textures = tiles();
        world.spawn(eye, Camera({ projection: 'orthographic', height: 360 }));
        for (let i = 0; i < count; i++) {
          const transform = Transform({ position: [640 * world.random() - 320, 360 * world.random() - 180, 0] });
          world.spawn(transform, Sprite({ texture: textures[i % 64], size: [4, 4] }));
        }
        spin(world, Sprite);
      },
    }),
  'Static cubes, about 2,000 in view': (count) =>
    defineScene({
      capacity: count + 3,
      setup(world) {
        const camera = world.spawn(eye, Camera());
        spawnCubes(world, count, 205 * Math.sqrt(count / 2000), 1, true);
        world.addSystem('step', function fly({ time: { elapsed } }) {
          world.set(camera, Transform, { position: [40 * Math.sin(elapsed), 20 * Math.cos(elapsed), 100] });
        });
      },
    }),
  Particles: (count) =>
    defineScene({
      plugins: [particles()],
      setup(world) {
        const motion = { lifetime: [2, 2], speed: [10, 45], noise: 60, noiseSize: 25 } as const;
        world.spawn(eye, Camera());
        world.spawn(
          Emitter({
            ...motion,
            rate: count / 2,
            prewarm: 2,
            size: 0.5,
            color: ['#fc6', '#f4a', '#40f0'],
            blending: 'additive',
          }),
        );
      },
    }),
};
