import { InvalidArgumentError } from 'commander';
import type { Vec2 } from '../../index.js';
import type { Tolerance } from '../golden/compare.js';

const MAX_SIDE = 8192;

/** Reads a flag's number. `expected` completes "It must be ". */
export function numberFlag(expected: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isFinite(value) && accepts(value)) return value;
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}

/** Reads a flag's file name, which must have one of these extensions. */
export function fileFlag(...extensions: string[]): (path: string) => string {
  return (path) => {
    if (extensions.some((extension) => path.toLowerCase().endsWith(extension))) return path;
    throw new InvalidArgumentError(`It must end in ${extensions.join(', ').replace(/,(?=[^,]*$)/, ' or')}.`);
  };
}

/** Reads WIDTHxHEIGHT. */
export function parseSize(text: string): Vec2 {
  const [, width, height] = /^(\d+)[x×](\d+)$/i.exec(text)?.map(Number) ?? [];
  if ([width, height].every((side) => side >= 1 && side <= MAX_SIDE)) return [width, height];
  throw new InvalidArgumentError(`It must be WIDTHxHEIGHT, such as 640x360, with each from 1 to ${MAX_SIDE}.`);
}

/** Adds a NAME=VALUE to those that came before. */
export function parseSetting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name) return { ...earlier, [name]: value };
  throw new InvalidArgumentError('It must be NAME=VALUE, such as speed=2.');
}

/** Reads PIXELS or PIXELS,COLOR. */
export function parseTolerance(text: string): Tolerance {
  const [, pixels, color] = /^(\d+)(?:,(\d+))?$/.exec(text) ?? [];
  if (pixels && !(Number(color) > 255)) return { pixels: Number(pixels), color: color ? Number(color) : undefined };
  throw new InvalidArgumentError(
    'It must be a count of pixels, and then perhaps a colour distance up to 255: 20 or 20,8.',
  );
}

/** Reads HH:MM, as hours from midnight. */
export function parseTimeOfDay(text: string): number {
  const [, hours, minutes] = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(text) ?? [];
  if (hours) return Number(hours) + Number(minutes) / 60;
  throw new InvalidArgumentError('It must be a time from 0:00 to 23:59.');
}
