import { type Resolution, Surface, type Viewport } from '../page/surface.js';
import { defineResource, type Resource } from '../world/world.js';
import { openContext, retireContext } from './device/context.js';
import { type Counts, Device } from './device/device.js';
import { MultisampleTarget, supportedSamples } from './passes/multisample.js';

/** Optimisations that never change the image. Both are on by default. */
export interface DebugOptions {
  /** False turns off frustum culling. */
  readonly culling?: boolean;
  /** False gives each object a draw call, and each texture a GPU texture, of its own. */
  readonly batching?: boolean;
}

/** The engine's options that concern its display. */
export interface DisplayOptions {
  readonly antialias?: boolean | number;
  readonly transparent?: boolean;
  readonly powerPreference?: WebGLPowerPreference;
  readonly debug?: DebugOptions;
}

/** What happens to a display from outside. */
export type DisplayEvent = 'resize' | 'contextlost' | 'contextrestored';

/** The engine's display, or null in an engine with no canvas. */
export const Gpu: Resource<Display | null> = defineResource('Gpu', () => null);

/** A canvas with its WebGL2 context, through any number of context losses. */
export class Display {
  /** Null while the context is lost. */
  device: Device | null = null;
  /** What the current frame has drawn. Systems that draw add to it. */
  readonly counts: Counts = { visible: 0, drawCalls: 0, triangles: 0 };
  /** Called once the context is restored, and its engine has been notified. */
  readonly afterRestoring: (() => void)[] = [];
  readonly debug: Required<DebugOptions>;
  readonly transparent: boolean;
  /** Whether the current scene allows multisampling. It takes effect from the next frame. */
  antialias = true;
  private readonly gl: WebGL2RenderingContext;
  private readonly surface: Surface;
  private readonly listening = new AbortController();
  private readonly wantedSamples: number;
  /** The nearest to that which the device has. */
  private deviceSamples = 0;
  private target: MultisampleTarget | null = null;

  constructor(
    canvas: HTMLCanvasElement | OffscreenCanvas,
    options: DisplayOptions,
    resolution: Resolution,
    onEvent: (event: DisplayEvent) => void,
  ) {
    const { antialias = true, transparent = false, debug } = options;
    this.wantedSamples = antialias === true ? 4 : Number(antialias);
    this.transparent = transparent;
    this.debug = { culling: debug?.culling ?? true, batching: debug?.batching ?? true };
    this.gl = openContext(canvas, options.powerPreference ?? 'default');
    this.surface = new Surface(canvas, resolution, () => onEvent('resize'));
    const { signal } = this.listening;
    const onLost = (event: Event): void => {
      // Without this the browser never restores the context.
      event.preventDefault();
      this.device?.abandon();
      this.device = null;
      this.target = null;
      onEvent('contextlost');
    };
    const onRestored = (): void => {
      this.connect();
      onEvent('contextrestored');
      for (const call of this.afterRestoring) call();
    };
    canvas.addEventListener('webglcontextlost', onLost, { signal });
    canvas.addEventListener('webglcontextrestored', onRestored, { signal });
    this.connect();
    this.surface.apply();
  }

  get viewport(): Viewport {
    return this.surface.viewport;
  }

  /** The size of the drawing buffer in pixels. */
  get width(): number {
    return this.surface.width;
  }

  get height(): number {
    return this.surface.height;
  }

  /** How many samples a pixel has; 0 with no multisampling. */
  get samples(): number {
    return this.antialias ? this.deviceSamples : 0;
  }

  /** What a frame is drawn into. */
  get framebuffer(): WebGLFramebuffer | null {
    return this.target?.framebuffer ?? null;
  }

  /** Reads the canvas's CSS size now, without waiting for the browser to report it. */
  measure(): void {
    this.surface.poll();
  }

  /** Applies a change to its resolution options. */
  remeasure(): void {
    this.surface.measure();
  }

  /** Takes this size from now on, whatever the page's layout. */
  fix(viewport: Viewport): void {
    this.surface.fixed = viewport;
    this.surface.measure();
  }

  /** Starts a frame: sizes the canvas and binds what to draw into. */
  begin(): void {
    const { gl, device, counts, surface } = this;
    counts.visible = counts.drawCalls = counts.triangles = 0;
    if (!device) return;
    device.drawing = false;
    if (gl.isContextLost()) return;
    device.beginFrame();
    surface.apply();
    if (surface.width === 0) return;
    // A browser that is short of memory gives a smaller buffer than the canvas asked for.
    surface.width = gl.drawingBufferWidth;
    surface.height = gl.drawingBufferHeight;
    const { width, height, samples } = this;
    if (samples === 0 || this.target?.width !== width || this.target.height !== height) {
      this.target?.release();
      this.target = samples > 0 ? new MultisampleTarget(device, width, height, samples) : null;
    }
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    gl.viewport(0, 0, width, height);
    device.drawing = true;
  }

  /** Calls `paint` if a frame is being drawn: not while the context is lost or the canvas has no area. */
  draw(paint: (device: Device) => void): void {
    if (this.device?.drawing) this.withDevice(paint);
  }

  /** Calls `use` unless the context is lost. */
  withDevice(use: (device: Device) => void): void {
    try {
      if (this.device && !this.gl.isContextLost()) use(this.device);
    } catch (error) {
      // The context can go in the middle of a frame, before its event arrives, and GL then returns null for anything.
      if (!this.gl.isContextLost()) throw error;
    }
  }

  /** Ends a frame, resolving it to the canvas. */
  end(): void {
    if (!this.device?.drawing) return;
    this.target?.resolve();
    this.device.drawing = false;
  }

  dispose(): void {
    this.listening.abort();
    this.device?.dispose();
    this.device = null;
    this.target = null;
    this.surface.dispose();
    retireContext(this.gl);
  }

  private connect(): void {
    const { gl } = this;
    if (!gl.isContextLost()) {
      this.device = new Device(gl, this.counts);
      this.deviceSamples = supportedSamples(gl, this.wantedSamples);
      this.surface.maxSide =
        Math.min(gl.getParameter(gl.MAX_RENDERBUFFER_SIZE), this.device.maxTextureSize) || Infinity;
    }
    this.surface.read();
  }
}
