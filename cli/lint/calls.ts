import { isDiscarded } from './discarded.js';
import type { Call, SourceFile } from './source-file.js';

const ANIMATIONS = ['tween', 'sequence', 'group'];

/** Warnings for animations that are made and dropped. One that is kept or passed on may be played at any time. */
export function unplayedAnimations(file: SourceFile): string[] {
  const direct = file.calls.filter((call) => ANIMATIONS.includes(file.exportCalled(call) ?? ''));
  const makers = direct.map((call) => functionReturning(file, call));
  const indirect = file.calls.filter(({ name, receiver }) => !receiver && makers.includes(name));
  return [...direct, ...indirect]
    .filter((call) => isDropped(file, call))
    .map((call) => {
      const made = `${call.name}(...)`;
      return `${file.locationOf(call.start)}: ${made} only describes an animation, and this one is never played. Write play(world, ${made}).`;
    });
}

function isDropped(file: SourceFile, call: Call): boolean {
  if (!/^\s*[;,)\]}]/.test(file.after(call.end))) return false;
  const variable = file.variableOf(call.start);
  return variable ? file.uses(variable, call).length === 0 : isDiscarded(file, call.start);
}

/** The name of the function whose result is that of a call. */
function functionReturning(file: SourceFile, { start, end }: Call): string | undefined {
  const before = file.before(start);
  if (before.endsWith('return ') && /^;\s*\}/.test(file.after(end)))
    return /\bfunction ([\w$]+)\([^()]*\) $/.exec(file.before(file.parent(start)))?.[1];
  return /\bconst ([\w$]+) = \([^()]*\) => $/.exec(before)?.[1];
}

/** Warnings for fractions of Math.PI where degrees are taken. */
export function radians(file: SourceFile): string[] {
  const angle = String.raw`-?(?:[\d.]+ \* )?Math\.PI(?: [*/] [\d.]{1,4})*`;
  const alone = new RegExp(`^${angle}$`);
  const inField = new RegExp(String.raw`\b(?:fov|angle|yaw|pitch|speed): ${angle}(?=,|\s*\})`);
  return file.calls.flatMap((call) => {
    const name = file.exportCalled(call) ?? '';
    const given = call.args.map((arg) => file.text(arg));
    const found = /^(euler|setEuler)$/.test(name)
      ? given.find((code) => alone.test(code))
      : /^(Camera|Light|Orbit|FirstPerson|Spin)$/.test(name) && inField.exec(given[0] ?? '')?.[0];
    if (!found) return [];
    return `${file.locationOf(call.start)}: ${name} takes degrees, and "${found}" looks like radians. Write 180 in place of Math.PI.`;
  });
}
