import { LinkedLists } from '../collections/linked-lists.js';
import type { Entity } from './schema/field.js';

/**
 * The reverse index of one entity field: for each entity, the entities that reference it (its holders). Despawning then
 * costs the number of those, and not the size of the world.
 */
export interface References {
  /** The field's index. */
  readonly index: number;
  /** The field's own array. */
  readonly targets: Uint32Array;
  /** Each target's holders. The one that a holder is listed under differs from `targets` only after a raw write. */
  readonly holders: LinkedLists;
}

export function createReferences(index: number, targets: Uint32Array): References {
  return { index, targets, holders: new LinkedLists(targets.length) };
}

/** Brings one holder's entries up to date with its fields. */
export function relist(all: readonly References[], holder: Entity): void {
  for (let i = 0; i < all.length; i++)
    if (all[i].targets[holder] !== all[i].holders.listOf[holder]) move(all[i], holder);
}

/** Updates the index with raw writes to these holders. */
export function relistAll(references: References, holders: readonly Entity[]): void {
  const { targets } = references;
  const listed = references.holders.listOf;
  for (let i = 0; i < holders.length; i++) if (targets[holders[i]] !== listed[holders[i]]) move(references, holders[i]);
}

/** The entities that reference `target`, the latest first. */
export function holdersOf({ targets, holders }: References, target: Entity): Entity[] {
  const found: Entity[] = [];
  for (let holder = holders.first(target); holder !== 0; holder = holders.next[holder])
    if (targets[holder] === target) found.push(holder);
  return found;
}

/** Whether following the field from `start` arrives at `entity`. */
export function leadsTo({ targets }: References, start: Entity, entity: Entity): boolean {
  // Raw writes can have made a cycle elsewhere, so the walk is bounded.
  for (let at = start, hops = targets.length; at && hops > 0; at = targets[at], hops--) if (at === entity) return true;
  return false;
}

function move({ targets, holders }: References, holder: Entity): void {
  holders.move(holder, targets[holder] < targets.length ? targets[holder] : 0);
}
