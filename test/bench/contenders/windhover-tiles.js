import { Camera, loadTileMap, TileMap, Transform, tileMaps } from 'windhover';
import { offerScene } from './scene.js';
import { scrollAt, tiledJson, tilesetImage } from './tiles.js';
import { HEIGHT, WIDTH } from './workload.js';

window.setUp = async (_, { side, wide = 1 }) => {
  const image = await new Promise((resolve) => tilesetImage().toBlob(resolve));
  const source = await loadTileMap(
    [new File([JSON.stringify(tiledJson(side))], 'map.tmj'), new File([image], 'tiles.png')],
    { mipmaps: wide === 1 },
  );
  return offerScene({
    plugins: [tileMaps()],
    setup(world) {
      world.spawn(TileMap({ source }));
      const camera = world.spawn(
        Transform({ position: [0, 0, 10] }),
        Camera({ projection: 'orthographic', height: wide * HEIGHT }),
      );
      let frame = 0;
      world.addSystem('frame', function scroll() {
        const [x, y] = scrollAt(frame++, side, wide);
        world.set(camera, Transform, { position: [x + (wide * WIDTH) / 2, -y - (wide * HEIGHT) / 2] });
      });
    },
  });
};
