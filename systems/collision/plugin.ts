import { Collider } from '../../components/gameplay/collider.js';
import { Sprite } from '../../components/graphics/sprite.js';
import { Mesh } from '../../components/mesh.js';
import { Transform } from '../../components/transform.js';
import { checkFunction } from '../../engine/base/checks.js';
import type { ComponentType, Given, Values } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import type { Plugin, World } from '../../engine/world/world.js';
import { Colliders, requireColliders } from './colliders.js';
import { ContactEvents } from './contact-events.js';
import type { Collision } from './contacts.js';

declare module '../../engine/world/world.js' {
  interface WorldEvents {
    /** Two colliders began to overlap, or a move with `events` hit one; `a` is the lower id. */
    collisionstart: Collision;
    /**
     * Two colliders separated, or one is being removed. The normal and depth are those of their last step in contact.
     */
    collisionend: Collision;
  }
}

/** Finds which Colliders overlap in each step. Ends are sent before starts, and each in ascending order of entities. */
export function collisions(): Plugin {
  return (world) => {
    const colliders = world.resource(Colliders);
    if (colliders.settings.enabled) return;
    colliders.settings.enabled = true;
    world.provide(Collider);
    const events = new ContactEvents(world, colliders);
    const { fit, size, radius, height, shape, points, oneWay } = world.store(Collider);

    /** Derives `radius` from `size` or the reverse, so that either works for any shape. */
    function resize(entity: Entity, given: Given<typeof Collider.schema>, kind: string): void {
      const sides = size.subarray(entity * 3, entity * 3 + 3);
      const isCapsule = kind === 'capsule';
      if (given.size !== undefined && given.radius === undefined)
        radius[entity] = (isCapsule ? Math.max(sides[0], sides[2]) : Math.max(...sides)) / 2;
      if (isCapsule && given.height === undefined && (given.size ?? given.radius) !== undefined)
        height[entity] = given.size === undefined ? Math.max(height[entity], 2 * radius[entity]) : sides[1];
      if (given.radius !== undefined && given.size === undefined)
        sides.set(sides.map((side) => side && 2 * radius[entity]));
      if ((given.size ?? given.radius ?? given.height) !== undefined && given.fit === undefined) fit[entity] = 0;
      colliders.hasOneWay ||= oneWay[entity] !== 0;
      colliders.touch(entity);
    }

    const touch = (entity: Entity): void => colliders.touch(entity);
    for (const component of [Transform, Sprite, Mesh] as ComponentType[])
      world.observe(component, { values: false, add: touch, set: touch });
    world.observe(Collider, {
      add(entity, given) {
        const implied = given.shape === undefined && impliedShape(given, points[entity]?.length);
        resize(entity, given, implied || shape[entity]);
        if (implied) world.set(entity, Collider, { shape: implied });
      },
      set: (entity, given) => resize(entity, given, shape[entity]),
      // Sent now, while listeners can still read the entity.
      remove: (entity) => events.endAll(entity),
    });

    world.addSystem('collide', function collide() {
      events.step();
    });
  };
}

/** The shape that a new collider's other fields call for, if that is not a box. */
function impliedShape(
  given: Given<typeof Collider.schema>,
  points: number | undefined,
): Values<typeof Collider.schema>['shape'] | false {
  if (points) return points === 2 ? 'segment' : 'polygon';
  if (given.height !== undefined) return 'capsule';
  return given.radius !== undefined && given.size === undefined && 'sphere';
}

/** Listens for the start of collisions between entities with two components, with `a` always the one that has the first. */
export function onCollision(
  world: World,
  first: ComponentType,
  second: ComponentType,
  listener: (collision: Collision) => unknown,
): () => void {
  requireColliders(world, 'onCollision');
  checkFunction('The listener of onCollision', listener);
  world.query(first, second);
  return world.on('collisionstart', (collision) => {
    const { a, b, normal, depth } = collision;
    if (world.has(a, first) && world.has(b, second)) listener(collision);
    else if (world.has(b, first) && world.has(a, second))
      listener({ a: b, b: a, normal: normal.map((part) => 0 - part) as Vec3, depth });
  });
}
