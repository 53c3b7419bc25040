import {
  type EngineCore,
  type Happening,
  type Hashes,
  hashWorld,
  nextTask,
  Player,
  type Replay,
} from '../../../harness.js';
import type { Bounds, Stats, Vec2, WindhoverError, World } from '../../../index.js';
import { failures, loads } from '../loads.js';
import type { SourceNotes } from '../mistakes/source-notes.js';
import { watchForMistakes } from '../mistakes/watch.js';
import { type MapViewer, type SceneModule, type SerializedError, sceneOf, serializeError } from '../scene-module.js';
import * as windhover from '../windhover.js';
import { Screen, toBase64 } from './screen.js';
import { type LoaderWithSideFiles, type Survey, surveyOf } from './survey.js';
import { pack, unpack } from './transfer.js';
import { type VideoPacket, VideoPackets } from './video.js';

/** How to open a scene. */
export interface OpenOptions {
  readonly replay: Replay;
  readonly fps: number;
  /** The size of every image, which the canvas is scaled to fit. Without it, an image is the canvas as it is. */
  readonly frameSize?: Readonly<Vec2>;
  /** Makes the canvas as large as a tile map's picture, or a part of it, in place of the replay's size and `frameSize`. */
  readonly mapSized?: boolean;
  /** Whether an asset that fails is a failure even if the scene copes. */
  readonly strictAssets?: boolean;
  /** Whether to hash the world before each step. */
  readonly trace?: boolean;
}

/** What `--json` prints. */
export interface Report {
  readonly stats: Stats;
  readonly warnings: readonly string[];
  readonly model?: { readonly triangles: number; readonly bounds: Bounds };
}

/** The progress of a run. */
export interface Position {
  readonly seconds: number;
  /** Of its replay, from 0 to 1. */
  readonly share: number;
  readonly finished: boolean;
}

/** The result of a call. After a `fatal` error, the scene cannot go on. */
export type Outcome = { readonly value: unknown } | { readonly fault: SerializedError; readonly fatal: boolean };

/** What a driver needs of the page or the thread that it runs in. */
export interface DriverHost {
  readonly name: string;
  readonly canDraw: boolean;
  importScene(): Promise<SceneModule>;
  /** A heartbeat: reports that a long call is still making progress. */
  beat(position: Position): void;
  /** Ends the run, even from the middle of a call. */
  fail(fault: SerializedError): void;
}

/** The longest side of a part of a tile map's picture. */
const MAX_PART = 4096;

/** Milliseconds between heartbeats. */
const HEARTBEAT_INTERVAL = 100;

/** Runs a scene in its page or thread, under remote calls from Node. Its public methods are those calls. */
export class Driver {
  private readonly name: string;
  private readonly screen: Screen | null;
  private readonly engine: EngineCore;
  private readonly player: Player;
  private readonly module: SceneModule;
  private readonly openOptions: OpenOptions;
  private readonly warnings: string[] = [];
  private readonly trace: Record<number, string> = {};
  /** The first few that it has had. */
  private readonly worlds: World[] = [];
  private readonly inspect: () => void;
  private video: VideoPackets | undefined;

  constructor(host: DriverHost, module: SceneModule, openOptions: OpenOptions, notes: SourceNotes) {
    const { replay, fps, frameSize } = openOptions;
    this.name = host.name;
    this.module = module;
    this.openOptions = openOptions;
    this.screen = host.canDraw ? new Screen(frameSize) : null;
    // A background with alpha then gives an image with alpha.
    const options = {
      ...(this.screen && { canvas: this.screen.canvas }),
      storage: 'memory',
      transparent: true,
    } as const;
    this.engine = windhover.createEngine(options) as EngineCore;
    this.engine.scenes.background = '#000000';
    this.engine.on('warning', (warning) => this.warnings.push(warning));
    this.inspect = watchForMistakes(this.engine, notes);
    this.engine.on('load', (world) => this.worlds.length < 4 && this.worlds.push(world));
    if (openOptions.trace) this.engine.stepper.recorder = { record() {}, beforeStep: () => void this.hashes() };
    let lastBeat = 0;
    this.player = new Player(this.engine, loads, replay, {
      fps,
      ratioFor: ({ width, height, pixelRatio }) =>
        frameSize && width * height > 0 ? Math.min(frameSize[0] / width, frameSize[1] / height) : pixelRatio,
      onProgress: () => {
        if (performance.now() - lastBeat < HEARTBEAT_INTERVAL) return;
        lastBeat = performance.now();
        host.beat(this.position());
      },
    });
  }

  async load(): Promise<void> {
    await this.player.load(sceneOf(this.name, this.module));
    this.warnOfUnknown(this.openOptions.replay.settings ?? {});
    this.screen?.check();
  }

  position(): Position {
    const { seconds, progress: share, finished } = this.player;
    return { seconds, share, finished };
  }

  async advance(seconds: number): Promise<void> {
    await this.player.advance(seconds, true);
    this.checkDrawing();
  }

  /** Runs this many steps, or with no count, to the end of the replay. */
  async step(count?: number): Promise<void> {
    const { player, engine } = this;
    const last = engine.stepper.steps + (count ?? 0);
    await player.advanceUntil(() => (count === undefined ? player.finished : engine.stepper.steps >= last), true);
    this.checkDrawing();
  }

  async perform(happenings: readonly Happening[]): Promise<void> {
    await this.player.perform(happenings);
    for (const happening of happenings) if (happening.type === 'settings') this.warnOfUnknown(happening.values);
    this.checkDrawing();
  }

  async run(source: string, argument: unknown): Promise<unknown> {
    // Compilers that keep functions' names call a helper to do so, which the text of the function does not bring along.
    const work = new Function('__name', `return (${source});`)((named: unknown) => named);
    // It may wait for an asset or a level, and no step is coming to bring those in.
    loads.holding = this.engine.scenes.holding = false;
    try {
      return pack(await work(this.engine.world, { ...windhover, ...this.module }, unpack(argument)));
    } finally {
      loads.holding = this.engine.scenes.holding = true;
    }
  }

  report(): Report {
    this.inspect();
    const model = this.module.windhoverModel;
    const measures = model && { model: { triangles: model.triangles, bounds: model.bounds } };
    return { stats: this.engine.stats, warnings: this.warnings, ...measures };
  }

  /** What an export must know of the scene, once it has run a little. These assets are loaded, for their side files. */
  async survey(later: readonly { readonly loader: LoaderWithSideFiles; readonly url: string }[]): Promise<Survey> {
    const { report } = failures;
    loads.holding = false;
    // Only a missing file counts: with the scene's own options, one might load that does not here.
    failures.report = (error) => [undefined, 'asset-fetch'].includes((error as WindhoverError).code) && report?.(error);
    const { loadBitmapFont, loadModel, loadSpriteSheet, loadTileMap } = windhover;
    const loaders = { loadBitmapFont, loadModel, loadSpriteSheet, loadTileMap };
    for (const { loader, url } of later) await loaders[loader](url).catch(() => {});
    return surveyOf(sceneOf(this.name, this.module), this.worlds);
  }

  hash(): string {
    return hashWorld(this.engine.world as World);
  }

  hashes(): Hashes {
    this.trace[this.engine.stepper.steps] = this.hash();
    return this.trace;
  }

  /** The frame as a PNG, after `seconds` more have passed; or with none given, as it stands. */
  async png(seconds?: number): Promise<string> {
    return (await this.draw(seconds)).png();
  }

  /** The size of a tile map's whole picture, and of the canvas. */
  async mapSize(): Promise<{ whole: Readonly<Vec2>; part: Readonly<Vec2> }> {
    const { replay, frameSize } = this.openOptions;
    return {
      whole: await (this.module.windhoverMap as MapViewer).measure(replay.settings?.level),
      part: frameSize as Vec2,
    };
  }

  /** The part of that picture which has this top left corner, as a PNG. */
  async mapPart(corner: Readonly<Vec2>): Promise<string> {
    this.module.windhoverMap?.moveTo(this.engine.world as World, corner);
    return this.png();
  }

  async rgba(seconds: number): Promise<string> {
    return toBase64((await this.draw(seconds)).opaque().data);
  }

  async encode(seconds: number): Promise<VideoPacket[]> {
    const image = (await this.draw(seconds)).opaque();
    this.video ??= new VideoPackets(image.width, image.height, this.openOptions.fps);
    return this.video.add(image);
  }

  async endVideo(): Promise<VideoPacket[]> {
    return this.video?.end() ?? [];
  }

  private async draw(seconds: number | undefined): Promise<Screen> {
    const { player, screen } = this;
    if (seconds === undefined) player.repaint();
    else await player.advance(seconds, true);
    this.checkDrawing();
    return screen as Screen;
  }

  private checkDrawing(): void {
    this.screen?.check(() => this.player.repaint());
  }

  private warnOfUnknown(settings: object): void {
    const declared = this.engine.world?.settings ?? {};
    const has = Object.keys(declared).join(', ') || 'none';
    for (const key of Object.keys(settings))
      if (!Object.hasOwn(declared, key)) this.warnings.push(`${this.name} has no setting "${key}". It has: ${has}.`);
  }
}

async function sizeToMap(viewer: MapViewer, options: OpenOptions): Promise<OpenOptions> {
  const [width, height] = await viewer.measure(options.replay.settings?.level);
  const size: Vec2 = [Math.min(width, MAX_PART), Math.min(height, MAX_PART)];
  viewer.showPart(size);
  return { ...options, replay: { ...options.replay, size }, frameSize: size };
}

/** Returns the function that answers calls from Node. The first must be 'open'. */
export function answerCalls(host: DriverHost): (method: keyof Driver | 'open', values: unknown[]) => Promise<Outcome> {
  // The user's own lines are often far down.
  Error.stackTraceLimit = 64;
  let driver: Driver;
  const open = async (openOptions: OpenOptions, notes: SourceNotes): Promise<void> => {
    if (openOptions.strictAssets) failures.report = (error) => host.fail(serializeError(error));
    const module = await host.importScene();
    const viewer = openOptions.mapSized ? module.windhoverMap : undefined;
    driver = new Driver(host, module, viewer ? await sizeToMap(viewer, openOptions) : openOptions, notes);
    await driver.load();
  };
  return async (method, values) => {
    try {
      const handler = (method === 'open' ? open : driver[method]) as (...values: unknown[]) => unknown;
      const value = await handler.apply(driver, values);
      // A rejection that nothing handles is reported in a later task, and belongs to this call.
      await nextTask();
      await nextTask();
      return { value };
    } catch (error) {
      return { fault: serializeError(error), fatal: method !== 'run' };
    }
  };
}
