import { checkKeys, checkNumber } from '../../base/checks.js';
import { invalid } from '../../base/errors.js';
import { parseColor } from '../../math/color.js';
import type { Vec3 } from '../../math/vectors.js';
import { Geometry, type GeometryOptions } from './geometry.js';
import { Shape, sinCosTurns } from './shape.js';

/** A box's size. */
export interface BoxOptions {
  readonly width?: number;
  readonly height?: number;
  readonly depth?: number;
  /** Six CSS colours, for the faces towards +X, -X, +Y, -Y, +Z and -Z. */
  readonly faceColors?: readonly string[];
}

/** A plane's size, and its number of columns and rows. */
export interface PlaneOptions {
  readonly width?: number;
  readonly height?: number;
  readonly columns?: number;
  readonly rows?: number;
}

/** A sphere's size, and its number of segments around the Y axis. */
export interface SphereOptions {
  readonly radius?: number;
  readonly segments?: number;
}

/** The size of a cylinder or a cone, and its number of segments around the Y axis. */
export interface CylinderOptions extends SphereOptions {
  readonly height?: number;
}

/** A torus's size: `radius` to the middle of the tube, and `tube` as the tube's own radius. */
export interface TorusOptions extends SphereOptions {
  readonly tube?: number;
}

/** A box centred on the origin, 1 unit across by default. Each face shows the whole texture. */
export function box(options: BoxOptions = {}): Geometry {
  const size = { width: 1, height: 1, depth: 1 };
  const key = applyOptions('box', options, size, ['width', 'height', 'depth', 'faceColors']);
  const { faceColors } = options;
  if (faceColors !== undefined && (!Array.isArray(faceColors) || faceColors.length !== 6)) {
    throw invalid("box's faceColors", 'six CSS colours', faceColors);
  }
  return cached(faceColors ? key + JSON.stringify(faceColors) : key, size, ({ width, height, depth }) => {
    const shape = new Shape();
    for (const [normal, right, up] of BOX_FACES) {
      shape.sheet(1, 1, (u, v) => {
        const position = [width, height, depth].map(
          (side, i) => side * (normal[i] / 2 + right[i] * (u - 0.5) + up[i] * (0.5 - v)),
        );
        return { position: position as Vec3, normal };
      });
    }
    const colors = faceColors?.map((color, i) => parseColor(`box's faceColors[${i}]`, color));
    return { ...shape, colors: colors?.flatMap((color) => [color, color, color, color].flat()) };
  });
}

/** A rectangle in the XY plane that faces +Z, 1 unit across by default. */
export function plane(options: PlaneOptions = {}): Geometry {
  const size = { width: 1, height: 1, columns: 1, rows: 1 };
  return cached(applyOptions('plane', options, size), size, ({ width, height, columns, rows }) =>
    new Shape().sheet(columns, rows, (u, v) => ({
      position: [(u - 0.5) * width, (0.5 - v) * height, 0],
      normal: [0, 0, 1],
    })),
  );
}

/** A UV sphere, 1 unit across by default. It takes an equirectangular map, whose centre faces +Z. */
export function sphere(options: SphereOptions = {}): Geometry {
  const size = { radius: 0.5, segments: 32 };
  return cached(applyOptions('sphere', options, size), size, ({ radius, segments }) =>
    new Shape().lathe(segments, Math.ceil(segments / 2), (v) => {
      const [out, up] = sinCosTurns(v / 2);
      return { position: [out * radius, up * radius], normal: [out, up] };
    }),
  );
}

/** A closed cylinder along the Y axis, 1 unit across and 1 high by default. */
export function cylinder(options: CylinderOptions = {}): Geometry {
  const size = { radius: 0.5, height: 1, segments: 32 };
  return cached(applyOptions('cylinder', options, size), size, ({ radius, height, segments }) =>
    new Shape()
      .lathe(segments, 1, (v) => ({ position: [radius, (0.5 - v) * height], normal: [1, 0] }))
      .cap(segments, radius, height / 2)
      .cap(segments, radius, -height / 2),
  );
}

/** A closed cone with its tip towards +Y, 1 unit across and 1 high by default. */
export function cone(options: CylinderOptions = {}): Geometry {
  const size = { radius: 0.5, height: 1, segments: 32 };
  return cached(applyOptions('cone', options, size), size, ({ radius, height, segments }) =>
    new Shape()
      // The tip has no single normal. A near-zero one lets each fragment interpolate its normal from the rim, with no facets.
      .lathe(segments, 1, (v) => ({
        position: [v * radius, (0.5 - v) * height],
        normal: v === 0 ? [0, 1e-4] : [height / Math.hypot(radius, height), radius / Math.hypot(radius, height)],
      }))
      .cap(segments, radius, -height / 2),
  );
}

/** A ring lying flat around the Y axis, 1 unit across by default. */
export function torus(options: TorusOptions = {}): Geometry {
  const size = { radius: 0.375, tube: 0.125, segments: 48 };
  return cached(applyOptions('torus', options, size), size, ({ radius, tube, segments }) =>
    new Shape().lathe(segments, Math.max(3, Math.ceil(segments / 2)), (v) => {
      const [out, up] = sinCosTurns(v - 0.25);
      return { position: [radius + out * tube, up * tube], normal: [out, up] };
    }),
  );
}

/** Each face's normal, and the directions of its texture's right and top. */
// biome-ignore format: a table
const BOX_FACES: readonly [Vec3, Vec3, Vec3][] = [
  [[1, 0, 0], [0, 0, -1], [0, 1, 0]],
  [[-1, 0, 0], [0, 0, 1], [0, 1, 0]],
  [[0, 1, 0], [1, 0, 0], [0, 0, -1]],
  [[0, -1, 0], [1, 0, 0], [0, 0, 1]],
  [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
  [[0, 0, -1], [-1, 0, 0], [0, 1, 0]],
];

const MIN_COUNTS: Readonly<Record<string, number>> = { segments: 3, columns: 1, rows: 1 };

/** Checks a primitive's numeric options and merges them into the defaults in `size`. Returns a cache key. */
function applyOptions<T extends Record<string, number>>(
  name: string,
  options: Partial<T>,
  size: T,
  known = Object.keys(size),
): string {
  checkKeys(name, options, known);
  let changes = '';
  for (const key in size) {
    const value = options[key];
    if (value === undefined || value === size[key]) continue;
    const range = key in MIN_COUNTS ? { min: MIN_COUNTS[key], max: 2048, integer: true } : { above: 0 };
    size[key] = checkNumber(`${name}'s ${key}`, value, range) as T[typeof key];
    changes += key + value;
  }
  return name + changes;
}

// Held weakly, so that a scene which asks for ever new sizes does not grow.
const cache = new Map<string, WeakRef<Geometry>>();
const finalizer = /* @__PURE__ */ new FinalizationRegistry<string>((key) => {
  if (!cache.get(key)?.deref()) cache.delete(key);
});

/** Equal arguments return the same geometry, so that primitives made in a loop still batch. */
function cached<T>(key: string, size: T, build: (size: T) => GeometryOptions): Geometry {
  let geometry = cache.get(key)?.deref();
  if (geometry) return geometry;
  geometry = new Geometry(build(size), true);
  cache.set(key, new WeakRef(geometry));
  finalizer.register(geometry, key);
  return geometry;
}
