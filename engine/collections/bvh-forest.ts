import { grown } from './arrays.js';
import { BOX, Bvh } from './bvh.js';

/** A BVH, and for each of its slots the id that is there, or `TOMBSTONE`. */
interface Tree {
  readonly bvh: Bvh;
  readonly ids: number[] | Int32Array;
  live: number;
}

/** A tombstone: the slot of an id that has been removed from a tree. */
export const TOMBSTONE = -1;

/**
 * A spatial index of boxes that seldom change, keyed by small integer ids. It follows Bentley and Saxe's logarithmic
 * method: new boxes make a small BVH, and trees of similar size are merged. So a change costs amortised logarithmic time,
 * and leaves the large trees alone.
 */
export class BvhForest {
  count = 0;
  /** From the largest down. After a `build` they hold every id. */
  trees: Tree[] = [];
  /** The ids that were added since the last search. */
  private pending = emptyTree();
  /** By id: its box, its tree and its slot there. */
  private boxes = new Float32Array(0);
  private readonly treeOf: (Tree | null)[] = [];
  private slots = new Int32Array(0);

  /** Adds an id, or gives it another box. Boxes are rounded to 32 bits, so pad them. They must be finite. */
  put(id: number, box: ArrayLike<number>): void {
    if (id >= this.slots.length) {
      this.slots = grown(this.slots, Math.ceil(1.5 * id) + 16);
      this.boxes = grown(this.boxes, this.slots.length * BOX);
    }
    const { boxes, treeOf, pending } = this;
    while (treeOf.length <= id) treeOf.push(null);
    let same = treeOf[id] !== null;
    for (let i = 0; i < BOX; i++) {
      same &&= boxes[id * BOX + i] === Math.fround(box[i]);
      boxes[id * BOX + i] = box[i];
    }
    if (same || treeOf[id] === pending) return;
    this.remove(id);
    treeOf[id] = pending;
    this.slots[id] = (pending.ids as number[]).push(id) - 1;
    pending.live++;
    this.count++;
    // Without this, tombstones would pile up while no search runs.
    if (pending.ids.length > 2 * pending.live + 1024) this.build();
  }

  /** Removes an id, if it is there. */
  remove(id: number): void {
    const tree = this.treeOf[id];
    if (!tree) return;
    tree.ids[this.slots[id]] = TOMBSTONE;
    tree.live--;
    this.count--;
    this.treeOf[id] = null;
  }

  /** Calls `visit` with each id whose box `enters` accepts, along with the boxes around it, in no particular order. */
  search(enters: (boxes: Float32Array, at: number) => boolean, visit: (id: number) => void): void {
    this.build();
    for (const { bvh, ids } of this.trees) bvh.search(enters, (_, slot) => ids[slot] !== TOMBSTONE && visit(ids[slot]));
  }

  /** Merges the pending ids, and the trees that are little larger or mostly tombstones, into one tree. `search` calls this. */
  build(): void {
    const { pending, trees, treeOf, slots } = this;
    if (pending.ids.length === 0 && !trees.some(isSparse)) return;
    const ids: number[] = [];
    const absorb = (tree: Tree): void => {
      for (const id of tree.ids) if (id !== TOMBSTONE) ids.push(id);
    };
    absorb(pending);
    this.pending = emptyTree();
    for (let i = trees.length - 1; i >= 0; i--)
      if (trees[i].live <= 2 * ids.length || isSparse(trees[i])) absorb(trees.splice(i, 1)[0]);
    if (ids.length === 0) return;

    const boxes = new Float32Array(ids.length * BOX);
    for (let i = 0; i < ids.length; i++)
      for (let k = 0; k < BOX; k++) boxes[i * BOX + k] = this.boxes[ids[i] * BOX + k];
    const tree = { bvh: new Bvh(), ids: new Int32Array(ids.length), live: ids.length };
    tree.bvh.build(boxes, ids.length);
    tree.bvh.search(
      () => true,
      (index, slot) => {
        tree.ids[slot] = ids[index];
        treeOf[ids[index]] = tree;
        slots[ids[index]] = slot;
      },
    );
    this.trees = [...trees, tree].sort((a, b) => b.live - a.live);
  }
}

function emptyTree(): Tree {
  return { bvh: new Bvh(), ids: [], live: 0 };
}

function isSparse({ ids, live }: Tree): boolean {
  return live * 4 < ids.length;
}
