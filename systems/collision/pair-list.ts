import { GrowableArray } from '../../engine/collections/growable.js';
import type { Entity } from '../../engine/ecs/schema/field.js';

/** Above every entity id. */
const RADIX = 2 ** 22;

/** One number for two entities, which orders pairs by the first and then by the second. */
export function pairKey(a: Entity, b: Entity): number {
  return a * RADIX + b;
}

/** The first entity of a key. */
export function firstOf(key: number): Entity {
  return (key / RADIX) | 0;
}

/** The second entity of a key. */
export function secondOf(key: number): Entity {
  return (key - firstOf(key) * RADIX) | 0;
}

/** A set of pairs of entities in ascending order, so that going through it reads memory in order too. */
export class PairList {
  length = 0;
  private keys = new Float64Array(0);
  private spare = new Float64Array(0);
  private readonly added = new GrowableArray(Float64Array);

  first(index: number): Entity {
    return firstOf(this.keys[index]);
  }

  second(index: number): Entity {
    return secondOf(this.keys[index]);
  }

  clear(): void {
    this.length = 0;
  }

  /** The pair is in the list after the next `flush`. */
  add(a: Entity, b: Entity): void {
    this.added.push(pairKey(Math.min(a, b), Math.max(a, b)));
  }

  /** Merges in what was added. */
  flush(): void {
    const { keys, length } = this;
    const added = this.added.data.subarray(0, this.added.length).sort();
    if (this.spare.length < length + added.length) this.spare = new Float64Array(2 * (length + added.length));
    const merged = this.spare;
    let count = 0;
    for (let i = 0, j = 0; i < length || j < added.length; ) {
      const key = j === added.length || (i < length && keys[i] <= added[j]) ? keys[i++] : added[j++];
      if (count === 0 || merged[count - 1] !== key) merged[count++] = key;
    }
    this.spare = keys;
    this.keys = merged;
    this.length = count;
    this.added.length = 0;
  }
}
