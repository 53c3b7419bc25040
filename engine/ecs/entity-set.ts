import type { Entity } from './schema/field.js';

/** The length of a set's change log. Beyond that, rebuilding a query is about as quick as updating it. */
export const LOG_SIZE = 32;

/** A bit set of entities. Intersecting such sets yields entities in ascending order with no sort. */
export class EntitySet {
  readonly words: Int32Array;
  /** Counts changes of membership. */
  version = 0;
  /** The entity of each of the latest changes, at its version modulo the size. */
  readonly log = new Int32Array(LOG_SIZE);

  constructor(slots: number) {
    this.words = new Int32Array(Math.ceil(slots / 32));
  }

  has(entity: Entity): boolean {
    // The first test rejects fractions, NaN and strings, which the shifts would coerce to some other entity.
    return entity >>> 0 === entity && (this.words[entity >>> 5] & (1 << entity)) !== 0;
  }

  add(entity: Entity): void {
    this.words[entity >>> 5] |= 1 << entity;
    this.log[this.version++ % LOG_SIZE] = entity;
  }

  delete(entity: Entity): void {
    this.words[entity >>> 5] &= ~(1 << entity);
    this.log[this.version++ % LOG_SIZE] = entity;
  }
}

/** The position of the lowest bit that is set. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
