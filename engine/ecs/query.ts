import { Not as bitecsNot } from 'bitecs';
import { invalid } from '../base/errors.js';
import { operandsOfNot } from './bitecs.js';
import type { Entities } from './entities.js';
import { type EntitySet, LOG_SIZE, lowestBit } from './entity-set.js';
import { type ComponentType, isComponent } from './schema/component.js';
import type { Entity } from './schema/field.js';

declare const exclusion: unique symbol;

/** A query term made by {@link Not}. */
export interface Exclusion {
  readonly [exclusion]: true;
}

/** A component that entities must have, or components that they must lack. */
export type QueryTerm = ComponentType | Exclusion;

/** A query term for entities that have none of these components. It is bitecs's own, and works in its queries too. */
export function Not(...components: ComponentType[]): Exclusion {
  const term = bitecsNot(...components) as unknown as Exclusion & { excluded: unknown };
  term.excluded = components;
  return term;
}

/**
 * The entities that are in all `required` sets and no `excluded` set. It is also a node in the trie of cached queries,
 * keyed by term.
 */
export interface Query {
  readonly entities: Entities;
  readonly required: readonly EntitySet[];
  readonly excluded: readonly EntitySet[];
  /** The sets whose changes matter, and the version of each that `result` has taken in. */
  readonly sets: readonly EntitySet[];
  readonly versions: number[];
  /** In ascending order. */
  result: Entity[];
  /** The same entities, as bits. */
  readonly words: Int32Array;
  /** The last system run that was given `result`; Infinity once code outside any system has it. */
  heldBy: number;
  readonly withTerm: Map<unknown, Query>;
  readonly withoutTerm: Map<unknown, Query>;
}

export function createQuery(entities: Entities, required: readonly EntitySet[], excluded: readonly EntitySet[]): Query {
  const sets = [...(required.length > 0 ? required : [entities.alive]), ...excluded];
  return {
    entities,
    required,
    excluded,
    sets,
    // So far behind that the first read fills it.
    versions: sets.map(() => -2 * LOG_SIZE),
    result: [],
    words: new Int32Array(entities.alive.words.length),
    heldBy: -1,
    withTerm: new Map(),
    withoutTerm: new Map(),
  };
}

/**
 * `turn` numbers the runs of systems, and is Infinity outside one. A list is edited in place only once the system that was
 * given it has returned, so steady spawning copies nothing and no loop sees its list change. With no turn, the caller does
 * not keep it.
 */
export function readQuery(query: Query, turn = 0): readonly Entity[] {
  const { sets, versions } = query;
  let changes = 0;
  for (let i = 0; i < sets.length; i++) changes += sets[i].version - versions[i];
  if (changes > 0) {
    if (query.heldBy >= turn) query.result = query.result.slice();
    query.heldBy = -1;
    if (changes > LOG_SIZE) fill(query);
    for (let i = 0; i < sets.length; i++) {
      const { log, version } = sets[i];
      if (changes <= LOG_SIZE) for (let at = versions[i]; at < version; at++) edit(query, log[at % LOG_SIZE]);
      versions[i] = version;
    }
  }
  if (turn > 0) query.heldBy = Math.max(query.heldBy, turn);
  return query.result;
}

/** Returns the function that finds a world's query for some terms, and makes it at first use. */
export function queryCache(
  entities: Entities,
  membersOf: (component: ComponentType) => EntitySet,
): (terms: readonly QueryTerm[]) => Query {
  const root = createQuery(entities, [], []);

  function extend({ required, excluded, withTerm, withoutTerm }: Query, term: unknown, wanted: boolean): Query {
    const children = wanted ? withTerm : withoutTerm;
    let child = children.get(term);
    if (child) return child;
    if (!isComponent(term)) throw invalid('Each term of a query', 'a component (not called) or Not(component)', term);
    const set = membersOf(term);
    child = wanted
      ? createQuery(entities, [...required, set], excluded)
      : createQuery(entities, required, [...excluded, set]);
    children.set(term, child);
    return child;
  }

  return (terms) => {
    let query = root;
    for (const term of terms) {
      const excluded =
        typeof term === 'object' && ((term as { excluded?: unknown[] })?.excluded ?? operandsOfNot(term));
      if (excluded) for (const component of excluded) query = extend(query, component, false);
      else query = extend(query, term, true);
    }
    return query;
  };
}

/** Which of 32 entities match. */
function match({ entities, required, excluded }: Query, word: number): number {
  let bits = entities.alive.words[word];
  for (let i = 0; i < required.length; i++) bits &= required[i].words[word];
  for (let i = 0; i < excluded.length; i++) bits &= ~excluded[i].words[word];
  return bits;
}

function fill(query: Query): void {
  const { result, words } = query;
  const { extent } = query.entities;
  let count = 0;
  for (let word = 0; word * 32 < extent; word++) {
    words[word] = match(query, word);
    for (let bits = words[word]; bits !== 0; bits &= bits - 1) result[count++] = word * 32 + lowestBit(bits);
  }
  result.length = count;
}

/** Inserts or removes one entity, if its match has changed. */
function edit(query: Query, entity: Entity): void {
  const { result, words } = query;
  const word = entity >>> 5;
  const bit = 1 << entity;
  if (((words[word] ^ match(query, word)) & bit) === 0) return;
  words[word] ^= bit;
  let low = 0;
  for (let high = result.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (result[middle] < entity) low = middle + 1;
    else high = middle;
  }
  if (words[word] & bit) result.splice(low, 0, entity);
  else if (result[low] === entity) result.splice(low, 1);
  // It is not where it belongs, so the caller has sorted the list without copying it.
  else fill(query);
}
