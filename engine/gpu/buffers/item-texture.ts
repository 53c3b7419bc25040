import type { Area } from '../../assets/textures/texture.js';
import { allocateTexture } from '../device/allocate-texture.js';
import type { Device, Release } from '../device/device.js';
import { checkFramebuffer, isComplete } from '../device/framebuffer.js';

/** Uploads are made on a texture unit that no program reaches, so they disturb no draw. Every device has 32. */
const SPARE_UNIT = 31;

/** How a buffer's items lie in an array texture: in rows, with four words of each in every layer. */
export interface ItemLayout {
  readonly width: number;
  readonly height: number;
  readonly layers: number;
  /** Items, and words an item. The last row may have texels to spare. */
  readonly length: number;
  readonly stride: number;
}

/** A buffer's items in an integer texture, which keeps every bit, and which any WebGL2 device can render to. */
export class ItemTexture {
  readonly handle: WebGLTexture;
  readonly release: Release;
  private readonly gl: WebGL2RenderingContext;
  private readonly layout: ItemLayout;
  /** By their first layer. */
  private readonly framebuffers = new Map<number, WebGLFramebuffer>();
  /** Whether it has been read, and so is known to make a complete framebuffer. */
  private readable = false;

  constructor(device: Device, layout: ItemLayout) {
    const { gl } = device;
    const { width, height, layers } = layout;
    this.gl = gl;
    this.layout = layout;
    gl.activeTexture(gl.TEXTURE0 + SPARE_UNIT);
    this.handle = allocateTexture(gl, { format: gl.RGBA32UI, width, height, layers, minMag: gl.NEAREST });
    this.release = device.hold(width * height * layers * 16, () => {
      gl.deleteTexture(this.handle);
      for (const framebuffer of this.framebuffers.values()) gl.deleteFramebuffer(framebuffer);
    });
  }

  /** Uploads one area of the items. */
  upload(words: Uint32Array, { x, y, width, height }: Area): void {
    const { gl, layout } = this;
    const { layers, stride } = layout;
    const layerSize = width * height * 4;
    const texels = new Uint32Array(layerSize * layers);
    for (let row = 0, to = 0; row < height; row++) {
      const first = ((y + row) * layout.width + x) * stride;
      for (let from = first; from < first + width * stride; from += stride, to += 4)
        for (let i = 0; i < stride; i++) texels[(i >> 2) * layerSize + to + (i & 3)] = words[from + i];
    }
    this.edit(() =>
      gl.texSubImage3D(
        gl.TEXTURE_2D_ARRAY,
        0,
        x,
        y,
        0,
        width,
        height,
        layers,
        gl.RGBA_INTEGER,
        gl.UNSIGNED_INT,
        texels,
      ),
    );
  }

  /** Binds `count` of its layers, from `first`, as the draw framebuffer. */
  drawInto(first: number, count: number): void {
    const { gl, layout } = this;
    const known = this.framebuffers.get(first);
    const framebuffer = known ?? gl.createFramebuffer();
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
    gl.viewport(0, 0, layout.width, layout.height);
    if (known) return;
    this.attach(first, count);
    checkFramebuffer(gl, this.label, () => gl.deleteFramebuffer(framebuffer));
    this.framebuffers.set(first, framebuffer);
  }

  /** Whether the device can render to `count` of its layers at once. It changes what is bound. */
  canDrawInto(count: number): boolean {
    const { gl } = this;
    const framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
    this.attach(0, count);
    const complete = isComplete(gl);
    gl.deleteFramebuffer(framebuffer);
    return complete;
  }

  /** Reads every layer in turn: into an array, or with none, into the bound pixel buffer. */
  read(into?: Uint32Array): void {
    const { gl } = this;
    const { width, height, layers } = this.layout;
    const bound: WebGLFramebuffer | null = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
    const reader = gl.createFramebuffer();
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, reader);
    const release = (): void => {
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound);
      gl.deleteFramebuffer(reader);
    };
    for (let layer = 0, at = 0; layer < layers; layer++, at += width * height * 4) {
      gl.framebufferTextureLayer(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, this.handle, 0, layer);
      if (!this.readable) checkFramebuffer(gl, this.label, release, gl.READ_FRAMEBUFFER);
      this.readable = true;
      if (into) gl.readPixels(0, 0, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, into, at);
      else gl.readPixels(0, 0, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, at * 4);
    }
    release();
  }

  private get label(): string {
    return `a buffer of ${this.layout.length} items`;
  }

  private attach(first: number, count: number): void {
    const { gl } = this;
    const attachments = Array.from({ length: count }, (_, i) => gl.COLOR_ATTACHMENT0 + i);
    for (const [i, attachment] of attachments.entries())
      gl.framebufferTextureLayer(gl.DRAW_FRAMEBUFFER, attachment, this.handle, 0, first + i);
    gl.drawBuffers(attachments);
  }

  private edit(change: () => void): void {
    const { gl } = this;
    gl.activeTexture(gl.TEXTURE0 + SPARE_UNIT);
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.handle);
    change();
  }
}

const layersByDevice = /* @__PURE__ */ new WeakMap<Device, number>();

/**
 * How many layers a device can render at once. Apple's GPUs also limit a pixel's bytes across all attachments, to 64 or 32,
 * which only a framebuffer's status reveals. The first call changes what is bound.
 */
export function layersPerPass(device: Device): number {
  const { gl } = device;
  let layers = layersByDevice.get(device);
  if (layers === undefined) {
    layers = Math.max(1, gl.getParameter(gl.MAX_DRAW_BUFFERS));
    const probe = new ItemTexture(device, { width: 1, height: 1, layers, length: 1, stride: 4 * layers });
    while (layers > 1 && !probe.canDrawInto(layers)) layers--;
    probe.release();
    layersByDevice.set(device, layers);
  }
  return layers;
}

/** The items in what `read` gave. */
export function itemsOf(texels: Uint32Array, { width, height, length, stride }: ItemLayout): Uint32Array<ArrayBuffer> {
  const words = new Uint32Array(length * stride);
  const layerSize = width * height * 4;
  for (let to = 0, from = 0; to < words.length; from += 4)
    for (let i = 0; i < stride; i++) words[to++] = texels[(i >> 2) * layerSize + from + (i & 3)];
  return words;
}
