import type { Contents, Holder, Mirror } from '../../assets/buffers/contents.js';
import type { TypedBuffer } from '../../assets/buffers/typed-buffer.js';
import { WindhoverError } from '../../base/errors.js';
import type { Device, DeviceCache } from '../device/device.js';
import { layersOf } from './buffer-glsl.js';
import { DirtyItems } from './dirty-items.js';
import { type ItemLayout, ItemTexture, itemsOf } from './item-texture.js';
import { ReadBack } from './read-back.js';

/** Past this many scattered writes, one upload that spans them costs less. */
const MAX_UPLOADS = 64;

/** The error for items that were lost with their context. */
export function lostItems({ label }: Contents): WindhoverError {
  return new WindhoverError(
    'context-lost',
    `The newest items of the ${label} were lost with the WebGL context. Wait for the 'bufferreset' event, or call discard() on it.`,
  );
}

/** One buffer on one device, as ping-pong textures: a kernel reads the front and writes the back, and then they swap. */
export class BufferMirror implements Mirror, Holder {
  readonly layout: ItemLayout;
  /** The device's frame that last used it. */
  used = 0;
  private readonly mirrors: BufferMirrors;
  private readonly contents: Contents;
  private readonly dirty: DirtyItems;
  private readonly named = new Map<string, { texels: string; values: Record<string, unknown> }>();
  private front: ItemTexture;
  private spare: ItemTexture | undefined;
  private released = false;
  private pendingReadBack: Promise<unknown> | undefined;

  constructor(mirrors: BufferMirrors, contents: Contents) {
    this.mirrors = mirrors;
    this.contents = contents;
    this.layout = layoutOn(mirrors.device, contents);
    this.front = new ItemTexture(mirrors.device, this.layout);
    this.dirty = new DirtyItems(contents.length);
    if (!contents.blank) this.touch(0, contents.length);
    contents.mirrors.add(this);
  }

  get lost(): boolean {
    return this.released || this.mirrors.device.gl.isContextLost();
  }

  /** The texture for a kernel to write. */
  get back(): ItemTexture {
    this.spare ??= new ItemTexture(this.mirrors.device, this.layout);
    return this.spare;
  }

  /** The texture with the newest items, once what the CPU has written is uploaded. */
  current(): ItemTexture {
    const { contents, layout } = this;
    // Where the GPU has the newest items, those between the written ones must be left alone.
    for (const area of this.dirty.take(layout.width, contents.holder === this ? Infinity : MAX_UPLOADS))
      this.front.upload(contents.views.uint, area);
    return this.front;
  }

  /** What `bufferGlsl` declares for it under a name. The object is reused. */
  uniforms(name: string): Record<string, unknown> {
    const { length, shape } = this.contents;
    const named = this.named.get(name) ?? {
      texels: `${name}WhTexels`,
      values: {
        [`${name}Count`]: length,
        [`${name}WhShift`]: Math.log2(this.layout.width),
        [`${name}Size`]: [shape.width, shape.height],
      },
    };
    this.named.set(name, named);
    named.values[named.texels] = this.current().handle;
    return named.values;
  }

  /** Swaps the textures, after a kernel has written the back one. */
  swap(): void {
    [this.front, this.spare] = [this.back, this.front];
    this.contents.ran(this);
  }

  touch(start: number, end: number): void {
    this.dirty.add(start, end);
  }

  async read(): Promise<Uint32Array<ArrayBuffer>> {
    if (this.lost) throw lostItems(this.contents);
    const texture = this.current();
    const texels = await this.mirrors.readBack(this.words, () => texture.read());
    if (!texels) throw lostItems(this.contents);
    return itemsOf(texels, this.layout);
  }

  readSync(): Uint32Array<ArrayBuffer> {
    const texels = new Uint32Array(this.words);
    if (!this.lost) this.current().read(texels);
    if (this.lost) throw lostItems(this.contents);
    return itemsOf(texels, this.layout);
  }

  /** Starts to read it back, so that a later sweep can free it. */
  rescue(): void {
    // A failure means a context loss, which is reported to the buffer's own readers.
    this.pendingReadBack ??= this.contents
      .read()
      .catch(() => {})
      .finally(() => {
        this.pendingReadBack = undefined;
      });
  }

  release(): void {
    this.released = true;
    this.front.release();
    this.spare?.release();
    this.contents.mirrors.delete(this);
    this.mirrors.all.delete(this.contents);
  }

  private get words(): number {
    return this.layout.width * this.layout.height * this.layout.layers * 4;
  }
}

/** The buffers on one device. What only the device has is read back before it is freed, so only a context loss loses it. */
export class BufferMirrors implements DeviceCache {
  readonly device: Device;
  readonly all = new Map<Contents, BufferMirror>();
  private readonly reading = new Set<ReadBack>();

  constructor(device: Device) {
    this.device = device;
  }

  /** A buffer's mirror. If another device has the newest items, this waits for them. */
  of(contents: Contents): BufferMirror {
    let mirror = this.all.get(contents);
    if (!mirror) {
      if (!contents.holder?.lost) contents.settle();
      mirror = new BufferMirror(this, contents);
      this.all.set(contents, mirror);
    }
    mirror.used = this.device.frame;
    return mirror;
  }

  readBack(words: number, fill: () => void): Promise<Uint32Array | null> {
    const read = new ReadBack(this.device, words, fill);
    this.reading.add(read);
    return read.result.finally(() => this.reading.delete(read));
  }

  sweep(since: number): void {
    for (const [contents, mirror] of this.all) {
      if (mirror.used >= since) continue;
      if (contents.holder !== mirror) mirror.release();
      else mirror.rescue();
    }
  }

  end(): void {
    for (const read of this.reading) read.finish();
    for (const [contents, mirror] of this.all) {
      if (contents.holder === mirror && !mirror.lost) contents.settle();
      mirror.release();
    }
  }
}

/** The uniforms that `bufferGlsl` declares for a buffer. `name` has its prefix. */
export function bufferUniforms(device: Device, name: string, buffer: TypedBuffer | Contents): Record<string, unknown> {
  const contents = 'contents' in buffer ? buffer.contents : buffer;
  return device.cache(BufferMirrors).of(contents).uniforms(name);
}

/** A 2D buffer keeps its shape, and a 1D one is folded into about a square. */
function layoutOn({ maxTextureSize }: Device, { shape, length, stride, struct, label }: Contents): ItemLayout {
  const flat = shape.dimensions === 1 || length === 0;
  const width = flat ? 2 ** Math.ceil(Math.log2(length || 1) / 2) : shape.width;
  const height = Math.ceil(length / width) || 1;
  if (Math.max(width, height) <= maxTextureSize) return { width, height, layers: layersOf(struct), length, stride };
  const limit = flat ? `${maxTextureSize ** 2} items` : `${maxTextureSize} items a side`;
  throw new WindhoverError('gpu-limit', `The ${label} is past this device's limit of ${limit}.`);
}
