import type { Entities } from './entities.js';
import { EntitySet } from './entity-set.js';
import { createQuery, readQuery } from './query.js';
import { holdersOf, relistAll } from './references.js';
import type { Entity } from './schema/field.js';
import { createPatch, fillPatch, type Patch } from './schema/patch.js';
import type { Table } from './table.js';
import type { Tables } from './tables.js';

/**
 * Finding raw writes to entity fields takes a scan of their holders that are not Static. A system's despawns share one, but
 * outside systems each despawn needs its own. So that a long run of those is not quadratic, each scan is charged the
 * world's extent, scans stop once they have spent this budget, and `settle` catches up before any id is reused.
 */
const SCAN_BUDGET = 4_000_000;

/** Despawns that are deferred until a system or an observer returns, and the clean-up of references to those entities. */
export interface Despawns {
  /** The entities that are dying. */
  readonly waiting: EntitySet;
  /** The same, in order. */
  readonly queue: readonly Entity[];
  /** The entities that were despawned without a scan. */
  readonly unchecked: readonly Entity[];
  /** Queues an entity for despawning. */
  enqueue(entity: Entity): void;
  /** Despawns all queued entities. */
  flush(): void;
  /** Clears raw-written references to the unchecked entities. */
  settle(): void;
  /** Updates the reverse lists with raw writes and returns true, unless the scan budget is spent. */
  takeRawWrites(): boolean;
  /** Call as a system returns. */
  renewBudget(): void;
  /** Call as an entity becomes Static: a raw write from before that still counts. */
  noteStatic(entity: Entity): void;
}

/** `destroy` removes an entity from the world, and `update` writes to one and notifies its observers. */
export function createDespawns(
  entities: Entities,
  tables: Tables,
  destroy: (entity: Entity) => void,
  update: (table: Table, entity: Entity, patch: Patch) => void,
): Despawns {
  const waiting = new EntitySet(entities.capacity + 1);
  const queue: Entity[] = [];
  const unchecked: Entity[] = [];
  let budget = SCAN_BUDGET;
  /** Whether the next scan must include Static holders too. */
  let scanAll = false;

  function enqueue(entity: Entity): void {
    if (waiting.has(entity)) return;
    waiting.add(entity);
    queue.push(entity);
  }

  function takeRawWrites(): boolean {
    if (budget <= 0) return false;
    budget -= entities.extent;
    for (const table of tables.linking) {
      const holders = scanAll ? readQuery(createQuery(entities, [table.members], [])) : tables.dynamic(table);
      for (const references of table.references) relistAll(references, holders);
    }
    scanAll = false;
    return true;
  }

  /** Queues what a dead entity owned for despawning, and clears the other fields that reference it. */
  function unlink(dead: Entity): void {
    for (const table of tables.linking) {
      for (const references of table.references) {
        if (references.holders.first(dead) === 0) continue;
        const { key, field } = table.columns[references.index];
        for (const holder of holdersOf(references, dead)) {
          if (field.owner) enqueue(holder);
          else update(table, holder, fillPatch(createPatch(table.component, table.layout), { [key]: 0 }));
        }
      }
    }
  }

  return {
    waiting,
    queue,
    unchecked,
    enqueue,
    takeRawWrites,
    flush(): void {
      const checked = takeRawWrites();
      // The queue grows under the loop, as children and observers add to it.
      for (const entity of queue) {
        if (!checked) unchecked.push(entity);
        destroy(entity);
        waiting.delete(entity);
        unlink(entity);
      }
      queue.length = 0;
    },
    settle(): void {
      budget = SCAN_BUDGET;
      takeRawWrites();
      for (const entity of unchecked.splice(0)) unlink(entity);
    },
    renewBudget(): void {
      budget = SCAN_BUDGET;
    },
    noteStatic(entity: Entity): void {
      for (const { references } of tables.linking)
        for (const { targets, holders } of references) scanAll ||= targets[entity] !== holders.listOf[entity];
    },
  };
}
