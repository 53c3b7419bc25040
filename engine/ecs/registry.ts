import { addComponent, removeComponent, setComponent } from 'bitecs';
import { invalid, WindhoverError } from '../errors.js';
import {
  type ComponentType,
  type Given,
  type Initializer,
  isComponent,
  type Schema,
  toInitializer,
  type Values,
} from './component.js';
import { Entities } from './entities.js';
import { EntitySet } from './entity-set.js';
import type { Entity } from './field.js';
import { Queries, type QueryTerm } from './query.js';
import { References } from './references.js';
import { Table } from './table.js';

const DEFAULTS: Given = Object.create(null);

/**
 * Finding raw writes to entity fields takes a pass over the world. A system's despawns share one, but outside systems each
 * despawn needs its own. So that a long run of those is not quadratic, passes stop once they have covered this many entities,
 * and `settle` catches up before any id is reused.
 */
const SCAN_BUDGET = 4_000_000;

/** A world's entities and components. Every change is checked in full before any of it is made. */
export class Registry {
  readonly entities: Entities;
  readonly tables = new Map<ComponentType, Table>();
  /** The number of the system run in progress; 0 outside one. */
  turn = 0;
  private readonly queries: Queries;
  private readonly references: References[] = [];
  private readonly onChange: () => void;
  private readonly doomed: Entity[] = [];
  readonly isDoomed: EntitySet;
  /** Despawns wait while this is above 0: inside a system, and while observers are being told. */
  private holds = 0;
  private turns = 0;
  /** The first error that an observer threw. It is raised once the change is complete, so that none is left half made. */
  private failure: { error: unknown } | null = null;
  /** What is left of the budget until a system next returns. */
  private budget = SCAN_BUDGET;
  /** Entities despawned with no such check. */
  private readonly unchecked: Entity[] = [];

  constructor(capacity: number, onChange: () => void) {
    this.entities = new Entities(capacity);
    this.isDoomed = new EntitySet(capacity + 1);
    this.queries = new Queries(this.entities, (component) => this.table(component).members);
    this.onChange = onChange;
  }

  table(component: ComponentType): Table {
    let table = this.tables.get(component);
    if (table) return table;
    if (!isComponent(component)) throw invalid('The component', 'one made by defineComponent (not called)', component);
    table = new Table(component, this.entities.capacity + 1);
    this.tables.set(component, table);
    for (const column of table.columns)
      if (column.field.kind === 'entity') this.references.push(new References(table, column));
    return table;
  }

  query(terms: readonly QueryTerm[]): readonly Entity[] {
    return this.queries.run(terms, this.turn || Infinity);
  }

  referrers(target: Entity, component: ComponentType, key: string): Entity[] {
    const table = this.table(component);
    const references = this.references.find((other) => other.table === table && other.key === key);
    if (!references) throw invalid('The field to follow', `an entity field of ${component.name}`, key);
    this.entities.require(target, 'find what refers to');
    this.takeRawWrites();
    return references.holders(target).sort((a, b) => a - b);
  }

  spawn(parts: readonly unknown[]): Entity {
    const initializers = this.prepare(0, parts);
    if (this.entities.extent > this.entities.capacity) this.settle();
    const entity = this.entities.create();
    this.attach(entity, initializers);
    return entity;
  }

  add(entity: Entity, parts: readonly unknown[]): void {
    this.entities.require(entity, 'add to');
    this.attach(entity, this.prepare(entity, parts));
  }

  get(entity: Entity, component: ComponentType): Values<Schema> {
    return this.tableHolding(entity, component, 'read').values(entity);
  }

  set(entity: Entity, component: ComponentType, values: unknown): void {
    const table = this.tableHolding(entity, component, 'change');
    const given = component.parse(values);
    const spawns = this.check(table, entity, given, entity);
    if (spawns > 0) this.entities.requireRoom(spawns);
    this.update(table, entity, given);
  }

  remove(entity: Entity, component: ComponentType): void {
    this.entities.require(entity, 'remove from');
    const table = this.table(component);
    if (!table.members.has(entity) || table.leaving.has(entity)) return;
    this.holds++;
    this.onChange();
    this.announceLeaving(table, entity);
    this.attempt(() => removeComponent(this.entities.bitecs, entity, component));
    this.clear(table, entity);
    this.release();
  }

  despawn(entity: Entity): void {
    this.entities.require(entity, 'despawn');
    this.holds++;
    this.doom(entity);
    this.release();
  }

  /** Runs one system. Its despawns take effect when it returns, or throws. */
  runSystem<T>(system: (argument: T) => void, argument: T): void {
    this.holds++;
    this.turn = ++this.turns;
    try {
      system(argument);
    } finally {
      this.budget = SCAN_BUDGET;
      try {
        this.release();
      } finally {
        this.turn = 0;
      }
    }
  }

  /** Call before systems run: it clears raw-written references to entities that were despawned without a check. */
  settle(): void {
    if (this.unchecked.length === 0) return;
    const dead = this.unchecked.splice(0);
    this.holds++;
    this.budget = SCAN_BUDGET;
    this.takeRawWrites();
    for (const entity of dead) this.unlink(entity);
    this.release();
  }

  private tableHolding(entity: Entity, component: ComponentType, action: string): Table {
    const table = this.table(component);
    if (table.members.has(entity)) return table;
    this.entities.require(entity, `${action} the ${component.name} of`);
    throw new WindhoverError(
      'missing-component',
      `Entity ${entity} has no ${component.name} to ${action}. Add it first.`,
    );
  }

  /** Checks the parts of a `spawn` (entity 0) or an `add`. */
  private prepare(entity: Entity, parts: readonly unknown[]): Initializer[] {
    const initializers = parts.map(toInitializer);
    let needed = entity === 0 ? 1 : 0;
    for (let i = 0; i < initializers.length; i++) {
      const { component, given } = initializers[i];
      for (let j = 0; j < i; j++) {
        if (initializers[j].component !== component) continue;
        throw new WindhoverError(
          'invalid-value',
          `${component.name} is given twice, but an entity holds one of each component.`,
        );
      }
      needed += this.check(this.table(component), entity, given, 0);
    }
    this.entities.requireRoom(needed);
    return initializers;
  }

  /** Checks `given` laid over the values of `base` (0 for the defaults), and returns how many entities it will spawn. */
  private check(table: Table, entity: Entity, given: Given, base: Entity): number {
    const { name, options } = table.component;
    table.requirePlugins(given);
    for (const references of this.references) {
      const target = references.table === table && (given[references.key] as Entity | undefined);
      if (!target) continue;
      this.entities.require(target, `set ${name}.${references.key} to`);
      if (!references.owner || entity === 0 || !references.leadsTo(target, entity)) continue;
      const relation = target === entity ? 'itself' : `entity ${target}, which descends from it`;
      throw new WindhoverError(
        'parent-cycle',
        `${name}.${references.key} of entity ${entity} cannot be ${relation}: that makes a cycle.`,
      );
    }
    if (!options.check && !options.spawns) return 0;
    const values = table.values(base, given);
    const problem = options.check?.(values);
    if (problem) throw new WindhoverError('invalid-value', `${name}: ${problem}`);
    return options.spawns?.(values) ?? 0;
  }

  private attach(entity: Entity, initializers: readonly Initializer[]): void {
    this.holds++;
    this.onChange();
    for (const { component, given } of initializers) {
      const table = this.table(component);
      if (table.members.has(entity)) this.announceLeaving(table, entity);
      else table.members.add(entity);
      table.leaving.delete(entity);
      table.reset(entity, given);
      this.relist(table, entity);
    }
    for (const { component, given } of initializers) this.tell(this.table(component), 'add', entity, given);
    for (const { component } of initializers) {
      // An observer may have removed the component again.
      if (this.table(component).members.has(entity))
        this.attempt(() => addComponent(this.entities.bitecs, entity, component));
    }
    this.release();
  }

  private update(table: Table, entity: Entity, given: Given): void {
    this.holds++;
    // A system that sets the same value in every step must not keep an on-demand engine awake.
    if (table.update(entity, given) || this.turn === 0) this.onChange();
    this.relist(table, entity);
    this.attempt(() => setComponent(this.entities.bitecs, entity, table.component, given));
    this.tell(table, 'set', entity, given);
    this.release();
  }

  private announceLeaving(table: Table, entity: Entity): void {
    if (table.leaving.has(entity)) return;
    table.leaving.add(entity);
    this.tell(table, 'remove', entity, DEFAULTS);
  }

  private tell({ observers }: Table, change: 'add' | 'set' | 'remove', entity: Entity, given: Given): void {
    for (const observer of observers) {
      if (change === 'set' && observer.fields?.every((key) => given[key] === undefined)) continue;
      try {
        observer[change]?.(entity, given);
        if (change === 'set') observer.change?.(entity);
      } catch (error) {
        this.failure ??= { error };
      }
    }
  }

  /** Calls into bitecs, whose observers are the user's code too. */
  private attempt(change: () => unknown): void {
    try {
      change();
    } catch (error) {
      this.failure ??= { error };
    }
  }

  private clear(table: Table, entity: Entity): void {
    table.members.delete(entity);
    table.leaving.delete(entity);
    table.reset(entity, DEFAULTS);
    this.relist(table, entity);
  }

  private relist(table: Table, entity: Entity): void {
    for (const references of this.references) if (references.table === table) references.relist(entity);
  }

  /** Brings the reverse lists up to date with raw writes, and returns true, unless that has been done too often of late. */
  private takeRawWrites(): boolean {
    if (this.budget <= 0) return false;
    this.budget -= this.entities.extent;
    for (const references of this.references) references.relistAll(this.entities.extent);
    return true;
  }

  private doom(entity: Entity): void {
    if (this.isDoomed.has(entity)) return;
    this.isDoomed.add(entity);
    this.doomed.push(entity);
  }

  /** Ends a hold. The last one carries out the despawns that waited. */
  private release(): void {
    if (this.holds === 1 && this.doomed.length > 0) {
      this.onChange();
      const checked = this.takeRawWrites();
      // The list grows under the loop, as children and observers add to it.
      for (const entity of this.doomed) {
        if (!checked) this.unchecked.push(entity);
        this.destroy(entity);
      }
      this.doomed.length = 0;
    }
    const { failure } = this;
    if (--this.holds > 0 || !failure) return;
    this.failure = null;
    throw failure.error;
  }

  private destroy(entity: Entity): void {
    for (const table of this.tables.values()) if (table.members.has(entity)) this.announceLeaving(table, entity);
    this.attempt(() => this.entities.destroy(entity));
    for (const table of this.tables.values()) if (table.members.has(entity)) this.clear(table, entity);
    this.isDoomed.delete(entity);
    this.unlink(entity);
  }

  /** Dooms what a dead entity owned, and clears the other fields that name it. */
  private unlink(dead: Entity): void {
    for (const references of this.references) {
      for (const holder of references.holders(dead)) {
        if (references.owner) this.doom(holder);
        else this.update(references.table, holder, references.table.component.parse({ [references.key]: 0 }));
      }
    }
  }
}
