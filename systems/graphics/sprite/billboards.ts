import { Billboard } from '../../../components/drawing/billboard.js';
import { Transform } from '../../../components/transform.js';
import { GrowableArray } from '../../../engine/collections/growable.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE } from '../../../engine/math/affine.js';
import type { Facing } from '../../../engine/math/facing.js';
import { defineResource, type Resource, type World } from '../../../engine/world/world.js';
import { Inheritance } from '../../drawables/inheritance.js';
import { Poses } from '../../transform/poses.js';

/** Which entities turn with a Billboard, and their matrices in the frame being drawn. */
export class BillboardTable {
  readonly inheritance: Inheritance;
  private readonly matrices: Float32Array;
  private readonly scales: Float32Array;
  private readonly upright: Uint8Array;
  /** The entities that `stage` was given, and their other matrices: the turned ones, or while those are applied, their own. */
  private readonly staged = new GrowableArray(Uint32Array);
  private readonly others = new GrowableArray(Float32Array);
  private isApplied = false;

  constructor(world: World) {
    this.inheritance = new Inheritance(world, Billboard);
    this.matrices = world.resource(Poses).matrices;
    this.scales = world.store(Transform).scale;
    this.upright = world.store(Billboard).upright;
  }

  /** The pose of an entity that turns with a Billboard. The result is overwritten by the next call. */
  turn(entity: Entity, facing: Facing): Float64Array {
    this.restore();
    const root = this.inheritance.owners[entity];
    return facing.turn(this.matrices, root * AFFINE, entity * AFFINE, this.scales, root * 3, this.upright[root] !== 0);
  }

  /** Keeps a turned pose for `apply`. A quad group needs that, since it lays itself out from the pose table. */
  stage(entity: Entity, matrix: Float64Array): void {
    this.staged.push(entity);
    for (let i = 0; i < AFFINE; i++) this.others.push(matrix[i]);
  }

  /** Puts the staged poses into the pose table, until `restore` or the next `turn`. */
  apply(): void {
    this.swap();
    this.isApplied = true;
  }

  restore(): void {
    if (!this.isApplied) return;
    this.swap();
    this.staged.length = this.others.length = 0;
    this.isApplied = false;
  }

  private swap(): void {
    const { staged, matrices } = this;
    const { data } = this.others;
    for (let i = 0; i < staged.length; i++) {
      for (let k = 0, at = staged.data[i] * AFFINE; k < AFFINE; k++, at++) {
        const value = matrices[at];
        matrices[at] = data[i * AFFINE + k];
        data[i * AFFINE + k] = value;
      }
    }
  }
}

/** A world's billboards. */
export const Billboards: Resource<BillboardTable> = defineResource('Billboards', (world) => new BillboardTable(world));
