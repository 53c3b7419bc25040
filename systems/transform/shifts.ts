import type { ComponentType } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { AFFINE } from '../../engine/math/affine.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { type Hierarchy, SHIFTED } from './hierarchy.js';

/** What shifts read and write. `PoseTable` says what each is. */
interface Poses {
  readonly matrices: Float32Array;
  readonly movedIn: Float64Array;
  readonly version: number;
  readonly hierarchy: Hierarchy;
  invalidate(entity: Entity): void;
}

const NO_SHIFT: Readonly<Vec3> = [0, 0, 0];

/** Draws entities and their descendants away from where their Transforms put them. A shift lasts until the poses' next update. */
export class PoseShifts {
  /** Each shifted entity's own shift, in world space. It has those of its ancestors too. */
  readonly own = new Map<Entity, Readonly<Vec3>>();
  private readonly world: World;
  private readonly poses: Poses;
  private readonly onUpdate: () => void;
  /** Counts updates. By entity: the last in which it was shifted, its position before that, and the sum of its shifts. */
  private frame = 1;
  private readonly shiftedIn: Float64Array;
  private readonly resting: Float32Array;
  private readonly totals: Float64Array;
  /** By entity: how many components it has that may shift it. */
  private readonly causes: Uint8Array;

  /** `onUpdate` sets the shifts, each time that the poses have been updated. */
  constructor(world: World, poses: Poses, onUpdate: () => void) {
    const { capacity } = world;
    this.world = world;
    this.causes = new Uint8Array(capacity + 1);
    this.poses = poses;
    this.onUpdate = onUpdate;
    this.shiftedIn = new Float64Array(capacity + 1);
    this.resting = new Float32Array((capacity + 1) * 3);
    this.totals = new Float64Array((capacity + 1) * 3);
  }

  /** Makes the entities that have a component, and their descendants, count as moving even if they are Static. */
  allow(component: ComponentType): void {
    const { hierarchy } = this.poses;
    const count = (entity: Entity, by: number): void => {
      this.causes[entity] += by;
      hierarchy.own[entity] = (hierarchy.own[entity] & ~SHIFTED) | (this.causes[entity] > 0 ? SHIFTED : 0);
      hierarchy.mark(entity);
    };
    this.world.observe(component, {
      values: false,
      add: (entity) => count(entity, 1),
      remove: (entity) => count(entity, -1),
    });
  }

  update(): void {
    this.frame++;
    this.own.clear();
    this.onUpdate();
  }

  /** Replaces an entity's own shift, and returns whether that moved it. It must have a Transform, and a component that `allow` was given. */
  set(root: Entity, shift: Readonly<Vec3>): boolean {
    const { poses, shiftedIn, resting, totals, frame } = this;
    const { matrices, movedIn, version } = poses;
    const { children, parents } = poses.hierarchy;
    const former = this.own.get(root) ?? NO_SHIFT;
    const change = shift.map((part, axis) => part - former[axis]);
    if (!change.some(Boolean)) return false;
    this.own.set(root, shift);
    // The next update makes the subtree's matrices afresh, so no rounding error builds up.
    poses.invalidate(root);
    for (let next = root; next !== 0; ) {
      let entity = next;
      for (let axis = 0, at = entity * 3, row = entity * AFFINE + 3; axis < 3; axis++, at++, row += 4) {
        if (shiftedIn[entity] !== frame) {
          resting[at] = matrices[row];
          totals[at] = 0;
        }
        totals[at] += change[axis];
        matrices[row] = resting[at] + totals[at];
      }
      shiftedIn[entity] = frame;
      movedIn[entity] = version;
      next = children.first(entity);
      for (; next === 0 && entity !== root; entity = parents[entity]) next = children.next[entity];
    }
    return true;
  }

  /** How far an entity is shifted along an axis of the world, by itself and with its ancestors. */
  totalOf(entity: Entity, axis: number): number {
    return this.shiftedIn[entity] === this.frame ? this.totals[entity * 3 + axis] : 0;
  }

  /** One of the twelve numbers of an entity's world matrix, as it is with no shift. */
  readonly readResting = (entity: Entity, index: number): number =>
    index % 4 === 3 && this.shiftedIn[entity] === this.frame
      ? this.resting[entity * 3 + (index >> 2)]
      : this.poses.matrices[entity * AFFINE + index];
}
