import type { Vec2, Vec3 } from '../../math/vectors.js';

/** The sine and cosine of a fraction of a full turn, exact at the quarters so that seams and poles close. */
export function sinCosTurns(fraction: number): Vec2 {
  const exact = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : value);
  return [exact(Math.sin(fraction * 2 * Math.PI)), exact(Math.cos(fraction * 2 * Math.PI))];
}

/** Collects grids of vertices. Seen from outside, u runs right and v runs down. */
export class Shape {
  readonly positions: number[] = [];
  readonly normals: number[] = [];
  readonly uvs: number[] = [];
  readonly indices: number[] = [];

  sheet(
    columns: number,
    rows: number,
    at: (u: number, v: number) => { position: Vec3; normal: Vec3; uv?: Vec2 },
  ): this {
    const first = this.positions.length / 3;
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const { position, normal, uv = [column / columns, row / rows] } = at(column / columns, row / rows);
        this.positions.push(...position);
        this.normals.push(...normal);
        this.uvs.push(...uv);
        if (row === 0 || column === 0) continue;
        const below = first + row * (columns + 1) + column;
        const above = below - columns - 1;
        // A degenerate edge, as at a pole, leaves its cell one triangle.
        if (this.differ(below - 1, below)) this.indices.push(above - 1, below - 1, below);
        if (this.differ(above - 1, above)) this.indices.push(above - 1, below, above);
      }
    }
    return this;
  }

  /** Revolves a profile around the Y axis. The profile gives radius and height, from the top down. */
  lathe(segments: number, rows: number, profile: (v: number) => { position: Vec2; normal: Vec2 }): this {
    return this.sheet(segments, rows, (u, v) => {
      const { position, normal } = profile(v);
      const [x, z] = sinCosTurns(u - 0.5);
      return {
        position: [x * position[0], position[1], z * position[0]],
        normal: [x * normal[0], normal[1], z * normal[0]],
      };
    });
  }

  /** A disc at height `y` that faces away from the origin. */
  cap(segments: number, radius: number, y: number): this {
    const facing = Math.sign(y);
    return this.sheet(segments, 1, (u, v) => {
      const [x, z] = sinCosTurns(u - 0.5).map((value) => value * (facing > 0 ? v : 1 - v));
      return {
        position: [x * radius, y, z * radius],
        normal: [0, facing, 0],
        uv: [0.5 + x / 2, 0.5 + (facing * z) / 2],
      };
    });
  }

  private differ(a: number, b: number): boolean {
    return [0, 1, 2].some((axis) => this.positions[a * 3 + axis] !== this.positions[b * 3 + axis]);
  }
}
