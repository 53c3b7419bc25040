import { type GivenSettings, type Settings, WorldSettings } from '../../../engine/world/settings.js';

/** The maximum pixel count at each quality. Lively saves a choice by its index, so new ones go at the end. */
const MAX_PIXELS = { low: 1280 * 720, medium: 1920 * 1200, high: 3840 * 2160, full: Infinity };

/** A game runs at the display's rate and resolution, and a wallpaper saves power. An `fps` of 0 is no cap. */
const DEFAULTS = { game: { fps: 0, quality: 'full' }, wallpaper: { fps: 30, quality: 'medium' } };

/** On battery a wallpaper's frame rate is halved, but not below this. With no cap, it is halved from the usual display's. */
const MIN_BATTERY_FPS = 15;
const USUAL_REFRESH = 60;

/** The settings that an export has beyond its scene's. A scene that declares one of these names keeps it for itself. */
export function powerSettings(own: Settings, interactive: boolean): Settings {
  const named = (labels: Record<string, string>): { value: string; label: string }[] =>
    Object.entries(labels).map(([value, label]) => ({ value, label }));
  const { fps, quality } = DEFAULTS[interactive ? 'game' : 'wallpaper'];
  const all: Settings = {
    fps: { type: 'number', label: 'Frames a second', default: fps, min: 0, step: 1 },
    quality: {
      type: 'choice',
      label: 'Quality',
      default: quality,
      options: named({ low: 'Low', medium: 'Medium', high: 'High', full: 'Every pixel' }),
    },
    ...(!interactive && {
      motion: {
        type: 'choice',
        label: 'Motion',
        default: 'system',
        options: named({ system: 'Automatic', on: 'Always moving', off: 'Still' }),
      },
    }),
  };
  return Object.fromEntries(Object.entries(all).filter(([name]) => !Object.hasOwn(own, name)));
}

interface Battery extends EventTarget {
  readonly charging: boolean;
}

/**
 * Decides a page's frame rate, resolution and motion, from its settings, its host, the battery and
 * `prefers-reduced-motion`.
 */
export class Power {
  /** The host's own limit. */
  hostFps = Infinity;
  /**
   * Whether it is installed as a live wallpaper. Its user then wants it to move, whatever the system says: Windows reports
   * reduced motion when its own animation effects are off.
   */
  installed = false;
  private readonly settings: WorldSettings;
  private readonly interactive: boolean;
  private readonly reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  private battery: Battery | undefined;

  constructor(declared: Settings, interactive: boolean, onChange: () => void, signal: AbortSignal) {
    this.settings = new WorldSettings(declared, (message) => console.warn(`Windhover: ${message}`));
    this.interactive = interactive;
    if (interactive) return;
    this.reducedMotion.addEventListener('change', onChange, { signal });
    (navigator as { getBattery?(): Promise<Battery> }).getBattery?.().then(
      (battery) => {
        this.battery = battery;
        battery.addEventListener('chargingchange', onChange, { signal });
        if (!signal.aborted) onChange();
      },
      () => {},
    );
  }

  get fps(): number {
    const wanted = Math.min(Number(this.setting('fps')) || Infinity, this.hostFps);
    if (this.battery?.charging !== false) return wanted;
    return Math.min(wanted, Math.max(MIN_BATTERY_FPS, (wanted === Infinity ? USUAL_REFRESH : wanted) / 2));
  }

  get maxPixels(): number {
    return MAX_PIXELS[this.setting('quality') as keyof typeof MAX_PIXELS];
  }

  /** Whether to show a still frame. */
  get still(): boolean {
    const { motion = 'system' } = this.settings.values;
    // Plash makes no calls, but marks the page.
    const installed = this.installed || document.documentElement.classList.contains('is-plash-app');
    return !this.interactive && (motion === 'off' || (motion === 'system' && this.reducedMotion.matches && !installed));
  }

  update(values: GivenSettings): void {
    this.settings.update(values);
  }

  private setting(name: 'fps' | 'quality'): unknown {
    return this.settings.values[name] ?? DEFAULTS[this.interactive ? 'game' : 'wallpaper'][name];
  }
}
