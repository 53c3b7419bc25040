import type { Geometry } from '../geometry/geometry.js';
import { type Bounds, boundsOf, type Vec3 } from '../math/vectors.js';
import type { Texture } from './texture.js';

/** A part's look, in the terms of the Material component. */
export interface PartMaterial {
  readonly color: string;
  readonly opacity: number;
  readonly texture: Texture | null;
  readonly shading: 'lit' | 'unlit';
  readonly side: 'front' | 'back' | 'both';
  readonly pointSize: number;
}

/** The look of a part whose file gives it none. OBJ and STL have no word for sidedness, and hold open sheets and mixed windings. */
export const PLAIN_MATERIAL: PartMaterial = {
  color: '#cccccc',
  opacity: 1,
  texture: null,
  shading: 'lit',
  side: 'both',
  pointSize: 4,
};

/** One geometry with one material. */
export interface ModelPart {
  /** The name of its object or group in the file. */
  readonly name: string;
  /** Where the geometry's origin is in the model. */
  readonly position: Readonly<Vec3>;
  readonly geometry: Geometry;
  readonly material: PartMaterial;
}

/** A loaded model. Place it with `Model({ source })`, as many times as you like. */
export class ModelSource {
  readonly parts: readonly ModelPart[];
  readonly triangles: number;
  /** In the file's own units. */
  readonly bounds: Bounds;
  /** What was missing or odd in the file. A world reports these when the model is first placed in it. */
  readonly warnings: readonly string[];

  constructor(parts: readonly ModelPart[], warnings: readonly string[]) {
    this.parts = parts;
    this.warnings = warnings;
    this.triangles = parts.reduce((sum, { geometry }) => sum + geometry.triangles, 0);
    this.bounds = boundsOf(
      parts.flatMap(({ position, geometry: { bounds } }) =>
        [...bounds.min, ...bounds.max].map((value, i) => value + position[i % 3]),
      ),
    );
  }
}

/** Whether a value is a loaded model. */
export function isModelSource(value: unknown): value is ModelSource {
  return value instanceof ModelSource;
}
