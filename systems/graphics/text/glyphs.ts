import type { BitmapFont } from '../../../engine/assets/bmfont/bitmap-font.js';
import type { Pixels } from '../../../engine/assets/images/pixels.js';
import { createTexture } from '../../../engine/assets/textures/texture.js';
import type { World } from '../../../engine/world/world.js';
import { Drawables } from '../../drawables/list.js';
import type { MaterialKey } from '../../drawables/material-keys.js';
import { BitmapTypeface } from './bitmap-typeface.js';
import { silhouette } from './masks.js';
import { PageFonts, type Probe } from './page-fonts.js';
import { CanvasTypeface, cssStyle, type GlyphBitmap, type Typeface } from './typeface.js';

/** The largest size in pixels that glyphs are drawn at. Larger text is stretched from it. */
export const MAX_GLYPH_SIZE = 384;

/** Glyphs that go unused for this many frames are evicted. */
const IDLE_FRAMES = 120;

/** A drawn cluster. Its texture goes into the same atlas as sprites do, so the two share draws. */
export interface Glyph extends GlyphBitmap {
  /** No two have the same, even after one is evicted. */
  readonly id: number;
  readonly material: MaterialKey;
  readonly width: number;
  readonly height: number;
  /** Its outlines and shadows, by their sizes. */
  silhouettes: Glyphs<number> | null;
}

/** For each key: its glyph, or null if it has no ink; and the last frame that drew it. */
type Glyphs<Key> = Map<Key, { readonly glyph: Glyph | null; used: number }>;

/** The number of subpixel offsets that a glyph may start at. */
export const PHASES = 4;

/** A typeface at one size in pixels. */
interface Strike {
  readonly typeface: Typeface;
  readonly size: number;
  readonly crisp: boolean;
  /** For each phase, by cluster. */
  readonly phases: readonly Glyphs<string>[];
}

/** A typeface, and its strikes by size, which is negated for a crisp one. */
export interface Face {
  readonly typeface: Typeface;
  readonly strikes: Map<number, Strike>;
  readonly probes: readonly Probe[];
}

/** A world's typefaces and the glyphs drawn from them. */
export class GlyphCache {
  /** A face may be kept until this changes. */
  generation = 0;
  readonly pageFonts: PageFonts;
  private readonly world: World;
  private readonly faces = new Map<string, Face>();
  /** Each BMFont's name among the keys of `faces`. */
  private readonly bitmapNames = new WeakMap<BitmapFont, string>();
  private readonly tiles: Glyphs<number> = new Map();
  private frame = 0;
  private nextId = 1;

  constructor(world: World) {
    this.world = world;
    this.pageFonts = new PageFonts(world, () => {
      this.clear();
      world.invalidate();
    });
  }

  /** The face to set a text in. */
  face(family: string, weight: number, italic: boolean, text: string): Face {
    const style = cssStyle(weight, italic);
    const key = `${style} ${family}`;
    let face = this.faces.get(key);
    if (!face) {
      const typeface = new CanvasTypeface(family, weight, italic, this.pageFonts.documentFor(family));
      face = { typeface, strikes: new Map(), probes: this.pageFonts.probesFor(family, style) };
    }
    for (const probe of face.probes) probe.add(text);
    this.faces.set(key, face);
    return face;
  }

  /** The face of a BMFont. */
  bitmapFace(font: BitmapFont, italic: boolean): Face {
    if (!this.bitmapNames.has(font)) this.bitmapNames.set(font, `bitmap ${this.nextId++}`);
    const key = `${this.bitmapNames.get(font)} ${italic}`;
    const face = this.faces.get(key) ?? { typeface: new BitmapTypeface(font, italic), strikes: new Map(), probes: [] };
    this.faces.set(key, face);
    return face;
  }

  /** Returns a face's strike at one size. It is valid until the frame ends. */
  strike({ typeface, strikes }: Face, size: number, crisp: boolean): Strike {
    const key = crisp ? -size : size;
    let strike = strikes.get(key);
    if (!strike) {
      strike = { typeface, size, crisp, phases: Array.from({ length: PHASES }, () => new Map()) };
      strikes.set(key, strike);
    }
    return strike;
  }

  glyph({ typeface, size, crisp, phases }: Strike, text: string, phase: number): Glyph | null {
    const known = this.use(phases[phase], text);
    if (known !== undefined) return known;
    const bitmap = typeface.draw(text, size, phase / PHASES, crisp);
    if (bitmap) return this.add(phases[phase], text, bitmap);
    phases[phase].set(text, { glyph: null, used: this.frame });
    return null;
  }

  /** A glyph's shape in white, grown by a number of quarter texels and blurred by a number of whole ones. */
  silhouette(glyph: Glyph, outline: number, blur: number): Glyph {
    const key = outline * PHASES * (MAX_GLYPH_SIZE + 1) + blur;
    glyph.silhouettes ??= new Map();
    return (
      this.use(glyph.silhouettes, key) ??
      this.add(glyph.silhouettes, key, { ...glyph, ...silhouette(glyph, glyph.hard, outline, blur) })
    );
  }

  /** A part of a flattened outline or shadow, by the hash of its content. */
  tile(key: number): Glyph | null | undefined {
    return this.use(this.tiles, key);
  }

  /** Adds a tile that is filtered as a glyph is. */
  addTile(key: number, pixels: Pixels, like: Glyph): Glyph {
    return this.add(this.tiles, key, { ...like, pixels, left: 0, top: 0 });
  }

  /** Counts a frame, and periodically evicts idle glyphs. */
  tick(): void {
    if (++this.frame % (IDLE_FRAMES / 4) === 0) this.forget(this.frame - IDLE_FRAMES);
  }

  /** Drops every glyph and measurement, for when a font has been added or removed. */
  private clear(): void {
    this.forget(Infinity);
    this.faces.clear();
    this.generation++;
  }

  private use<Key>(glyphs: Glyphs<Key>, key: Key): Glyph | null | undefined {
    const entry = glyphs.get(key);
    if (entry) entry.used = this.frame;
    return entry?.glyph;
  }

  private add<Key>(glyphs: Glyphs<Key>, key: Key, { pixels, left, top, colored, hard, filter }: GlyphBitmap): Glyph {
    const { materials, resolver } = this.world.resource(Drawables);
    const texture = createTexture(pixels, { filter });
    const material = materials.acquire(resolver.quadAppearance(texture));
    const { width, height } = pixels;
    const id = this.nextId++;
    const glyph = { id, material, pixels: texture, left, top, width, height, colored, hard, filter, silhouettes: null };
    glyphs.set(key, { glyph, used: this.frame });
    return glyph;
  }

  private forget(before: number): void {
    this.evict(this.tiles, before);
    for (const { strikes } of this.faces.values()) {
      for (const [key, { phases }] of strikes) {
        for (const glyphs of phases) this.evict(glyphs, before);
        if (phases.every((glyphs) => glyphs.size === 0)) strikes.delete(key);
      }
    }
  }

  /** A silhouette is used only with its glyph, so it never outlasts that. */
  private evict<Key>(glyphs: Glyphs<Key>, before: number): void {
    for (const [key, { glyph, used }] of glyphs) {
      if (glyph?.silhouettes) this.evict(glyph.silhouettes, before);
      if (used >= before) continue;
      if (glyph) this.world.resource(Drawables).materials.release(glyph.material);
      glyphs.delete(key);
    }
  }
}
