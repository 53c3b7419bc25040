import { Camera } from '../../components/camera.js';
import { defineResource, type Plugin, type Resource, type World } from '../../engine/ecs/world.js';
import type { Device } from '../../engine/gpu/device.js';
import { Gpu } from '../../engine/gpu/display.js';
import { parseColor, type Rgba } from '../../engine/math/color.js';
import { toDisplay } from '../../engine/math/srgb.js';
import { DrawPlan } from '../batching/plan.js';
import { Cameras } from '../camera/plugin.js';
import type { View } from '../camera/view.js';
import { findVisible, VisibleList } from '../culling/visible.js';
import { Drawables } from '../drawables/list.js';
import { Painter } from './painter.js';

/** Functions that draw into each view after its objects, while its viewport and its depth are in place. */
export const ViewPainters: Resource<Set<(view: View, device: Device) => void>> = defineResource(
  'ViewPainters',
  () => new Set(),
);

/** Clears the canvas, and then for each view culls, batches and draws. */
export function rendering(): Plugin {
  return (world) => {
    const display = world.resource(Gpu);
    if (!display) return;
    const drawables = world.resource(Drawables);
    const visible = new VisibleList();
    const plan = new DrawPlan(world, visible, display.debug.batching);
    let painter: Painter | null = null;
    let background = { css: '', color: [0, 0, 0, 0] as Rgba };
    let warnedOfNaN = false;

    const paintView = (view: View, current: Painter): void => {
      const broken = findVisible(world, view, !display.debug.culling, visible);
      if (broken !== 0 && !warnedOfNaN) {
        warnedOfNaN = true;
        world.warn(
          `Entity ${broken} is not drawn: a raw write put a NaN in its Transform or Sprite, or in a parent's Transform.`,
        );
      }
      plan.build();
      current.paint(view, visible, plan);
      for (const paintMore of world.resource(ViewPainters)) paintMore(view, current.device);
    };

    const paint = (device: Device): void => {
      const { gl } = device;
      if (background.css !== world.background)
        background = { css: world.background, color: clearColor(world.background, display.transparent) };
      gl.clearColor(...background.color);
      gl.depthMask(true);
      gl.disable(gl.SCISSOR_TEST);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      // After a context loss there is a new device, and the same code fills it again.
      if (painter?.device !== device) painter = new Painter(world, display, device);
      painter.begin();
      gl.enable(gl.SCISSOR_TEST);
      for (const [i, view] of usableViews(world).entries()) {
        const { x, y, width, height } = view.rect;
        gl.viewport(x, display.height - y - height, width, height);
        gl.scissor(x, display.height - y - height, width, height);
        gl.depthMask(true);
        if (i > 0) gl.clear(gl.DEPTH_BUFFER_BIT | (view.clear ? gl.COLOR_BUFFER_BIT : 0));
        paintView(view, painter);
      }
      gl.disable(gl.SCISSOR_TEST);
      gl.viewport(0, 0, display.width, display.height);
    };

    world.addSystem('render', function draw() {
      drawables.refresh();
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

/** The views to draw, with a warning if there is none or one is broken. */
function usableViews(world: World): View[] {
  const views = world.resource(Cameras).drawn();
  if (views.length === 0) {
    const mend =
      world.query(Camera).length > 0
        ? 'Set active: true on one.'
        : 'Spawn one: world.spawn(Transform({ position: [0, 0, 5] }), Camera()).';
    world.warn(`The scene has no active camera, so only its background is drawn. ${mend}`);
  }
  return views.filter(({ valid, camera }) => {
    if (!valid)
      world.warn(`The camera (entity ${camera}) shows nothing: its Transform or Camera holds a NaN or a zero size.`);
    return valid;
  });
}

/** A CSS colour as premultiplied display values. On an opaque canvas it is laid over black. */
function clearColor(css: string, transparent: boolean): Rgba {
  const [r, g, b, alpha] = parseColor('The background', css);
  return [toDisplay(r) * alpha, toDisplay(g) * alpha, toDisplay(b) * alpha, transparent ? alpha : 1];
}
