import { grown } from './arrays.js';

/**
 * Intrusive doubly linked lists in typed arrays, so that insertion and removal take constant time and allocate nothing.
 * Lists and members are numbered from 1, with 0 for none, and a member is in at most one list.
 */
export class LinkedLists {
  /** By member: the list that it is in, and the member after it. */
  readonly listOf: Uint32Array;
  readonly next: Uint32Array;
  private readonly previous: Uint32Array;
  private heads = new Uint32Array(0);

  constructor(members: number) {
    this.listOf = new Uint32Array(members);
    this.next = new Uint32Array(members);
    this.previous = new Uint32Array(members);
  }

  first(list: number): number {
    return list < this.heads.length ? this.heads[list] : 0;
  }

  /** Takes a member out of its list, and puts it at the front of another. */
  move(member: number, list: number): void {
    const { listOf, next, previous } = this;
    const from = listOf[member];
    if (from === list) return;
    if (from !== 0) {
      if (previous[member] === 0) this.heads[from] = next[member];
      else next[previous[member]] = next[member];
      previous[next[member]] = previous[member];
    }
    listOf[member] = list;
    if (list === 0) return;
    if (list >= this.heads.length) this.heads = grown(this.heads, 2 * list);
    previous[member] = 0;
    next[member] = this.heads[list];
    previous[this.heads[list]] = member;
    this.heads[list] = member;
  }
}
