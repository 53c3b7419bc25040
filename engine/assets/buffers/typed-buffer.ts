import { checkKeys } from '../../base/checks.js';
import { invalid, isList } from '../../base/errors.js';
import type { TextureSource } from '../images/pixels.js';
import { type Extent, indexIn, shapeOf } from './areas.js';
import { Contents } from './contents.js';
import { type CopyOptions, copyInto, pixelMember } from './copying.js';
import {
  type ArrayOf,
  checkScalar,
  checkStruct,
  type ItemInput,
  type Member,
  memberOf,
  type Struct,
  type StructFields,
  type StructItem,
} from './struct.js';

/** Items of one struct, in a row or a grid, shared by script and GPU. Make one with `createBuffer`. */
export class TypedBuffer<F extends StructFields = StructFields> {
  readonly struct: Struct<F>;
  /** @internal */
  readonly contents: Contents;

  /** @internal */
  constructor(contents: Contents) {
    this.contents = contents;
    this.struct = contents.struct as Struct<F>;
  }

  get length(): number {
    return this.contents.length;
  }

  /** A 1D buffer is one row. */
  get width(): number {
    return this.contents.shape.width;
  }

  get height(): number {
    return this.contents.shape.height;
  }

  /** Which side has its newest items. While that is 'gpu', reading it throws: use `readBuffer`. */
  get newest(): 'cpu' | 'gpu' {
    return this.contents.holder ? 'gpu' : 'cpu';
  }

  /** A copy of an item, or of one of its fields. */
  get(at: Extent): StructItem<F>;
  get<K extends keyof F & string>(at: Extent, field: K): StructItem<F>[K];
  get(at: Extent, field?: string): unknown {
    const { contents, struct } = this;
    const start = indexIn(contents, at) * contents.stride;
    contents.requireCurrent('read');
    const read = ({ scalar, offset, size }: Member): number | number[] => {
      const view = contents.views[scalar];
      return size === 1 ? view[start + offset] : [...view.subarray(start + offset, start + offset + size)];
    };
    if (field !== undefined) return read(memberOf(struct, field));
    return Object.fromEntries(struct.members.map((member) => [member.name, read(member)]));
  }

  /** Changes some of an item's fields. While the GPU has the newest items, it must be all of them. */
  set(at: Extent, values: ItemInput<F>): void {
    const { contents, struct } = this;
    const index = indexIn(contents, at);
    checkKeys(struct.name, values, Object.keys(struct.fields), 'field');
    const members = struct.members.filter(({ name }) => Object.hasOwn(values, name) && values[name] !== undefined);
    const lists = members.map((member) => numbersOf(member, values[member.name]));
    if (members.length === 0) return;
    contents.requireWritable(members);
    for (const [i, { scalar, offset }] of members.entries())
      contents.views[scalar].set(lists[i], index * contents.stride + offset);
    contents.wrote({ x: index % this.width, y: Math.floor(index / this.width), width: 1, height: 1 });
  }

  /** Writes the whole buffer, a range or a rectangle: from numbers, the raw bytes of an ArrayBuffer, an image or a buffer. */
  copy(
    source: TypedBuffer | ArrayLike<number> | ArrayBuffer | TextureSource,
    options: CopyOptions<keyof F & string> = {},
  ): void {
    copyInto(this.contents, source instanceof TypedBuffer ? source.contents : source, options);
  }

  /** One field's numbers, for every item. */
  toArray<K extends keyof F & string>(field: K): ArrayOf<F[K]> {
    const { views, stride } = this.contents;
    const { scalar, offset, size } = memberOf(this.struct, field);
    this.contents.requireCurrent('read');
    const view = views[scalar];
    const out = view.slice(0, this.length * size);
    for (let to = 0, from = offset; to < out.length; from += stride)
      for (let i = 0; i < size; i++) out[to++] = view[from + i];
    return out as ArrayOf<F[K]>;
  }

  /** A copy of its raw bytes. */
  toBytes(): ArrayBuffer {
    this.contents.requireCurrent('read');
    return this.contents.views.uint.buffer.slice(0);
  }

  /** A field from 0 to 1 as RGBA bytes, for `createTexture` or `ImageData`. A float is grey. */
  toImage(field?: keyof F & string): { width: number; height: number; data: Uint8ClampedArray<ArrayBuffer> } {
    const { name, size } = pixelMember(this.contents, field);
    const values = this.toArray(name);
    const data = new Uint8ClampedArray(this.length * 4);
    for (let at = 0, from = 0; at < data.length; from += size) {
      for (let i = 0; i < 3; i++) data[at++] = 255 * (size === 1 ? values[from] : i < size ? values[from + i] : 0);
      data[at++] = size === 4 ? 255 * values[from + 3] : 255;
    }
    return { width: this.width, height: this.height, data };
  }

  /** Keeps the items that still fit, at their positions; new ones are zero. It stalls if the GPU has the newest items. */
  resize(size: Extent): void {
    const shape = shapeOf(size);
    if (shape.dimensions !== this.contents.shape.dimensions)
      throw invalid(`The new size of the ${this.contents.label}`, 'of as many dimensions', size);
    if (shape.width !== this.width || shape.height !== this.height) this.contents.resize(shape);
  }

  /** Frees its GPU memory now, and goes back to the items that the CPU last had. It can still be used. */
  discard(): void {
    this.contents.discard();
  }
}

/** Makes a zero-filled buffer: 1D with `size` items, or 2D with `[width, height]`. */
export function createBuffer<F extends StructFields>(struct: Struct<F>, size: Extent): TypedBuffer<F> {
  return new TypedBuffer(new Contents(checkStruct("A buffer's struct", struct), shapeOf(size)));
}

/** The contents of `value`, if it is a buffer. */
export function contentsOf(label: string, value: unknown): Contents {
  if (value instanceof TypedBuffer) return value.contents;
  throw invalid(label, 'a buffer from createBuffer', value);
}

/** Reads a buffer's current items back into a new buffer. It is asynchronous, and does not stall the GPU. */
export async function readBuffer<F extends StructFields>(buffer: TypedBuffer<F>): Promise<TypedBuffer<F>> {
  const contents = contentsOf('What is read', buffer);
  const { struct, shape } = contents;
  return new TypedBuffer(new Contents(struct, shape, await contents.read()));
}

/** As `readBuffer`, but it stalls until the GPU has finished: for tests. */
export function readBufferSync<F extends StructFields>(buffer: TypedBuffer<F>): TypedBuffer<F> {
  const contents = contentsOf('What is read', buffer);
  contents.settle();
  return new TypedBuffer(new Contents(contents.struct, contents.shape, contents.views.uint.slice()));
}

function numbersOf(member: Member, value: unknown): ArrayLike<number> {
  if (member.size === 1) {
    checkScalar(member, value);
    return [value as number];
  }
  if (!isList(value) || value.length !== member.size) throw invalid(member.label, `${member.size} numbers`, value);
  for (let i = 0; i < value.length; i++) checkScalar(member, value[i], i);
  return value as ArrayLike<number>;
}
