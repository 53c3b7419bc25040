import { Collider } from '../../components/gameplay/collider.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import type { ColliderSet } from './colliders.js';
import { Contacts, type ContactTable } from './contacts.js';
import { firstOf, pairKey, secondOf } from './pair-list.js';
import { RestingContacts } from './resting-contacts.js';
import { overlapDepth } from './shapes/masks.js';
import { Shape } from './shapes/shape.js';
import type { Touch } from './touches.js';

/** Keeps the overlaps from step to step, and sends the events for those that start and end. */
export class ContactEvents {
  private readonly world: World;
  private readonly colliders: ColliderSet;
  /** The contacts of this step and of the last in which either collider was awake, and the resting ones. */
  private current = new Contacts();
  private previous = new Contacts();
  private readonly resting = new RestingContacts();
  /** The indices of the contacts that are new in this step, and how many of those have been processed. */
  private readonly started: number[] = [];
  private sent = 0;
  private readonly normal: Vec3 = [0, 0, 0];
  private readonly first = new Shape();
  private readonly second = new Shape();

  constructor(world: World, colliders: ColliderSet) {
    this.world = world;
    this.colliders = colliders;
  }

  /** Finds the overlaps, and sends the ends and then the starts. */
  step(): void {
    const { world, colliders, started } = this;
    const { sleep } = colliders;
    // Whatever may have a contact that is not known yet must be awake. That includes starts which a listener's error cut off.
    for (const entity of sleep.disturbed) sleep.wake(entity);
    for (let i = this.sent; i < started.length; i++) sleep.wake(secondOf(this.current.keys[started[i]]));
    colliders.refresh(true);
    [this.current, this.previous] = [this.previous, this.current];
    const { current, previous } = this;
    current.clear();
    started.length = this.sent = 0;
    if (sleep.anyFellAsleep) this.storeResting();
    if (sleep.disturbed.size > 0) this.restoreResting();
    if (colliders.touches.isEmpty) colliders.broadPhase.pairs(this.test);
    else this.testWithTouches();
    for (let index = 0; index < previous.count; index++) this.end(previous, index);
    while (this.sent < started.length) {
      const index = started[this.sent++];
      const collision = current.at(index);
      // A bullet that a listener has spent on one target does not hit the next.
      if (this.isGone(collision.a) || this.isGone(collision.b)) continue;
      current.open[index] = 1;
      world.emit('collisionstart', collision);
    }
  }

  /** Sends the ends of all of a collider's contacts, in ascending order. */
  endAll(entity: Entity): void {
    const contacts: { table: ContactTable; index: number }[] = [];
    for (const table of [this.current, this.resting])
      for (const index of table.of(entity)) contacts.push({ table, index });
    contacts.sort((a, b) => a.table.keys[a.index] - b.table.keys[b.index]);
    for (const { table, index } of contacts) this.end(table, index);
  }

  /** Merges the contacts that moves made into the overlaps, in ascending order. */
  private testWithTouches(): void {
    const { broadPhase } = this.colliders;
    const touches = this.colliders.touches.take();
    const addUpTo = (last: number): void => {
      while (touches.length > 0 && touches[touches.length - 1].key <= last) {
        const { key, normal } = touches.pop() as Touch;
        const [a, b] = [firstOf(key), secondOf(key)];
        const overlaps = this.current.count > 0 && this.current.keys[this.current.count - 1] === key;
        // The contact between two sleepers is among the resting ones.
        if (!overlaps && !(broadPhase.isAsleep(a) && broadPhase.isAsleep(b))) this.add(a, b, normal, 0);
      }
    };
    broadPhase.pairs((a, b) => {
      addUpTo(pairKey(a, b) - 1);
      this.test(a, b);
    });
    addUpTo(Infinity);
  }

  private readonly test = (a: Entity, b: Entity): void => {
    const { normal } = this;
    const { summaries, shapes } = this.colliders;
    let depth = summaries.accepts(a, b) ? summaries.depth(a, b, normal) : 0;
    if (depth < 0) depth = overlapDepth(shapes.read(a, this.first), shapes.read(b, this.second), normal);
    if (depth !== 0) this.add(a, b, normal, depth);
  };

  private add(a: Entity, b: Entity, normal: Vec3, depth: number): void {
    const { previous } = this;
    const before = previous.find(a, b);
    const persists = before >= 0 && previous.open[before] !== 0;
    const index = this.current.add(a, b, normal, depth, persists);
    // What is still open in the last step's list afterwards has ended.
    if (persists) previous.close(before);
    else this.started.push(index);
  }

  private end(table: ContactTable, index: number): void {
    if (!table.open[index]) return;
    table.close(index);
    this.world.emit('collisionend', table.at(index));
  }

  private isGone(entity: Entity): boolean {
    return this.world.dying(entity) || !this.world.has(entity, Collider);
  }

  /** Sets aside the last step's contacts whose colliders are now both asleep. */
  private storeResting(): void {
    const { previous, resting } = this;
    const { broadPhase, sleep } = this.colliders;
    for (let index = 0; index < previous.count; index++) {
      const key = previous.keys[index];
      if (previous.open[index] && broadPhase.isAsleep(firstOf(key)) && broadPhase.isAsleep(secondOf(key)))
        resting.take(previous, index);
    }
    sleep.anyFellAsleep = false;
  }

  /** Puts the resting contacts of the colliders that woke back among the last step's, to be tested again. */
  private restoreResting(): void {
    const { resting } = this;
    const { disturbed } = this.colliders.sleep;
    const indices: number[] = [];
    for (const entity of disturbed) {
      for (const index of resting.of(entity)) {
        resting.close(index);
        indices.push(index);
      }
    }
    this.previous.merge(resting, indices);
    disturbed.clear();
  }
}
