import { missingPlugin, WindhoverError } from '../base/errors.js';
import type { Entities } from './entities.js';
import { leadsTo, type References } from './references.js';
import type { Entity, Field } from './schema/field.js';
import { namedOf, namesAny, type Patch } from './schema/patch.js';
import { type FieldPlugin, readRow, type Table } from './table.js';

/** Throws for an entity that lacks a table's component. `action` is a verb. */
export function refuseNonMember(
  entities: Entities,
  { layout: { name } }: Table,
  entity: Entity,
  action: string,
): never {
  entities.require(entity, `${action} the ${name} of`);
  throw new WindhoverError('missing-component', `Entity ${entity} has no ${name} to ${action}. Add it first.`);
}

/**
 * Checks what single fields cannot: plugins, the entities that are named, and the component's own rules. The patch is for
 * `entity` (0 for a new one), and is laid over the values of `base` (0 for the defaults). Returns how many entities it will spawn.
 */
export function checkPatch(entities: Entities, table: Table, patch: Patch, entity: Entity, base: Entity): number {
  const { plugin, fieldPlugins, references, hasRules } = table;
  if (plugin !== undefined) throw missingPlugin(table.layout.name, plugin);
  for (let i = 0; i < fieldPlugins.length; i++) checkFieldPlugin(fieldPlugins[i], patch);
  for (let i = 0; i < references.length; i++) {
    if (patch.values[references[i].index]) checkTarget(entities, references[i], patch, entity);
  }
  return hasRules ? checkRules(table, patch, base) : 0;
}

function checkFieldPlugin({ plugin, rule, wanted }: FieldPlugin, patch: Patch): void {
  const key = rule.when?.(namedOf(patch)) || (namesAny(patch, wanted) && firstChanged(rule.fields, patch));
  if (key) throw missingPlugin(`This ${patch.layout.name}.${key}`, plugin);
}

/** The first of some fields that a patch gives another value than its default. */
function firstChanged(keys: readonly string[], { layout, values }: Patch): string | undefined {
  return keys.find((key) => {
    const index = layout.keys.indexOf(key);
    return values[index] !== undefined && !isDefault(layout.fields[index], values[index]);
  });
}

function isDefault({ isVector, initial }: Field, value: unknown): boolean {
  if (!isVector) return value === initial;
  return (value as number[]).every((part, i) => Math.fround(part) === Math.fround((initial as number[])[i]));
}

function checkTarget(entities: Entities, references: References, { layout, values }: Patch, entity: Entity): void {
  const { index } = references;
  const target = values[index] as Entity;
  const label = layout.labels[index];
  if (!entities.alive.has(target)) entities.require(target, `set ${label} to`);
  if (!layout.fields[index].owner || entity === 0 || !leadsTo(references, target, entity)) return;
  const relation = target === entity ? 'itself' : `entity ${target}, which descends from it`;
  throw new WindhoverError('parent-cycle', `${label} of entity ${entity} cannot be ${relation}: that makes a cycle.`);
}

function checkRules({ component: { name, options }, columns }: Table, patch: Patch, base: Entity): number {
  const values = readRow(columns, base, patch);
  const problem = options.check?.(values);
  if (problem) throw new WindhoverError('invalid-value', `${name}: ${problem}`);
  return options.spawns?.(values) ?? 0;
}
