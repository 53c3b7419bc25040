import { Camera, loadTileMap, TileMap, Transform, tileMaps } from 'windhover';
import { offerScene } from './scene.js';
import { scrollAt, tiledJson, tilesetImage } from './tiles.js';
import { HEIGHT, WIDTH } from './workload.js';

window.setUp = async (_, { side }) => {
  const image = await new Promise((resolve) => tilesetImage().toBlob(resolve));
  const source = await loadTileMap([
    new File([JSON.stringify(tiledJson(side))], 'map.tmj'),
    new File([image], 'tiles.png'),
  ]);
  return offerScene({
    plugins: [tileMaps()],
    setup(world) {
      world.spawn(TileMap({ source }));
      const camera = world.spawn(
        Transform({ position: [0, 0, 10] }),
        Camera({ projection: 'orthographic', height: HEIGHT }),
      );
      let frame = 0;
      world.addSystem('frame', function scroll() {
        const [x, y] = scrollAt(frame++, side);
        world.set(camera, Transform, { position: [x + WIDTH / 2, -y - HEIGHT / 2] });
      });
    },
  });
};
