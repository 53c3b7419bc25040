import { vec3 } from 'gl-matrix';
import { Transform } from '../../../components/transform.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import { Space } from '../../transform/world-space.js';
import type { ColliderSet } from '../colliders.js';
import { trimmedBox } from '../shapes/masks.js';
import { Shape } from '../shapes/shape.js';
import { blockersOf, type Filter } from './obstacles.js';
import { Sweep } from './sweep.js';

/** The shapes of a mover, and of what it pushes. */
const shapes = Array.from({ length: 4 }, () => new Shape());

/** An entity's collider while it is being moved. The entity itself stays where it was until `commit`. */
export class Body {
  readonly world: World;
  readonly colliders: ColliderSet;
  readonly entity: Entity;
  readonly sweep: Sweep;
  /** Where its centre was, and is. */
  readonly start: Readonly<Vec3>;
  readonly centre: Vec3;
  private readonly position: Vec3;

  /** `passes` lets it through some of what would block it. One that `isPushed` is moved in the middle of another's move. */
  constructor(
    world: World,
    colliders: ColliderSet,
    entity: Entity,
    seamless: boolean,
    passes?: Filter,
    isPushed = false,
  ) {
    this.world = world;
    this.colliders = colliders;
    this.entity = entity;
    this.position = world.get(entity, Transform).position;
    const at = isPushed ? 2 : 0;
    const mover = trimmedBox(colliders.shapes.read(entity, shapes[at]), shapes[at + 1]);
    const blocks = blockersOf(world, colliders, entity);
    const filter = passes ? (other: Entity): boolean => blocks(other) && !passes(other) : blocks;
    this.sweep = new Sweep(colliders, mover, filter, seamless);
    // A segment that lay on another would have no side to be on.
    mover.thicken(this.sweep.skin);
    if (mover.isEmpty) vec3.zero(mover.centre);
    else colliders.prepare();
    this.centre = mover.centre;
    this.start = [...mover.centre];
  }

  /** Moves the entity. `owed` is what earlier moves lost to 32-bit rounding: it is added, and gets what this one loses. */
  commit(owed?: Vec3): void {
    const { world, entity, position } = this;
    const moved = vec3.subtract([0, 0, 0], this.centre, this.start) as Vec3;
    vec3.add(position, position, world.resource(Space).toParentSpace(entity, moved, 0));
    for (let i = 0; owed && i < 3; i++) {
      position[i] += owed[i];
      owed[i] = position[i] - Math.fround(position[i]);
    }
    world.set(entity, Transform, { position });
  }
}
