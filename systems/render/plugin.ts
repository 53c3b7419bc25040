import { Gpu } from '../../engine/gpu/display.js';
import type { Plugin } from '../../engine/world/world.js';
import { Drawables } from '../drawables/list.js';
import { Rendering } from './renderer.js';

/** Draws the world in each frame, if the engine has a canvas. */
export function rendering(): Plugin {
  return (world) => {
    const display = world.resource(Gpu);
    const renderer = world.resource(Rendering);
    if (!display || !renderer) return;
    // It must be watching before anything is spawned.
    world.resource(Drawables);
    world.on('ready', () => display.withDevice((device) => renderer.precompile(device)));
    world.addSystem('render', function draw() {
      display.begin();
      display.draw((device) => renderer.drawFrame(device));
    });
    world.addSystem('afterDraw', function present() {
      display.end();
    });
  };
}
