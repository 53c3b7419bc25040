import { WindhoverError } from '../../base/errors.js';
import { Asset } from '../asset.js';
import type { Area } from '../textures/texture.js';
import type { Member, Struct } from './struct.js';

/** The GPU copy that holds a kernel's output, which is newer than the CPU's items. */
export interface Holder {
  /** Whether the items were lost, or never computed. Reading then throws. */
  readonly lost: boolean;
  read(): Promise<Uint32Array<ArrayBuffer>>;
  readSync(): Uint32Array<ArrayBuffer>;
}

/** A copy of a buffer on some device. */
export interface Mirror {
  /** Marks the items from `start` up to `end` as dirty: the CPU has written them. */
  touch(start: number, end: number): void;
  release(): void;
}

/** A 1D buffer is one row. */
export interface Shape {
  readonly width: number;
  readonly height: number;
  readonly dimensions: 1 | 2;
}

/** The largest array that every browser can make. */
const MAX_BYTES = 2 ** 31 - 1;

/** A buffer's items on the CPU, and which GPU copy has newer ones, if any. It validates only its size. */
export class Contents extends Asset {
  readonly struct: Struct;
  /** 32-bit words per item. */
  readonly stride: number;
  shape!: Shape;
  /** The same words, seen as each kind of number. */
  views!: { float: Float32Array<ArrayBuffer>; int: Int32Array<ArrayBuffer>; uint: Uint32Array<ArrayBuffer> };
  holder: Holder | null = null;
  /** Whether the CPU's items are still all zero, as a new texture is. */
  blank = true;
  readonly mirrors = new Set<Mirror>();
  private writes = 0;
  /** Kernel runs so far, and how many of them the CPU's items reflect. */
  private runs = 0;
  private known = 0;

  constructor(struct: Struct, shape: Shape, words?: Uint32Array<ArrayBuffer>) {
    super();
    this.struct = struct;
    this.stride = struct.byteLength / 4;
    this.replace(shape, words ?? this.allocate(shape));
    this.blank = !words;
  }

  get length(): number {
    return this.shape.width * this.shape.height;
  }

  /** How messages name it. */
  get label(): string {
    return labelOf(this.struct, this.shape);
  }

  /** Throws if the GPU has newer items. `action` completes "Cannot". */
  requireCurrent(action: string): void {
    if (!this.holder) return;
    throw new WindhoverError(
      'stale-buffer',
      `Cannot ${action} the ${this.label}: a kernel has written it since it was last read back. Use the copy that await readBuffer(buffer) gives.`,
    );
  }

  /** Throws on a partial write while the GPU has newer items, since only whole items are uploaded. */
  requireWritable(members: readonly Member[]): void {
    if (this.holder && members.length < this.struct.members.length)
      this.requireCurrent(`write only ${members.map(({ label }) => label).join(', ')} in`);
  }

  /** Marks an area as written by the CPU. */
  wrote({ x, y, width, height }: Area): void {
    if (width * height === 0) return;
    if (width * height === this.length) this.holder = null;
    this.blank = false;
    this.writes++;
    for (const mirror of this.mirrors) {
      for (let row = y, start = y * this.shape.width + x; row < y + height; row++, start += this.shape.width)
        mirror.touch(start, start + width);
    }
    this.publish();
  }

  /** Records that a kernel has written every item, or should have. */
  ran(holder: Holder): void {
    for (const mirror of this.mirrors) if ((mirror as object) !== holder) mirror.release();
    this.holder = holder;
    this.runs++;
    this.publish();
  }

  /** Reads back a copy of the newest items. The CPU's items are updated too, unless they are written meanwhile. */
  async read(): Promise<Uint32Array<ArrayBuffer>> {
    const { holder, writes, runs } = this;
    if (!holder) return this.views.uint.slice();
    const words = await holder.read();
    if (writes === this.writes && runs > this.known) this.adopt(words, runs);
    return words;
  }

  /** Updates the CPU's items with a blocking read-back. */
  settle(): void {
    if (this.holder) this.adopt(this.holder.readSync(), this.runs);
  }

  /** Frees every GPU copy. Items that were not read back are lost. */
  discard(): void {
    for (const mirror of this.mirrors) mirror.release();
    this.holder = null;
    this.writes++;
    this.publish();
  }

  resize(shape: Shape): void {
    const words = this.allocate(shape);
    this.settle();
    const { width, height } = this.shape;
    const kept = Math.min(width, shape.width) * this.stride;
    for (let row = 0, from = 0; row < Math.min(height, shape.height); row++, from += width * this.stride)
      words.set(this.views.uint.subarray(from, from + kept), row * shape.width * this.stride);
    this.replace(shape, words);
    this.discard();
  }

  private adopt(words: Uint32Array, runs: number): void {
    this.views.uint.set(words);
    this.blank = false;
    this.known = runs;
    if (runs === this.runs) this.holder = null;
  }

  private allocate(shape: Shape): Uint32Array<ArrayBuffer> {
    const bytes = shape.width * shape.height * this.struct.byteLength;
    if (bytes <= MAX_BYTES) return new Uint32Array(bytes / 4);
    throw new WindhoverError(
      'gpu-limit',
      `A ${labelOf(this.struct, shape)} would take ${bytes} bytes, but a buffer holds ${MAX_BYTES} at most.`,
    );
  }

  private replace(shape: Shape, words: Uint32Array<ArrayBuffer>): void {
    this.shape = shape;
    this.views = { float: new Float32Array(words.buffer), int: new Int32Array(words.buffer), uint: words };
  }
}

function labelOf({ name }: Struct, { width, height, dimensions }: Shape): string {
  return `buffer of ${dimensions === 1 ? width : `${width}x${height}`} ${name} items`;
}
