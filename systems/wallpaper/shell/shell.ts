import { checkBoolean, checkKeys, checkString } from '../../../engine/base/checks.js';
import { invalid, type WindhoverError } from '../../../engine/base/errors.js';
import { logError } from '../../../engine/base/reporting.js';
import {
  checkRenderMode,
  type Engine,
  type EngineOptions,
  type RenderMode,
  type Stats,
} from '../../../engine/core/engine-api.js';
import type { InputEvent } from '../../../engine/input/events.js';
import type { HostState } from '../../../engine/page/host-state.js';
import {
  checkGivenSettings,
  type GivenSettings,
  type Settings,
  usable,
  withDefaults,
} from '../../../engine/world/settings.js';
import { defineScene, type Scene, type World } from '../../../engine/world/world.js';
import { connectHosts, type HostConnection, type HostSink } from '../hosts/bridge.js';
import { HostAudio } from '../hosts/host-audio.js';
import { BackOff } from './back-off.js';
import { adaptRenderScale } from './dynamic-resolution.js';
import { showError } from './error-panel.js';
import { Power, powerSettings } from './power.js';

/** How to run a scene unattended. */
export interface WallpaperOptions {
  /** A positioned element to fill, behind its content. By default it fills the window, behind the page. */
  readonly parent?: HTMLElement;
  /** Values for the scene's settings, and for `fps`, `quality` and `motion`. The page's address and its host override them. */
  readonly settings?: GivenSettings;
  /** The URL of an image to show while it loads and while it cannot run, as when there is no WebGL2. */
  readonly poster?: string;
  /** For a game: it takes the input that it asks for, runs at the display's rate and resolution, and stops to show an error. */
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
const CONTEXT_LOSS_TIMEOUT = 5000;

/** Seconds that a paused scene is simulated for after a change, so that what eases towards a setting gets there. */
const SETTLE_SECONDS = 1;

/**
 * Keeps one scene running in a page, and answers hosts. A wallpaper has nobody watching, so it saves power and starts again after any
 * failure. A game has a player, whose progress a restart would lose without a word.
 */
export class WallpaperShell implements RunningWallpaper, HostSink {
  engine: Engine | null = null;
  private readonly scene: Scene;
  /** The scene's and its own. Their defaults are those that a host's manifest has. */
  private readonly declared: Settings;
  private readonly options: WallpaperOptions;
  private readonly createEngine: (options: EngineOptions) => Engine;
  private readonly container = document.createElement('div');
  private readonly lifetime = new AbortController();
  private readonly power: Power;
  private readonly host: HostConnection;
  private readonly backOff = new BackOff(() => this.start());
  /** All that has been given, for the next engine. */
  private settings: GivenSettings = {};
  private state: HostState = {};
  private paused = false;
  private lost = false;
  /** Whether a game has stopped on an error. */
  private halted = false;
  private lossTimer: ReturnType<typeof setTimeout> | undefined;
  /** Whether a still frame has a change to show. */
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
    const { signal } = this.lifetime;
    // The plugins run straight after the page's first script, which is when Wallpaper Engine wants to be asked for sound.
    this.scene = { ...scene, plugins: [...(scene.plugins ?? []), this.requestAudio] };
    this.declared = withDefaults({ ...own, ...added }, given);
    this.options = options;
    this.createEngine = createEngine;
    this.power = new Power(added, interactive, this.sync, signal);
    this.container.style.cssText = `position: ${parent ? 'absolute' : 'fixed'}; inset: 0; background: center / cover`;
    this.container.style.backgroundColor = background;
    if (!interactive) Object.assign(this.container.style, { zIndex: '-1', pointerEvents: 'none' });
    (parent ?? document.body ?? document.documentElement).prepend(this.container);
    document.addEventListener('visibilitychange', this.sync, { signal });
    this.setSettings(given);
    this.setSettings(Object.fromEntries(new URLSearchParams(location.search)));
    this.host = connectHosts(this, this.declared);
    this.showPoster(true);
    this.start();
  }

  get stats(): Stats | null {
    return this.engine?.stats ?? null;
  }

  get listening(): boolean {
    return this.engine?.world?.resource(HostAudio).wanted ?? false;
  }

  setInstalled(): void {
    this.power.installed = true;
    this.sync();
  }

  setSettings(values: GivenSettings): void {
    this.settings = { ...this.settings, ...usable(this.declared, values) };
    this.unsettled = true;
    this.power.update(values);
    this.engine?.setSettings(values);
    this.sync();
  }

  setHost(state: HostState): void {
    const { spectrum: _, ...persistent } = state;
    this.state = { ...this.state, ...persistent };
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
    this.lifetime.abort();
    this.host.disconnect();
    this.stop();
    this.backOff.hold(true);
    this.container.remove();
  }

  private start(): void {
    const { interactive = false, render = 'continuous' } = this.options;
    const canvas = document.createElement('canvas');
    canvas.style.cssText = 'display: block; width: 100%; height: 100%';
    this.container.replaceChildren(canvas);
    this.backOff.started();
    try {
      const { maxPixels } = this.power;
      const powerPreference = interactive ? 'default' : 'low-power';
      this.run(this.createEngine({ canvas, render, maxPixels, powerPreference, passive: !interactive }));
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
    if (!this.options.interactive) adaptRenderScale(engine);
    engine.on('error', fail);
    engine.on('contextlost', onContext(true));
    engine.on('contextrestored', onContext(false));
    // Only for the first scene: settling can itself change level, and would then never end.
    this.unsettled = true;
    engine.on('load', (world) => {
      this.requestAudio(world);
      this.showPoster(false);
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
    if (this.options.interactive) this.halt(error);
    else this.restartLater();
    logError(error);
  }

  /** The last frame stays under the message. */
  private halt(error: unknown): void {
    this.halted = true;
    this.sync();
    showError(this.container, error);
  }

  private restartLater(): void {
    // Dispose later: the engine is still emitting the error.
    const { engine } = this;
    this.engine = null;
    queueMicrotask(() => engine?.dispose());
    this.stop();
    this.container.replaceChildren();
    this.showPoster(true);
    this.backOff.failed();
    this.sync();
  }

  private showPoster(shown: boolean): void {
    const { poster } = this.options;
    this.container.style.backgroundImage = shown && poster ? `url(${JSON.stringify(poster)})` : 'none';
  }

  private readonly requestAudio = (world: World): void => {
    if (world.resource(HostAudio).wanted) this.host.requestAudio();
  };

  private readonly sync = (): void => {
    if (this.lifetime.signal.aborted) return;
    const { engine, power } = this;
    const suspended = this.paused || document.hidden;
    this.backOff.hold(suspended);
    if (this.lost && !suspended) {
      // A game says so, and goes on waiting.
      this.lossTimer ??= setTimeout(() => {
        const error = new Error('The WebGL context was lost, and did not come back.');
        if (this.options.interactive) showError(this.container, error);
        else this.fail(error);
      }, CONTEXT_LOSS_TIMEOUT);
    } else {
      clearTimeout(this.lossTimer);
      this.lossTimer = undefined;
    }
    if (!engine?.world) return;
    engine.fps = power.fps;
    if (engine.maxPixels !== power.maxPixels) engine.maxPixels = power.maxPixels;
    if (this.paused || this.halted || power.still) engine.pause();
    else engine.start();
    if (suspended || !this.unsettled) return;
    this.unsettled = false;
    if (power.still) queueMicrotask(() => engine === this.engine && engine.advance(SETTLE_SECONDS));
  };
}
