import type { Entity } from '../ecs/schema/field.js';
import { type Bounds, boundsOf, cornerOf, type Vec3 } from '../math/vectors.js';
import type { World } from '../world/world.js';
import type { Clip } from './clip.js';
import type { Geometry } from './geometry/geometry.js';
import type { Texture } from './textures/texture.js';

/** A part's material, as fields of the Material component. */
export interface PartMaterial {
  readonly color: string;
  readonly opacity: number;
  readonly texture: Texture | null;
  readonly shading: 'lit' | 'unlit' | 'pbr';
  readonly side: 'front' | 'back' | 'both';
  readonly pointSize: number;
}

/**
 * The default for a part with no material. It is double-sided: OBJ and STL cannot say, and hold open surfaces and mixed
 * windings.
 */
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

/** A mesh in its rest pose: its positions, and the affine transform from those to model space. */
export interface PlacedMesh {
  readonly positions: Float32Array;
  readonly matrix: ArrayLike<number>;
}

/** The node hierarchy of a model whose file is more than a list of parts. */
export interface Hierarchy {
  /** The number of entities in one instance. */
  readonly entities: number;
  readonly meshes: readonly PlacedMesh[];
  readonly clips: ReadonlyMap<string, Clip>;
  /** Spawns an instance under an entity, and returns all of its entities, in the order that its clips index them. */
  instantiate(world: World, root: Entity): Entity[];
}

/**
 * Above this many vertices, a model's bounds come from the corners of its meshes' boxes. Instances of one mesh can add up
 * to any number.
 */
const MAX_MEASURED_VERTICES = 2 ** 24;

/** A loaded model. Instantiate it with `Model({ source })`, as many times as you like. */
export class ModelSource {
  /** One for each placed mesh. */
  readonly parts: readonly ModelPart[];
  readonly triangles: number;
  /** The bounding box of the rest pose, in the file's units. */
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

  /** @internal Calls back with each vertex of the rest pose, in one reused array. */
  eachVertex(visit: (vertex: Readonly<Vec3>) => void): void {
    const meshes =
      this.hierarchy?.meshes ??
      this.parts.map(({ geometry, position: [x, y, z] }) => ({
        positions: geometry.positions,
        matrix: [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z],
      }));
    const exact = meshes.reduce((sum, { positions }) => sum + positions.length / 3, 0) <= MAX_MEASURED_VERTICES;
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
