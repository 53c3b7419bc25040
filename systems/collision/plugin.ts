import { Collider } from '../../components/collider.js';
import { Mesh } from '../../components/mesh.js';
import { Sprite } from '../../components/sprite.js';
import { Transform } from '../../components/transform.js';
import { checkFunction } from '../../engine/checks.js';
import type { ComponentType, Given } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { Plugin, World } from '../../engine/ecs/world.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { Colliders, requireColliders } from './colliders.js';
import { type Collision, Contacts } from './contacts.js';
import { overlapDepth } from './masks.js';
import { Shape } from './shape.js';

declare module '../../engine/ecs/world.js' {
  interface WorldEvents {
    /** Two colliders began to overlap; `a` is the lower id. */
    collisionstart: Collision;
    /** They parted, or one is being removed. The normal and depth are those of their last step together. */
    collisionend: Collision;
  }
}

/** Finds which Colliders overlap in each step. Ends are sent before starts, and each in ascending order of entities. */
export function collisions(): Plugin {
  return (world) => {
    const colliders = world.resource(Colliders);
    if (colliders.enabled) return;
    colliders.enabled = true;
    world.provide(Collider);
    const { shapes, summaries } = colliders;
    const { fit, size, radius } = world.store(Collider);
    const normal: Vec3 = [0, 0, 0];
    const [first, second] = [new Shape(), new Shape()];
    const started: number[] = [];
    let [contacts, previous] = [new Contacts(), new Contacts()];

    function end(list: Contacts, index: number): void {
      if (!list.open[index]) return;
      list.open[index] = 0;
      world.emit('collisionend', list.at(index));
    }

    /** A size and a radius stand in for each other, so that neither is given in vain. */
    function resize(entity: Entity, given: Given<typeof Collider.schema>): void {
      const sides = size.subarray(entity * 3, entity * 3 + 3);
      if (given.size !== undefined && given.radius === undefined) radius[entity] = Math.max(...sides) / 2;
      if (given.radius !== undefined && given.size === undefined)
        sides.set(sides.map((side) => side && 2 * radius[entity]));
      if ((given.size ?? given.radius) !== undefined && given.fit === undefined) fit[entity] = 0;
      colliders.touch(entity);
    }

    function test(a: Entity, b: Entity): void {
      let depth = summaries.accepts(a, b) ? summaries.depth(a, b, normal) : 0;
      if (depth < 0) depth = overlapDepth(shapes.read(a, first), shapes.read(b, second), normal);
      if (depth === 0) return;
      const before = previous.find(a, b);
      const lasting = before >= 0 && previous.open[before] !== 0;
      const index = contacts.add(a, b, normal, depth, lasting);
      // What is still open in the last step's list afterwards has ended.
      if (lasting) previous.open[before] = 0;
      else started.push(index);
    }

    const isGone = (entity: Entity): boolean => world.dying(entity) || !world.has(entity, Collider);
    const touch = (entity: Entity): void => colliders.touch(entity);
    for (const component of [Transform, Sprite, Mesh] as ComponentType[])
      world.observe(component, { add: touch, set: touch });
    world.observe(Collider, {
      add(entity, given) {
        resize(entity, given);
        const onlyRadius = given.radius !== undefined && given.size === undefined && given.shape === undefined;
        if (onlyRadius) world.set(entity, Collider, { shape: 'sphere' });
      },
      set: resize,
      // Sent now, while listeners can still read the entity.
      remove(entity) {
        for (const index of contacts.of(entity)) end(contacts, index);
      },
    });

    world.addSystem('collide', function collide() {
      [contacts, previous] = [previous, contacts];
      contacts.clear();
      started.length = 0;
      colliders.refresh();
      colliders.broadPhase.pairs(test);
      for (let index = 0; index < previous.count; index++) end(previous, index);
      for (const index of started) {
        const collision = contacts.at(index);
        // A bullet that a listener has spent on one target does not hit the next.
        if (isGone(collision.a) || isGone(collision.b)) continue;
        contacts.open[index] = 1;
        world.emit('collisionstart', collision);
      }
    });
  };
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
