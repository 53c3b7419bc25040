import { Not as bitecsNot } from 'bitecs';
import { invalid } from '../errors.js';
import { type ComponentType, isComponent } from './component.js';
import type { Entities } from './entities.js';
import type { EntitySet } from './entity-set.js';
import type { Entity } from './field.js';

declare const exclusion: unique symbol;

/** A query term made by {@link Not}. */
export interface Exclusion {
  readonly [exclusion]: true;
}

/** A component that entities must have, or components that they must lack. */
export type QueryTerm = ComponentType | Exclusion;

// bitecs registers these symbols globally, but does not export them.
const OPERATOR = Symbol.for('bitecs-opType');
const OPERANDS = Symbol.for('bitecs-opTerms');

/** A query term for entities that have none of these components. It is bitecs's own, and works in its queries too. */
export function Not(...components: ComponentType[]): Exclusion {
  return bitecsNot(...components) as unknown as Exclusion;
}

/** One query, which is also a node in the tree that finds longer queries by their next term. */
interface Query {
  readonly required: readonly EntitySet[];
  readonly excluded: readonly EntitySet[];
  readonly withTerm: Map<unknown, Query>;
  readonly withoutTerm: Map<unknown, Query>;
  result: Entity[];
  /** The sum of the sets' versions when `result` was built. */
  version: number;
  /** The last turn that was handed `result`; Infinity once code outside any system has it. */
  heldBy: number;
}

/** Cached query results, in ascending order. */
export class Queries {
  private readonly root = createQuery([], []);
  private readonly entities: Entities;
  private readonly membersOf: (component: ComponentType) => EntitySet;

  constructor(entities: Entities, membersOf: (component: ComponentType) => EntitySet) {
    this.entities = entities;
    this.membersOf = membersOf;
  }

  /**
   * `turn` counts the runs of systems, and is Infinity outside one. An array is refilled only when the system that was
   * handed it has returned, so steady spawning makes no garbage and no loop sees its list change.
   */
  run(terms: readonly QueryTerm[], turn: number): readonly Entity[] {
    const query = this.find(terms);
    let version = query.required.length === 0 ? this.entities.alive.version : 0;
    for (const set of query.required) version += set.version;
    for (const set of query.excluded) version += set.version;
    if (version !== query.version) {
      if (query.heldBy >= turn) query.result = [];
      query.heldBy = 0;
      query.version = version;
      this.fill(query);
    }
    query.heldBy = Math.max(query.heldBy, turn);
    return query.result;
  }

  private find(terms: readonly QueryTerm[]): Query {
    let query = this.root;
    for (const term of terms) {
      const operator = term as unknown as Record<symbol, unknown> | null;
      if (typeof term !== 'object' || operator?.[OPERATOR] !== 'Not') query = this.extend(query, term, true);
      else for (const component of operator[OPERANDS] as unknown[]) query = this.extend(query, component, false);
    }
    return query;
  }

  private extend({ required, excluded, withTerm, withoutTerm }: Query, term: unknown, wanted: boolean): Query {
    const children = wanted ? withTerm : withoutTerm;
    let child = children.get(term);
    if (child) return child;
    if (!isComponent(term)) throw invalid('Each term of a query', 'a component (not called) or Not(component)', term);
    const set = this.membersOf(term);
    child = wanted ? createQuery([...required, set], excluded) : createQuery(required, [...excluded, set]);
    children.set(term, child);
    return child;
  }

  private fill({ required, excluded, result }: Query): void {
    const alive = this.entities.alive.words;
    const words = Math.ceil(this.entities.extent / 32);
    let count = 0;
    for (let w = 0; w < words; w++) {
      let bits = alive[w];
      for (let i = 0; i < required.length; i++) bits &= required[i].words[w];
      for (let i = 0; i < excluded.length; i++) bits &= ~excluded[i].words[w];
      for (; bits !== 0; bits &= bits - 1) result[count++] = w * 32 + 31 - Math.clz32(bits & -bits);
    }
    result.length = count;
  }
}

function createQuery(required: readonly EntitySet[], excluded: readonly EntitySet[]): Query {
  return { required, excluded, withTerm: new Map(), withoutTerm: new Map(), result: [], version: -1, heldBy: 0 };
}
