import { createGeometry, type Geometry, type Vec3 } from 'windhover';

/** Half of the land's width: enough for a 48:9 screen, and its parallax. */
const HALF_WIDTH = 2.9;

type Random = () => number;

const mix = (a: Vec3, b: Vec3, t: number): Vec3 =>
  a.map((part, i) => part + (b[i] - part) * Math.min(1, Math.max(0, t))) as Vec3;

function noise(random: Random): (x: number, y: number) => number {
  const values = Array.from({ length: 4096 }, random);
  const at = (x: number, y: number): number => values[(x & 63) + 64 * (y & 63)];
  return (x, y) => {
    const [column, row] = [Math.floor(x), Math.floor(y)];
    const [u, v] = [x - column, y - row];
    const along = (line: number): number => at(column, line) * (1 - u) + at(column + 1, line) * u;
    return along(row) * (1 - v) + along(row + 1) * v;
  };
}

/** A range of faceted mountains, lowest in the middle, that rises out of a haze to snow. */
export function mountains(random: Random, tallest: number, snowLine: number, haze: Vec3): Geometry {
  const [columns, rows] = [560, 18];
  const rough = noise(random);
  const [positions, colors, indices]: number[][] = [[], [], []];
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const x = HALF_WIDTH * ((2 * (column + 0.8 * random())) / columns - 1);
      const back = (row + 0.7 * random()) / rows;
      let ridges = 0;
      for (let octave = 0, scale = 2.6; octave < 5; octave++, scale *= 2.1)
        ridges +=
          (1 - Math.abs(2 * rough(x * scale + 9 * octave, 0.32 * back * scale + 5 * octave) - 1)) * 0.47 ** octave;
      const valley = 1 - 0.55 * Math.exp(-(((x - 0.12) / 0.36) ** 2));
      const y = row === 0 ? -0.01 : tallest * valley * Math.min(1, 1.25 * back) ** 0.8 * (ridges / 1.6) ** 1.7;
      const snow = (y / tallest - snowLine + 0.55 * (rough(x * 46, back * 7) - 0.5)) * 7;
      positions.push(x, y, -0.3 * back);
      colors.push(...mix(haze, mix([0.035, 0.05, 0.085], [0.5, 0.6, 0.75], snow), 0.1 + (2.3 * y) / tallest));
      const corner = row * (columns + 1) + column;
      if (row < rows && column < columns)
        indices.push(corner, corner + 1, corner + columns + 1, corner + 1, corner + columns + 2, corner + columns + 1);
    }
  }
  return createGeometry({ positions, colors, indices });
}

/** Spits of land with pines on them, which leave the water open within `gap` of the middle. */
export function forest(random: Random, tallest: number, gap: number): Geometry {
  const rough = noise(random);
  const cover = (x: number): number =>
    Math.min(1, Math.max(0, (Math.abs(x - 0.08) - gap) * 3)) * (0.45 + 0.55 * rough(x * 4, 0));
  const ground = (x: number): number => 0.2 * tallest * Math.sqrt(cover(x));
  const corners: number[] = [];
  const step = tallest / 14;
  for (let x = -HALF_WIDTH; x < HALF_WIDTH; x += step) {
    corners.push(x, 0, x + step, 0, x + step, ground(x + step), x, 0, x + step, ground(x + step), x, ground(x));
    const [trunk, height] = [x + step * random(), tallest * cover(x) * (0.35 + 0.65 * random() ** 2)];
    for (let tier = 0; tier < 9 && height > tallest / 12; tier++) {
      const [foot, half] = [ground(x) + (height * tier) / 10, height * 0.018 * (10 - tier) * (0.75 + 0.5 * random())];
      corners.push(trunk - half, foot, trunk + half, foot + 0.02 * height * random(), trunk, foot + 0.27 * height);
    }
  }
  return createGeometry({ positions: corners.flatMap((part, i) => (i % 2 ? [part, 0] : part)) });
}
