import { addComponent, removeComponent, setComponent } from 'bitecs';
import { invalid, WindhoverError } from '../base/errors.js';
import { createDespawns } from './despawns.js';
import { Entities } from './entities.js';
import { notify } from './observers.js';
import { type QueryTerm, queryCache, readQuery } from './query.js';
import { holdersOf } from './references.js';
import { type ComponentType, type Schema, toPatch, type Values } from './schema/component.js';
import type { Entity } from './schema/field.js';
import { clearPatch, fillPatch, givenOf, type Patch } from './schema/patch.js';
import { createSpare, readRow, type Table, writeRow } from './table.js';
import { createTables, type Tables } from './tables.js';
import { checkPatch, refuseNonMember } from './validation.js';

/** The world's methods that read and change entities. `World` documents them. */
interface Methods {
  spawn(...parts: unknown[]): Entity;
  despawn(entity: Entity): void;
  dying(entity: Entity): boolean;
  add(entity: Entity, ...parts: unknown[]): void;
  remove(entity: Entity, component: ComponentType): void;
  get<S extends Schema>(entity: Entity, component: ComponentType<S>): Values<S>;
  set(entity: Entity, component: ComponentType, values: unknown): void;
  query(...terms: QueryTerm[]): readonly Entity[];
  referrers(target: Entity, component: ComponentType, field: string): Entity[];
}

/** A world's entities and components. Every change is checked in full before any of it is made. */
export interface Registry {
  readonly entities: Entities;
  readonly tables: Tables;
  readonly methods: Methods;
  /** The number of the system run in progress; 0 outside one. */
  turn(): number;
  /** Runs one system. Its despawns take effect when it returns, or throws. */
  runSystem<T>(system: (argument: T) => void, argument: T): void;
  /** Call before systems run: it clears raw-written references to entities that were despawned without a check. */
  settle(): void;
}

/** `staticTag` marks the entities that promise no raw writes. */
export function createRegistry(capacity: number, staticTag: ComponentType, onChange: () => void): Registry {
  const entities = new Entities(capacity);
  const tables = createTables(entities, staticTag);
  const despawns = createDespawns(entities, tables, destroy, update);
  const findQuery = queryCache(entities, (component) => tables.of(component).members);
  /** Despawns are deferred while this is above 0: inside a system, and while observers are being notified. */
  let deferDepth = 0;
  let turn = 0;
  let turns = 0;
  /** The last turn in which a change was reported. */
  let reportedIn = 0;
  /** The first error that an observer threw. It is raised once the change is complete, so that none is left half made. */
  let failure: { error: unknown } | null = null;

  function spawn(...parts: unknown[]): Entity {
    const patches = parts.map(toPatch);
    const targets = checkParts(0, patches);
    if (entities.extent > capacity) settle();
    const entity = entities.create();
    attach(entity, patches, targets);
    return entity;
  }

  function add(entity: Entity, ...parts: unknown[]): void {
    entities.require(entity, 'add to');
    const patches = parts.map(toPatch);
    attach(entity, patches, checkParts(entity, patches));
  }

  function set(entity: Entity, component: ComponentType, values: unknown): void {
    const table = tables.of(component);
    if (!table.members.has(entity)) refuseNonMember(entities, table, entity, 'change');
    // The scratch patch is reused. A getter or an observer may call `set` while it is in use, and an error loses it;
    // another is then made.
    const spare = table.spare ?? createSpare(table);
    table.spare = null;
    const patch = fillPatch(spare.patch, values, spare.buffers, table.columns, entity);
    const spawns = checkPatch(entities, table, patch, entity, entity);
    if (spawns > 0) entities.requireRoom(spawns);
    deferDepth++;
    update(table, entity, patch);
    clearPatch(patch);
    table.spare = spare;
    endDefer();
  }

  function get<S extends Schema>(entity: Entity, component: ComponentType<S>): Values<S> {
    const table = tables.of(component);
    if (!table.members.has(entity)) refuseNonMember(entities, table, entity, 'read');
    return readRow(table.columns, entity) as Values<S>;
  }

  function remove(entity: Entity, component: ComponentType): void {
    entities.require(entity, 'remove from');
    const table = tables.of(component);
    if (!table.members.has(entity) || table.leaving.has(entity)) return;
    deferDepth++;
    reportChange();
    notifyRemove(table, entity);
    mirror(removeComponent, entity, component);
    tables.leave(table, entity);
    endDefer();
  }

  function despawn(entity: Entity): void {
    entities.require(entity, 'despawn');
    deferDepth++;
    despawns.enqueue(entity);
    endDefer();
  }

  function referrers(target: Entity, component: ComponentType, key: string): Entity[] {
    const { references: all, layout } = tables.of(component);
    const references = all.find(({ index }) => layout.keys[index] === key);
    if (!references) throw invalid('The field to follow', `an entity field of ${component.name}`, key);
    entities.require(target, 'find what refers to');
    despawns.takeRawWrites();
    return holdersOf(references, target).sort((a, b) => a - b);
  }

  function runSystem<T>(system: (argument: T) => void, argument: T): void {
    deferDepth++;
    turn = ++turns;
    try {
      system(argument);
    } finally {
      despawns.renewBudget();
      try {
        endDefer();
      } finally {
        turn = 0;
      }
    }
  }

  function settle(): void {
    if (despawns.unchecked.length === 0) return;
    deferDepth++;
    despawns.settle();
    endDefer();
  }

  /** Checks the parts of a `spawn` (entity 0) or an `add`, and returns their tables. */
  function checkParts(entity: Entity, patches: readonly Patch<ComponentType>[]): Table[] {
    const targets = new Array<Table>(patches.length);
    let needed = entity === 0 ? 1 : 0;
    for (let i = 0; i < patches.length; i++) {
      const table = tables.of(patches[i].component);
      for (let j = 0; j < i; j++) {
        if (targets[j] !== table) continue;
        const { name } = table.layout;
        throw new WindhoverError('invalid-value', `${name} is given twice, but an entity holds one of each component.`);
      }
      targets[i] = table;
      needed += checkPatch(entities, table, patches[i], entity, 0);
    }
    entities.requireRoom(needed);
    return targets;
  }

  function attach(entity: Entity, patches: readonly Patch[], targets: readonly Table[]): void {
    deferDepth++;
    reportChange();
    for (let i = 0; i < targets.length; i++) {
      const table = targets[i];
      if (table.members.has(entity)) notifyRemove(table, entity);
      tables.join(table, entity);
      writeRow(table, entity, patches[i]);
      if (table.component === staticTag) despawns.noteStatic(entity);
    }
    for (let i = 0; i < targets.length; i++) notify(targets[i].listeners.add, fail, entity, patches[i]);
    // An observer may have removed a component again.
    for (const { members, component } of targets) if (members.has(entity)) mirror(addComponent, entity, component);
    endDefer();
  }

  function update(table: Table, entity: Entity, patch: Patch): void {
    // A getter, or the observer of an earlier change, may have taken the component away.
    if (!table.members.has(entity)) return;
    // A system that sets the same value in every step must not keep an on-demand engine awake.
    if (writeRow(table, entity, patch) || turn === 0) reportChange();
    if (table.mirrorsSets) mirror(setComponent, entity, table.component, givenOf(patch));
    notify(table.listeners.set, fail, entity, patch);
  }

  function notifyRemove(table: Table, entity: Entity): void {
    if (table.leaving.has(entity)) return;
    table.leaving.add(entity);
    notify(table.listeners.remove, fail, entity);
  }

  function destroy(entity: Entity): void {
    tables.forEach(entity, notifyRemove);
    try {
      entities.destroy(entity);
    } catch (error) {
      fail(error);
    }
    tables.forEach(entity, tables.leave);
  }

  /** Calls into bitecs, whose observers are the user's code too. */
  function mirror<T extends unknown[]>(change: (world: object, ...rest: T) => unknown, ...rest: T): void {
    try {
      change(entities.bitecs, ...rest);
    } catch (error) {
      fail(error);
    }
  }

  /** Reports a change, at most once per system run. */
  function reportChange(): void {
    if (turn !== 0 && turn === reportedIn) return;
    reportedIn = turn;
    onChange();
  }

  function fail(error: unknown): void {
    failure ??= { error };
  }

  /** Ends a deferral. The outermost one flushes the queued despawns. */
  function endDefer(): void {
    if (deferDepth === 1 && despawns.queue.length > 0) {
      reportChange();
      despawns.flush();
    }
    if (--deferDepth > 0 || !failure) return;
    const { error } = failure;
    failure = null;
    throw error;
  }

  const query = (...terms: QueryTerm[]): readonly Entity[] => readQuery(findQuery(terms), turn || Infinity);
  const dying = (entity: Entity): boolean => despawns.waiting.has(entity);
  const methods = { spawn, despawn, dying, add, remove, get, set, query, referrers };
  return { entities, tables, methods, turn: () => turn, runSystem, settle };
}
