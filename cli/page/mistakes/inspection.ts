import { Owner, type Simulation, type Table } from '../../../harness.js';
import type { ComponentType, Entity, World } from '../../../index.js';
import type { SourceNotes } from './source-notes.js';

/** What checks know of one world. They only read it, and sample it where it is large. */
export class Inspection {
  readonly world: World;
  readonly simulation: Simulation;
  readonly notes: SourceNotes;
  /** Warns, unless that has been done for the same key. */
  readonly warn: (key: string, message: string) => void;

  constructor(world: World, notes: SourceNotes, warn: Inspection['warn']) {
    this.world = world;
    this.simulation = world.resource(Owner) as Simulation;
    this.notes = notes;
    this.warn = warn;
  }

  /** A component's table, if the world has made one. The world's own methods would make it. */
  table(component: ComponentType | string): Table | undefined {
    return this.simulation.registry.tables.all.find(
      (table) => table.component === component || table.component.name === component,
    );
  }

  has(entity: Entity, component: ComponentType): boolean {
    return this.table(component)?.members.has(entity) ?? false;
  }

  /** Whether the scene has the plugin that a component needs. */
  provides(component: ComponentType): boolean {
    const table = this.table(component);
    return table !== undefined && table.plugin === undefined;
  }

  /** The first `limit` entities that have all of some components and none of others. It tests 32 entities at a time. */
  find(limit: number, required: readonly ComponentType[], excluded: readonly ComponentType[] = []): Entity[] {
    const wordsOf = (component: ComponentType): Int32Array[] => {
      const members = this.table(component)?.members;
      return members?.version ? [members.words] : [];
    };
    const [all, none] = [required.flatMap(wordsOf), excluded.flatMap(wordsOf)];
    const found: Entity[] = [];
    const words = all.length === required.length ? Math.ceil(this.world.extent / 32) : 0;
    for (let word = 0; word < words && found.length < limit; word++) {
      let bits = all[0][word];
      for (let i = 1; i < all.length; i++) bits &= all[i][word];
      for (let i = 0; i < none.length; i++) bits &= ~none[i][word];
      for (; bits !== 0 && found.length < limit; bits &= bits - 1)
        found.push(word * 32 + 31 - Math.clz32(bits & -bits));
    }
    return found;
  }

  /** Whether the source may add one of some components to an entity that exists. */
  mayAdd(...components: ComponentType[]): boolean {
    const { added } = this.notes;
    return added === 'any' || components.some(({ name }) => added.includes(name));
  }
}

/** A number as a message shows it. */
export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}
