import type { Entity } from './field.js';

/** A set of entities as one bit each. Intersecting such sets yields entities in ascending order with no sort. */
export class EntitySet {
  readonly words: Int32Array;
  /** Grows whenever membership changes. */
  version = 0;

  constructor(slots: number) {
    this.words = new Int32Array(Math.ceil(slots / 32));
  }

  has(entity: Entity): boolean {
    // The first test turns away fractions, NaN and strings, which the shifts would take for some other entity.
    return entity >>> 0 === entity && (this.words[entity >>> 5] & (1 << entity)) !== 0;
  }

  add(entity: Entity): void {
    this.words[entity >>> 5] |= 1 << entity;
    this.version++;
  }

  delete(entity: Entity): void {
    this.words[entity >>> 5] &= ~(1 << entity);
    this.version++;
  }
}
