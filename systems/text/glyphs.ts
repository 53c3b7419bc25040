import { createTexture } from '../../engine/assets/texture.js';
import type { World } from '../../engine/ecs/world.js';
import { Drawables } from '../drawables/list.js';
import type { MaterialKey } from '../drawables/material-keys.js';
import { Typeface } from './typeface.js';

/** Glyphs that go unused for this many frames are forgotten. */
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

interface Face {
  readonly typeface: Typeface;
  readonly glyphs: Map<string, { readonly glyph: Glyph | null; used: number }>;
}

/** A world's typefaces and the glyphs drawn from them. */
export class GlyphCache {
  private readonly world: World;
  private readonly faces = new Map<string, Face>();
  private frame = 0;

  constructor(world: World) {
    this.world = world;
  }

  face(family: string, weight: number): Face {
    const key = `${weight} ${family}`;
    const face = this.faces.get(key) ?? { typeface: new Typeface(family, weight), glyphs: new Map() };
    this.faces.set(key, face);
    return face;
  }

  glyph({ typeface, glyphs }: Face, text: string, size: number, shift: number): Glyph | null {
    const key = `${size} ${shift} ${text}`;
    let entry = glyphs.get(key);
    if (!entry) {
      const picture = typeface.draw(text, size, shift);
      const drawables = this.world.resource(Drawables);
      const material =
        picture && drawables.materials.acquire(drawables.styler.quadAppearance(createTexture(picture.pixels)));
      const { width = 0, height = 0 } = picture?.pixels ?? {};
      entry = {
        glyph: material && { material, left: picture.left, top: picture.top, width, height, colored: picture.colored },
        used: 0,
      };
      glyphs.set(key, entry);
    }
    entry.used = this.frame;
    return entry.glyph;
  }

  /** Counts a frame, and now and then forgets idle glyphs. */
  tick(): void {
    if (++this.frame % (IDLE_FRAMES / 4) === 0) this.forget(this.frame - IDLE_FRAMES);
  }

  /** Forgets every glyph and measure, for when a font has arrived. */
  clear(): void {
    this.forget(Infinity);
    this.faces.clear();
  }

  private forget(before: number): void {
    const { materials } = this.world.resource(Drawables);
    for (const { glyphs } of this.faces.values()) {
      for (const [key, { glyph, used }] of glyphs) {
        if (used >= before) continue;
        if (glyph) materials.release(glyph.material);
        glyphs.delete(key);
      }
    }
  }
}
