import { checkBoolean, checkKeys, checkString } from '../checks.js';
import { defineScene, type Scene } from '../ecs/world.js';
import { checkRenderMode, type Engine, type EngineOptions, type RenderMode, type Stats } from '../engine-api.js';
import { invalid, type WindhoverError } from '../errors.js';
import type { HostState } from '../hosts/state.js';
import type { InputEvent } from '../input/events.js';
import { logError } from '../reporting.js';
import { checkGivenSettings, type GivenSettings, type Settings, usable, withDefaults } from '../settings.js';
import { BackOff } from './back-off.js';
import { connectHosts, type HostSink } from './bridge.js';
import { adaptRenderScale } from './governor.js';
import { Power, powerSettings } from './power.js';

/** How to run a scene unattended. */
export interface WallpaperOptions {
  /** A positioned element to fill, behind its content. By default it fills the window, behind the page. */
  readonly parent?: HTMLElement;
  /** Values for the scene's settings, and for `fps`, `quality` and `motion`. The page's address and its host override them. */
  readonly settings?: GivenSettings;
  /** The URL of a picture to show while it cannot run, as when there is no WebGL2. */
  readonly poster?: string;
  /** For a game: it takes the input that it asks for, and moves even where the user prefers less motion. */
  readonly interactive?: boolean;
  readonly render?: RenderMode;
}

/** A wallpaper that is running. */
export interface RunningWallpaper {
  /** Each restart makes a new one. It is null in between. */
  readonly engine: Engine | null;
  /** Stops it, and takes its canvas and its globals out of the page. */
  dispose(): void;
}

/** Milliseconds to wait for a lost context to come back, before a new canvas is tried. */
const LOSS_PATIENCE = 5000;

/** Seconds that a still picture is run for after a change, so that what eases towards a setting gets there. */
const SETTLING = 1;

/** Keeps one scene running in a page for weeks: it answers hosts, saves power, and starts again after any failure. */
export class WallpaperShell implements RunningWallpaper, HostSink {
  engine: Engine | null = null;
  private readonly scene: Scene;
  /** The scene's and its own. Their defaults are those that a host's manifest has. */
  private readonly declared: Settings;
  private readonly options: WallpaperOptions;
  private readonly createEngine: (options: EngineOptions) => Engine;
  private readonly frame = document.createElement('div');
  private readonly ending = new AbortController();
  private readonly power: Power;
  private readonly backOff = new BackOff(() => this.start());
  /** All that has been given, for the next engine. */
  private settings: GivenSettings = {};
  private state: HostState = {};
  private paused = false;
  private lost = false;
  private lossTimer: ReturnType<typeof setTimeout> | undefined;
  /** Whether a still picture has a change to show. */
  private unsettled = false;

  constructor(scene: Scene, options: WallpaperOptions, createEngine: (options: EngineOptions) => Engine) {
    checkKeys('runWallpaper', options, ['parent', 'settings', 'poster', 'interactive', 'render']);
    const { parent, settings = {}, poster = '', interactive = false, render = 'continuous' } = options;
    const { settings: own = {}, background = '#000' } = defineScene(scene);
    if (parent !== undefined && !(parent instanceof HTMLElement)) throw invalid('parent', 'an element', parent);
    checkString('poster', poster);
    checkRenderMode(render);
    const given = checkGivenSettings(settings);
    const added = powerSettings(own, checkBoolean('interactive', interactive));
    const { signal } = this.ending;
    this.scene = scene;
    this.declared = withDefaults({ ...own, ...added }, given);
    this.options = options;
    this.createEngine = createEngine;
    this.power = new Power(added, interactive, this.sync, signal);
    this.frame.style.cssText = `position: ${parent ? 'absolute' : 'fixed'}; inset: 0; background: center / cover`;
    this.frame.style.backgroundColor = background;
    if (!interactive) Object.assign(this.frame.style, { zIndex: '-1', pointerEvents: 'none' });
    (parent ?? document.body ?? document.documentElement).prepend(this.frame);
    document.addEventListener('visibilitychange', this.sync, { signal });
    this.setSettings(given);
    this.setSettings(Object.fromEntries(new URLSearchParams(location.search)));
    signal.addEventListener('abort', connectHosts(this, this.declared));
    this.start();
  }

  get stats(): Stats | null {
    return this.engine?.stats ?? null;
  }

  setSettings(values: GivenSettings): void {
    this.settings = { ...this.settings, ...usable(this.declared, values) };
    this.unsettled = true;
    this.power.update(values);
    this.engine?.setSettings(values);
    this.sync();
  }

  setHost(state: HostState): void {
    const { spectrum: _, ...lasting } = state;
    this.state = { ...this.state, ...lasting };
    this.engine?.setHost(state);
  }

  setPaused(paused: boolean): void {
    this.paused = paused;
    this.sync();
  }

  limitFps(fps: number): void {
    this.power.hostFps = fps;
    this.sync();
  }

  send(event: InputEvent): void {
    if (this.engine?.paused === false) this.engine.world?.input.inject(event);
  }

  dispose(): void {
    this.ending.abort();
    this.stop();
    this.backOff.hold(true);
    this.frame.remove();
  }

  private start(): void {
    const { interactive = false, render = 'continuous' } = this.options;
    const canvas = document.createElement('canvas');
    canvas.style.cssText = 'display: block; width: 100%; height: 100%';
    this.frame.replaceChildren(canvas);
    this.backOff.started();
    try {
      const { maxPixels } = this.power;
      this.run(this.createEngine({ canvas, render, maxPixels, powerPreference: 'low-power', passive: !interactive }));
    } catch (error) {
      this.fail(error);
    }
  }

  private run(engine: Engine): void {
    const fail = (error: unknown): unknown => engine === this.engine && this.fail(error);
    const onContext = (lost: boolean) => (): void => {
      this.lost = lost;
      this.sync();
    };
    this.engine = engine;
    adaptRenderScale(engine);
    engine.on('error', fail);
    engine.on('contextlost', onContext(true));
    engine.on('contextrestored', onContext(false));
    // Only for the first scene: settling can itself change level, and would then never end.
    this.unsettled = true;
    engine.on('load', () => {
      // A level may arrive in the middle of a step. One frame is drawn even if it starts paused.
      queueMicrotask(() => {
        if (engine === this.engine) engine.advance(0);
        this.sync();
      });
    });
    engine.setHost(this.state);
    engine.setSettings(this.settings);
    // A set-up may pass straight on to another scene.
    engine.load(this.scene).catch((error: WindhoverError) => error?.code === 'cancelled' || fail(error));
  }

  private stop(): void {
    clearTimeout(this.lossTimer);
    this.lossTimer = undefined;
    this.lost = false;
    this.engine?.dispose();
    this.engine = null;
  }

  private fail(error: unknown): void {
    const { poster } = this.options;
    // The engine is in the middle of telling of it.
    const { engine } = this;
    this.engine = null;
    queueMicrotask(() => engine?.dispose());
    this.stop();
    this.frame.replaceChildren();
    if (poster) this.frame.style.backgroundImage = `url(${JSON.stringify(poster)})`;
    this.backOff.failed();
    this.sync();
    logError(error);
  }

  private readonly sync = (): void => {
    if (this.ending.signal.aborted) return;
    const { engine, power } = this;
    const resting = this.paused || document.hidden;
    this.backOff.hold(resting);
    if (this.lost && !resting) {
      this.lossTimer ??= setTimeout(
        () => this.fail(new Error('The WebGL context was lost, and did not come back.')),
        LOSS_PATIENCE,
      );
    } else {
      clearTimeout(this.lossTimer);
      this.lossTimer = undefined;
    }
    if (!engine?.world) return;
    engine.fps = power.fps;
    if (engine.maxPixels !== power.maxPixels) engine.maxPixels = power.maxPixels;
    if (this.paused || power.still) engine.pause();
    else engine.start();
    if (resting || !this.unsettled) return;
    this.unsettled = false;
    if (power.still) queueMicrotask(() => engine === this.engine && engine.advance(SETTLING));
  };
}
