import { box, createTexture, Material, Mesh, Static, Transform } from 'windhover';
import { offerScene, spawnView } from './scene.js';
import { spritePositions, TEXTURES, tile, WIDTH } from './workload.js';

/** The width that 2,000 cubes fill, which is what the camera sees. */
const SEEN = 205;

// The field has the same density at any count, in no order. mode: all, or alone for only those that the camera can come to see.
window.setUp = (n, mode) =>
  offerScene({
    capacity: n + 3,
    setup(world) {
      const camera = spawnView(world);
      const textures = Array.from({ length: TEXTURES }, (_, i) => createTexture(tile(i)));
      const scale = (SEEN / WIDTH) * Math.sqrt(n / 2000);
      for (const [i, place] of spritePositions(n).entries()) {
        const [x, y] = [(place[0] - 320) * scale, (place[1] - 180) * scale];
        if (mode === 'alone' && (Math.abs(x) > 106 || Math.abs(y) > 61)) continue;
        world.spawn(
          Transform({ position: [x, y, 0] }),
          Mesh({ geometry: box() }),
          Material({ texture: textures[i % TEXTURES] }),
          Static,
        );
      }
      world.addSystem('step', function fly({ time: { elapsed } }) {
        world.set(camera, Transform, { position: [2 * Math.sin(3 * elapsed), 2 * Math.cos(3 * elapsed), 100] });
      });
    },
  });
