import { invalid } from '../base/errors.js';
import { whenSetIsObserved } from './bitecs.js';
import type { Entities } from './entities.js';
import { lowestBit } from './entity-set.js';
import { createQuery, type Query, readQuery } from './query.js';
import { relist } from './references.js';
import { type ComponentType, isComponent } from './schema/component.js';
import type { Entity } from './schema/field.js';
import { createTable, initializeRow, resetRow, type Table } from './table.js';

/** A world's tables, and which of them each entity is in. */
export interface Tables {
  /** In the order that they were made, which is at first use. */
  readonly all: readonly Table[];
  /** Those that have an entity field. */
  readonly linking: readonly Table[];
  of(component: ComponentType): Table;
  /** Gives an entity a component with its defaults, in place of any that it had. */
  join(table: Table, entity: Entity): void;
  leave(table: Table, entity: Entity): void;
  /** Visits an entity's tables in order, with any later ones that it joins meanwhile. */
  forEach(entity: Entity, visit: (table: Table, entity: Entity) => void): void;
  /** The members that can have had a raw write, in ascending order. The list holds until the next change. */
  dynamic(table: Table): readonly Entity[];
}

/** `staticTag` marks the entities that promise no raw writes. */
export function createTables(entities: Entities, staticTag: ComponentType): Tables {
  const slots = entities.capacity + 1;
  const all: Table[] = [];
  const linking: Table[] = [];
  const byComponent = new Map<ComponentType, Table>();
  /** For each 32 tables, one word per entity, with a bit for each table that it is in. */
  const masks: Int32Array[] = [];
  const dynamic: Query[] = [];
  /** The last lookup, since a loop asks for the same table in each iteration. */
  let last: Table | undefined;

  function of(component: ComponentType): Table {
    if (last === undefined || last.component !== component) last = byComponent.get(component) ?? create(component);
    return last;
  }

  function create(component: ComponentType): Table {
    if (!isComponent(component)) throw invalid('The component', 'one made by defineComponent (not called)', component);
    const table = createTable(component, all.length, slots);
    all.push(table);
    if (table.references.length > 0) linking.push(table);
    byComponent.set(component, table);
    masks[table.index >> 5] ??= new Int32Array(slots);
    whenSetIsObserved(entities.bitecs, component, () => {
      table.mirrorsSets = true;
    });
    return table;
  }

  return {
    all,
    linking,
    of,
    join(table, entity) {
      if (table.members.has(entity)) {
        table.leaving.delete(entity);
        resetRow(table, entity);
      } else {
        table.members.add(entity);
        masks[table.index >> 5][entity] |= 1 << table.index;
        initializeRow(table, entity);
      }
    },
    leave(table, entity) {
      table.members.delete(entity);
      table.leaving.delete(entity);
      masks[table.index >> 5][entity] &= ~(1 << table.index);
      resetRow(table, entity);
      relist(table.references, entity);
    },
    forEach(entity, visit) {
      for (let index = 0; index < all.length; index++) {
        const bits = masks[index >> 5][entity] >> index;
        if (bits === 0) index |= 31;
        else {
          index += lowestBit(bits);
          visit(all[index], entity);
        }
      }
    },
    dynamic({ index, members }) {
      dynamic[index] ??= createQuery(entities, [members], [of(staticTag).members]);
      return readQuery(dynamic[index]);
    },
  };
}
