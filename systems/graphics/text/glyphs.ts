import { createTexture } from '../../../engine/assets/textures/texture.js';
import type { World } from '../../../engine/world/world.js';
import { Drawables } from '../../drawables/list.js';
import type { MaterialKey } from '../../drawables/material-keys.js';
import { PageFonts, type Probe } from './page-fonts.js';
import { Typeface } from './typeface.js';

/** Glyphs that go unused for this many frames are evicted. */
const IDLE_FRAMES = 120;

/** A drawn cluster. Its texture goes into the same atlas as sprites do, so the two share draws. */
export interface Glyph {
  readonly material: MaterialKey;
  /** Its box in pixels, from the left end of the baseline, with y down. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly colored: boolean;
}

/** The number of subpixel offsets that a glyph may start at. */
export const PHASES = 4;

/** A typeface at one size in pixels. */
interface Strike {
  readonly typeface: Typeface;
  readonly size: number;
  /** For each phase, by cluster: its glyph, or null if it has no ink; and the last frame that drew it. */
  readonly phases: readonly Map<string, { readonly glyph: Glyph | null; used: number }>[];
}

/** A typeface, and its strikes by size. */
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
  private frame = 0;

  constructor(world: World) {
    this.world = world;
    this.pageFonts = new PageFonts(world, () => {
      this.clear();
      world.invalidate();
    });
  }

  /** The face to set a text in. */
  face(family: string, weight: number, text: string): Face {
    const key = `${weight} ${family}`;
    let face = this.faces.get(key);
    if (!face) {
      const typeface = new Typeface(family, weight, this.pageFonts.documentFor(family));
      face = { typeface, strikes: new Map(), probes: this.pageFonts.probesFor(family, weight) };
    }
    for (const probe of face.probes) probe.add(text);
    this.faces.set(key, face);
    return face;
  }

  /** Returns a face's strike at one size. It is valid until the frame ends. */
  strike({ typeface, strikes }: Face, size: number): Strike {
    let strike = strikes.get(size);
    if (!strike) {
      strike = { typeface, size, phases: Array.from({ length: PHASES }, () => new Map()) };
      strikes.set(size, strike);
    }
    return strike;
  }

  glyph(strike: Strike, text: string, phase: number): Glyph | null {
    let entry = strike.phases[phase].get(text);
    if (!entry) {
      entry = { glyph: this.rasterise(strike, text, phase), used: 0 };
      strike.phases[phase].set(text, entry);
    }
    entry.used = this.frame;
    return entry.glyph;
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

  private rasterise({ typeface, size }: Strike, text: string, phase: number): Glyph | null {
    const bitmap = typeface.draw(text, size, phase / PHASES);
    if (!bitmap) return null;
    const { pixels, left, top, colored } = bitmap;
    const { materials, resolver } = this.world.resource(Drawables);
    const material = materials.acquire(resolver.quadAppearance(createTexture(pixels)));
    return { material, left, top, width: pixels.width, height: pixels.height, colored };
  }

  private forget(before: number): void {
    const { materials } = this.world.resource(Drawables);
    for (const { strikes } of this.faces.values()) {
      for (const { size, phases } of strikes.values()) {
        for (const glyphs of phases) {
          for (const [text, { glyph, used }] of glyphs) {
            if (used >= before) continue;
            if (glyph) materials.release(glyph.material);
            glyphs.delete(text);
          }
        }
        if (phases.every((glyphs) => glyphs.size === 0)) strikes.delete(size);
      }
    }
  }
}
