import { checkBoolean, checkChoice, checkKeys, checkNumber } from '../base/checks.js';
import { invalid } from '../base/errors.js';
import type { DebugOptions } from '../gpu/display.js';
import type { HostState } from '../page/host-state.js';
import type { Viewport } from '../page/surface.js';
import type { GivenSettings, Settings, SettingValues } from '../world/settings.js';
import type { LoadOptions, Scene, World } from '../world/world.js';

/** Whether an engine draws every frame, or sleeps while nothing changes. */
export type RenderMode = 'continuous' | 'on-demand';

/** How to make an engine. */
export interface EngineOptions {
  /** Where to draw. With none the engine only simulates, and needs no DOM. */
  readonly canvas?: HTMLCanvasElement | OffscreenCanvas;
  /** The frame rate cap. By default, the display's refresh rate. */
  readonly fps?: number;
  /** 'continuous' by default. */
  readonly render?: RenderMode;
  /** Multisampling: true (the default) for 4 samples, or a count, which is lowered to what the device has. */
  readonly antialias?: boolean | number;
  /** Drawn pixels per CSS pixel. By default, the device pixel ratio. */
  readonly pixelRatio?: number;
  /** The most pixels to draw. A larger canvas is drawn at a lower resolution and stretched. */
  readonly maxPixels?: number;
  /** Lets the page show through wherever the scene's background does not cover it. */
  readonly transparent?: boolean;
  /** Which GPU to ask for, on a machine that has two. */
  readonly powerPreference?: 'default' | 'low-power' | 'high-performance';
  /** For a background: it follows the pointer anywhere in the page, and takes no click, scroll or key from it. */
  readonly passive?: boolean;
  /** Where `world.storage` saves: 'local' by default with a canvas, 'memory' without. */
  readonly storage?: 'local' | 'memory';
  /** Turns optimisations off, to rule them out when a frame looks wrong. */
  readonly debug?: DebugOptions;
}

/** A snapshot of an engine's statistics. */
export interface Stats {
  /** Frames since the engine was made. */
  readonly frames: number;
  /** Frames a second, measured over the last second of real time; 0 while paused or asleep. */
  readonly fps: number;
  readonly entities: number;
  /** Meshes, sprites and glyphs in the last frame, after culling, counted in each view. */
  readonly visible: number;
  readonly drawCalls: number;
  readonly triangles: number;
  /** Bytes in the engine's buffers, textures and render targets. The canvas itself is not counted. */
  readonly gpuBytes: number;
}

/** An engine's events and their payloads. */
export interface EngineEvents {
  /** A world has become the current one. */
  load: World;
  /** A frame was drawn. The canvas can be read during this event. */
  frame: undefined;
  /** The measured frame rate, about once a second, and 0 when frames stop. */
  fps: number;
  /** The engine was paused: by `pause()`, by an error, or because its canvas is not visible. */
  pause: undefined;
  resume: undefined;
  resize: Viewport;
  /** A system threw, or `world.load` failed. With no listener, `advance` and `step` throw it and real time logs it. */
  error: Error;
  /** A non-fatal problem. With no listener it goes to the console. */
  warning: string;
  contextlost: undefined;
  contextrestored: undefined;
}

/** Runs one scene at a time, on a canvas or with none. */
export interface Engine {
  /** Sets up a scene, and replaces the current world only on success. The latest load wins; earlier ones reject as cancelled. */
  load<Data, S extends Settings>(
    scene: Scene<Data, S>,
    options?: LoadOptions<Data>,
  ): Promise<World<Data, SettingValues<S>>>;
  /** Changes some settings, for the current scene and those loaded later. Values are coerced and clamped; unknown names are ignored. */
  setSettings(values: GivenSettings): void;
  /** Passes the wallpaper host's state to this scene and later ones: home-screen offsets, audio, preview or time of day. */
  setHost(state: HostState): void;
  /** Starts the real-time loop, as soon as there is a scene. */
  start(): void;
  /** Stops time, frames and timers. */
  pause(): void;
  /** Continues from where `pause()` or an error stopped, with no jump in time. */
  resume(): void;
  /** Runs the steps for this many seconds, and draws one frame. `advance(0)` only draws. */
  advance(seconds: number): void;
  /** As `advance`, but when a step changes level, it waits there until that has loaded. */
  advanceAsync(seconds: number): Promise<void>;
  /** Runs this many steps, and draws nothing. */
  step(count?: number): void;
  /** Ends the world and frees every GPU object, listener and timer. The canvas can be used again. */
  dispose(): void;
  /** Listens for an event, and returns the function that stops listening. */
  on<Name extends keyof EngineEvents>(event: Name, listener: (payload: EngineEvents[Name]) => void): () => void;
  /** The frame cap; Infinity for none. It can be assigned while running. */
  fps: number;
  /** It can be assigned while running. */
  render: RenderMode;
  /** The pixel cap; Infinity for none. It can be assigned while running. */
  maxPixels: number;
  /** The resolution scale on each axis, applied after `maxPixels`: above 0, and 1 by default. */
  renderScale: number;
  /** Whether the engine is paused: by `pause()`, by an error, or because its canvas is not visible. */
  readonly paused: boolean;
  /** The current world, once a scene has loaded. */
  readonly world: World | null;
  readonly stats: Stats;
}

const EVENTS = [
  'load',
  'frame',
  'fps',
  'pause',
  'resume',
  'resize',
  'error',
  'warning',
  'contextlost',
  'contextrestored',
] satisfies (keyof EngineEvents)[];

/** Returns `event` if an engine has it. */
export function checkEngineEvent(event: unknown): keyof EngineEvents {
  return checkChoice("An engine's event", event, EVENTS);
}

/** Returns `fps` if it is a frame cap. */
export function checkCap(fps: unknown): number {
  return fps === Infinity ? fps : checkNumber('fps', fps, { above: 0 });
}

/** Returns `pixels` if it is a pixel cap. */
export function checkMaxPixels(pixels: unknown): number {
  return pixels === Infinity ? pixels : checkNumber('maxPixels', pixels, { min: 1 });
}

/** Returns `mode` if it is a render mode. */
export function checkRenderMode(mode: unknown): RenderMode {
  return checkChoice('render', mode, ['continuous', 'on-demand']);
}

/** Throws unless every option is known and in range. */
export function checkEngineOptions(options: EngineOptions): void {
  if (options && 'getContext' in Object(options)) throw invalid('The argument of createEngine', '{ canvas }', options);
  checkKeys('createEngine', options, [
    'canvas',
    'fps',
    'render',
    'antialias',
    'pixelRatio',
    'maxPixels',
    'transparent',
    'powerPreference',
    'passive',
    'storage',
    'debug',
  ]);
  const {
    canvas,
    fps,
    render,
    antialias = true,
    pixelRatio,
    maxPixels,
    transparent = false,
    storage,
    debug = {},
  } = options;
  if (canvas !== undefined && typeof canvas?.getContext !== 'function')
    throw invalid('canvas', 'a canvas element', canvas);
  if (fps !== undefined) checkCap(fps);
  if (render !== undefined) checkRenderMode(render);
  if (typeof antialias !== 'boolean')
    checkNumber('antialias, if not true or false,', antialias, { min: 0, integer: true });
  if (pixelRatio !== undefined) checkNumber('pixelRatio', pixelRatio, { above: 0 });
  if (maxPixels !== undefined) checkMaxPixels(maxPixels);
  checkBoolean('passive', options.passive ?? false);
  checkChoice('powerPreference', options.powerPreference ?? 'default', ['default', 'low-power', 'high-performance']);
  checkBoolean('transparent', transparent);
  if (storage !== undefined) checkChoice('storage', storage, ['local', 'memory']);
  checkKeys('debug', debug, ['culling', 'batching']);
  for (const [key, value = true] of Object.entries(debug)) checkBoolean(`debug.${key}`, value);
}
