import { missingPlugin, WindhoverError } from '../../engine/base/errors.js';
import type { Vec2 } from '../../engine/math/vectors.js';
import { CurrentEngine } from '../../engine/world/engine-info.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { Analyser, type AudioLevels } from './audio.js';
import { HostAudio } from './hosts/host-audio.js';

/** What a wallpaper knows of where it runs, whichever its host. */
export interface WallpaperInfo {
  /** It needs `wallpaper({ audio: true })`, which is what makes a host send any. */
  readonly audio: AudioLevels;
  /** From -1 to 1, rightwards and downwards, smoothed: the home screen; or with none, the tilt; or else the pointer. */
  readonly offset: Readonly<Vec2>;
  /** Whether this is a preview, and not the wallpaper itself. */
  readonly preview: boolean;
  /** Local hours from midnight, from 0 up to 24. In `render` and in tests it starts at 12, unless it is set. */
  readonly timeOfDay: number;
}

/** The offset's smoothing time in seconds: launchers send it in bursts, and a pointer jumps. */
const LAG = { host: 0.08, own: 0.4 };

/** The degrees of tilt that give a full offset. */
const FULL_TILT = 25;

/** The state behind a world's `Wallpaper`. */
export class WallpaperState implements WallpaperInfo {
  private readonly world: World;
  private readonly analyser: Analyser | null;
  private readonly smoothed: Vec2;
  /** Until the offset is read, the pointer and the tilt sensor are left alone. */
  private followed = false;
  /** The world's time when its clock was set. */
  private setAt: number;
  /** How far the device was tipped back at first, which counts as level. */
  private restingTilt: number | undefined;

  constructor(world: World, listens: boolean) {
    this.world = world;
    this.analyser = listens ? new Analyser() : null;
    world.resource(HostAudio).wanted = listens;
    this.setAt = world.time.elapsed;
    this.smoothed = this.fromHost() ?? [0, 0];
    world.on('host', ({ spectrum, timeOfDay }) => {
      if (spectrum) this.analyser?.receive(spectrum);
      if (timeOfDay !== undefined) this.setAt = world.time.elapsed;
      world.invalidate();
    });
  }

  get listens(): boolean {
    return this.analyser !== null;
  }

  get audio(): AudioLevels {
    if (this.analyser) return this.analyser;
    throw new WindhoverError('missing-plugin', 'To hear sound, write plugins: [wallpaper({ audio: true })].');
  }

  get offset(): Readonly<Vec2> {
    this.followed = true;
    return this.smoothed;
  }

  get preview(): boolean {
    return this.world.resource(CurrentEngine).state.preview ?? false;
  }

  get timeOfDay(): number {
    const { timeOfDay } = this.world.resource(CurrentEngine).state;
    if (timeOfDay !== undefined) return (timeOfDay + Math.max(0, this.world.time.elapsed - this.setAt) / 3600) % 24;
    const now = new Date();
    return now.getHours() + now.getMinutes() / 60 + (now.getSeconds() + now.getMilliseconds() / 1000) / 3600;
  }

  step(): void {
    const { world, smoothed } = this;
    // These follow the real world, however fast the scene's time is.
    const seconds = world.time.delta / (world.time.scale || 1);
    if (this.analyser?.advance(seconds)) world.keepAwake();
    const given = this.fromHost();
    const goal = given ?? (this.followed ? this.fromDevices() : undefined) ?? smoothed;
    const remaining = Math.exp(-seconds / (given ? LAG.host : LAG.own));
    for (const axis of [0, 1]) {
      const gap = (smoothed[axis] - goal[axis]) * remaining;
      // It snaps to the goal once it is close, so that an on-demand engine can sleep.
      smoothed[axis] = Math.abs(gap) < 1e-4 ? goal[axis] : goal[axis] + gap;
      if (smoothed[axis] !== goal[axis]) world.keepAwake();
    }
  }

  private fromHost(): Vec2 | undefined {
    const { offset } = this.world.resource(CurrentEngine).state;
    return offset && clampOffset(2 * offset[0] - 1, 2 * offset[1] - 1);
  }

  private fromDevices(): Vec2 | undefined {
    const { input, viewport } = this.world;
    const { tilt, pointer } = input;
    if (tilt.x !== 0 || tilt.y !== 0) this.restingTilt ??= tilt.y;
    if (this.restingTilt !== undefined) return clampOffset(tilt.x / FULL_TILT, (tilt.y - this.restingTilt) / FULL_TILT);
    return pointer.present
      ? clampOffset((2 * pointer.x) / viewport.width - 1, (2 * pointer.y) / viewport.height - 1)
      : undefined;
  }
}

function clampOffset(...pair: Vec2): Vec2 {
  return pair.map((part) => Math.min(1, Math.max(-1, part)) || 0) as Vec2;
}

/** The wallpaper() plugin fills this in. */
export const Installed: Resource<{ surroundings?: WallpaperState }> = /* @__PURE__ */ defineResource(
  'Installed',
  () => ({}),
);

/** A world's sound, offsets, preview flag and time of day: `world.resource(Wallpaper)`. It needs the wallpaper() plugin. */
export const Wallpaper: Resource<WallpaperInfo> = /* @__PURE__ */ defineResource('Wallpaper', (world) => {
  const { surroundings } = world.resource(Installed);
  if (surroundings) return surroundings;
  throw missingPlugin('Wallpaper', 'wallpaper');
});
