import { AnimatedSprite, Container, Rectangle, Texture } from 'pixi.js';
import { FPS, flipbooks, SIDE, sheetImage } from './flipbooks.js';
import { createRenderer } from './pixi-view.js';
import { offer } from './workload.js';

// The frames share one source, as a Spritesheet's do. The sprites are updated from the frame, in place of the shared Ticker.
window.setUp = async (n) => {
  const renderer = await createRenderer();
  const { source } = Texture.from(sheetImage());
  const cell = (row, column) => new Texture({ source, frame: new Rectangle(column * SIDE, row * SIDE, SIDE, SIDE) });
  const rows = Array.from({ length: SIDE }, (_, row) => Array.from({ length: SIDE }, (_, column) => cell(row, column)));
  const stage = new Container();
  const animationSpeed = FPS / 60;
  const sprites = flipbooks(n).map(({ x, y, row, played }) => {
    const sprite = new AnimatedSprite({ textures: rows[row], x, y, anchor: 0.5, animationSpeed, autoUpdate: false });
    sprite.play();
    sprite.update({ deltaTime: played / animationSpeed });
    return stage.addChild(sprite);
  });
  const tick = { deltaTime: 1 };
  return offer(renderer.gl, () => {
    for (const sprite of sprites) sprite.update(tick);
    renderer.render(stage);
  });
};
