import { Camera, createEngine, createTexture, Emitter, particles, Transform } from 'windhover';
import { GRAVITY, LIFETIME, SIDE, SPEED } from './particles.js';
import { canvas, HEIGHT, offer, tile } from './workload.js';

// mode: the share of n that there are.
window.setUp = async (n, share) => {
  const surface = canvas();
  const engine = createEngine({ canvas: surface, antialias: false });
  await engine.load({
    plugins: [particles()],
    setup(world) {
      world.spawn(Transform({ position: [0, 0, 10] }), Camera({ projection: 'orthographic', height: HEIGHT }));
      world.spawn(
        Emitter({
          rate: (n * share) / LIFETIME,
          prewarm: LIFETIME,
          lifetime: [LIFETIME, LIFETIME],
          speed: SPEED,
          gravity: [0, -GRAVITY, 0],
          flat: true,
          size: SIDE,
          color: 'white',
          texture: createTexture(tile(0)),
        }),
      );
    },
  });
  return offer(surface.getContext('webgl2'), (seconds) => engine.advance(seconds === 0 ? 1 / 600 : 1 / 60));
};
