import { EntitySet } from './entity-set.js';
import { createListeners, type Listeners } from './observers.js';
import { createReferences, type References, relist } from './references.js';
import type { ComponentOptions, ComponentType, Schema, Values } from './schema/component.js';
import type { Entity, Field, NumericColumn } from './schema/field.js';
import { copyOf, createPatch, type FieldSet, fieldSet, type Layout, type Patch } from './schema/patch.js';

/** One field's values for all entities. A vector of length n is at `entity * n`. */
export interface Column {
  readonly key: string;
  readonly index: number;
  readonly field: Field;
  readonly data: NumericColumn | unknown[];
}

/** One of a component's `fieldPlugins`. */
export interface FieldPlugin {
  readonly plugin: string;
  readonly rule: NonNullable<ComponentOptions['fieldPlugins']>[string];
  readonly wanted: FieldSet;
}

/** Scratch storage that `world.set` reuses: a patch, and by field index a list for each vector. */
interface Spare {
  readonly patch: Patch;
  readonly buffers: readonly number[][];
}

/** One component's data in one world. This is where an entity's values live. */
export interface Table {
  readonly component: ComponentType;
  readonly layout: Layout;
  /** Its index in the order in which the world's tables were made. */
  readonly index: number;
  readonly members: EntitySet;
  /** The members whose observers are being notified of their removal. */
  readonly leaving: EntitySet;
  /** By field index. */
  readonly columns: readonly Column[];
  /** The same by kind: lists of floats, single numbers, and plain arrays. Those hold the default wherever there is no member. */
  readonly vectors: readonly Column[];
  readonly scalars: readonly Column[];
  readonly plain: readonly Column[];
  /** The length of the plain arrays. */
  length: number;
  readonly store: Readonly<Record<string, unknown>>;
  /** One for each entity field. */
  readonly references: readonly References[];
  /** Whether the component has a `check` or `spawns`. */
  readonly hasRules: boolean;
  /** The plugin that the component needs, until that has claimed it; and those of single fields. */
  plugin: string | undefined;
  fieldPlugins: readonly FieldPlugin[];
  listeners: Listeners;
  /** Whether bitecs may have an `onSet` observer of it. */
  mirrorsSets: boolean;
  /** Null while it is in use. */
  spare: Spare | null;
}

export function createTable(component: ComponentType, index: number, slots: number): Table {
  const { layout, options } = component;
  const { keys, fields } = layout;
  // Untouched pages of a typed array take no memory, so full-size arrays cost only what entities reach.
  const columns = fields.map((field, index) => ({
    key: keys[index],
    index,
    field,
    data: field.array ? new field.array(slots * field.size) : [],
  }));
  return {
    component,
    layout,
    index,
    members: new EntitySet(slots),
    leaving: new EntitySet(slots),
    columns,
    vectors: columns.filter(({ field }) => field.isVector),
    scalars: columns.filter(({ field }) => field.array && !field.isVector),
    plain: columns.filter(({ field }) => !field.array),
    length: 0,
    store: Object.freeze(Object.fromEntries(columns.map(({ key, data }) => [key, data]))),
    references: columns
      .filter(({ field }) => field.kind === 'entity')
      .map(({ index, data }) => createReferences(index, data as Uint32Array)),
    hasRules: Boolean(options.check ?? options.spawns),
    plugin: options.plugin,
    fieldPlugins: Object.entries(options.fieldPlugins ?? {}).map(([plugin, rule]) => ({
      plugin,
      rule,
      wanted: fieldSet(layout, rule.fields),
    })),
    listeners: createListeners(),
    mirrorsSets: false,
    spare: null,
  };
}

export function createSpare({ component, layout, vectors }: Table): Spare {
  const buffers = new Array<number[]>(layout.keys.length);
  for (const { index, field } of vectors) buffers[index] = (field.initial as number[]).slice();
  return { patch: createPatch(component, layout), buffers };
}

/** Gives a new member the defaults. Its numbers may have had raw writes, and are zero at first. */
export function initializeRow(table: Table, entity: Entity): void {
  if (entity >= table.length) {
    // Padding keeps a plain array dense; a write far past its end would turn it into a hash table.
    const from = table.length;
    table.length = entity + 1 + (entity >> 2);
    for (const { data, field } of table.plain) {
      (data as unknown[]).length = table.length;
      (data as unknown[]).fill(field.initial, from);
    }
  }
  resetNumbers(table, entity);
}

/** Puts a member's values back to the defaults. */
export function resetRow(table: Table, entity: Entity): void {
  const { plain } = table;
  for (let i = 0; i < plain.length; i++) plain[i].data[entity] = plain[i].field.initial;
  resetNumbers(table, entity);
}

/** Writes a patch to a member, and returns whether any value differs from before. */
export function writeRow({ columns, references }: Table, entity: Entity, { named, count, values }: Patch): boolean {
  let changed = false;
  for (let i = 0; i < count; i++) {
    const { field, data } = columns[named[i]];
    const value = values[named[i]];
    if (field.isVector) changed = writeVector(data as Float32Array, entity * field.size, value as number[]) || changed;
    else {
      if (data[entity] !== value) changed = true;
      data[entity] = value;
    }
  }
  relist(references, entity);
  return changed;
}

/** The values that an entity would have in some columns after `patch` was written; entity 0 stands for the defaults. */
export function readRow(columns: readonly Column[], entity: Entity, patch?: Patch): Values<Schema> {
  const values: Values<Schema> = {};
  for (const { key, index, field, data } of columns) {
    let stored = patch && copyOf(patch, index);
    if (stored === undefined && entity === 0) stored = field.initial;
    else if (stored === undefined)
      stored = field.isVector ? readVector(data as Float32Array, entity, field.size) : data[entity];
    values[key] = field.present(stored);
  }
  return values;
}

function writeVector(data: Float32Array, at: number, vector: readonly number[]): boolean {
  let changed = false;
  for (let part = 0; part < vector.length; part++) {
    if (data[at + part] !== Math.fround(vector[part])) changed = true;
    data[at + part] = vector[part];
  }
  return changed;
}

function readVector(data: Float32Array, entity: Entity, size: number): number[] {
  const vector = new Array<number>(size);
  for (let part = 0; part < size; part++) vector[part] = data[entity * size + part];
  return vector;
}

function resetNumbers({ vectors, scalars }: Table, entity: Entity): void {
  for (let i = 0; i < vectors.length; i++) {
    const {
      data,
      field: { size, initial },
    } = vectors[i];
    for (let part = 0; part < size; part++) data[entity * size + part] = (initial as number[])[part];
  }
  for (let i = 0; i < scalars.length; i++) scalars[i].data[entity] = scalars[i].field.initial;
}
