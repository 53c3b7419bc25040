import type { Entity } from './field.js';

/**
 * The reverse of one entity field: for each entity, the entities that name it. Despawning then costs the number of
 * those, and not the size of the world. The lists are threaded through typed arrays.
 */
export interface References {
  /** The field's index. */
  readonly index: number;
  /** The field's own array. */
  readonly targets: Uint32Array;
  /** The target that each holder is listed under. It differs from `targets` only after a raw write. */
  readonly listed: Uint32Array;
  /** For each target, the holder that was listed last. */
  readonly first: Uint32Array;
  readonly next: Uint32Array;
  readonly previous: Uint32Array;
}

export function createReferences(index: number, targets: Uint32Array): References {
  return {
    index,
    targets,
    listed: new Uint32Array(targets.length),
    first: new Uint32Array(targets.length),
    next: new Uint32Array(targets.length),
    previous: new Uint32Array(targets.length),
  };
}

/** Brings one holder's entries up to date with its fields. */
export function relist(all: readonly References[], holder: Entity): void {
  for (let i = 0; i < all.length; i++) if (all[i].targets[holder] !== all[i].listed[holder]) move(all[i], holder);
}

/** Takes in raw writes to these holders. */
export function relistAll(references: References, holders: readonly Entity[]): void {
  const { targets, listed } = references;
  for (let i = 0; i < holders.length; i++) if (targets[holders[i]] !== listed[holders[i]]) move(references, holders[i]);
}

/** The entities that name `target`, the latest first. */
export function holdersOf({ targets, first, next }: References, target: Entity): Entity[] {
  const holders: Entity[] = [];
  for (let holder = first[target]; holder !== 0; holder = next[holder])
    if (targets[holder] === target) holders.push(holder);
  return holders;
}

/** Whether following the field from `start` arrives at `entity`. */
export function leadsTo({ targets }: References, start: Entity, entity: Entity): boolean {
  // Raw writes can have made a cycle elsewhere, so the walk is bounded.
  for (let at = start, hops = targets.length; at && hops > 0; at = targets[at], hops--) if (at === entity) return true;
  return false;
}

function move({ targets, listed, first, next, previous }: References, holder: Entity): void {
  const from = listed[holder];
  const to = targets[holder] < listed.length ? targets[holder] : 0;
  if (from !== 0) {
    if (previous[holder] === 0) first[from] = next[holder];
    else next[previous[holder]] = next[holder];
    previous[next[holder]] = previous[holder];
  }
  listed[holder] = to;
  if (to === 0) return;
  previous[holder] = 0;
  next[holder] = first[to];
  previous[first[to]] = holder;
  first[to] = holder;
}
