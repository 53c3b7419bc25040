import fredoka from '@fontsource/fredoka/files/fredoka-latin-600-normal.woff2';
import {
  animation,
  Camera,
  cameraControls,
  createGeometry,
  defineScene,
  euler,
  Follow,
  type Geometry,
  Light,
  loadFont,
  Mesh,
  OnScreen,
  play,
  Spin,
  sphere,
  Text,
  Transform,
  text,
  tween,
} from 'windhover';

const GREETINGS = ['Hello!', '¡Hola!', 'Olá!', 'Grüß dich!', 'Hej!', 'Salut !', 'Ciao!'];

/** A coarse sphere whose faces are flat, each coloured by its position. */
function gem(): Geometry {
  const { positions, indices } = sphere({ radius: 1, segments: 10 });
  const corners = [...(indices ?? [])].map((vertex) => {
    const [x, y, z] = positions.subarray(vertex * 3, vertex * 3 + 3);
    // Each ring is rotated half a segment against the last, which makes the facets triangles.
    const twist = Math.acos(y) / 2;
    return [x * Math.cos(twist) - z * Math.sin(twist), y, x * Math.sin(twist) + z * Math.cos(twist)];
  });
  const faceColors = corners
    .filter((_, i) => i % 3 === 0)
    .map(([x, y], face) => `oklch(${0.76 + 0.05 * (face % 2)} 0.14 ${330 + 55 * y + 50 * x})`);
  return createGeometry({ positions: corners.flat(), faceColors });
}

export default defineScene({
  title: 'Touch',
  background: '#1b1830',
  plugins: [animation(), cameraControls(), text()],
  async setup(world) {
    const font = await loadFont(fredoka);
    world.spawn(Transform({ position: [0, 0.1, 4.6] }), Camera({ fov: 40, fit: 'contain' }));
    world.spawn(Transform({ rotation: euler(-40, -35, 0) }), Light({ color: '#fff4e6', intensity: 1.05 }));
    world.spawn(Transform({ rotation: euler(35, 110, 0) }), Light({ color: '#6f9bff', intensity: 0.8 }));
    world.spawn(Light({ type: 'ambient', color: '#9a86ff', intensity: 0.22 }));
    const shape = world.spawn(
      Transform({ rotation: euler(22, 10, 14) }),
      Mesh({ geometry: gem() }),
      Spin({ speed: 0 }),
    );

    const finger = world.spawn(Transform(), OnScreen({ anchor: [0.5, 0.28] }));
    const greeting = world.spawn(
      Transform(),
      OnScreen({ anchor: [0, 0] }),
      Text({ font, size: 44, text: GREETINGS[0] }),
    );
    world.add(greeting, Follow({ target: finger, offset: [0, 64, 0], lag: 0.08 }));
    world.spawn(
      Transform({ position: [0, 26, 0] }),
      OnScreen({ anchor: [0.5, 1] }),
      Text({ font, size: 16, text: 'Drag anywhere', color: '#8d86b8' }),
    );

    let touches = 0;
    world.addSystem('step', function turn({ input: { pointer }, time }) {
      if (pointer.pressed) {
        world.set(greeting, Text, { text: GREETINGS[++touches % GREETINGS.length] });
        play(
          world,
          tween(greeting, Transform, { scale: [1, 1, 1] }, { from: { scale: [0.5, 0.5, 1] }, ease: 'outBack' }),
        );
      }
      if (!pointer.down) return;
      world.set(finger, OnScreen, { anchor: [0, 0] });
      world.set(finger, Transform, { position: [pointer.x, -pointer.y, 0] });
      const speed = (0.5 * Math.hypot(pointer.dx, pointer.dy)) / time.delta;
      if (speed > 0) world.set(shape, Spin, { axis: [pointer.dy, pointer.dx, 0] });
      // The latest tween takes the field over, so the spin dies away from the last movement.
      play(world, tween(shape, Spin, { speed: 0 }, { from: { speed }, duration: 1.4, ease: 'outQuart' }));
    });
  },
});
