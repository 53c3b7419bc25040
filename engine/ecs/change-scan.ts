import type { Entity, NumericColumn } from './schema/field.js';
import type { Column } from './table.js';
import type { Tables } from './tables.js';

/**
 * Change detection for raw writes. Returns a function that tells whether any numeric field of an entity that is not Static
 * has changed since the last call. It compares stores with copies, so only an on-demand engine pays for it.
 */
export function changeScan(tables: Tables): () => boolean {
  const copies = new Map<Column, NumericColumn>();

  function scan(column: Column, entities: readonly Entity[]): boolean {
    const { array, size } = column.field;
    if (!array) return false;
    const data = column.data as NumericColumn;
    const copy = copies.get(column) ?? new array(data.length);
    copies.set(column, copy);
    let changed = false;
    for (let i = 0; i < entities.length; i++) {
      for (let at = entities[i] * size, end = at + size; at < end; at++) {
        // Object.is, so that a stored NaN does not count as a change for ever.
        if (data[at] === copy[at] || Object.is(data[at], copy[at])) continue;
        copy[at] = data[at];
        changed = true;
      }
    }
    return changed;
  }

  return () => {
    let changed = false;
    for (const table of tables.all) {
      const entities = table.columns.length > table.plain.length ? tables.dynamic(table) : [];
      if (entities.length > 0) for (const column of table.columns) if (scan(column, entities)) changed = true;
    }
    return changed;
  };
}
