import { Collider } from '../../components/collider.js';
import { Transform } from '../../components/transform.js';
import { checkFunction } from '../../engine/checks.js';
import type { ComponentType } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { Plugin, World } from '../../engine/ecs/world.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { Colliders, requireColliders } from './colliders.js';
import { overlapDepth } from './masks.js';

/** Two colliders that overlap. Moving `b` by `depth` along `normal` would part them. */
export interface Collision {
  readonly a: Entity;
  readonly b: Entity;
  readonly normal: Readonly<Vec3>;
  readonly depth: number;
}

declare module '../../engine/ecs/world.js' {
  interface WorldEvents {
    /** Two colliders began to overlap; `a` is the lower id. */
    collisionstart: Collision;
    /** They parted, or one is being removed. The normal and depth are those of their last step together. */
    collisionend: Collision;
  }
}

interface Contact {
  readonly a: Entity;
  readonly b: Entity;
  readonly normal: Vec3;
  depth: number;
  /** The last step that found it. */
  seen: number;
  /** Whether its start has been sent, and its end has not. */
  open: boolean;
}

const byEntities = (one: Contact, other: Contact): number => one.a - other.a || one.b - other.b;

/** Finds which Colliders overlap in each step. Ends are sent before starts, and each in ascending order of entities. */
export function collisions(): Plugin {
  return (world) => {
    const colliders = world.resource(Colliders);
    if (colliders.enabled) return;
    colliders.enabled = true;
    world.provide(Collider);
    const { fit } = world.store(Collider);
    const contacts = new Set<Contact>();
    /** Each contact under both of its entities. */
    const byEntity = new Map<Entity, Map<Entity, Contact>>();
    const normal: Vec3 = [0, 0, 0];
    let step = 0;

    function link(contact: Contact, own: Entity, other: Entity): void {
      byEntity.set(own, (byEntity.get(own) ?? new Map<Entity, Contact>()).set(other, contact));
    }

    function end(contact: Contact): void {
      const { a, b, depth } = contact;
      if (!contacts.delete(contact)) return;
      byEntity.get(a)?.delete(b);
      byEntity.get(b)?.delete(a);
      if (contact.open) world.emit('collisionend', { a, b, normal: contact.normal, depth });
    }

    function resize(
      entity: Entity,
      given: { readonly size?: unknown; readonly radius?: unknown; readonly fit?: unknown },
    ): void {
      if ((given.size ?? given.radius) !== undefined && given.fit === undefined) fit[entity] = 0;
      colliders.touch(entity);
    }

    const touch = (entity: Entity): void => colliders.touch(entity);
    world.observe(Transform, { add: touch, set: touch });
    world.observe(Collider, {
      add: resize,
      set: resize,
      // Sent now, while listeners can still read the entity.
      remove(entity) {
        for (const contact of [...(byEntity.get(entity)?.values() ?? [])].sort(byEntities)) end(contact);
        byEntity.delete(entity);
      },
    });

    world.addSystem('collide', function collide() {
      const { shapes } = colliders;
      const started: Contact[] = [];
      step++;
      colliders.refresh();
      colliders.tree.pairs((i, j) => {
        const first = shapes[Math.min(i, j)];
        const second = shapes[Math.max(i, j)];
        const { entity: a } = first;
        const { entity: b } = second;
        const depth = colliders.accepts(a, b) ? overlapDepth(first, second, normal) : 0;
        if (depth === 0) return;
        let contact = byEntity.get(a)?.get(b);
        if (!contact) {
          contact = { a, b, normal: [0, 0, 0], depth, seen: step, open: false };
          contacts.add(contact);
          link(contact, a, b);
          link(contact, b, a);
        }
        if (!contact.open) started.push(contact);
        for (let axis = 0; axis < 3; axis++) contact.normal[axis] = normal[axis];
        contact.depth = depth;
        contact.seen = step;
      });
      const ended: Contact[] = [];
      for (const contact of contacts) if (contact.seen !== step) ended.push(contact);
      for (const contact of ended.sort(byEntities)) end(contact);
      for (const contact of started.sort(byEntities)) {
        // A listener may have removed one of the colliders.
        contact.open = contacts.has(contact);
        if (contact.open)
          world.emit('collisionstart', {
            a: contact.a,
            b: contact.b,
            normal: [...contact.normal],
            depth: contact.depth,
          });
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
