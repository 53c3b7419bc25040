import { createEntityIndex, createWorld, removeEntity } from 'bitecs';
import { describe, WindhoverError } from '../base/errors.js';
import { addEntityAs } from './bitecs.js';
import { EntitySet } from './entity-set.js';
import type { Entity } from './schema/field.js';

/** Allocates entity ids through bitecs, and decides when a freed id may be recycled. */
export class Entities {
  readonly alive: EntitySet;
  /** For each entity, its spawn order, from 1. */
  readonly serials: Float64Array;
  readonly capacity: number;
  /** The bitecs world. The public world is this same object, with our methods added. */
  readonly bitecs: object;
  /** While true, ids that are freed stay out of use. */
  private inStep = false;
  private readonly index = createEntityIndex();
  private readonly free: Entity[] = [];
  private readonly pendingFree: Entity[] = [];
  private spawned = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.alive = new EntitySet(capacity + 1);
    this.serials = new Float64Array(capacity + 1);
    this.bitecs = createWorld(this.index);
  }

  get count(): number {
    return this.index.aliveCount;
  }

  /** One more than the highest id used so far. */
  get extent(): number {
    return this.index.maxId + 1;
  }

  /** Throws unless the entity is alive. `action` completes "Cannot ... entity 5". */
  require(entity: Entity, action: string): void {
    if (this.alive.has(entity)) return;
    const existed = Number.isInteger(entity) && entity > 0 && entity < this.extent;
    const cause = existed ? 'it is dead, having been despawned' : 'no such entity is alive in this world';
    const fix = existed ? ' Check world.alive(entity), or keep a world.ref(entity).' : '';
    throw new WindhoverError('dead-entity', `Cannot ${action} entity ${describe(entity)}: ${cause}.${fix}`);
  }

  /** Throws unless `count` more entities fit. */
  requireRoom(count: number): void {
    const held = this.inStep ? this.pendingFree.length : 0;
    if (this.count + held + count <= this.capacity) return;
    const note = held > 0 ? ` (${held} despawned in this step count until it ends)` : '';
    throw new WindhoverError(
      'world-full',
      `The world is full: ${count} more would pass its capacity of ${this.capacity} entities${note}. Raise "capacity" in defineScene.`,
    );
  }

  create(): Entity {
    if (this.free.length === 0 && this.extent > this.capacity) this.release();
    const entity = addEntityAs(this.bitecs, this.index, this.free.pop());
    this.alive.add(entity);
    this.serials[entity] = ++this.spawned;
    return entity;
  }

  destroy(entity: Entity): void {
    this.alive.delete(entity);
    removeEntity(this.bitecs, entity);
    this.pendingFree.push(entity);
  }

  /** Marks the start or the end of a step. Ids freed before that moment may be reused after it. */
  markStepBoundary(entering: boolean): void {
    this.inStep = entering;
    this.release();
  }

  private release(): void {
    while (this.pendingFree.length > 0) this.free.push(this.pendingFree.pop() as Entity);
  }
}
