import { animation, Camera, createSpriteSheet, createTexture, Flipbook, Sprite, Transform } from 'windhover';
import { FPS, flipbooks, SIDE, sheetImage } from './flipbooks.js';
import { offerScene } from './scene.js';
import { HEIGHT, WIDTH } from './workload.js';

window.setUp = (n) =>
  offerScene({
    plugins: [animation()],
    setup(world) {
      world.spawn(
        Transform({ position: [WIDTH / 2, -HEIGHT / 2, 10] }),
        Camera({ projection: 'orthographic', height: HEIGHT }),
      );
      const { frames } = createSpriteSheet(createTexture(sheetImage()), { width: SIDE, height: SIDE });
      const rows = Array.from({ length: SIDE }, (_, row) => frames.slice(row * SIDE, (row + 1) * SIDE));
      for (const { x, y, row, played } of flipbooks(n))
        world.spawn(
          Transform({ position: [x, -y, 0] }),
          Sprite({ size: [SIDE, SIDE] }),
          Flipbook({ frames: rows[row], fps: FPS, played }),
        );
    },
  });
