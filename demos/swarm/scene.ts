import {
  box,
  Camera,
  defineComponent,
  defineScene,
  drawTexture,
  euler,
  Light,
  Material,
  Mesh,
  setEuler,
  type Texture,
  Transform,
  type World,
} from 'windhover';

const COUNT = 30_000;
const TAU = 2 * Math.PI;

/** A cube's position in the stream: how far along it is, in turns, and where it rides in the cross-section. */
const Rider = defineComponent('Rider', { start: 0, speed: 0, radius: 0, angle: 0, tumble: 0 });

/** One of many small textures: a coloured tile with a bright motif. The engine packs them all into one atlas. */
function tile(hue: number, motif: number): Texture {
  return drawTexture(32, 32, (context) => {
    context.fillStyle = `oklch(0.72 0.17 ${hue})`;
    context.fillRect(0, 0, 32, 32);
    context.fillStyle = context.strokeStyle = `oklch(0.95 0.07 ${hue + 20})`;
    context.lineWidth = 3;
    if (motif === 0) context.strokeRect(6, 6, 20, 20);
    else context.arc(16, 16, 5 + 2 * motif, 0, TAU);
    if (motif === 1) context.fill();
    else context.stroke();
  });
}

function spawnRiders(world: World, stream: number): void {
  const { random } = world;
  const textures = Array.from({ length: 96 }, (_, i) => tile(200 + i * 2.5, i % 3));
  for (let i = 0; i < COUNT; i++) {
    // Most cubes ride in five strands, each of its own hues. One in eight strays.
    const strand = i % 5;
    const stray = random() < 0.125;
    const spread = (): number => (random() + random() - 1) * (stray ? 1.6 : 0.3);
    const size = stray ? 0.02 + 0.04 * random() : 0.04 + 0.22 * random() ** 10;
    world.spawn(
      Transform({ scale: [size, size, size], parent: stream }),
      Mesh({ geometry: box() }),
      Material({ texture: textures[Math.floor((strand + random()) * 19.2)] }),
      Rider({
        start: random(),
        speed: 0.008 + 0.006 * random(),
        radius: 0.85 + spread(),
        angle: (strand / 5) * TAU + spread(),
        tumble: 30 + 90 * random(),
      }),
    );
  }
}

export default defineScene({
  title: 'Swarm',
  background: '#0b0a1a',
  setup(world) {
    world.spawn(Transform({ position: [0, 0, 18] }), Camera({ fov: 45, fit: 'contain', width: 16, height: 9 }));
    world.spawn(Transform({ rotation: euler(-40, -30, 0) }), Light({ color: '#fff1dc', intensity: 0.55 }));
    world.spawn(Transform({ position: [0, 1, 8] }), Light({ type: 'point', intensity: 32 }));
    world.spawn(Light({ type: 'ambient', color: '#6a6cff', intensity: 0.1 }));
    const stream = world.spawn(Transform());
    spawnRiders(world, stream);

    const { position, rotation } = world.store(Transform);
    const { start, speed, radius, angle, tumble } = world.store(Rider);
    world.addSystem('step', function flow({ time }) {
      setEuler(rotation, stream, -22 + 8 * Math.sin(time.elapsed / 7), 14 * Math.sin(time.elapsed / 9), 0);
      for (const e of world.query(Rider)) {
        // The strands twist around a trefoil knot.
        const along = (start[e] + speed[e] * time.elapsed) * TAU;
        const twist = angle[e] + 7 * along;
        const reach = 4.6 + 2 * Math.cos(3 * along) + radius[e] * Math.cos(twist);
        position[e * 3] = 1.45 * reach * Math.sin(2 * along);
        position[e * 3 + 1] = 0.8 * reach * Math.cos(2 * along);
        position[e * 3 + 2] = 2 * Math.sin(3 * along) + radius[e] * Math.sin(twist);
        setEuler(rotation, e, tumble[e] * (time.elapsed + 9), start[e] * 3600, 0);
      }
    });
  },
});
