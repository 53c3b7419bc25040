import { LinkedLists } from '../../engine/collections/linked-lists.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { ContactTable } from './contacts.js';
import { firstOf, secondOf } from './pair-list.js';

/** The contacts between sleeping colliders, in no order. No step looks at one until either collider wakes. */
export class RestingContacts extends ContactTable {
  /** A list for each entity. Contact `i` is in both of its colliders' lists, as members `2i + 1` and `2i + 2`. */
  private lists = new LinkedLists(2 * this.open.length + 1);
  private readonly free: number[] = [];
  private used = 0;

  /** Moves an open contact here from another table. */
  take(from: ContactTable, source: number): void {
    const index = this.free.pop() ?? this.used++;
    if (index === this.open.length) {
      this.reserve(index + 1);
      this.lists = new LinkedLists(2 * this.open.length + 1);
      for (let kept = 0; kept < index; kept++) this.link(kept);
    }
    this.copy(index, from, source);
    this.link(index);
    from.close(source);
  }

  override close(index: number): void {
    super.close(index);
    this.lists.move(2 * index + 1, 0);
    this.lists.move(2 * index + 2, 0);
    this.free.push(index);
  }

  /** The indices of an entity's contacts. */
  of(entity: Entity): number[] {
    const { lists } = this;
    const indices: number[] = [];
    for (let member = lists.first(entity); member !== 0; member = lists.next[member]) indices.push((member - 1) >> 1);
    return indices;
  }

  private link(index: number): void {
    this.lists.move(2 * index + 1, firstOf(this.keys[index]));
    this.lists.move(2 * index + 2, secondOf(this.keys[index]));
  }
}
