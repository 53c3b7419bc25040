import { SOLID_ALPHA } from '../../../engine/assets/images/pixels.js';
import type { Texture } from '../../../engine/assets/textures/texture.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import { isOverlap, separation } from './separation.js';
import { Shape } from './shape.js';

/** A texture's solid texels, made from its CPU copy. */
interface Mask {
  readonly version: number;
  /** For each row from the bottom, the start and end of each run. */
  readonly rows: readonly (readonly number[])[];
  /** The left, right, bottom and top of the solid texels, as fractions of the texture. */
  readonly trim: readonly [number, number, number, number];
}

const masks = new WeakMap<Texture, Mask>();

function maskOf(texture: Texture): Mask {
  const cached = masks.get(texture);
  if (cached?.version === texture.version) return cached;
  const { width, height, data, version } = texture;
  const trim: [number, number, number, number] = [1, 0, 1, 0];
  const rows = Array.from({ length: height }, (_, row) => {
    const edges: number[] = [];
    for (let x = 0, at = (height - 1 - row) * width * 4 + 3; x <= width; x++, at += 4) {
      if ((x < width && data[at] >= SOLID_ALPHA) !== (edges.length % 2 === 1)) edges.push(x);
    }
    if (edges.length === 0) return edges;
    trim[0] = Math.min(trim[0], edges[0] / width);
    trim[1] = Math.max(trim[1], edges[edges.length - 1] / width);
    trim[2] = Math.min(trim[2], row / height);
    trim[3] = (row + 1) / height;
    return edges;
  });
  masks.set(texture, { version, rows, trim });
  return { version, rows, trim };
}

/** Writes the box around a pixel mask's solid texels to `out`. Any other shape is returned as it is. */
export function trimmedBox(shape: Shape, out: Shape): Shape {
  return shape.maskTexture ? out.setToSubRect(shape, ...maskOf(shape.maskTexture).trim) : shape;
}

/**
 * Calls `visit` with the convex parts of a shape that may overlap `near`, until it returns true, and returns whether it
 * did. A pixel mask's parts are its runs of solid texels, each written to `part` in turn.
 */
export function someConvexPart(shape: Shape, near: Shape, part: Shape, visit: (part: Shape) => boolean): boolean {
  if (!shape.maskTexture) return visit(shape);
  const { width, height } = shape.maskTexture;
  const { axes, half, centre } = shape;
  const [[left, right], [bottom, top]] = [width, height].map((texels, i) => {
    const along = (near.centre[0] - centre[0]) * axes[i * 3] + (near.centre[1] - centre[1]) * axes[i * 3 + 1];
    const extent = near.extentAlong(axes[i * 3], axes[i * 3 + 1], 0);
    return [along - extent, along + extent].map((end) => (texels * (end / half[i] + 1)) / 2);
  });
  const { rows } = maskOf(shape.maskTexture);
  for (let row = Math.max(0, Math.floor(bottom)); row < Math.min(height, top); row++) {
    const edges = rows[row];
    for (let i = 0; i < edges.length && edges[i] < right; i += 2) {
      if (
        edges[i + 1] > left &&
        visit(part.setToSubRect(shape, edges[i] / width, edges[i + 1] / width, row / height, (row + 1) / height))
      )
        return true;
    }
  }
  return false;
}

const [first, second] = [new Shape(), new Shape()];
const ignored: Vec3 = [0, 0, 0];

/**
 * The penetration depth of two shapes; 0 if they do not overlap. `normal` gets the direction from `a` to `b`. For pixel
 * masks the test is exact to the texel, but the depth and normal are those of their trimmed boxes.
 */
export function overlapDepth(a: Shape, b: Shape, normal: Vec3): number {
  if (a.isEmpty || b.isEmpty) return 0;
  const gap = separation(trimmedBox(a, first), trimmedBox(b, second), normal);
  if (!isOverlap(gap, a, b)) return 0;
  if (!a.maskTexture && !b.maskTexture) return -gap;
  const intersects = (one: Shape, other: Shape): boolean => isOverlap(separation(one, other, ignored), a, b);
  return someConvexPart(a, b, first, (one) => someConvexPart(b, one, second, (other) => intersects(one, other)))
    ? -gap
    : 0;
}

const grown = new Shape();

/** As `separation`, to the nearest convex part of `shape`. A gap of more than `margin` may come out as Infinity. */
export function nearestGap(shape: Shape, other: Shape, margin: number, normal: Vec3): number {
  if (shape.isEmpty) return Infinity;
  for (let i = 0; i < 3; i++) {
    grown.centre[i] = other.centre[i];
    grown.half[i] = other.extentAlong(Number(i === 0), Number(i === 1), Number(i === 2)) + margin;
  }
  let least = Infinity;
  someConvexPart(shape, grown, first, (part) => {
    const gap = separation(part, other, ignored);
    for (let i = 0; i < 3 && gap < least; i++) normal[i] = ignored[i];
    least = Math.min(least, gap);
    return false;
  });
  return least;
}
