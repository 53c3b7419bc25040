import type { Plugin } from '../../engine/ecs/world.js';
import type { Device } from '../../engine/gpu/device.js';
import { Gpu } from '../../engine/gpu/display.js';
import { parseColor, type Rgba } from '../../engine/math/color.js';
import { toDisplay } from '../../engine/math/srgb.js';
import { Painter } from './painter.js';

/** Clears the canvas to the background and makes the frame's draw calls. */
export function rendering(): Plugin {
  return (world) => {
    const display = world.resource(Gpu);
    if (!display) return;
    let painter: Painter | null = null;
    let background = { css: '', color: [0, 0, 0, 0] as Rgba };

    const paint = (device: Device): void => {
      const { gl } = device;
      if (background.css !== world.background)
        background = { css: world.background, color: clearColor(world.background, display.transparent) };
      gl.clearColor(...background.color);
      gl.depthMask(true);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      // After a context loss there is a new device, and the same code fills it again.
      if (painter?.device !== device) painter = new Painter(world, display, device);
      painter.paint();
    };

    world.addSystem('render', function draw() {
      display.begin();
      display.draw(paint);
    });
    world.addSystem('afterDraw', function present() {
      display.end();
    });
    world.signal.addEventListener('abort', () => {
      painter?.dispose();
      painter = null;
    });
  };
}

/** A CSS colour as premultiplied display values. On an opaque canvas it is laid over black. */
function clearColor(css: string, transparent: boolean): Rgba {
  const [r, g, b, alpha] = parseColor('The background', css);
  return [toDisplay(r) * alpha, toDisplay(g) * alpha, toDisplay(b) * alpha, transparent ? alpha : 1];
}
