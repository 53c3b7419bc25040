import { Text } from '../../../components/graphics/text.js';
import type { Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { World } from '../../../engine/world/world.js';
import type { Quad } from '../../drawables/quad-groups.js';
import { Tints, type TintTable } from '../sprite/tints.js';
import { Flattener, type Layer } from './flatten.js';
import { type GlyphCache, MAX_GLYPH_SIZE, PHASES } from './glyphs.js';
import type { GlyphRun } from './run.js';

/** Draws what lies behind a text's fill: the whole shadow, and then the whole outline, so that neither covers any glyph. */
export class Backing {
  private readonly store: Store<typeof Text.schema>;
  private readonly tints: TintTable;
  private readonly run: GlyphRun;
  private readonly cache: GlyphCache;
  private readonly flattener: Flattener;
  private readonly shadow: Layer = { outline: 0, blur: 0, x: 0, y: 0 };
  private readonly outline: Layer = { outline: 0, blur: 0, x: 0, y: 0 };
  private readonly color = new Float64Array(4);

  constructor(world: World, run: GlyphRun, cache: GlyphCache) {
    this.store = world.store(Text);
    this.tints = world.resource(Tints);
    this.run = run;
    this.cache = cache;
    this.flattener = new Flattener(run, cache);
  }

  /** Whether a text has an outline or a shadow. */
  has(entity: Entity): boolean {
    return this.store.outlineWidth[entity] > 0 || this.hasShadow(entity);
  }

  /** How far they reach past its glyphs. */
  reach(entity: Entity): number {
    if (!this.has(entity)) return 0;
    const { outlineWidth, shadowBlur, shadowOffset } = this.store;
    const offset = Math.max(Math.abs(shadowOffset[entity * 2]), Math.abs(shadowOffset[entity * 2 + 1]));
    return (outlineWidth[entity] || 0) + (1.5 * shadowBlur[entity] + offset || 0);
  }

  /** Visits the quads behind the run. */
  eachQuad(entity: Entity, visit: (quad: Quad) => void): void {
    const { store, tints, shadow, outline } = this;
    const opacity = store.opacity[entity];
    const limit = Math.min(store.size[entity] / this.run.texel, MAX_GLYPH_SIZE);
    outline.outline = shadow.outline = this.texels(store.outlineWidth[entity], this.run.crisp ? 1 : PHASES, 0, limit);
    // An inherited Tint is applied to the quads later, but it fades them too.
    const isFading = opacity * tints.values[tints.indexOf(entity) + 3] < 1;
    if (this.hasShadow(entity)) {
      shadow.blur = this.texels(store.shadowBlur[entity], 1, 0, limit);
      shadow.x = this.texels(store.shadowOffset[entity * 2], 1, -Infinity, Infinity);
      shadow.y = -this.texels(store.shadowOffset[entity * 2 + 1], 1, -Infinity, Infinity);
      const alpha = opacity * Math.min(1, store.shadowOpacity[entity]);
      this.setColor(store.shadowColor, entity, alpha);
      // Outlines overlap their neighbours, and so do their shadows.
      this.draw(shadow, isFading || (alpha < 1 && shadow.outline > 0), isFading ? outline.outline : -1, visit);
    }
    if (outline.outline > 0) {
      this.setColor(store.outlineColor, entity, opacity);
      this.draw(outline, isFading, 0, visit);
    }
  }

  private hasShadow(entity: Entity): boolean {
    const { shadowOffset: offset, shadowBlur, shadowOpacity } = this.store;
    return (
      (offset[entity * 2] !== 0 || offset[entity * 2 + 1] !== 0 || shadowBlur[entity] > 0) && shadowOpacity[entity] > 0
    );
  }

  /** A length in texels, to the nearest of `steps` in each. One that is not 0 never rounds to 0. */
  private texels(length: number, steps: number, min: number, max: number): number {
    const exact = Math.max(min, Math.min(max, length / this.run.texel));
    return (Math.sign(exact) * Math.max(1, Math.round(Math.abs(exact) * steps))) / steps || 0;
  }

  private setColor(colors: Float32Array, entity: Entity, alpha: number): void {
    for (let i = 0; i < 3; i++) this.color[i] = colors[entity * 3 + i];
    this.color[3] = alpha;
  }

  private draw(layer: Layer, flat: boolean, cover: number, visit: (quad: Quad) => void): void {
    const { run, cache, color } = this;
    if (flat && this.flattener.eachQuad(layer, cover, color, visit)) return;
    for (let i = 0; i < run.count; i++) {
      const glyph = cache.silhouette(run.glyphs[i], layer.outline, layer.blur);
      visit(run.quadOf(glyph, run.xs[i] + layer.x, run.ys[i] + layer.y, color));
    }
  }
}
