import { checkChoice, checkKeys, checkNumber } from '../../base/checks.js';
import { invalid, isList, WindhoverError } from '../../base/errors.js';
import { PLAY_MODES, type PlayMode } from '../../math/cycle.js';
import type { Texture } from './texture.js';

/** One of a sheet's animations, as the fields of a Flipbook. */
export interface SheetAnimation {
  readonly frames: readonly Texture[];
  readonly holds: readonly number[] | null;
  readonly fps?: number;
  readonly mode: 'loop' | 'once';
}

/** An animation on a grid, whose cells are numbered row by row from 0. Give either `from` and `to`, or `frames`. */
export interface GridAnimation {
  /** The first cell and the last. It plays backwards if `to` is the lower. */
  readonly from?: number;
  readonly to?: number;
  /** Cells in any order. Repeat one to hold it. */
  readonly frames?: readonly number[];
  /** 12 by default. */
  readonly fps?: number;
  /** 'loop' by default. */
  readonly mode?: PlayMode;
}

/** Checks the animations that a grid's options declare, and gives each its textures. */
export function gridAnimations(
  declared: Readonly<Record<string, GridAnimation>>,
  cells: readonly Texture[],
): [string, SheetAnimation][] {
  checkKeys('a grid', declared, Object.keys(declared ?? {}), 'animation');
  return Object.entries(declared).map(([name, animation]) => {
    if (name === '') throw invalid("An animation's name", 'at least one character', name);
    const label = `the animation "${name}"`;
    if (typeof animation !== 'object' || animation === null || isList(animation))
      throw invalid(`The animation "${name}"`, 'an object such as { from: 0, to: 3 } or { frames: [0, 2] }', animation);
    checkKeys(`The animation "${name}"`, animation, ['from', 'to', 'frames', 'fps', 'mode']);
    const out = cellNumbers(label, animation, cells.length).map((cell) => cells[cell]);
    const mode = checkChoice(`The mode of ${label}`, animation.mode ?? 'loop', PLAY_MODES);
    return [
      name,
      {
        // A ping-pong is spelled out, as an Aseprite tag's is.
        frames: mode === 'ping-pong' ? [...out, ...out.slice(1, -1).reverse()] : out,
        holds: null,
        fps: checkNumber(`The fps of ${label}`, animation.fps ?? 12, { min: 0 }),
        mode: mode === 'once' ? mode : 'loop',
      },
    ];
  });
}

function cellNumbers(label: string, { from, to, frames }: GridAnimation, count: number): number[] {
  const cell = (what: string, value: unknown): number =>
    checkNumber(`${what} of ${label}, on a grid of ${count} cells,`, value, { min: 0, max: count - 1, integer: true });
  if ((frames === undefined) === (from === undefined && to === undefined))
    throw new WindhoverError('invalid-value', `Give ${label} either "from" and "to", or "frames".`);
  if (frames === undefined) {
    const first = cell('"from"', from);
    const span = cell('"to"', to) - first;
    return Array.from({ length: Math.abs(span) + 1 }, (_, i) => first + i * Math.sign(span));
  }
  if (!isList(frames) || frames.length === 0) throw invalid(`The frames of ${label}`, 'a list of cell numbers', frames);
  return Array.from(frames, (frame) => cell('Each frame', frame));
}
