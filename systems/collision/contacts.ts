import { grown } from '../../engine/collections/arrays.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { firstOf, pairKey, secondOf } from './pair-list.js';

/** Two colliders in contact. Moving `b` by `depth` along `normal` would separate them; for a move's hit, the depth is 0. */
export interface Collision {
  readonly a: Entity;
  readonly b: Entity;
  readonly normal: Readonly<Vec3>;
  readonly depth: number;
}

/** Contacts in flat arrays, so that a persistent contact allocates nothing. */
export class ContactTable {
  /** For each contact, 1 if its start has been sent and its end has not. */
  open = new Uint8Array(16);
  keys = new Float64Array(16);
  /** The normal and the depth. */
  protected manifolds = new Float64Array(64);

  at(index: number): Collision {
    const { manifolds: m } = this;
    const key = this.keys[index];
    const at = index * 4;
    return { a: firstOf(key), b: secondOf(key), normal: [m[at], m[at + 1], m[at + 2]], depth: m[at + 3] };
  }

  /** Marks a contact as ended, or as kept elsewhere. It can still be read. */
  close(index: number): void {
    this.open[index] = 0;
  }

  protected reserve(count: number): void {
    if (count <= this.open.length) return;
    this.open = grown(this.open, count * 2);
    this.keys = grown(this.keys, count * 2);
    this.manifolds = grown(this.manifolds, count * 8);
  }

  protected copy(index: number, from: ContactTable, source: number): void {
    this.open[index] = from.open[source];
    this.keys[index] = from.keys[source];
    for (let i = 0; i < 4; i++) this.manifolds[index * 4 + i] = from.manifolds[source * 4 + i];
  }
}

/** The overlaps that one step found, in ascending order. */
export class Contacts extends ContactTable {
  count = 0;
  /** Where the last search ended. */
  private cursor = 0;
  private byEntity: Map<Entity, number[]> | null = null;

  clear(): void {
    this.count = this.cursor = 0;
    this.byEntity = null;
  }

  /** Pairs must come in ascending order. */
  add(a: Entity, b: Entity, normal: Vec3, depth: number, open: boolean): number {
    const index = this.count++;
    this.reserve(this.count);
    this.keys[index] = pairKey(a, b);
    for (let axis = 0; axis < 3; axis++) this.manifolds[index * 4 + axis] = normal[axis];
    this.manifolds[index * 4 + 3] = depth;
    this.open[index] = Number(open);
    return index;
  }

  /** Merges contacts from another table as open ones, keeping the order. */
  merge(from: ContactTable, indices: number[]): void {
    indices.sort((i, j) => from.keys[i] - from.keys[j]);
    let own = this.count - 1;
    this.count += indices.length;
    this.reserve(this.count);
    this.byEntity = null;
    for (let other = indices.length - 1; other >= 0; ) {
      const index = own + other + 1;
      if (own >= 0 && this.keys[own] > from.keys[indices[other]]) this.copy(index, this, own--);
      else {
        this.copy(index, from, indices[other--]);
        this.open[index] = 1;
      }
    }
  }

  /** The index of the contact between two entities, or -1. Pairs must be asked for in ascending order. */
  find(a: Entity, b: Entity): number {
    const { keys, count } = this;
    const key = pairKey(a, b);
    while (this.cursor < count && keys[this.cursor] < key) this.cursor++;
    return this.cursor < count && keys[this.cursor] === key ? this.cursor : -1;
  }

  /** The indices of an entity's contacts. Only a step that removes a collider pays for the lookup table. */
  of(entity: Entity): readonly number[] {
    if (!this.byEntity) {
      this.byEntity = new Map();
      for (let i = 0; i < this.count; i++) {
        for (const member of [firstOf(this.keys[i]), secondOf(this.keys[i])]) {
          const list = this.byEntity.get(member) ?? [];
          this.byEntity.set(member, list);
          list.push(i);
        }
      }
    }
    return this.byEntity.get(entity) ?? [];
  }
}
