import { OnScreen } from '../../components/on-screen.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type Resource, type World } from '../../engine/ecs/world.js';
import { AFFINE, applyParent, compose, setIdentity } from '../../engine/math/affine.js';
import { Hierarchy } from './hierarchy.js';
import { History } from './history.js';
import { anchorOnScreen } from './screen.js';

/** Where every entity is in the picture: its world matrix, interpolated to the frame's time. */
export class PoseTable {
  /** Affine transforms by entity; the identity for one with no Transform. */
  readonly matrices: Float32Array;
  /** For each entity, 1 if its matrix has a negative determinant, which turns its triangles inside out. */
  readonly mirrored: Uint8Array;
  readonly hierarchy: Hierarchy;
  readonly history: History;
  private readonly world: World;
  private initialised = 0;

  constructor(world: World) {
    this.world = world;
    this.matrices = new Float32Array((world.capacity + 1) * AFFINE);
    this.mirrored = new Uint8Array(world.capacity + 1);
    this.history = new History(world);
    // Under a new parent, the old place is in another space.
    this.hierarchy = new Hierarchy(world, (entity) => this.history.jump(entity));
  }

  update(blend: number): void {
    const { hierarchy, matrices, world } = this;
    for (const { extent } = world; this.initialised < extent; this.initialised++)
      setIdentity(matrices, this.initialised * AFFINE);
    hierarchy.refresh();
    const { position, rotation, scale } = world.store(Transform);
    for (const entity of hierarchy.edited) {
      const placed = hierarchy.placed(entity);
      if (placed) compose(matrices, entity * AFFINE, position, rotation, scale, entity);
      else setIdentity(matrices, entity * AFFINE);
      this.mirrored[entity] = Number(placed && scale[entity * 3] * scale[entity * 3 + 1] * scale[entity * 3 + 2] < 0);
      if (hierarchy.parents[entity] !== 0) this.inherit(entity);
    }
    this.history.interpolate(blend, hierarchy.moving, hierarchy.movingCount, matrices, this.mirrored);
    for (const entity of world.query(OnScreen)) {
      if (!hierarchy.placed(entity)) setIdentity(matrices, entity * AFFINE);
      anchorOnScreen(world, entity, matrices, entity * AFFINE);
    }
    for (let i = 0; i < hierarchy.movingChildCount; i++) this.inherit(hierarchy.movingChildren[i]);
  }

  private inherit(entity: Entity): void {
    const parent = this.hierarchy.parents[entity];
    applyParent(this.matrices, entity * AFFINE, this.matrices, parent * AFFINE);
    this.mirrored[entity] ^= this.mirrored[parent];
  }
}

/** A world's poses. */
export const Poses: Resource<PoseTable> = defineResource('Poses', (world) => new PoseTable(world));
