import { OnScreen } from '../../components/graphics/on-screen.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { AFFINE, applyParent, compose, setIdentity } from '../../engine/math/affine.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { type Hierarchy, SceneGraph } from './hierarchy.js';
import { createLocalTransforms, History, type LocalTransforms } from './history.js';
import { createInterpolator, type Interpolator } from './interpolation.js';
import { MovingOrder } from './moving.js';
import { syncRawWrites } from './raw-writes.js';
import { anchorOnScreen } from './screen.js';
import type { PoseShifts } from './shifts.js';

/** Every entity's world matrix, interpolated to the frame's time. Only those that have moved are recomputed. */
export class PoseTable {
  /** Affine transforms by entity; the identity for one with no Transform. */
  readonly matrices: Float32Array;
  /** The same memory, for copying two floats at a time. */
  readonly matrixDoubles: Float64Array;
  /** For each entity, 1 if its matrix has a negative determinant, which reverses its winding order. */
  readonly mirrored: Uint8Array;
  /**
   * Counts updates. For each moving entity: the last in which its matrix was written. The hierarchy reports changes to
   * the others.
   */
  version = 0;
  readonly movedIn: Float64Array;
  readonly hierarchy: Hierarchy;
  readonly history: History;
  /** Set by the first plugin that draws entities away from their Transforms. */
  declare shifts?: PoseShifts;
  private readonly world: World;
  private readonly order: MovingOrder;
  /** The local transform that each moving entity's matrix was made from. An X of NaN says that it must be made again. */
  private readonly shown: LocalTransforms;
  private readonly interpolate: Interpolator;
  private initialised = 0;

  constructor(world: World) {
    const slots = world.capacity + 1;
    this.world = world;
    this.matrices = new Float32Array(slots * AFFINE);
    this.matrixDoubles = new Float64Array(this.matrices.buffer);
    this.mirrored = new Uint8Array(slots);
    this.movedIn = new Float64Array(slots);
    this.hierarchy = world.resource(SceneGraph);
    this.history = new History(world);
    this.order = new MovingOrder(world);
    this.shown = createLocalTransforms(world);
    this.interpolate = createInterpolator(this, this.order.entities, this.shown);
    this.hierarchy.watch((entity) => this.invalidate(entity));
  }

  /** Brings the matrices to `blend` of the way through the last step. */
  update(blend: number): void {
    const { hierarchy, matrices, order, world } = this;
    this.initialise();
    syncRawWrites(world, hierarchy, order);
    this.version++;
    const onScreen = world.query(OnScreen);
    for (const entity of onScreen) this.invalidate(entity);
    this.interpolate(blend, this.version, 0, order.roots);
    for (const entity of onScreen) {
      if (!hierarchy.hasTransform(entity)) setIdentity(matrices, entity * AFFINE);
      anchorOnScreen(world, entity, matrices, entity * AFFINE);
    }
    this.interpolate(blend, this.version, order.roots, order.count);
    this.shifts?.update();
  }

  private initialise(): void {
    for (const { extent } = this.world; this.initialised < extent; this.initialised++)
      setIdentity(this.matrices, this.initialised * AFFINE);
  }

  /** What moves gets its matrix in the next update, and anything else gets it now. */
  invalidate(entity: Entity): void {
    const { hierarchy, matrices } = this;
    if (hierarchy.moving.has(entity)) {
      this.shown.position[entity * 3] = Number.NaN;
      return;
    }
    this.initialise();
    const { position, rotation, scale } = this.history.live;
    const hasTransform = hierarchy.hasTransform(entity);
    if (hasTransform) compose(matrices, entity * AFFINE, position, rotation, scale, entity);
    else setIdentity(matrices, entity * AFFINE);
    this.mirrored[entity] = Number(
      hasTransform && scale[entity * 3] * scale[entity * 3 + 1] * scale[entity * 3 + 2] < 0,
    );
    for (let at = entity * AFFINE; at < (entity + 1) * AFFINE; at++)
      if (Number.isNaN(matrices[at])) matrices[entity * AFFINE + 3] = Number.NaN;
    const parent = hierarchy.parents[entity];
    if (parent === 0) return;
    applyParent(matrices, entity * AFFINE, matrices, parent * AFFINE);
    this.mirrored[entity] ^= this.mirrored[parent];
  }
}

/** A world's interpolated world matrices. */
export const Poses: Resource<PoseTable> = defineResource('Poses', (world) => new PoseTable(world));
