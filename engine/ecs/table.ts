import { checkFunction, checkKeys } from '../checks.js';
import { invalid, missingPlugin } from '../errors.js';
import type { ComponentOptions, ComponentType, Given, Schema, Values } from './component.js';
import { EntitySet } from './entity-set.js';
import type { Entity, Field, NumericColumn } from './field.js';

/** Told of changes made through the world's methods. Raw writes to a store are not seen. */
export interface Observer<S extends Schema = Schema> {
  /** Limits `set` and `change` to a `world.set` that gives a value for one of these fields. */
  readonly fields?: readonly (keyof S & string)[];
  /** After the component is added, with all else from the same call in place. `given` holds the fields that were named. */
  add?(entity: Entity, given: Given<S>): void;
  /** After `world.set`. */
  set?(entity: Entity, given: Given<S>): void;
  /** When `set` is called or would be, but with no values, so that it makes no garbage. */
  change?(entity: Entity): void;
  /** Before the component is removed, replaced or despawned, while its values can still be read. */
  remove?(entity: Entity): void;
}

/** One field's values for all entities. */
export interface Column {
  readonly key: string;
  readonly field: Field;
  readonly data: NumericColumn | unknown[];
}

/** One component's data in one world. */
export class Table {
  readonly component: ComponentType;
  readonly members: EntitySet;
  /** The members whose observers are being told of their removal. */
  readonly leaving: EntitySet;
  readonly columns: readonly Column[];
  readonly store: Readonly<Record<string, unknown>>;
  /** Replaced, never edited, so an observer may leave while being told. */
  observers: readonly Observer[] = [];
  /** False until the plugin that the component needs has claimed it. */
  private provided: boolean;
  /** The plugins of single fields that have not claimed them yet. */
  private awaited: [string, NonNullable<ComponentOptions['fieldPlugins']>[string]][];

  constructor(component: ComponentType, slots: number) {
    this.component = component;
    this.members = new EntitySet(slots);
    this.leaving = new EntitySet(slots);
    this.provided = component.options.plugin === undefined;
    this.awaited = Object.entries(component.options.fieldPlugins ?? {});
    // Untouched pages of a typed array take no memory, so full-size arrays cost only what entities reach.
    this.columns = Object.entries(component.schema).map(([key, field]) => ({
      key,
      field,
      data: field.array ? new field.array(slots * field.size) : [],
    }));
    this.store = Object.freeze(Object.fromEntries(this.columns.map(({ key, data }) => [key, data])));
  }

  /** Allows the component, or with a plugin's name, the fields that need that plugin. */
  provide(plugin: string | undefined): void {
    if (plugin === undefined) this.provided = true;
    else this.awaited = this.awaited.filter(([name]) => name !== plugin);
  }

  /** Throws if the component, or one of these values, needs a plugin that the world lacks. */
  requirePlugins(given: Given): void {
    const { name, options, schema } = this.component;
    if (!this.provided) throw missingPlugin(name, String(options.plugin));
    for (const [plugin, { fields, when }] of this.awaited) {
      const key =
        when?.(given) || fields.find((other) => given[other] !== undefined && !isDefault(schema[other], given[other]));
      if (key) throw missingPlugin(`This ${name}.${key}`, plugin);
    }
  }

  observe(observer: Observer): () => void {
    checkKeys('An observer', observer, ['add', 'set', 'change', 'remove', 'fields'], 'method');
    const { fields = [], ...methods } = observer;
    for (const [name, method] of Object.entries(methods)) checkFunction(`An observer's "${name}"`, method);
    if (!Array.isArray(fields)) throw invalid(`An observer's "fields"`, 'a list of field names', fields);
    for (const key of fields) checkKeys(this.component.name, { [key]: 0 }, Object.keys(this.store), 'field');
    this.observers = [...this.observers, observer];
    return () => {
      this.observers = this.observers.filter((other) => other !== observer);
    };
  }

  /** Writes the given fields, and the defaults for the rest. */
  reset(entity: Entity, given: Given): void {
    for (const column of this.columns) {
      const value = given[column.key];
      write(column, entity, value === undefined ? column.field.initial : value);
    }
  }

  /** Writes the given fields, and returns whether any value differs from before. */
  update(entity: Entity, given: Given): boolean {
    let changed = false;
    for (const column of this.columns) {
      const value = given[column.key];
      if (value !== undefined && write(column, entity, value)) changed = true;
    }
    return changed;
  }

  /** The values that an entity would have after `given` was written; entity 0 stands for the defaults. */
  values(entity: Entity, given?: Given): Values<Schema> {
    const values: Values<Schema> = {};
    for (const column of this.columns) {
      const value = given?.[column.key];
      const kept = entity === 0 ? column.field.initial : read(column, entity);
      values[column.key] = column.field.present(value === undefined ? kept : value);
    }
    return values;
  }
}

function isDefault(field: Field, value: unknown): boolean {
  if (!isVector(field)) return value === field.initial;
  return (value as number[]).every((part, i) => Math.fround(part) === Math.fround((field.initial as number[])[i]));
}

function isVector({ kind }: Field): boolean {
  return kind === 'vector' || kind === 'color' || kind === 'quat';
}

function read({ field, data }: Column, entity: Entity): unknown {
  if (!isVector(field)) return data[entity];
  const vector: unknown[] = [];
  for (let i = 0; i < field.size; i++) vector.push(data[entity * field.size + i]);
  return vector;
}

function write({ field, data }: Column, entity: Entity, value: unknown): boolean {
  if (isVector(field)) {
    const floats = data as Float32Array;
    let changed = false;
    for (let i = 0, at = entity * field.size; i < field.size; i++, at++) {
      const next = Math.fround((value as number[])[i]);
      if (floats[at] !== next) changed = true;
      floats[at] = next;
    }
    return changed;
  }
  // Padding keeps a plain array dense; a write far past its end would turn it into a hash table.
  if (Array.isArray(data)) while (data.length <= entity) data.push(field.initial);
  const changed = data[entity] !== value;
  data[entity] = value as number;
  return changed;
}
