import { type GivenSettings, type Settings, WorldSettings } from '../settings.js';

/** The most pixels at each quality. */
const PIXELS = { low: 1280 * 720, medium: 1920 * 1200, high: 3840 * 2160 };

/** On battery the frame rate is halved, but not below this. */
const LEAST_ON_BATTERY = 15;

/** The settings that a wallpaper has beyond its scene's. A scene that declares one of these names keeps it for itself. */
export function powerSettings(own: Settings, interactive: boolean): Settings {
  const named = (labels: Record<string, string>): { value: string; label: string }[] =>
    Object.entries(labels).map(([value, label]) => ({ value, label }));
  const all: Settings = {
    fps: { type: 'number', label: 'Frames a second', default: 30, min: 5, max: 144, step: 1 },
    quality: {
      type: 'choice',
      label: 'Quality',
      default: 'medium',
      options: named({ low: 'Low', medium: 'Medium', high: 'High' }),
    },
    ...(!interactive && {
      motion: {
        type: 'choice',
        label: 'Motion',
        default: 'system',
        options: named({ system: 'As the system prefers', on: 'Always moving', off: 'Still' }),
      },
    }),
  };
  return Object.fromEntries(Object.entries(all).filter(([name]) => !Object.hasOwn(own, name)));
}

interface Battery extends EventTarget {
  readonly charging: boolean;
}

/** Works out how hard a wallpaper may work, from its settings, its host, the battery and the user's wish for less motion. */
export class Power {
  /** The host's own limit. */
  hostFps = Infinity;
  private readonly settings: WorldSettings;
  private readonly interactive: boolean;
  private readonly calm = matchMedia('(prefers-reduced-motion: reduce)');
  private battery: Battery | undefined;

  constructor(declared: Settings, interactive: boolean, onChange: () => void, signal: AbortSignal) {
    this.settings = new WorldSettings(declared, (message) => console.warn(`Windhover: ${message}`));
    this.interactive = interactive;
    this.calm.addEventListener('change', onChange, { signal });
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
    const wanted = Math.min(Number(this.settings.values.fps ?? 30), this.hostFps);
    return this.battery?.charging === false ? Math.min(wanted, Math.max(LEAST_ON_BATTERY, wanted / 2)) : wanted;
  }

  get maxPixels(): number {
    return PIXELS[(this.settings.values.quality ?? 'medium') as keyof typeof PIXELS];
  }

  /** Whether to hold one picture. */
  get still(): boolean {
    const { motion = 'system' } = this.settings.values;
    return !this.interactive && (motion === 'off' || (motion === 'system' && this.calm.matches));
  }

  update(values: GivenSettings): void {
    this.settings.update(values);
  }
}
