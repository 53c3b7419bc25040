import type { Pixels } from '../../assets/images/pixels.js';
import type { Texture } from '../../assets/textures/texture.js';
import { WindhoverError } from '../../base/errors.js';
import { allocateTexture } from '../device/allocate-texture.js';
import type { Device, Release } from '../device/device.js';
import { checkFramebuffer } from '../device/framebuffer.js';
import { IDLE_FRAMES } from '../device/lifetime.js';
import { type Content, levelCount, mipLevels } from './mipmaps.js';
import { type PackedRect, ShelfPacker } from './shelf-packer.js';

/*
 * The pages have no mipmaps of their own, since those would mix neighbours. Each texture's cell holds all of its levels,
 * and the shader picks between them (atlas.glsl, which must agree with this layout):
 *
 *   +---------+----+   Each level has a border of one texel, holding what its wrap mode would show there. So a bilinear
 *   |         | 1  |   sample never leaves its level, a repeat has no seam, and no size needs rounding to a power of two.
 *   |    0    +--+-+
 *   |         |2 |
 *   +---------+--+
 */

const MIN_PAGE_SIZE = 128;

/** The largest texture that every WebGL2 device has. */
const MAX_PAGE_SIZE = 2048;

/** A texture with a longer side than this stays on its own: few would fit a page, so little would be gained. */
const MAX_SIDE = 512;

const WRAP_CODES = { clamp: 0, repeat: 1, mirror: 2 };

interface Cell {
  readonly texture: Texture;
  readonly width: number;
  readonly height: number;
  spot: PackedRect | null;
  /** The texture's version that the page holds. */
  version: number;
  used: number;
}

/** A cell is uploaded whole, so a patched texture has a lower size limit. */
const MAX_PATCHED_SIDE = 128;

/** Whether a texture goes into the atlas. */
export function fitsAtlas({ width, height, patched, anisotropy, fill }: Texture): boolean {
  return Math.max(width, height) <= (patched ? MAX_PATCHED_SIDE : MAX_SIDE) && anisotropy === 1 && !fill;
}

/** Small textures, packed at first use into the layers of one array texture so that they can share a draw. */
export class Atlas {
  texture: WebGLTexture | null = null;
  /** Counts uploads. While it stays the same, so does what `describe` says of each texture. */
  version = 0;
  private readonly device: Device;
  private readonly content: Content;
  private readonly cells = new Map<Texture, Cell>();
  private readonly stale: Cell[] = [];
  private packer = new ShelfPacker(0, 0);
  private releasePages: Release | undefined;

  constructor(device: Device, content: Content) {
    this.device = device;
    this.content = content;
  }

  /** The side of a page, in texels. */
  get size(): number {
    return this.packer.size;
  }

  /** Marks a texture as used by this frame. Call `commit` after the last. */
  request(texture: Texture, frame: number): void {
    let cell = this.cells.get(texture);
    if (cell?.used === frame) return;
    if (cell?.version !== texture.version) {
      const [width, height] = cellSize(texture);
      if (cell?.spot) this.packer.vacate(cell.spot);
      cell = { texture, width, height, spot: null, version: -1, used: frame };
      this.cells.set(texture, cell);
      this.stale.push(cell);
    }
    cell.used = frame;
  }

  /** Places and uploads the textures that are new or edited. Making room for them may move every texture. */
  commit(frame: number): void {
    if (this.stale.length === 0) return;
    const stale = this.stale.splice(0).sort(tallestFirst);
    const place = (cell: Cell): boolean => {
      cell.spot ??= this.packer.place(cell.width, cell.height);
      return cell.spot !== null;
    };
    if (!stale.every(place)) {
      this.evictIdle(frame);
      // Small or sparse pages are repacked. Full ones are kept as they are, since that would rebuild every level.
      if (this.size < MAX_PAGE_SIZE || this.occupancy(frame) < 1 / 4) {
        this.repack(frame);
        return;
      }
      const kept = this.packer.pages;
      for (const cell of stale) while (!place(cell)) this.packer.addPage();
      if (this.packer.pages > kept) this.allocate(kept);
    }
    for (const cell of stale) this.upload(cell);
  }

  /** Writes the three floats that tell the shader where a texture is and how to sample it. Each is exact in 24 bits. */
  describe(texture: Texture, out: Float32Array, at: number): void {
    const { x, y, page } = (this.cells.get(texture) as Cell).spot as PackedRect;
    const [wrapU, wrapV] = texture.wrap;
    out[at] = x | (y << 12);
    out[at + 1] = texture.width | (texture.height << 12);
    out[at + 2] =
      WRAP_CODES[wrapU] |
      (WRAP_CODES[wrapV] << 2) |
      (Number(texture.filter === 'nearest') << 4) |
      ((levelCount(texture) - 1) << 5) |
      (page << 9);
  }

  /** Shrinks the pages once they hold mostly idle textures. Until then an idle texture keeps its cell, at no cost. */
  sweep(frame: number): void {
    if (this.occupancy(frame) < 1 / 8 && this.evictIdle(frame)) this.repack(frame);
  }

  dispose(): void {
    this.releasePages?.();
    this.texture = null;
    this.cells.clear();
  }

  /** The fraction of the pages' area that textures in use take. */
  private occupancy(frame: number): number {
    let live = 0;
    for (const cell of this.cells.values()) if (cell.used >= frame - IDLE_FRAMES) live += cell.width * cell.height;
    return live / (this.size ** 2 * this.packer.pages);
  }

  /** Returns whether there were any. */
  private evictIdle(frame: number): boolean {
    const { size } = this.cells;
    for (const [texture, { used, spot }] of this.cells) {
      if (used >= frame - IDLE_FRAMES) continue;
      if (spot) this.packer.vacate(spot);
      this.cells.delete(texture);
    }
    return this.cells.size < size;
  }

  /** Packs all the textures again, with some room to spare. */
  private repack(frame: number): void {
    // An edited texture that is not in this frame may no longer be the size of its cell.
    for (const [texture, cell] of this.cells)
      if (cell.used !== frame && cell.version !== texture.version) this.cells.delete(texture);
    const cells = [...this.cells.values()].sort(tallestFirst);
    const area = 1.3 * cells.reduce((sum, { width, height }) => sum + width * height, 0);
    let size = MIN_PAGE_SIZE;
    let pages = cells.length > 0 ? 1 : 0;
    for (;;) {
      const packer = new ShelfPacker(size, pages);
      const hasRoom = size * size * pages >= area;
      if (hasRoom) for (const cell of cells) cell.spot = packer.place(cell.width, cell.height);
      this.packer = packer;
      if (hasRoom && cells.every(({ spot }) => spot)) break;
      if (size < MAX_PAGE_SIZE) size *= 2;
      else pages++;
    }
    this.allocate(0);
    for (const cell of cells) this.upload(cell);
  }

  /** Makes the array texture that the shelves call for, with the first `kept` pages copied from the old one. */
  private allocate(kept: number): void {
    const { gl } = this.device;
    const { size, pages } = this.packer;
    if (kept === 0) this.releasePages?.();
    if (pages === 0) {
      this.texture = null;
      return;
    }
    if (pages > gl.getParameter(gl.MAX_ARRAY_TEXTURE_LAYERS)) {
      throw new WindhoverError(
        'gpu-limit',
        `The textures in view need ${pages} atlas pages, more than this device has. Use fewer or smaller ones.`,
      );
    }
    const format = this.content === 'color' ? gl.SRGB8_ALPHA8 : gl.RGBA8;
    const texture = allocateTexture(gl, { format, width: size, height: size, layers: pages, min: gl.LINEAR });
    if (kept > 0) {
      const bound = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
      const reader = gl.createFramebuffer();
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, reader);
      const abandon = (): void => {
        gl.deleteFramebuffer(reader);
        gl.deleteTexture(texture);
      };
      for (let page = 0; page < kept; page++) {
        gl.framebufferTextureLayer(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, this.texture, 0, page);
        if (page === 0) checkFramebuffer(gl, 'the atlas', abandon, gl.READ_FRAMEBUFFER);
        gl.copyTexSubImage3D(gl.TEXTURE_2D_ARRAY, 0, 0, 0, page, 0, 0, size, size);
      }
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound);
      gl.deleteFramebuffer(reader);
      this.releasePages?.();
    }
    this.texture = texture;
    this.releasePages = this.device.hold(size * size * pages * 4, () => gl.deleteTexture(texture));
  }

  private upload(cell: Cell): void {
    const { gl } = this.device;
    const { texture, width, height } = cell;
    const { x, y, page } = cell.spot as PackedRect;
    const texels = new Uint32Array(width * height);
    for (const [level, pixels] of mipLevels(texture, this.content).entries()) {
      const [left, top] = levelCorner(texture, level);
      copyWithBorder(pixels, texture.wrap, texels.subarray(top * width + left), width);
    }
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.texture);
    gl.texSubImage3D(
      gl.TEXTURE_2D_ARRAY,
      0,
      x,
      y,
      page,
      width,
      height,
      1,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      new Uint8Array(texels.buffer),
    );
    cell.version = texture.version;
    this.version++;
  }
}

function tallestFirst(a: Cell, b: Cell): number {
  return b.height - a.height || b.width - a.width;
}

/** Where a level's border starts in its cell. The heights above it are bounded in closed form, so the shader needs no loop. */
function levelCorner({ width, height }: Texture, level: number): [number, number] {
  return level === 0 ? [0, 0] : [width + 2, height - (height >> (level - 1)) + 3 * (level - 1)];
}

function cellSize(texture: Texture): [number, number] {
  const { width, height } = texture;
  const last = levelCount(texture) - 1;
  if (last === 0) return [width + 2, height + 2];
  return [width + Math.max(1, width >> 1) + 4, Math.max(height + 2, levelCorner(texture, last)[1] + 3)];
}

function copyWithBorder(
  { width, height, data }: Pixels,
  wrap: Texture['wrap'],
  out: Uint32Array,
  stride: number,
): void {
  const bytes = new Uint8Array(out.buffer, out.byteOffset);
  for (let y = 0; y < height; y++) {
    const row = (y + 1) * stride + 1;
    bytes.set(data.subarray(y * width * 4, (y + 1) * width * 4), row * 4);
    out[row - 1] = out[wrap[0] === 'repeat' ? row + width - 1 : row];
    out[row + width] = out[wrap[0] === 'repeat' ? row : row + width - 1];
  }
  const [above, below] = wrap[1] === 'repeat' ? [height, 1] : [1, height];
  out.copyWithin(0, above * stride, above * stride + width + 2);
  out.copyWithin((height + 1) * stride, below * stride, below * stride + width + 2);
}
