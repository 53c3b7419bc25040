import { vec3 } from 'gl-matrix';
import { OnScreen } from '../../../components/graphics/on-screen.js';
import { Transform } from '../../../components/transform.js';
import type { ComponentType, Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE, applyParent, invert, setIdentity, transform } from '../../../engine/math/affine.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import type { Segment } from '../../spatial/static-tree.js';
import { Space, type WorldSpace } from '../../transform/world-space.js';

// The components that position an entity. With PLAIN alone, only its Transform does.
const PLAIN = 1;
const ON_SCREEN = 2;

/** Radii are scaled by this, which outweighs all rounding in the exact tests. */
const RADIUS_MARGIN = 1.001;

/** A squared distance is taken this much smaller, since nearly all of it cancels for a far sphere. */
const DISTANCE_MARGIN = 1 - 1e-12;

/** Floats in a line: a point, and a unit direction. */
const LINE = 6;

/** A space that is flatter than this, by its volume over the cube of its longest axis, is not inverted. */
const MIN_DETERMINANT = 1e-6;

/**
 * Tests a ray against bounding spheres, straight from the stores, so that it sees every raw write. An entity's sphere
 * is centred on its origin and contains all that it draws, so it does not depend on its rotation. Its radius is in
 * local units.
 *
 * A child is tested in its parent's space, which is computed lazily, once for each parent and ray.
 */
export class SphereTest {
  /** After `intersects` returns true: a distance along the ray before which that entity cannot be hit. */
  entry = 0;
  private readonly world: World;
  private readonly space: WorldSpace;
  private readonly transforms: Store<typeof Transform.schema>;
  private readonly transformFlags: Uint8Array;
  private segment: Segment = { origin: [0, 0, 0], direction: [0, 0, 1], limit: 0 };
  private rays = 0;
  /**
   * By parent: a lower bound on the ray's distance from its origin, in local units; and the ray that this is valid for.
   */
  private readonly clearances: Float64Array;
  private readonly clearedFor: Float64Array;
  /**
   * By parent, with 0 for the world: its matrix, that matrix's maximum scale, the ray in its space, and which ray that
   * is.
   */
  private readonly matrices: Float64Array;
  private readonly maxScales: Float64Array;
  private readonly lines: Float64Array;
  private readonly resolvedFor: Float64Array;
  private readonly matrix = new Float64Array(AFFINE);
  private readonly inverse = new Float64Array(AFFINE);
  private readonly vector: Vec3 = [0, 0, 0];
  private readonly chain: Entity[] = [];

  constructor(world: World) {
    const slots = world.capacity + 1;
    const transformFlags = new Uint8Array(slots);
    this.world = world;
    this.space = world.resource(Space);
    this.transforms = world.store(Transform);
    this.transformFlags = transformFlags;
    this.matrices = new Float64Array(slots * AFFINE);
    this.maxScales = new Float64Array(slots);
    this.clearances = new Float64Array(slots);
    this.clearedFor = new Float64Array(slots);
    this.lines = new Float64Array(slots * LINE);
    this.resolvedFor = new Float64Array(slots);
    setIdentity(this.matrices, 0);
    this.maxScales[0] = 1;
    const track = (component: ComponentType, bit: number): void => {
      const update = (entity: Entity, has: boolean): void => {
        transformFlags[entity] = has ? transformFlags[entity] | bit : transformFlags[entity] & ~bit;
      };
      for (const entity of world.query(component)) update(entity, true);
      world.observe(component, {
        values: false,
        add: (entity) => update(entity, world.has(entity, component)),
        remove: (entity) => update(entity, false),
      });
    };
    track(Transform, PLAIN);
    track(OnScreen, ON_SCREEN);
  }

  /** Starts on a ray, whose direction has unit length. The world must not change until its last test. */
  aim(segment: Segment): void {
    this.segment = segment;
    this.lines.set(segment.origin);
    this.lines.set(segment.direction, 3);
    this.clearedFor[0] = this.resolvedFor[0] = ++this.rays;
  }

  /** The first index from `from` on whose entity `intersects` the ray, or else the length of the list. */
  next(entities: readonly Entity[], from: number, radii: Float32Array): number {
    const { transformFlags, lines, clearances, clearedFor, rays } = this;
    const { position, scale, parent } = this.transforms;
    // The ray in the space of one parent, which neighbours in the list mostly share.
    let space = 0;
    let originX = lines[0];
    let originY = lines[1];
    let originZ = lines[2];
    let directionX = lines[3];
    let directionY = lines[4];
    let directionZ = lines[5];
    for (let i = from; i < entities.length; i++) {
      const entity = entities[i];
      if (transformFlags[entity] === PLAIN) {
        // Nearly all end here, by a looser sphere that takes no square root and no comparison of scales.
        const v = entity * 3;
        const localRadius = radii[entity] * RADIUS_MARGIN;
        const radius2 =
          localRadius * localRadius * (scale[v] * scale[v] + scale[v + 1] * scale[v + 1] + scale[v + 2] * scale[v + 2]);
        let x = position[v];
        let y = position[v + 1];
        let z = position[v + 2];
        const parentId = parent[entity];
        if (parentId !== space) {
          if (clearedFor[parentId] !== rays) this.findClearance(parentId);
          // The square of a sum is at most twice the sum of the squares.
          if (2 * (x * x + y * y + z * z + radius2) < clearances[parentId] * clearances[parentId]) continue;
          if (!this.resolve(parentId)) return this.foundAnywhere(i);
          space = parentId;
          originX = lines[parentId * LINE];
          originY = lines[parentId * LINE + 1];
          originZ = lines[parentId * LINE + 2];
          directionX = lines[parentId * LINE + 3];
          directionY = lines[parentId * LINE + 4];
          directionZ = lines[parentId * LINE + 5];
        }
        x -= originX;
        y -= originY;
        z -= originZ;
        const along = x * directionX + y * directionY + z * directionZ;
        if ((x * x + y * y + z * z) * DISTANCE_MARGIN - along * along > radius2) continue;
      }
      if (this.intersects(entity, radii)) return i;
    }
    return entities.length;
  }

  /**
   * Whether the ray may hit an entity's sphere. It is true if the hierarchy is broken, for the exact test to report.
   */
  intersects(entity: Entity, radii: Float32Array): boolean {
    const { matrices: m, lines } = this;
    const { position, parent } = this.transforms;
    const parentId = parent[entity];
    const localRadius = radii[entity] * RADIUS_MARGIN;
    this.entry = 0;
    if (this.clearedFor[entity] !== this.rays) this.findClearance(entity);
    if (localRadius < this.clearances[entity]) return false;
    if (!this.resolve(parentId)) return true;
    const radius = localRadius * this.maxScaleOf(entity) * this.maxScales[parentId];
    let squared = 0;
    let along = 0;
    for (let axis = 0, row = parentId * AFFINE, v = entity * 3; axis < 3; axis++, row += 4) {
      const part =
        m[row] * position[v] + m[row + 1] * position[v + 1] + m[row + 2] * position[v + 2] + m[row + 3] - lines[axis];
      squared += part * part;
      along += part * lines[3 + axis];
    }
    if (along > radius) this.entry = along - radius;
    return !(
      squared * DISTANCE_MARGIN - along * along > radius * radius ||
      along < -radius ||
      this.entry > this.segment.limit
    );
  }

  /** The maximum scale of an entity's local transform; Infinity if its Transform alone does not position it. */
  maxScaleOf(entity: Entity): number {
    const { scale } = this.transforms;
    if (this.transformFlags[entity] !== PLAIN) return Infinity;
    return Math.max(Math.abs(scale[entity * 3]), Math.abs(scale[entity * 3 + 1]), Math.abs(scale[entity * 3 + 2]));
  }

  /** How far an entity is from its parent's origin. */
  offsetOf(entity: Entity): number {
    const { position } = this.transforms;
    const v = entity * 3;
    return Math.sqrt(position[v] * position[v] + position[v + 1] * position[v + 1] + position[v + 2] * position[v + 2]);
  }

  private foundAnywhere(index: number): number {
    this.entry = 0;
    return index;
  }

  /** Lists an entity and its ancestors in `chain`, up to one that is `done` for this ray. Returns how many, or -1 for a cycle. */
  private collectAncestors(entity: Entity, done: Float64Array): number {
    const { chain, rays } = this;
    const { parent } = this.transforms;
    let depth = 0;
    for (let at = entity; done[at] !== rays; at = parent[at]) {
      if (depth === done.length) return -1;
      chain[depth++] = at;
    }
    return depth;
  }

  /** Works out the clearances of an entity and its ancestors, whatever their rotations are. */
  private findClearance(entity: Entity): void {
    if (this.clearedFor[this.transforms.parent[entity]] === this.rays) {
      this.inheritClearance(entity);
      return;
    }
    this.clearances[entity] = 0;
    for (let depth = this.collectAncestors(entity, this.clearedFor) - 1; depth >= 0; depth--)
      this.inheritClearance(this.chain[depth]);
  }

  private inheritClearance(entity: Entity): void {
    const { clearances, lines, rays } = this;
    const { position, parent } = this.transforms;
    const parentId = parent[entity];
    let clearance = 0;
    if (this.resolvedFor[parentId] === rays) {
      const line = parentId * LINE;
      const x = position[entity * 3] - lines[line];
      const y = position[entity * 3 + 1] - lines[line + 1];
      const z = position[entity * 3 + 2] - lines[line + 2];
      const along = x * lines[line + 3] + y * lines[line + 4] + z * lines[line + 5];
      clearance = Math.sqrt((x * x + y * y + z * z) * DISTANCE_MARGIN - along * along);
    } else clearance = clearances[parentId] - this.offsetOf(entity) * RADIUS_MARGIN;
    clearances[entity] =
      clearance > 0 && this.transformFlags[entity] === PLAIN ? clearance / this.maxScaleOf(entity) : 0;
    this.clearedFor[entity] = rays;
  }

  /** Works out the spaces of an entity and its ancestors, and returns false if one of them is dead or they form a cycle. */
  private resolve(entity: Entity): boolean {
    const { matrices, maxScales, chain, matrix, inverse, vector, segment, lines } = this;
    const { parent, scale } = this.transforms;
    const count = this.collectAncestors(entity, this.resolvedFor);
    for (let depth = count - 1; depth >= 0; depth--) {
      const at = chain[depth];
      if (!this.world.alive(at)) return false;
      this.space.local(at, matrix);
      applyParent(matrix, 0, matrices, parent[at] * AFFINE);
      matrices.set(matrix, at * AFFINE);
      const largest = Math.max(Math.abs(scale[at * 3]), Math.abs(scale[at * 3 + 1]), Math.abs(scale[at * 3 + 2]));
      maxScales[at] = maxScales[parent[at]] * (this.transformFlags[at] & PLAIN ? largest : Math.max(1, largest));
      // A line of NaNs rejects nothing.
      if (!(Math.abs(invert(inverse, matrix)) > MIN_DETERMINANT * maxScales[at] ** 3)) inverse.fill(Number.NaN);
      lines.set(transform(vector, inverse, segment.origin, 1), at * LINE);
      vec3.normalize(vector, transform(vector, inverse, segment.direction, 0));
      lines.set(vector, at * LINE + 3);
      this.resolvedFor[at] = this.rays;
    }
    return count >= 0;
  }
}
