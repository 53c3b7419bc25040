import { checkKeys } from '../../base/checks.js';
import type { Entity, Field } from './field.js';

type ByName = Readonly<Record<string, unknown>>;

/** A component's fields by index, worked out once from its schema. */
export interface Layout {
  readonly name: string;
  readonly keys: readonly string[];
  readonly fields: readonly Field[];
  /** What errors call each field. */
  readonly labels: readonly string[];
  /** Every key, as undefined. */
  readonly blank: ByName;
}

/** Checked values for some of a component's fields: what an initialiser holds, and what `world.set` writes. */
export interface Patch<Component = unknown> {
  readonly component: Component;
  readonly layout: Layout;
  /** The indices of the fields that have a value. Only the first `count` are in use. */
  readonly named: number[];
  count: number;
  /** The `bitOf` each of those. */
  mask: number;
  /** By field index: the value as it is stored, or undefined. */
  readonly values: unknown[];
  /** The same by name, built on first use. */
  given: ByName | null;
}

export function createPatch<Component>(component: Component, layout: Layout): Patch<Component> {
  return { component, layout, named: [0, 0], count: 0, mask: 0, values: new Array(layout.keys.length), given: null };
}

/**
 * Checks `input` and copies it into an empty patch. Vectors are copied into `buffers`, by field index, or else into new lists. A
 * part that one leaves out comes from an entity's row of `columns`, or else from the default.
 */
export function fillPatch<P extends Patch>(
  patch: P,
  input: unknown,
  buffers?: readonly number[][],
  columns?: readonly { readonly data: ArrayLike<unknown> }[],
  entity?: Entity,
): P {
  const { layout, named, values } = patch;
  const { keys } = layout;
  if ((input as object | null | undefined)?.constructor !== Object) checkKeys(layout.name, input, keys, 'field');
  for (const key in input as object) {
    const value = (input as ByName)[key];
    // A loop sets the same fields in each iteration, so the patch's last use is the best guess.
    const guess = named[patch.count] ?? 0;
    const index = keys[guess] === key ? guess : keys.indexOf(key);
    if (index < 0) checkKeys(layout.name, input, keys, 'field');
    else if (value !== undefined) {
      values[index] = layout.fields[index].parse(
        layout.labels[index],
        value,
        buffers?.[index],
        columns?.[index].data,
        entity,
      );
      named[patch.count++] = index;
      patch.mask |= bitOf(index);
    }
  }
  return patch;
}

/** Empties a patch for its next use, so that it keeps no asset alive. */
export function clearPatch(patch: Patch): void {
  while (patch.count > 0) patch.values[patch.named[--patch.count]] = undefined;
  patch.mask = 0;
  patch.given = null;
}

/** Some of a component's fields: a mask that rules most patches out at once, and by field index whether it is one of them. */
export interface FieldSet {
  readonly mask: number;
  readonly has: readonly boolean[];
}

export function fieldSet({ keys }: Layout, names: readonly string[]): FieldSet {
  const has = keys.map((key) => names.includes(key));
  return { mask: has.reduce((mask, isIn, index) => (isIn ? mask | bitOf(index) : mask), 0), has };
}

/** Fields 30 apart share a bit, which keeps a mask among V8's small integers. */
function bitOf(index: number): number {
  return 1 << (index % 30);
}

/** Whether a patch has a value for any of some fields. */
export function namesAny(patch: Patch, { mask, has }: FieldSet): boolean {
  for (let i = 0; patch.mask & mask && i < patch.count; i++) if (has[patch.named[i]]) return true;
  return false;
}

/** A patch's values as observers get them. Every key is there, so all have one shape and a field may be called "valueOf". */
export function givenOf(patch: Patch): ByName {
  patch.given ??= copyInto({ ...patch.layout.blank }, patch);
  return patch.given;
}

/** The same for looking fields up. It inherits the keys that are not named, so it costs only what is. */
export function namedOf(patch: Patch): ByName {
  return copyInto(Object.create(patch.layout.blank), patch);
}

function copyInto(given: Record<string, unknown>, patch: Patch): ByName {
  for (let i = 0; i < patch.count; i++) given[patch.layout.keys[patch.named[i]]] = copyOf(patch, patch.named[i]);
  return given;
}

/** A copy of one of a patch's values, which stays valid after the patch is reused. */
export function copyOf({ layout, values }: Patch, index: number): unknown {
  return layout.fields[index].isVector ? (values[index] as number[] | undefined)?.slice() : values[index];
}
