import type { Entity } from '../../engine/ecs/field.js';
import { grown } from '../../engine/math/arrays.js';
import type { Vec3 } from '../../engine/math/vectors.js';

/** Two colliders that overlap. Moving `b` by `depth` along `normal` would part them. */
export interface Collision {
  readonly a: Entity;
  readonly b: Entity;
  readonly normal: Readonly<Vec3>;
  readonly depth: number;
}

/** The overlaps of one step, in flat arrays with a hash table, so that a contact which lasts makes no garbage. */
export class Contacts {
  count = 0;
  /** For each contact, 1 if its start has been sent and its end has not. */
  open = new Uint8Array(16);
  private entities = new Int32Array(32);
  /** The normal and the depth. */
  private measures = new Float64Array(64);
  /** Open addressing, at most a quarter full: a contact's index plus 1, or 0. */
  private table = new Int32Array(64);
  private byEntity: Map<Entity, number[]> | null = null;

  clear(): void {
    if (this.count > 0) this.table.fill(0);
    this.count = 0;
    this.byEntity = null;
  }

  add(a: Entity, b: Entity, normal: Vec3, depth: number, open: boolean): number {
    if (this.count === this.open.length) this.grow();
    const index = this.count++;
    this.entities[index * 2] = a;
    this.entities[index * 2 + 1] = b;
    for (let axis = 0; axis < 3; axis++) this.measures[index * 4 + axis] = normal[axis];
    this.measures[index * 4 + 3] = depth;
    this.open[index] = Number(open);
    this.table[this.slot(a, b)] = index + 1;
    return index;
  }

  /** The index of the contact between two entities, or -1. */
  find(a: Entity, b: Entity): number {
    return this.table[this.slot(a, b)] - 1;
  }

  at(index: number): Collision {
    const [x, y, z, depth] = this.measures.subarray(index * 4, index * 4 + 4);
    return { a: this.entities[index * 2], b: this.entities[index * 2 + 1], normal: [x, y, z], depth };
  }

  /** Sorts indices by their entities. */
  sort(indices: number[]): number[] {
    const { entities } = this;
    return indices.sort((i, j) => entities[i * 2] - entities[j * 2] || entities[i * 2 + 1] - entities[j * 2 + 1]);
  }

  /** The indices of an entity's contacts, sorted. Only a step that removes a collider pays for the lookup table. */
  of(entity: Entity): number[] {
    if (!this.byEntity) {
      this.byEntity = new Map();
      for (let i = 0; i < this.count * 2; i++) {
        const list = this.byEntity.get(this.entities[i]) ?? [];
        this.byEntity.set(this.entities[i], list);
        list.push(i >> 1);
      }
    }
    return this.sort(this.byEntity.get(entity) ?? []);
  }

  private slot(a: Entity, b: Entity): number {
    const { table, entities } = this;
    const hash = Math.imul(a ^ Math.imul(b, 0x85ebca6b), 0x9e3779b1);
    let slot = (hash ^ (hash >>> 15)) & (table.length - 1);
    while (table[slot] !== 0 && (entities[table[slot] * 2 - 2] !== a || entities[table[slot] * 2 - 1] !== b))
      slot = (slot + 1) & (table.length - 1);
    return slot;
  }

  private grow(): void {
    const size = this.count * 2;
    this.open = grown(this.open, size);
    this.entities = grown(this.entities, size * 2);
    this.measures = grown(this.measures, size * 4);
    this.table = new Int32Array(size * 4);
    for (let i = 0; i < this.count; i++) this.table[this.slot(this.entities[i * 2], this.entities[i * 2 + 1])] = i + 1;
  }
}
