import { Camera } from '../../components/camera.js';
import type { Device } from '../../engine/gpu/device/device.js';
import { type Display, Gpu } from '../../engine/gpu/display.js';
import { type Destination, drawTo } from '../../engine/gpu/passes/destination.js';
import { parseColor, type Rgba } from '../../engine/math/color.js';
import { toDisplay } from '../../engine/math/srgb.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { DrawPlan } from '../batching/plan.js';
import { Cameras } from '../camera/plugin.js';
import { View } from '../camera/view.js';
import { Culler } from '../culling/culler.js';
import type { VisibleList } from '../culling/visible.js';
import { Drawables } from '../drawables/list.js';
import { Poses } from '../transform/poses.js';
import { Lights } from './lights.js';
import type { PassOptions, ViewPart } from './object-shader/source.js';
import { DrawSubmitter } from './submitter.js';

/** Where views are drawn: the canvas, or a target. */
export interface Output extends Destination {
  readonly samples: number;
  readonly pixelRatio: number;
  /** In premultiplied display values. */
  readonly background: Rgba;
  /** Whether it holds light above 1. */
  readonly hdr?: boolean;
  /** Whether it starts transparent, and will be composited over another image. */
  readonly overlay?: boolean;
}

/** A plugin's hooks into rendering. They are called in this order. */
export interface Feature {
  /** Runs before the drawables are updated: at the start of each frame, and as the scene finishes loading. */
  refresh?(device: Device): void;
  /** Before the canvas's views are drawn. */
  beforeViews?(device: Device): void;
  /**
   * Redirects a view, as for post-processing. It calls `draw` to render the view to another target, and returns the
   * function that draws into the output.
   */
  divert?(view: View, output: Output, draw: (elsewhere: Output) => void): (() => void) | undefined;
  /**
   * Returns the shader part that it adds for a camera's view. It may draw into its own targets, unless `ahead` is set,
   * which means that shaders are being precompiled. It may be called for other views before this one is drawn.
   */
  part?(view: View, ahead: boolean): ViewPart | undefined;
  /** Whether `part` is also called for the view of what is OnScreen, which has no camera. */
  readonly onScreen?: boolean;
  /** Draws behind a view's objects. */
  beforeObjects?(view: View, output: Output): void;
  /** May edit a view's visible list. */
  afterCulling?(view: View, visible: VisibleList): void;
  /** Draws over a view's objects, while its viewport and depth buffer are still bound. */
  afterObjects?(view: View, device: Device): void;
}

const DEPTH_ONLY: PassOptions = { depthOnly: true, lights: [], parts: [] };

/** The largest 16-bit float is a little more than this. */
const HDR_CEILING = 6e4;

/**
 * The maximum number of views whose offscreen passes are drawn in one go. Each holds its shadow maps or its image until
 * it is drawn.
 */
const MAX_PREPARED_VIEWS = 4;

/** Draws a world's frames: for each view it gathers lights, culls, batches and submits, with its features in between. */
export class Renderer {
  readonly lights: Lights;
  readonly culler: Culler;
  /** The draw plan of the view that was drawn last. */
  readonly plan: DrawPlan;
  private features: readonly Feature[] = [];
  private readonly names = new Set<string>();
  private readonly world: World;
  private readonly display: Display;
  private readonly submitters: () => DrawSubmitter;
  private background = { css: '', color: [0, 0, 0, 0] as Rgba };
  private warnedOfNaN = false;
  /** The view that `lights` was last gathered for. */
  private litView: View | undefined;

  constructor(world: World, display: Display) {
    this.world = world;
    this.display = display;
    this.lights = new Lights(world);
    this.culler = new Culler(world, !display.debug.culling);
    this.plan = new DrawPlan(world, display.debug.batching);
    this.submitters = this.perDevice((device) => new DrawSubmitter(world, device, display.debug.batching));
  }

  /** These two exist only while there is a device, as in a feature's methods. */
  get device(): Device {
    return this.display.device as Device;
  }

  get submitter(): DrawSubmitter {
    return this.submitters();
  }

  /** Adds a feature, unless one of that name has been added. */
  add(name: string, create: (renderer: Renderer) => Feature): void {
    if (this.names.has(name)) return;
    this.names.add(name);
    const feature = create(this);
    this.features = [...this.features, feature];
  }

  /** Returns a getter for GPU state that is made again after each context loss, and is disposed with the world. */
  perDevice<T extends { dispose(): void }>(create: (device: Device) => T): () => T {
    let cached: { device: Device; value: T } | undefined;
    this.world.signal.addEventListener('abort', () => cached?.value.dispose());
    return () => {
      if (cached?.device !== this.device) cached = { device: this.device, value: create(this.device) };
      return cached.value;
    };
  }

  /** Starts compiling the programs of every object, in view or not, so that none is waited for when it first shows. */
  precompile(device: Device): void {
    const { world, plan } = this;
    world.resource(Poses).update(1);
    this.refresh(device);
    const view = world.resource(Cameras).drawn()[0] ?? new View();
    this.lights.gather(view);
    const options = this.optionsOf(view, true);
    for (const next of options.parts.some(({ defines }) => defines.includes('SHADOWS'))
      ? [options, DEPTH_ONLY]
      : [options]) {
      plan.build(this.culler.listAll(next.depthOnly), true);
      this.submitter.prepare(plan, next);
    }
  }

  /** Draws one frame on the canvas. */
  drawFrame(device: Device): void {
    const { world, display } = this;
    const { gl } = device;
    const { framebuffer, width, height, samples, transparent } = display;
    if (this.background.css !== world.background)
      this.background = { css: world.background, color: clearColor(world.background, transparent) };
    const { pixelRatio } = world.viewport;
    const output = { framebuffer, x: 0, y: 0, width, height, samples, pixelRatio, background: this.background.color };
    this.submitter.begin();
    this.refresh(device);
    gl.enable(gl.SCISSOR_TEST);
    try {
      this.submitter.textures.refill();
      for (const feature of this.features) feature.beforeViews?.(device);
      const views = world.resource(Cameras).drawn();
      if (views.length === 0) this.warnOfNoCamera();
      this.drawViews(views, output);
      while (device.warnings.length > 0) world.warn(device.warnings.pop() as string);
    } finally {
      drawTo(gl, output);
      gl.disable(gl.SCISSOR_TEST);
    }
  }

  /**
   * Clears an output, and draws views into their viewports. Their offscreen passes come first: a tiled GPU stores and
   * reloads every sample of a target that is unbound and bound again.
   */
  drawViews(views: readonly View[], output: Output): void {
    const valid = views.filter(({ valid, camera }) => {
      if (!valid)
        this.world.warn(
          `The camera (entity ${camera}) shows nothing: its Transform or Camera holds a NaN or a zero size.`,
        );
      return valid;
    });
    for (let first = 0; first === 0 || first < valid.length; first += MAX_PREPARED_VIEWS) {
      const draws = valid.slice(first, first + MAX_PREPARED_VIEWS).map((view, i) => {
        const { x, y, width, height } = view.rect;
        const part = { ...output, x, y: output.height - y - height, width, height };
        const draw = this.divert(view, part) ?? this.prepare(view, part);
        return (): void => {
          if (first + i > 0) this.clear(part, view.clear);
          draw();
        };
      });
      if (first === 0) this.clear(output, true);
      for (const draw of draws) draw();
    }
  }

  /** Draws the depth of the shadow casters into the bound framebuffer. */
  drawCasters(view: View): void {
    const visible = this.culler.cull(view, true);
    this.plan.build(visible, true);
    this.submitter.submit(view, visible, this.plan, DEPTH_ONLY, [{ ceiling: 1, pixelRatio: 1 }]);
  }

  /** Culls a view, and returns its visible list, which is valid until the next call. */
  cull(view: View): VisibleList {
    const { world } = this;
    const visible = this.culler.cull(view, false);
    const { broken } = visible;
    if (broken !== 0 && !this.warnedOfNaN) {
      this.warnedOfNaN = true;
      world.warn(
        `Entity ${broken} is not drawn: a raw write put a NaN in its Transform or Sprite, or in a parent's Transform.`,
      );
    }
    for (const feature of this.features) feature.afterCulling?.(view, visible);
    return visible;
  }

  private refresh(device: Device): void {
    for (const feature of this.features) feature.refresh?.(device);
    this.world.resource(Drawables).refresh();
  }

  private clear(output: Output, includeColor: boolean): void {
    const { gl } = this.device;
    drawTo(gl, output);
    gl.clearColor(...output.background);
    gl.depthMask(true);
    gl.clear(gl.DEPTH_BUFFER_BIT | (includeColor ? gl.COLOR_BUFFER_BIT : 0));
  }

  private optionsOf(view: View, ahead: boolean, overlay = false): PassOptions {
    const parts: ViewPart[] = [];
    for (const feature of this.features) {
      const part = (view.camera !== 0 || feature.onScreen) && feature.part?.(view, ahead);
      if (part) parts.push(part);
    }
    return { depthOnly: false, overlay, lights: this.lights.defines, parts };
  }

  private divert(view: View, output: Output): (() => void) | undefined {
    const drawOffscreen = (elsewhere: Output): void => {
      const draw = this.prepare(view, elsewhere);
      this.clear(elsewhere, true);
      draw();
    };
    let draw: (() => void) | undefined;
    for (const feature of this.features) draw ??= feature.divert?.(view, output, drawOffscreen);
    return draw;
  }

  /** Draws a view's offscreen passes, and returns the function that draws the view. The screen's view has none. */
  private prepare(view: View, output: Output): () => void {
    const gather = (): PassOptions => {
      this.lights.gather(view);
      this.litView = view;
      return this.optionsOf(view, false, output.overlay);
    };
    const options = view.camera === 0 ? undefined : gather();
    return () => this.drawView(view, output, options ?? gather());
  }

  private drawView(view: View, output: Output, options: PassOptions): void {
    const { device, features, plan, lights } = this;
    if (this.litView !== view) lights.gather(view);
    this.litView = view;
    drawTo(device.gl, output);
    for (const feature of features) feature.beforeObjects?.(view, output);
    const visible = this.cull(view);
    plan.build(visible, false);
    const uniforms = [lights.uniforms, { ceiling: output.hdr ? HDR_CEILING : 1, pixelRatio: output.pixelRatio }];
    this.submitter.submit(view, visible, plan, options, uniforms);
    for (const feature of features) feature.afterObjects?.(view, device);
  }

  private warnOfNoCamera(): void {
    const { world } = this;
    const { target } = world.store(Camera);
    const hint = world.query(Camera).some((camera) => !target[camera])
      ? 'Set active: true on one.'
      : 'Spawn one: world.spawn(Transform({ position: [0, 0, 5] }), Camera()).';
    world.warn(`The scene has no active camera, so only its background is drawn. ${hint}`);
  }
}

/** A world's renderer, or null in an engine with no canvas. */
export const Rendering: Resource<Renderer | null> = defineResource('Rendering', (world) => {
  const display = world.resource(Gpu);
  return display && new Renderer(world, display);
});

/** A CSS colour as premultiplied display values. Unless alpha is kept, it is laid over black. */
export function clearColor(css: string, keepAlpha: boolean): Rgba {
  const [r, g, b, alpha] = parseColor('The background', css);
  return [toDisplay(r) * alpha, toDisplay(g) * alpha, toDisplay(b) * alpha, keepAlpha ? alpha : 1];
}
