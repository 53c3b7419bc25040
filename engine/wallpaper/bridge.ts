import type { Stats } from '../engine-api.js';
import { isList } from '../errors.js';
import type { HostState } from '../hosts/state.js';
import type { InputEvent } from '../input/events.js';
import type { GivenSettings, Setting, Settings } from '../settings.js';
import { byHostKey, fromLively, fromWallpaperEngine } from './controls.js';

/** `window.windhover` in an exported page: what any wrapper can call. A value that makes no sense is ignored. */
export interface WallpaperGlobal {
  /** Changes some settings, by name. */
  setSettings(values: GivenSettings): void;
  setVisible(visible: boolean): void;
  /** Home-screen offsets from 0 to 1, as Android gives them. With a step of 0 or less there are none. */
  setOffsets(x: number, y?: number, xStep?: number): void;
  /** A finger, in CSS pixels. */
  touch(phase: 'down' | 'move' | 'up' | 'cancel', x: number, y: number, id?: number): void;
  /** Levels from 0 to 1, bass first, about 30 times a second. */
  setAudio(levels: ArrayLike<number>): void;
  setPreview(preview: boolean): void;
  /** Null while it has no engine. */
  readonly stats: Stats | null;
}

/** The one interface that every host's calls are mapped onto. */
export interface HostSink {
  setSettings(values: GivenSettings): void;
  setHost(state: HostState): void;
  setPaused(paused: boolean): void;
  /** Infinity for no limit. */
  limitFps(fps: number): void;
  send(event: InputEvent): void;
  readonly stats: Stats | null;
}

const BANDS = 64;

/** Fingers from a wrapper are numbered apart from the page's own pointers. */
const FIRST_FINGER = 1000;

const unit = (value: unknown): number => Math.min(1, Math.max(0, Number(value) || 0));

/** Gives the page every host's callbacks. It must run in the page's first script, since hosts look only once. Returns the undoing. */
export function connectHosts(sink: HostSink, settings: Settings): () => void {
  const keyed = byHostKey(settings);
  const apply = (
    key: string,
    value: unknown,
    convert: (setting: Setting, value: unknown) => unknown,
  ): [string, unknown][] => {
    const found = keyed.get(key);
    return found && value !== undefined ? [[found.name, convert(found.setting, value)]] : [];
  };
  let silent = true;
  const hear = (levels: unknown, toBands: (levels: number[]) => number[]): void => {
    if (!isList(levels) || levels.length === 0) return;
    const spectrum = toBands(Array.from(levels, unit));
    const wasSilent = silent;
    silent = !spectrum.some(Boolean);
    // Some hosts go on sending silence, which must not keep an on-demand engine awake.
    if (!silent || !wasSilent) sink.setHost({ spectrum });
  };

  const globals = {
    wallpaperPropertyListener: {
      applyUserProperties(properties?: Record<string, { value?: unknown } | undefined>): void {
        const given = Object.entries(properties ?? {});
        sink.setSettings(
          Object.fromEntries(given.flatMap(([key, one]) => apply(key, one?.value, fromWallpaperEngine))),
        );
      },
      applyGeneralProperties(properties?: { fps?: unknown }): void {
        if (properties?.fps !== undefined)
          sink.limitFps(Number(properties.fps) > 0 ? Number(properties.fps) : Infinity);
      },
      setPaused: (paused: unknown): void => sink.setPaused(Boolean(paused)),
    },
    livelyPropertyListener: (key: string, value: unknown): void =>
      sink.setSettings(Object.fromEntries(apply(key, value, fromLively))),
    livelyAudioListener: (levels: unknown): void => hear(levels, fromLinearBins),
    livelyWallpaperPlaybackChanged(text: unknown): void {
      const [, paused] =
        /"IsPaused"\s*:\s*(true|false)/.exec(typeof text === 'string' ? text : JSON.stringify(text)) ?? [];
      if (paused) sink.setPaused(paused === 'true');
    },
    windhover: {
      setSettings: (values) => sink.setSettings(typeof values === 'object' && !isList(values) ? { ...values } : {}),
      setVisible: (visible) => sink.setPaused(!visible),
      setOffsets(x, y = 0.5, xStep = 1) {
        if (xStep > 0 && Number.isFinite(x)) sink.setHost({ offset: [unit(x), unit(y)] });
      },
      touch(phase, x, y, id = 0) {
        if (![x, y, id].every(Number.isFinite)) return;
        const finger = { type: 'pointer', kind: 'touch', id: FIRST_FINGER + id, x, y } as const;
        if (phase === 'down' || phase === 'up') sink.send({ ...finger, down: phase === 'down' });
        if (phase === 'move') sink.send(finger);
        if (phase === 'up' || phase === 'cancel') sink.send({ type: 'leave', id: finger.id });
      },
      setAudio: (levels) => hear(levels, (given) => given),
      setPreview: (preview) => sink.setHost({ preview: Boolean(preview) }),
      get stats(): Stats | null {
        return sink.stats;
      },
    } satisfies WallpaperGlobal,
  };
  const page = Object.assign(globalThis, globals) as Record<string, unknown> & {
    wallpaperRegisterAudioListener?(listener: (levels: unknown) => void): void;
  };
  page.wallpaperRegisterAudioListener?.((levels) => hear(levels, fromStereo));
  return () => {
    for (const [name, value] of Object.entries(globals)) if (page[name] === value) delete page[name];
  };
}

/** Wallpaper Engine sends 64 bands of the left channel, and then 64 of the right. */
function fromStereo(levels: number[]): number[] {
  return Array.from({ length: BANDS }, (_, i) => ((levels[i] ?? 0) + (levels[BANDS + i] ?? 0)) / 2);
}

/** Lively's bins are evenly spaced in frequency, so that all the bass is in the first few. These bands widen as they rise. */
function fromLinearBins(levels: number[]): number[] {
  const edge = (band: number): number => levels.length * (band / BANDS) ** 2;
  return Array.from({ length: BANDS }, (_, i) =>
    Math.max(...levels.slice(Math.floor(edge(i)), Math.ceil(edge(i + 1)))),
  );
}
