import { imageDimensionsFromData } from 'image-dimensions';
import { checkKeys, checkNumber } from '../../base/checks.js';
import { invalid, WindhoverError } from '../../base/errors.js';
import type { Pixels } from '../images/pixels.js';
import { assertNotHtml, type LoadedFile } from '../loading/files.js';
import { requireWithin } from '../loading/limits.js';
import { type AssetOptions, type AssetSource, loadAsset, sourceAmong } from '../loading/load-asset.js';
import { type GridAnimation, gridAnimations, type SheetAnimation } from './grid-animations.js';
import { decodeImage, samplingAmong } from './load-texture.js';
import { parseSheet, type SheetFrame } from './sprite-sheet-json.js';
import { SAMPLING_KEYS, type Sampling, Texture, type TextureOptions } from './texture.js';
import { isTexture } from './texture-field.js';

/** A sheet's frames, each a separate texture, unrotated and at its untrimmed size. The atlas packs them again. */
export class SpriteSheet {
  /** In the sheet's order. */
  readonly frames: readonly Texture[];
  private readonly named: ReadonlyMap<string, Texture>;
  private readonly animations: ReadonlyMap<string, SheetAnimation>;

  /** @internal */
  constructor(frames: readonly Texture[], names: readonly string[], animations: ReadonlyMap<string, SheetAnimation>) {
    this.frames = frames;
    this.named = new Map(names.map((name, i) => [name, frames[i]]));
    this.animations = animations;
  }

  get frameNames(): string[] {
    return [...this.named.keys()];
  }

  get animationNames(): string[] {
    return [...this.animations.keys()].filter(Boolean);
  }

  frame(name: string): Texture {
    if (!this.named.has(name)) checkKeys('The sprite sheet', { [name]: 0 }, this.frameNames, 'frame');
    return this.named.get(name) as Texture;
  }

  /** A tag or an animation by name; with none, all of its frames. */
  animation(name = ''): SheetAnimation {
    if (!this.animations.has(name)) checkKeys('The sprite sheet', { [name]: 0 }, this.animationNames, 'animation');
    return this.animations.get(name) as SheetAnimation;
  }
}

/** A frame of this many milliseconds lasts one tick of its animation. */
const TICK = 100;

/** Loads the JSON of TexturePacker or Aseprite, in its hash or its array form, with the image that it names. */
export async function loadSpriteSheet(
  from: AssetSource | Iterable<File>,
  options: TextureOptions & AssetOptions = {},
): Promise<SpriteSheet> {
  const sampling = samplingAmong(options);
  return loadAsset('loadSpriteSheet', sourceAmong(from, 'sprite sheet', ['json']), options, SAMPLING_KEYS, (file) =>
    buildSheet(file, sampling),
  );
}

async function buildSheet(file: LoadedFile, sampling: Sampling): Promise<SpriteSheet> {
  assertNotHtml(file, 'a sprite sheet');
  const formatError = (problem: string): Error => new WindhoverError('asset-format', `${file.name}: ${problem}`);
  if (imageDimensionsFromData(file.bytes))
    throw formatError("it is an image, not a sheet's JSON. For a grid, use loadTexture and createSpriteSheet.");
  const { image, scale, frames, tags } = parseSheet(file.bytes, file.name);
  requireWithin(
    file.reading.limits,
    'texels',
    frames.reduce((sum, { size }) => sum + size[0] * size[1], 0),
    file.name,
  );
  const pixels = await decodeImage(await file.sideFile(image));
  const textures = frames.map((frame) => {
    const [packedWidth, packedHeight] = frame.rotated ? [frame.kept[1], frame.kept[0]] : frame.kept;
    if (frame.at[0] + packedWidth > pixels.width || frame.at[1] + packedHeight > pixels.height)
      throw formatError(
        `the frame "${frame.name}" reaches outside ${image}, which is ${pixels.width}x${pixels.height}.`,
      );
    return Object.assign(extractFrame(pixels, frame, sampling), { density: scale, pivot: frame.pivot });
  });
  const timed = frames.some(({ milliseconds }) => milliseconds !== undefined);
  const animations = [{ name: '', frames: frames.map((_, i) => i), loops: true }, ...tags].map(
    (tag): [string, SheetAnimation] => [
      tag.name,
      {
        frames: tag.frames.map((i) => textures[i]),
        holds: timed ? tag.frames.map((i) => (frames[i].milliseconds ?? TICK) / TICK) : null,
        mode: tag.loops ? 'loop' : 'once',
        ...(timed && { fps: 1000 / TICK }),
      },
    ],
  );
  return new SpriteSheet(
    textures,
    frames.map(({ name }) => name),
    new Map(animations),
  );
}

/** How a sheet of equal cells is laid out, in texels. */
export interface GridOptions {
  readonly width: number;
  readonly height: number;
  /** Around all of them, and between each two; 0 by default. */
  readonly margin?: number;
  readonly spacing?: number;
  /** By name, for `sheet.animation(name)`. */
  readonly animations?: Readonly<Record<string, GridAnimation>>;
}

/** Cuts a texture into a grid of frames, row by row, each sampled as it is. */
export function createSpriteSheet(texture: Texture, grid: GridOptions): SpriteSheet {
  if (!isTexture(texture)) throw invalid("A grid's image", 'a texture', texture);
  checkKeys('createSpriteSheet', grid, ['width', 'height', 'margin', 'spacing', 'animations']);
  const [margin, spacing] = (['margin', 'spacing'] as const).map((key) =>
    checkNumber(`A grid's ${key}`, grid[key] ?? 0, { min: 0, integer: true }),
  );
  const [width, height] = (['width', 'height'] as const).map((side) =>
    checkNumber(`The ${side} of a grid's cells`, grid[side], { min: 1, max: texture[side] - margin, integer: true }),
  );
  const frames: Texture[] = [];
  for (let y = margin; y + height <= texture.height; y += height + spacing) {
    for (let x = margin; x + width <= texture.width; x += width + spacing)
      frames.push(
        extractFrame(
          texture,
          { name: '', at: [x, y], kept: [width, height], size: [width, height], offset: [0, 0], rotated: false },
          texture,
        ),
      );
  }
  const named = gridAnimations(grid.animations ?? {}, frames);
  return new SpriteSheet(frames, [], new Map([['', { frames, holds: null, mode: 'loop' }], ...named]));
}

function extractFrame(
  sheet: Pixels,
  { at, kept, rotated, size: [width, height], offset }: SheetFrame,
  sampling: Sampling,
): Texture {
  const data = new Uint8Array(width * height * 4);
  for (let y = 0; y < kept[1]; y++) {
    for (let x = 0; x < kept[0]; x++) {
      const from = rotated
        ? (at[1] + x) * sheet.width + at[0] + kept[1] - 1 - y
        : (at[1] + y) * sheet.width + at[0] + x;
      const to = (offset[1] + y) * width + offset[0] + x;
      for (let i = 0; i < 4; i++) data[to * 4 + i] = sheet.data[from * 4 + i];
    }
  }
  return new Texture({ width, height, data }, sampling);
}
