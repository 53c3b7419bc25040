import { parseColor } from '../../../engine/math/color.js';
import { toDisplay } from '../../../engine/math/srgb.js';
import { choicesOf, labelsOf, type Setting, type Settings, sliderOf } from '../../../engine/world/settings.js';

// Both directions of each host's format are here: a setting as its manifest declares it, and a value as the host then sends it.

/** The kinds of image that Lively offers its user. */
export const LIVELY_EXTENSIONS = ['jpg', 'jpeg', 'png', 'webp'];

/** The name, less its extension, of the file that stands for an image setting's default. Lively has no other way back to it. */
export const LIVELY_DEFAULT = '(default)';

/** Settings by the keys that hosts know them by, which may hold only lower-case letters and digits. */
export function byHostKey(settings: Settings): Map<string, { name: string; setting: Setting }> {
  const keyed = new Map<string, { name: string; setting: Setting }>();
  for (const [name, setting] of Object.entries(settings)) {
    // A key of digits would be sorted to the front, and Wallpaper Engine has a "schemecolor" of its own.
    const stem = name
      .toLowerCase()
      .replace(/[^a-z\d]/g, '')
      .replace(/^(?=\d|$|schemecolor$)/, 'setting');
    let key = stem;
    for (let n = 2; keyed.has(key); n++) key = stem + n;
    keyed.set(key, { name, setting });
  }
  return keyed;
}

function bytesOf(color: string): number[] {
  return parseColor('A colour', color)
    .slice(0, 3)
    .map((light) => Math.round(255 * toDisplay(light)));
}

function hexOf(bytes: readonly number[]): string {
  return `#${bytes.map((byte) => Math.min(255, Math.max(0, byte)).toString(16).padStart(2, '0')).join('')}`;
}

/** The decimals that a slider needs. */
function decimalsOf(setting: Setting & { type: 'number' }): number {
  const numbers = [...Object.values(sliderOf(setting)), setting.default];
  let decimals = 0;
  while (decimals < 6 && numbers.some((number) => Number(number.toFixed(decimals)) !== number)) decimals++;
  return decimals;
}

/** A setting as a property in Wallpaper Engine's project.json. */
export function toWallpaperEngine(setting: Setting, text: string): Record<string, unknown> {
  const value = setting.default;
  switch (setting.type) {
    case 'number': {
      const decimals = decimalsOf(setting);
      return { type: 'slider', text, value, ...sliderOf(setting), fraction: decimals > 0, precision: decimals + 1 };
    }
    case 'color':
      return {
        type: 'color',
        text,
        value: bytesOf(setting.default)
          .map((byte) => Number((byte / 255).toFixed(5)))
          .join(' '),
      };
    case 'choice': {
      const labels = labelsOf(setting);
      return {
        type: 'combo',
        text,
        value,
        options: choicesOf(setting).map((choice, i) => ({ label: labels[i], value: choice })),
      };
    }
    case 'image':
      return { type: 'file', text, value: '' };
    default:
      return { type: setting.type === 'boolean' ? 'bool' : 'textinput', text, value };
  }
}

/** A property's value, as the setting takes it. What is not in the host's format is left for the setting to judge. */
export function fromWallpaperEngine(setting: Setting, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (setting.type === 'image') return value === '' ? setting.default : urlOfPath(value);
  const parts = value.trim().split(/\s+/).map(Number);
  const isColor = setting.type === 'color' && parts.length === 3 && parts.every(Number.isFinite);
  return isColor ? hexOf(parts.map((part) => Math.round(part * 255))) : value;
}

/** Some Lively players round a slider's value to a whole number, so a fractional one is shown this many times larger. */
function livelyScale(setting: Setting & { type: 'number' }): number {
  const decimals = decimalsOf(setting);
  return decimals === 0 ? 1 : 10 ** Math.max(decimals, 2);
}

/** A setting as a control in LivelyProperties.json. An image still needs its `folder`, and the file in it that is its `value`. */
export function toLively(setting: Setting, text: string): Record<string, unknown> {
  switch (setting.type) {
    case 'number': {
      const scale = livelyScale(setting);
      const numbers = Object.entries({ ...sliderOf(setting), value: setting.default });
      const unit = scale === 1 ? '' : scale === 100 ? ' (%)' : ` (×${scale})`;
      return {
        type: 'slider',
        text: text + unit,
        ...Object.fromEntries(numbers.map(([key, n]) => [key, Math.round(n * scale)])),
      };
    }
    case 'color':
      return { type: 'color', text, value: hexOf(bytesOf(setting.default)).toUpperCase() };
    case 'choice':
      return { type: 'dropdown', text, items: labelsOf(setting), value: choicesOf(setting).indexOf(setting.default) };
    case 'image':
      return { type: 'folderDropdown', text, filter: LIVELY_EXTENSIONS.map((extension) => `*.${extension}`).join('|') };
    default:
      return { type: setting.type === 'boolean' ? 'checkbox' : 'textbox', text, value: setting.default };
  }
}

/** A control's value, as the setting takes it. */
export function fromLively(setting: Setting, value: unknown): unknown {
  if (setting.type === 'image') {
    const name = typeof value === 'string' ? value.replace(/^.*[\\/]|\.\w+$/g, '') : '';
    return name === '' || name === LIVELY_DEFAULT ? setting.default : urlOfPath(value as string);
  }
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof number !== 'number' || Number.isNaN(number)) return value;
  if (setting.type === 'choice') return choicesOf(setting)[number] ?? setting.default;
  return setting.type === 'number' ? number / livelyScale(setting) : value;
}

/** A path with either kind of slash, as a URL. */
function urlOfPath(path: string): string {
  if (/^[a-z]{2,}:/i.test(path)) return path;
  const url = path.replaceAll('\\', '/').replace(/[%#?]/g, encodeURIComponent);
  if (url.startsWith('//')) return `file:${url}`;
  return /^([a-z]:)?\//i.test(url) ? `file:///${url.replace(/^\//, '')}` : url;
}
