import type { Vec3 } from 'windhover';

const NIGHT: Vec3 = [0.1, 0.17, 0.42];

/** The light at some hours, in linear RGB. */
const HOURS: [number, Vec3][] = [
  [0, NIGHT],
  [4.5, NIGHT],
  [6.5, [0.85, 0.56, 0.66]],
  [9, [1, 1, 0.96]],
  [16, [1, 1, 0.92]],
  [18.5, [1.15, 0.66, 0.36]],
  [20, [0.36, 0.27, 0.52]],
  [21.5, NIGHT],
  [24, NIGHT],
];

/** The light at an hour, and how far that is from day (0) to night (1). */
export function daylight(hour: number): { light: Vec3; night: number } {
  const next = HOURS.findIndex(([from]) => from > hour);
  const [[start, before], [end, after]] = [HOURS[next - 1], HOURS[next]];
  const light = before.map((part, i) => part + ((after[i] - part) * (hour - start)) / (end - start)) as Vec3;
  return { light, night: Math.min(1, Math.max(0, (0.55 - light[0]) / 0.45)) };
}
