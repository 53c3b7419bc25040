import { type Terrain, terrain } from 'windhover';

const smooth = (from: number, to: number, value: number): number => {
  const t = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return t * t * (3 - 2 * t);
};

/** Value noise from 0 to 1. */
export function noise(x: number, z: number): number {
  const [column, row] = [Math.floor(x), Math.floor(z)];
  const corner = (i: number, j: number): number => {
    const mixed = Math.imul(column + i, 0x27d4eb2d) ^ Math.imul(row + j, 0x165667b1);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 8) / 2 ** 24;
  };
  const [u, v] = [smooth(0, 1, x - column), smooth(0, 1, z - row)];
  return (corner(0, 0) * (1 - u) + corner(1, 0) * u) * (1 - v) + (corner(0, 1) * (1 - u) + corner(1, 1) * u) * v;
}

/** Where the river runs, at each distance up the valley. */
export const riverAt = (z: number): number => 7 * Math.sin(z / 17) + 3 * Math.sin(z / 7.3 + 1);

function heightAt(x: number, z: number): number {
  const fromRiver = Math.abs(x - riverAt(z));
  let ridges = 0;
  for (let scale = 1; scale <= 8; scale *= 2)
    ridges += (1 - Math.abs(2 * noise((x * scale) / 34 + 9, (z * scale) / 34 + scale) - 1)) / scale;
  const rise = Math.max(smooth(9, 62, fromRiver), smooth(-35, -85, z));
  return (
    -1.2 +
    2.1 * smooth(1.5, 7, fromRiver) +
    1.1 * noise(x / 6, z / 6) * smooth(4, 12, fromRiver) +
    rise * (3 + 9.5 * ridges ** 1.6)
  );
}

/** Sand by the water, then meadow; rock where it is steep, and snow on the tops. */
export function createLand(): Terrain {
  return terrain({
    width: 190,
    depth: 190,
    columns: 170,
    rows: 170,
    heights: heightAt,
    color([x, y, z], [, up]) {
      const patch = noise(x / 5, z / 5);
      const layers: [number[], number][] = [
        [[104 + 34 * patch, 152 + 12 * patch, 74], smooth(0.15, 0.8, y)],
        [[62, 108, 76], smooth(2.5, 8, y)],
        [[128, 116, 118], Math.max(smooth(0.8, 0.62, up), smooth(12, 17, y))],
        [[250, 248, 255], smooth(17, 20, y + 3 * patch) * smooth(0.4, 0.6, up)],
      ];
      const rgb = layers.reduce(
        (under, [over, share]) => under.map((part, i) => part + (over[i] - part) * share),
        [216, 196, 146],
      );
      return `rgb(${rgb.join(' ')})`;
    },
  });
}
