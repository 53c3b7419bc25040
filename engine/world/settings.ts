import { checkBoolean, checkChoice, checkKeys, checkNumber, checkString } from '../base/checks.js';
import { describe, invalid } from '../base/errors.js';
import { formatColor, parseColor } from '../math/color.js';

/** A user-adjustable setting of a scene. */
export type Setting = { readonly label?: string } & (
  | {
      readonly type: 'number';
      readonly default: number;
      readonly min?: number;
      readonly max?: number;
      /** How far a slider moves at a time. Values between steps are kept. */
      readonly step?: number;
    }
  | { readonly type: 'boolean'; readonly default: boolean }
  /** A colour reads as opaque CSS, and an image as its URL, or '' for none. */
  | { readonly type: 'color' | 'text' | 'image'; readonly default: string }
  | {
      readonly type: 'choice';
      readonly default: string;
      readonly options: readonly (string | { readonly value: string; readonly label: string })[];
    }
);

/** A scene's settings by name. */
export type Settings = Readonly<Record<string, Setting>>;

/** What a setting can hold. */
export type SettingValue = number | boolean | string;

/** Values from outside, by name, not yet checked against any scene. */
export type GivenSettings = Readonly<Record<string, unknown>>;

type Choice<Option> = Option extends { readonly value: infer Value } ? Value : Option;
type ValueOf<S> = S extends { readonly options: readonly (infer Option)[] }
  ? Choice<Option>
  : S extends { readonly type: 'number' }
    ? number
    : S extends { readonly type: 'boolean' }
      ? boolean
      : string;

/** The values of some settings, as `world.settings` has them. */
export type SettingValues<S extends Settings = Settings> = { readonly [Name in keyof S]: ValueOf<S[Name]> };

const EXTRA_KEYS = { number: ['min', 'max', 'step'], boolean: [], color: [], text: [], image: [], choice: ['options'] };
const BOOLEAN_WORDS = ['false', 'true', '0', '1', 'off', 'on', 'no', 'yes'];

/** Throws unless a scene's settings are well declared. */
export function checkSettings(settings: Settings): void {
  checkKeys('A scene', settings, Object.keys(settings ?? {}), 'setting');
  for (const [name, setting] of Object.entries(settings)) {
    const of = (key: string): string => `The ${key} of the setting "${name}"`;
    const type = checkChoice(of('type'), setting?.type, Object.keys(EXTRA_KEYS) as Setting['type'][]);
    checkKeys(`The setting "${name}"`, setting, ['type', 'label', 'default', ...EXTRA_KEYS[type]]);
    checkString(of('label'), setting.label ?? '');
    if (setting.type === 'number') {
      const { min, max, step = 1 } = setting;
      if (min !== undefined) checkNumber(of('min'), min);
      if (max !== undefined) checkNumber(of('max'), max, { min });
      checkNumber(of('step'), step, { above: 0 });
      checkNumber(of('default'), setting.default, { min, max });
    } else if (setting.type === 'choice') {
      if (!Array.isArray(setting.options)) throw invalid(of('options'), 'a list', setting.options);
      const values = choicesOf(setting).map((value) => checkString(of('value of each option'), value));
      checkChoice(of('default'), setting.default, values);
    } else {
      const check = type === 'boolean' ? checkBoolean : type === 'color' ? parseColor : checkString;
      check(of('default'), setting.default);
    }
  }
}

/** Returns a copy of `values` if it is an object of named values. */
export function checkGivenSettings(values: GivenSettings): GivenSettings {
  checkKeys('a scene', values, Object.keys(values ?? {}), 'setting');
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

/** One world's settings. */
export class WorldSettings {
  /** It stays the same object as its values change. */
  readonly values: Record<string, SettingValue>;
  /** All that was given, with what this scene does not declare: the next level may. */
  given: GivenSettings = {};
  private readonly declared: Settings;
  private readonly warn: (message: string) => void;

  constructor(declared: Settings, warn: (message: string) => void) {
    this.declared = declared;
    this.warn = warn;
    this.values = Object.fromEntries(
      Object.entries(declared).map(([name, setting]) => [name, coerce(setting, setting.default) as SettingValue]),
    );
  }

  /** Takes what it can use of some values, and returns those that changed. */
  update(given: GivenSettings): Record<string, SettingValue> {
    const changed: Record<string, SettingValue> = {};
    const kept = { ...given };
    for (const [name, setting] of Object.entries(this.declared)) {
      if (!Object.hasOwn(given, name)) continue;
      const value = coerce(setting, given[name]);
      if (value === undefined) {
        delete kept[name];
        const expected = setting.type === 'choice' ? `one of ${choicesOf(setting).join(', ')}` : `a ${setting.type}`;
        this.warn(`The setting "${name}" takes ${expected}, not ${describe(given[name])}. It is left as it was.`);
      } else if (value !== this.values[name]) this.values[name] = changed[name] = value;
    }
    this.given = { ...this.given, ...kept };
    return changed;
  }
}

/** The values of a choice. */
export function choicesOf({ options }: Setting & { type: 'choice' }): string[] {
  return options.map((option) => (typeof option === 'object' ? option?.value : option));
}

/**
 * Coerces a value to a setting's type: hosts, URLs and command lines give text for a number or a boolean, and the other way
 * round.
 */
function coerce(setting: Setting, value: unknown): SettingValue | undefined {
  if (!['string', 'number', 'boolean'].includes(typeof value)) return undefined;
  const text = String(value);
  switch (setting.type) {
    case 'number': {
      const number = text.trim() === '' ? Number.NaN : Number(text);
      const { min = -Infinity, max = Infinity } = setting;
      return Number.isFinite(number) ? Math.min(max, Math.max(min, number)) : undefined;
    }
    case 'boolean': {
      const index = BOOLEAN_WORDS.indexOf(text.trim().toLowerCase());
      return index < 0 ? undefined : index % 2 === 1;
    }
    case 'choice':
      return choicesOf(setting).find((choice) => choice === text);
    case 'color':
      // In a URL, a colour's "#" would begin the fragment, so it is optional.
      try {
        return formatColor(parseColor('A colour', text.replace(/^(?=[\da-f]{6}$)/i, '#')).slice(0, 3));
      } catch {
        return undefined;
      }
    default:
      return text;
  }
}

/** The labels of a choice, in the order of its values. */
export function labelsOf({ options }: Setting & { type: 'choice' }): string[] {
  return options.map((option) => (typeof option === 'object' ? (option.label ?? option.value) : option));
}

/** The ends and the step of a number's slider. Those that it does not declare are guessed from its default. */
export function sliderOf(setting: Setting & { type: 'number' }): { min: number; max: number; step: number } {
  const reach = Math.max(1, 2 * Math.abs(setting.default));
  const { min = setting.default < 0 ? -reach : 0, max = Math.max(reach, min + 1) } = setting;
  const whole = max - min >= 10 && [min, max, setting.default].every(Number.isInteger);
  const { step = whole ? 1 : Number(`1e${Math.floor(Math.log10(max - min || 1)) - 2}`) } = setting;
  return { min, max, step };
}

/** Coerces values to their settings' types, and drops those that do not fit. Undeclared names are kept as they are. */
export function usable(settings: Settings, values: GivenSettings): GivenSettings {
  const taken = Object.entries(values).map(([name, value]) => [
    name,
    Object.hasOwn(settings, name) ? coerce(settings[name], value) : value,
  ]);
  return Object.fromEntries(taken.filter(([, value]) => value !== undefined));
}

/** The same settings, with these values as their defaults. */
export function withDefaults(settings: Settings, values: GivenSettings): Settings {
  const defaults = new Map(Object.entries(usable(settings, values)));
  return Object.fromEntries(
    Object.entries(settings).map(([name, setting]) => [
      name,
      { ...setting, default: defaults.get(name) ?? setting.default } as Setting,
    ]),
  );
}
