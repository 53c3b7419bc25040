import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type Resource, type World } from '../../engine/ecs/world.js';
import { AFFINE, applyParent, compose, setIdentity } from '../../engine/math/affine.js';
import { Hierarchy } from './hierarchy.js';
import { History, type Locals } from './history.js';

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
    this.hierarchy = new Hierarchy(world);
    this.history = new History(world);
  }

  update(blend: number): void {
    const { hierarchy, matrices, world } = this;
    for (const { extent } = world; this.initialised < extent; this.initialised++)
      setIdentity(matrices, this.initialised * AFFINE);
    hierarchy.refresh();
    const live = world.store(Transform);
    for (const entity of hierarchy.edited) {
      if (hierarchy.placed(entity)) this.place(entity, live);
      else {
        setIdentity(matrices, entity * AFFINE);
        this.mirrored[entity] = 0;
      }
    }
    const { moving, movingCount } = hierarchy;
    const locals = this.history.at(blend, moving, movingCount);
    for (let i = 0; i < movingCount; i++) this.place(moving[i], locals);
  }

  private place(entity: Entity, { position, rotation, scale }: Locals): void {
    const { matrices, mirrored } = this;
    const parent = this.hierarchy.parents[entity];
    compose(matrices, entity * AFFINE, position, rotation, scale, entity);
    if (parent !== 0) applyParent(matrices, entity * AFFINE, matrices, parent * AFFINE);
    mirrored[entity] =
      mirrored[parent] ^ (scale[entity * 3] * scale[entity * 3 + 1] * scale[entity * 3 + 2] < 0 ? 1 : 0);
  }
}

/** A world's poses. */
export const Poses: Resource<PoseTable> = defineResource('Poses', (world) => new PoseTable(world));
