import type { ComponentType } from './component.js';
import type { Entity, NumericColumn } from './field.js';
import { Not } from './query.js';
import type { Registry } from './registry.js';
import type { Column } from './table.js';

/** Finds raw writes to stores by comparing them with copies. Only an on-demand engine pays for it. */
export class ChangeScan {
  private readonly copies = new Map<Column, NumericColumn>();
  private readonly registry: Registry;
  private readonly exempt: ComponentType;

  /** Entities with the `exempt` tag are passed over. */
  constructor(registry: Registry, exempt: ComponentType) {
    this.registry = registry;
    this.exempt = exempt;
  }

  /** Whether any numeric field differs from what it was at the last call. */
  changed(): boolean {
    let changed = false;
    for (const { component, columns } of this.registry.tables.values()) {
      if (columns.length === 0) continue;
      const entities = this.registry.query([component, Not(this.exempt)]);
      if (entities.length === 0) continue;
      for (const column of columns) if (this.scan(column, entities)) changed = true;
    }
    return changed;
  }

  private scan(column: Column, entities: readonly Entity[]): boolean {
    const { array, size } = column.field;
    if (!array) return false;
    const data = column.data as NumericColumn;
    const copy = this.copies.get(column) ?? new array(data.length);
    this.copies.set(column, copy);
    for (let i = 0; i < entities.length; i++) {
      for (let at = entities[i] * size, end = at + size; at < end; at++) {
        // Object.is, so that a NaN left lying does not count as a change for ever.
        if (data[at] === copy[at] || Object.is(data[at], copy[at])) continue;
        copy.set(data.subarray(at, (entities[entities.length - 1] + 1) * size), at);
        return true;
      }
    }
    return false;
  }
}
