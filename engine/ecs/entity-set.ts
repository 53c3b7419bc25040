import type { Entity } from './schema/field.js';

/** How many of its latest changes a set remembers. Past that, filling a query afresh is about as quick as editing it. */
export const LOG_SIZE = 32;

/** A set of entities as one bit each. Intersecting such sets yields entities in ascending order with no sort. */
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
    // The first test turns away fractions, NaN and strings, which the shifts would take for some other entity.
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
