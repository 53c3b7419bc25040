import { powerSettings, usable, withDefaults } from '../../../harness.js';
import type { Setting, Settings } from '../../../index.js';
import { CommandFailure, EXIT } from '../../base/failure.js';

/** The usual ends of a host's slider for the frame cap. It stops short of 0, which is no cap and so the opposite of what that end suggests. */
const FPS_SLIDER = { min: 5, max: 144 };

/** An export's settings. */
export interface ExportSettings {
  /** All of them, as a host's manifest declares them. */
  readonly declared: Settings;
  /** The defaults that the page must be given. */
  readonly given: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

/** Joins a scene's own settings, those that every export has, and the values of `--set`. */
export function exportSettings(
  file: string,
  own: Settings,
  set: Readonly<Record<string, string>>,
  { interactive, installed }: { readonly interactive: boolean; readonly installed: boolean },
): ExportSettings {
  const added = powerSettings(own, interactive);
  // Some programs that run these packages make none of their host's calls, so the page could not tell that it is installed.
  const given = installed && added.motion ? { motion: 'on', ...set } : set;
  const declared = withDefaults({ ...own, ...added }, given);
  const warnings = Object.entries(set).flatMap(([name, text]) => checkValue(file, declared, name, text) ?? []);
  return { declared: added.fps ? { ...declared, fps: asSlider(declared.fps) } : declared, given, warnings };
}

/** Throws if a setting cannot take a value, and returns a warning if it takes another in its place. */
function checkValue(file: string, settings: Settings, name: string, text: string): string | undefined {
  if (!Object.hasOwn(settings, name))
    throw new CommandFailure(
      `${file} has no setting "${name}". It has: ${Object.keys(settings).join(', ')}.`,
      EXIT.usage,
    );
  const { type, default: value } = settings[name];
  if (!Object.hasOwn(usable(settings, { [name]: text }), name))
    throw new CommandFailure(`The setting "${name}" is a ${type}, and cannot be ${JSON.stringify(text)}.`, EXIT.usage);
  if (type !== 'number' || value === Number(text)) return undefined;
  return `The setting "${name}" goes no ${Number(text) > value ? 'higher' : 'lower'} than ${value}, which is used in place of ${text}.`;
}

function asSlider(fps: Setting): Setting {
  const value = Number(fps.default);
  const label = value === 0 ? `${fps.label} (0 for no limit)` : fps.label;
  const [min, max] = [Math.min(FPS_SLIDER.min, value), Math.max(FPS_SLIDER.max, value)];
  return { type: 'number', label, default: value, min, max, step: 1 };
}
