import Phaser from 'phaser';
import { LAYERS, scrollAt, tiledJson, tilesetImage } from './tiles.js';
import { canvas, HEIGHT, offer, WIDTH } from './workload.js';

window.setUp = async (_, { side, wide = 1, gpu = false }) => {
  const scene = await new Promise((resolve) => {
    const options = {
      type: Phaser.WEBGL,
      canvas: canvas(),
      width: WIDTH,
      height: HEIGHT,
      pixelArt: true,
      banner: false,
    };
    new Phaser.Game({
      ...options,
      audio: { noAudio: true },
      scene: {
        create() {
          resolve(this);
        },
      },
    });
  });
  const { game, textures, cache, make, cameras } = scene;
  await new Promise(requestAnimationFrame);
  game.loop.stop();
  textures.addCanvas('tiles', tilesetImage());
  cache.tilemap.add('map', { format: Phaser.Tilemaps.Formats.TILED_JSON, data: tiledJson(side) });
  const map = make.tilemap({ key: 'map' });
  cache.tilemap.remove('map');
  const tileset = map.addTilesetImage('tiles');
  for (const name of Object.keys(LAYERS)) map.createLayer(name, tileset, 0, 0, gpu);
  cameras.main.setZoom(1 / wide);
  let frame = 0;
  offer(game.renderer.gl, (seconds) => {
    const [x, y] = scrollAt(frame++, side, wide);
    cameras.main.setScroll(x + ((wide - 1) * WIDTH) / 2, y + ((wide - 1) * HEIGHT) / 2);
    game.step(1000 * seconds, 1000 / 60);
  });
};
