import type { Entity } from './field.js';
import type { Column, Table } from './table.js';

/**
 * The reverse of one entity field: for each entity, the entities that name it. Despawning then costs the number of
 * those, and not the size of the world. The lists are threaded through typed arrays.
 */
export class References {
  readonly table: Table;
  readonly key: string;
  readonly owner: boolean;
  /** The field's own array. */
  readonly targets: Uint32Array;
  /** The target that each holder is listed under. It differs from `targets` only after a raw write. */
  private readonly listed: Uint32Array;
  private readonly first: Uint32Array;
  private readonly next: Uint32Array;
  private readonly previous: Uint32Array;

  constructor(table: Table, { key, field, data }: Column) {
    this.table = table;
    this.key = key;
    this.owner = field.owner === true;
    this.targets = data as Uint32Array;
    this.listed = new Uint32Array(data.length);
    this.first = new Uint32Array(data.length);
    this.next = new Uint32Array(data.length);
    this.previous = new Uint32Array(data.length);
  }

  /** Brings one holder's entry up to date with the field. */
  relist(holder: Entity): void {
    const { listed, first, next, previous } = this;
    const from = listed[holder];
    const to = this.targets[holder] < listed.length ? this.targets[holder] : 0;
    if (from === to) return;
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

  /** Takes in raw writes. */
  relistAll(extent: number): void {
    const { targets, listed } = this;
    for (let holder = 1; holder < extent; holder++) if (targets[holder] !== listed[holder]) this.relist(holder);
  }

  /** The entities that name `target`. */
  holders(target: Entity): Entity[] {
    const out: Entity[] = [];
    for (let holder = this.first[target]; holder !== 0; holder = this.next[holder]) {
      if (this.targets[holder] === target && this.table.members.has(holder)) out.push(holder);
    }
    return out;
  }

  /** Whether following the field from `start` arrives at `entity`. */
  leadsTo(start: Entity, entity: Entity): boolean {
    // Raw writes can have made a cycle elsewhere, so the walk is bounded.
    for (let at = start, hops = this.targets.length; at && hops > 0; at = this.targets[at], hops--) {
      if (at === entity) return true;
    }
    return false;
  }
}
