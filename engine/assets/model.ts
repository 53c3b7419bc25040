import type { Entity } from '../ecs/schema/field.js';
import { type Bounds, boundsOf, cornerOf, type Vec3 } from '../math/vectors.js';
import type { World } from '../world/world.js';
import type { Clip } from './clip.js';
import type { Geometry } from './geometry/geometry.js';
import type { Texture } from './textures/texture.js';

/** A part's look, in the terms of the Material component. */
export interface PartMaterial {
  readonly color: string;
  readonly opacity: number;
  readonly texture: Texture | null;
  readonly shading: 'lit' | 'unlit' | 'pbr';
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

/** A mesh at rest: its positions, and the affine transform from those to the model's space. */
export interface PlacedMesh {
  readonly positions: Float32Array;
  readonly matrix: ArrayLike<number>;
}

/** What a model has whose file is more than a list of parts. */
export interface Hierarchy {
  /** How many entities a copy is. */
  readonly entities: number;
  readonly meshes: readonly PlacedMesh[];
  readonly clips: ReadonlyMap<string, Clip>;
  /** Spawns a copy under an entity, and returns all of its entities, in the order that its clips count them in. */
  instantiate(world: World, root: Entity): Entity[];
}

/** Past this many vertices in all, a model is measured by the corners of its meshes' boxes. Copies of one mesh can add up to any number. */
const MOST_MEASURED = 2 ** 24;

/** A loaded model. Place it with `Model({ source })`, as many times as you like. */
export class ModelSource {
  /** One for each placed mesh. */
  readonly parts: readonly ModelPart[];
  readonly triangles: number;
  /** At rest, in the file's own units. */
  readonly bounds: Bounds;
  /** Its animations. An Animator beside its Model plays one by name. */
  readonly clips: ReadonlyMap<string, Clip>;
  /** How many entities each copy makes. */
  readonly entities: number;
  /** What was missing or odd in the file. A world reports these when the model is first placed in it. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly hierarchy: Hierarchy | undefined;

  /** @internal */
  constructor(parts: readonly ModelPart[], warnings: readonly string[], hierarchy?: Hierarchy) {
    this.parts = parts;
    this.warnings = warnings;
    this.hierarchy = hierarchy;
    this.clips = hierarchy?.clips ?? new Map();
    this.entities = hierarchy?.entities ?? parts.length;
    this.triangles = parts.reduce((sum, { geometry }) => sum + geometry.triangles, 0);
    const [min, max] = [Infinity, -Infinity].map((far): Vec3 => [far, far, far]);
    this.eachVertex((vertex) => {
      for (let i = 0; i < 3; i++) {
        min[i] = Math.min(min[i], vertex[i]);
        max[i] = Math.max(max[i], vertex[i]);
      }
    });
    this.bounds = min[0] === Infinity ? boundsOf([]) : { min, max };
  }

  /** @internal */
  get assetKind(): 'model' {
    return 'model';
  }

  /** @internal Whether a file that it names could not be loaded. */
  get incomplete(): boolean {
    return this.warnings.some(isMissingFile);
  }

  /** @internal Above 0 once one of its geometries has been edited. */
  get version(): number {
    return this.parts.reduce((sum, { geometry }) => sum + geometry.version, 0);
  }

  /** @internal Calls back with each vertex at rest, in one array that is used again. */
  eachVertex(visit: (vertex: Readonly<Vec3>) => void): void {
    const meshes =
      this.hierarchy?.meshes ??
      this.parts.map(({ geometry, position: [x, y, z] }) => ({
        positions: geometry.positions,
        matrix: [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z],
      }));
    const exact = meshes.reduce((sum, { positions }) => sum + positions.length / 3, 0) <= MOST_MEASURED;
    const vertex: Vec3 = [0.5, 0.5, 0.5];
    for (const [index, { positions, matrix: m }] of meshes.entries()) {
      const p = exact
        ? positions
        : Array.from({ length: 8 }, (_, i) => cornerOf(this.parts[index].geometry.bounds, i)).flat();
      for (let at = 0; at < p.length; at += 3) {
        for (let i = 0; i < 3; i++)
          vertex[i] = m[i * 4] * p[at] + m[i * 4 + 1] * p[at + 1] + m[i * 4 + 2] * p[at + 2] + m[i * 4 + 3];
        visit(vertex);
      }
    }
  }
}

/** Whether a model's warning is of a file that could not be loaded. */
export function isMissingFile(warning: string): boolean {
  return /\bCannot (load|decode) /.test(warning);
}

/** Whether a value is a loaded model. It tests a member, since `instanceof` would put the class in every bundle. */
export function isModelSource(value: unknown): value is ModelSource {
  return (value as Partial<ModelSource> | null | undefined)?.assetKind === 'model';
}
