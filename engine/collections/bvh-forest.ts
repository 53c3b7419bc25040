import { grown } from './arrays.js';
import { BOX, Bvh } from './bvh.js';

/** A tree, and for each of its places the id that is there, or `GONE`. */
interface Tree {
  readonly bvh: Bvh;
  readonly ids: number[] | Int32Array;
  live: number;
}

/** Stands for an id that has left its place in a tree. */
export const GONE = -1;

/**
 * A spatial index of boxes that seldom change, by small whole ids. It follows Bentley and Saxe's logarithmic method: new boxes make
 * a small tree, and trees of like size are merged. So a change costs amortised logarithmic time, and leaves the large trees alone.
 */
export class BvhForest {
  count = 0;
  /** From the largest down. After a `build` they hold every id. */
  trees: Tree[] = [];
  /** What was put since the last search. */
  private pending = emptyTree();
  /** By id: its box, its tree and its place there. */
  private boxes = new Float32Array(0);
  private readonly homes: (Tree | null)[] = [];
  private places = new Int32Array(0);

  /** Adds an id, or gives it another box. Boxes are rounded to 32 bits, so pad them. They must be finite. */
  put(id: number, box: ArrayLike<number>): void {
    if (id >= this.places.length) {
      this.places = grown(this.places, Math.ceil(1.5 * id) + 16);
      this.boxes = grown(this.boxes, this.places.length * BOX);
    }
    const { boxes, homes, pending } = this;
    while (homes.length <= id) homes.push(null);
    let same = homes[id] !== null;
    for (let i = 0; i < BOX; i++) {
      same &&= boxes[id * BOX + i] === Math.fround(box[i]);
      boxes[id * BOX + i] = box[i];
    }
    if (same || homes[id] === pending) return;
    this.remove(id);
    homes[id] = pending;
    this.places[id] = (pending.ids as number[]).push(id) - 1;
    pending.live++;
    this.count++;
    // With no search for a long time, the ids that came and went would pile up.
    if (pending.ids.length > 2 * pending.live + 1024) this.build();
  }

  /** Removes an id, if it is there. */
  remove(id: number): void {
    const home = this.homes[id];
    if (!home) return;
    home.ids[this.places[id]] = GONE;
    home.live--;
    this.count--;
    this.homes[id] = null;
  }

  /** Calls `visit` with each id whose box `enters` accepts, along with the boxes around it, in no particular order. */
  search(enters: (boxes: Float32Array, at: number) => boolean, visit: (id: number) => void): void {
    this.build();
    for (const { bvh, ids } of this.trees) bvh.search(enters, (_, place) => ids[place] !== GONE && visit(ids[place]));
  }

  /** Makes one tree of what is pending, and of the trees that are little larger or mostly gone. A search does this by itself. */
  build(): void {
    const { pending, trees, homes, places } = this;
    if (pending.ids.length === 0 && !trees.some(isSparse)) return;
    const ids: number[] = [];
    const absorb = (tree: Tree): void => {
      for (const id of tree.ids) if (id !== GONE) ids.push(id);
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
      (index, place) => {
        tree.ids[place] = ids[index];
        homes[ids[index]] = tree;
        places[ids[index]] = place;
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
