import { checkBoolean, checkChoice, checkKeys, checkNumber } from '../../base/checks.js';
import { invalid } from '../../base/errors.js';
import { Asset } from '../asset.js';
import { createContext2d, readContext2d } from '../images/canvas-2d.js';
import { type Coverage, coverageOf, type Pixels, readPixels, type TextureSource } from '../images/pixels.js';

/** The wrap mode for UVs outside 0 to 1. */
export type Wrap = 'clamp' | 'repeat' | 'mirror';

/** How a texture is sampled. */
export interface TextureOptions {
  /** 'linear' by default; 'nearest' keeps texels square. */
  readonly filter?: 'linear' | 'nearest';
  /** 'clamp' by default. A pair sets u and v separately. */
  readonly wrap?: Wrap | readonly [Wrap, Wrap];
  /** Whether it has mipmaps, so that it does not shimmer when minified. True by default. */
  readonly mipmaps?: boolean;
  /** Anisotropic filtering: above 1, it stays sharp at grazing angles. The device may allow less. 1 by default. */
  readonly anisotropy?: number;
}

/** Texture options with the defaults filled in. */
export interface Sampling {
  readonly filter: 'linear' | 'nearest';
  readonly wrap: readonly [Wrap, Wrap];
  readonly mipmaps: boolean;
  readonly anisotropy: number;
}

/** A rectangle of texels, from the top left. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A texture's copy on the GPU. It is smaller than the texture if that is past the device's limit. */
export interface TextureCopy {
  readonly handle: WebGLTexture;
  readonly width: number;
  readonly height: number;
}

/** The part of the GPU layer's `Device` that assets know. A texture of that layer may take the whole `Device`. */
export interface GlDevice {
  readonly gl: WebGL2RenderingContext;
}

/** The names of the texture options. */
export const SAMPLING_KEYS = ['filter', 'wrap', 'mipmaps', 'anisotropy'];

/** How many patches a texture remembers. A GPU copy that is further behind is uploaded whole. */
const MAX_PATCHES = 64;

/** Checks texture options. */
export function samplingOf(options: TextureOptions, mipmapped = true): Sampling {
  checkKeys('A texture', options, SAMPLING_KEYS);
  const { filter = 'linear', wrap = 'clamp', mipmaps = mipmapped, anisotropy = 1 } = options;
  const pair: unknown[] = Array.isArray(wrap) ? wrap : [wrap, wrap];
  if (pair.length !== 2) throw invalid("A texture's wrap", 'one mode or a pair', wrap);
  const [wrapU, wrapV] = pair.map((mode) => checkChoice("A texture's wrap", mode, ['clamp', 'repeat', 'mirror']));
  return {
    filter: checkChoice("A texture's filter", filter, ['linear', 'nearest']),
    wrap: [wrapU, wrapV],
    mipmaps: checkBoolean("A texture's mipmaps", mipmaps),
    anisotropy: checkNumber("A texture's anisotropy", anisotropy, { min: 1 }),
  };
}

/** An image and how to sample it. Make one with `createTexture` or `loadTexture`. */
export class Texture extends Asset implements Pixels, Sampling {
  readonly filter: Sampling['filter'];
  readonly wrap: Sampling['wrap'];
  readonly mipmaps: boolean;
  readonly anisotropy: number;
  /**
   * Texels per unit for a Sprite that takes its size from it, and the default `anchor` of such sprites. A sprite sheet sets
   * these.
   */
  readonly density: number = 1;
  readonly pivot: readonly [number, number] | undefined;
  /** @internal Its format on the GPU: bytes, shared-exponent HDR, or 32-bit floats. */
  readonly storage: 'bytes' | 'hdr' | 'float' = 'bytes';
  /** The areas of the latest edits, if those were patches. */
  private patches: Area[] = [];
  private source: TextureSource;
  private pixels: Pixels;
  private alpha: Coverage;

  /** @internal */
  constructor(source: TextureSource, { filter, wrap, mipmaps, anisotropy }: Sampling) {
    super();
    this.filter = filter;
    this.wrap = wrap;
    this.mipmaps = mipmaps;
    this.anisotropy = anisotropy;
    this.pixels = readPixels(source);
    this.source = rereadable(source, this.pixels);
    this.alpha = coverageOf(this.pixels);
  }

  get width(): number {
    return this.pixels.width;
  }

  get height(): number {
    return this.pixels.height;
  }

  /** sRGB bytes with straight alpha, from the top left. Unless the source is a canvas, edit them and call `update()`. */
  get data(): Pixels['data'] {
    return this.pixels.data;
  }

  /** Anything but 'opaque' makes the objects that use it blend. */
  get coverage(): Coverage {
    return this.alpha;
  }

  /** Publishes an edit to the canvas or to `data`, or takes a new source, which may have another size. */
  update(source: TextureSource = this.source): void {
    this.pixels = readPixels(source);
    this.source = rereadable(source, this.pixels);
    this.alpha = coverageOf(this.pixels);
    this.patches = [];
    this.publish();
  }

  /** Writes an image over a part of it, with its top left at (x, y). Only that part is sent to the GPU again. */
  patch(x: number, y: number, source: TextureSource): void {
    const part = readPixels(source);
    const { width, height } = part;
    const label = `a ${width}x${height} patch of a ${this.width}x${this.height} texture`;
    checkNumber(`The x of ${label}`, x, { min: 0, max: this.width - width, integer: true });
    checkNumber(`The y of ${label}`, y, { min: 0, max: this.height - height, integer: true });
    for (let row = 0; row < height; row++)
      this.data.set(part.data.subarray(row * width * 4, (row + 1) * width * 4), ((y + row) * this.width + x) * 4);
    if (this.alpha !== 'opaque' || coverageOf(part) !== 'opaque') this.alpha = coverageOf(this.pixels);
    this.patches = [...this.patches.slice(1 - MAX_PATCHES), { x, y, width, height }];
    this.publish();
  }

  /** @internal Whether its last edit was a patch. */
  get patched(): boolean {
    return this.patches.length > 0;
  }

  /** @internal The bounding rectangle of all changes since a version, if they were all patches. */
  changedSince(version: number): Area | undefined {
    if (version < 0 || this.version - version > this.patches.length) return undefined;
    const areas = this.patches.slice(version - this.version);
    const [x, y] = (['x', 'y'] as const).map((axis) => Math.min(...areas.map((area) => area[axis])));
    const width = Math.max(...areas.map((area) => area.x + area.width)) - x;
    return { x, y, width, height: Math.max(...areas.map((area) => area.y + area.height)) - y };
  }

  /** @internal Fills the bound GPU texture, for a texture that has no pixels on the CPU. */
  fill?(device: GlDevice, copy: TextureCopy): void;

  /** @internal */
  get assetKind(): 'texture' {
    return 'texture';
  }
}

/** A canvas is read again at each update. For any other source, the pixels stand in for it. */
function rereadable(source: TextureSource, pixels: Pixels): TextureSource {
  return 'getContext' in source ? source : pixels;
}

/** Makes a texture from a canvas, a loaded image, or RGBA bytes. */
export function createTexture(source: TextureSource, options: TextureOptions = {}): Texture {
  return new Texture(source, samplingOf(options));
}

/** Makes a texture by drawing on a 2D canvas of this size. Where there is none, as in Node, it is plain white. */
export function drawTexture(
  width: number,
  height: number,
  draw: (pen: OffscreenCanvasRenderingContext2D) => void,
  options: TextureOptions = {},
): Texture {
  for (const side of [width, height]) checkNumber("Each of a texture's sides", side, { min: 1, integer: true });
  const context = createContext2d(width, height);
  if (!context) return createTexture({ width, height, data: new Uint8Array(width * height * 4).fill(255) }, options);
  draw(context);
  return createTexture(readContext2d(context, width, height), options);
}
