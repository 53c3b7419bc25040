import { Camera, createTexture, Emitter, particles, Transform } from 'windhover';
import { END, GRAVITY, LIFETIME, SIDE, SPEED, SPIN } from './particles.js';
import { offerScene } from './scene.js';
import { HEIGHT, tile } from './workload.js';

// mode: the share of n that there are, and whether they are lively.
window.setUp = (n, { share = 1, lively }) => {
  const spin = (SPIN * 180) / Math.PI;
  return offerScene({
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
          ...(lively && {
            spin: [spin, spin],
            size: [SIDE, SIDE * END],
            color: ['white', `rgb(255 255 255 / ${END})`],
          }),
        }),
      );
    },
  });
};
