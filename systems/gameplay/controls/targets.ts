import { vec3 } from 'gl-matrix';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { EntityRef, World } from '../../../engine/world/world.js';
import { worldPosition } from '../../transform/world-space.js';

/** The points that one component aims at: each a vector field, added to the position of a target if there is one. */
export class AimTargets {
  private readonly world: World;
  private readonly targets: Uint32Array;
  private readonly offsets: Float32Array;
  private readonly last = new Map<Entity, { readonly target: EntityRef; readonly point: Vec3 }>();

  constructor(world: World, targets: Uint32Array, offsets: Float32Array) {
    this.world = world;
    this.targets = targets;
    this.offsets = offsets;
  }

  /**
   * The aim point in world space. When a target is despawned the point stays where it was, and does not swing to the
   * origin.
   */
  pointOf(entity: Entity): Vec3 {
    const { world, offsets } = this;
    const target = this.targets[entity];
    const last = this.last.get(entity);
    if (target === 0 && last?.target.alive === false) offsets.set(last.point, entity * 3);
    const point: Vec3 = target === 0 ? [0, 0, 0] : worldPosition(world, target);
    vec3.add(point, point, offsets.subarray(entity * 3, entity * 3 + 3));
    if (target === 0) this.forget(entity);
    else this.last.set(entity, { target: world.ref(target), point });
    return [...point];
  }

  forget(entity: Entity): void {
    this.last.delete(entity);
  }
}
