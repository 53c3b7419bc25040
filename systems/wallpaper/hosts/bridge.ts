import { isList } from '../../../engine/base/errors.js';
import type { Stats } from '../../../engine/core/engine-api.js';
import type { InputEvent } from '../../../engine/input/events.js';
import type { HostState } from '../../../engine/page/host-state.js';
import type { GivenSettings, Setting, Settings } from '../../../engine/world/settings.js';
import { byHostKey, fromLively, fromWallpaperEngine } from './controls.js';
import { fromStereo, LivelyBands, toUnit } from './host-audio.js';

/** `window.windhover` in an exported page: what any wrapper can call. A value that makes no sense is ignored. */
export interface WallpaperGlobal {
  /** Changes some settings, by name. */
  setSettings(values: GivenSettings): void;
  setVisible(visible: boolean): void;
  /** Home-screen offsets from 0 to 1, as Android gives them. With a step of 0 or less there are none. */
  setOffsets(x: number, y?: number, xStep?: number): void;
  /** Sends a touch event, in CSS pixels. */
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
  /** Marks the page as running in a live wallpaper host. */
  setInstalled(): void;
  /** Whether the current world wants the system's sound. */
  readonly listening: boolean;
  readonly stats: Stats | null;
}

/** A page's link to whichever host it has. */
export interface HostConnection {
  /** Asks for the system's sound, which costs the host a capture and an FFT. It cannot be taken back. */
  requestAudio(): void;
  disconnect(): void;
}

/** The ids of a wrapper's touches start here, apart from the page's own pointers. */
const FIRST_TOUCH_ID = 1000;

/** Gives the page every host's callbacks. It must run in the page's first script, since hosts look only once. */
export function connectHosts(sink: HostSink, settings: Settings): HostConnection {
  const keyed = byHostKey(settings);
  const apply = (
    key: string,
    value: unknown,
    convert: (setting: Setting, value: unknown) => unknown,
  ): [string, unknown][] => {
    const found = keyed.get(key);
    return found && value !== undefined ? [[found.name, convert(found.setting, value)]] : [];
  };
  const lively = new LivelyBands();
  let silent = true;
  const receiveAudio = (levels: unknown, toBands: (levels: ArrayLike<unknown>) => number[]): void => {
    if (!sink.listening || !isList(levels) || levels.length === 0) return;
    const spectrum = toBands(levels);
    const wasSilent = silent;
    silent = !spectrum.some(Boolean);
    // Some hosts go on sending silence, which must not keep an on-demand engine awake.
    if (!silent || !wasSilent) sink.setHost({ spectrum });
  };

  const globals = {
    wallpaperPropertyListener: {
      applyUserProperties(properties?: Record<string, { value?: unknown } | undefined>): void {
        const given = Object.entries(properties ?? {});
        sink.setInstalled();
        sink.setSettings(
          Object.fromEntries(given.flatMap(([key, one]) => apply(key, one?.value, fromWallpaperEngine))),
        );
      },
      applyGeneralProperties(properties?: { fps?: unknown }): void {
        sink.setInstalled();
        if (properties?.fps !== undefined)
          sink.limitFps(Number(properties.fps) > 0 ? Number(properties.fps) : Infinity);
      },
      setPaused: (paused: unknown): void => sink.setPaused(Boolean(paused)),
    },
    livelyPropertyListener(key: string, value: unknown): void {
      sink.setInstalled();
      sink.setSettings(Object.fromEntries(apply(key, value, fromLively)));
    },
    livelyAudioListener: (levels: unknown): void =>
      receiveAudio(levels, (bins) => lively.convert(bins, performance.now() / 1000)),
    livelyWallpaperPlaybackChanged(text: unknown): void {
      const [, paused] =
        /"IsPaused"\s*:\s*(true|false)/.exec(typeof text === 'string' ? text : JSON.stringify(text)) ?? [];
      if (paused) sink.setPaused(paused === 'true');
    },
    windhover: {
      setSettings: (values) => sink.setSettings(typeof values === 'object' && !isList(values) ? { ...values } : {}),
      setVisible: (visible) => sink.setPaused(!visible),
      setOffsets(x, y = 0.5, xStep = 1) {
        if (xStep > 0 && Number.isFinite(x)) sink.setHost({ offset: [toUnit(x), toUnit(y)] });
      },
      touch(phase, x, y, id = 0) {
        if (![x, y, id].every(Number.isFinite)) return;
        const finger = { type: 'pointer', kind: 'touch', id: FIRST_TOUCH_ID + id, x, y } as const;
        if (phase === 'down' || phase === 'up') sink.send({ ...finger, down: phase === 'down' });
        if (phase === 'move') sink.send(finger);
        if (phase === 'up' || phase === 'cancel') sink.send({ type: 'leave', id: finger.id });
      },
      setAudio: (levels) => receiveAudio(levels, (given) => Array.from(given, toUnit)),
      setPreview: (preview) => sink.setHost({ preview: Boolean(preview) }),
      get stats(): Stats | null {
        return sink.stats;
      },
    } satisfies WallpaperGlobal,
  };
  const page = Object.assign(globalThis, globals) as Record<string, unknown> & {
    wallpaperRegisterAudioListener?(listener: (levels: unknown) => void): void;
  };
  let requested = false;
  if (page.wallpaperRegisterAudioListener) sink.setInstalled();
  return {
    requestAudio() {
      if (!requested) page.wallpaperRegisterAudioListener?.((levels) => receiveAudio(levels, fromStereo));
      requested = true;
    },
    disconnect() {
      for (const [name, value] of Object.entries(globals)) if (page[name] === value) delete page[name];
    },
  };
}
