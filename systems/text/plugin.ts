import { Text } from '../../components/text.js';
import type { Store } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { Plugin, World } from '../../engine/ecs/world.js';
import { AFFINE, transform } from '../../engine/math/affine.js';
import { type Bounds, cornerOf } from '../../engine/math/vectors.js';
import type { View } from '../camera/view.js';
import { anchored } from '../drawables/bounds.js';
import { type Quad, type QuadGroup, QuadGroups } from '../drawables/quad-groups.js';
import { Poses } from '../transform/poses.js';
import { GlyphCache } from './glyphs.js';
import { type Layout, layOut } from './layout.js';

/** The largest size in pixels that glyphs are drawn at. Larger text is stretched from it. */
const LARGEST = 384;

/** Below this size, glyphs come in four places within a pixel, since whole pixels would space them unevenly. */
const SMALL = 96;

/** One entity's text. */
class TextBlock implements QuadGroup {
  private readonly world: World;
  private readonly entity: Entity;
  private readonly cache: GlyphCache;
  private readonly store: Store<typeof Text.schema>;
  private readonly pool: Quad[] = [];
  private readonly tint = [1, 1, 1, 1];
  private readonly untinted = [1, 1, 1, 1];
  private inputs: readonly unknown[] = [];
  private lines: Layout = { clusters: [], width: 0, height: 0 };

  constructor(world: World, entity: Entity, cache: GlyphCache) {
    this.world = world;
    this.entity = entity;
    this.cache = cache;
    this.store = world.store(Text);
  }

  shown(): boolean {
    return this.store.opacity[this.entity] > 0;
  }

  bounds(): Bounds {
    const { entity } = this;
    const { size, anchor } = this.store;
    const { width, height } = this.layout();
    return anchored(width * size[entity], height * size[entity], anchor[entity * 2], anchor[entity * 2 + 1]);
  }

  overhang(): number {
    return this.store.size[this.entity];
  }

  quads(view: View): readonly Quad[] {
    const { entity, pool, tint, untinted } = this;
    const { color, opacity } = this.store;
    const size = this.store.size[entity];
    const m = this.world.resource(Poses).matrices.subarray(entity * AFFINE);
    const [originX, originY] = view.toPixels([m[3], m[7], m[11]]);
    const box = this.bounds();
    // In perspective, glyphs are drawn large enough for the nearest corner.
    const depth = Math.min(
      ...[0, 1, 2, 3].map((corner) => view.toPixels(transform([0, 0, 0], m, cornerOf(box, corner), 1))[2]),
    );
    const density = view.rect.height / 2 / (view.half + Math.max(depth, view.near) * view.slope);
    // Text that is square to a flat view at its own scale is drawn texel for pixel. Any other is drawn a little large and
    // filtered, in steps of size, so that a zoom does not make new glyphs in every frame.
    const upright = view.right.every(
      (part, i) => Math.abs(m[i * 4] - part) + Math.abs(m[i * 4 + 1] - view.up[i]) < 1e-6,
    );
    const exact = view.slope === 0 && upright && size * density <= LARGEST;
    const apparent = size * density * Math.max(Math.hypot(m[0], m[4], m[8]), Math.hypot(m[1], m[5], m[9]));
    const pixels = exact
      ? Math.round(size * density * 64) / 64
      : Math.min(LARGEST, Math.round(2 ** (Math.ceil(2 * Math.log2(Math.max(apparent, 12))) / 2)));
    if (!(apparent >= 0.5) || !this.shown()) return [];

    for (let i = 0; i < 3; i++) tint[i] = color[entity * 3 + i];
    tint[3] = untinted[3] = opacity[entity];
    const texel = exact ? 1 / density : size / pixels;
    const { min, max } = box;
    const face = this.face();
    const places = pixels < SMALL ? 4 : 1;
    let count = 0;
    for (const cluster of this.lines.clusters) {
      // In texels from the entity's origin, with y down.
      let x = (min[0] + cluster.x * size) / texel;
      let y = (cluster.y * size - max[1]) / texel;
      let shift = 0;
      if (exact) {
        const snapped = Math.round((originX + x) * places) / places;
        shift = snapped - Math.floor(snapped);
        x = Math.floor(snapped) - originX;
        y = Math.round(originY + y) - originY;
      }
      const glyph = this.cache.glyph(face, cluster.text, pixels, shift);
      if (!glyph) continue;
      pool[count] ??= { entity, material: 0, x: 0, y: 0, width: 0, height: 0, color: tint };
      const quad = pool[count++];
      quad.material = glyph.material.id;
      quad.x = (x + glyph.left + glyph.width / 2) * texel;
      quad.y = -(y + glyph.top + glyph.height / 2) * texel;
      quad.width = glyph.width * texel;
      quad.height = glyph.height * texel;
      quad.color = glyph.colored ? untinted : tint;
    }
    pool.length = count;
    return pool;
  }

  private face(): ReturnType<GlyphCache['face']> {
    const font = this.store.font[this.entity] ?? 'sans-serif';
    return this.cache.face(
      typeof font === 'string' ? font : font.family,
      Math.round(this.store.weight[this.entity] / 50) * 50 || 1,
    );
  }

  /** Numbers can change by raw writes, so what the layout depends on is compared and not observed. */
  private layout(): Layout {
    const { entity } = this;
    const { text, align, maxWidth, lineHeight, size } = this.store;
    const { typeface } = this.face();
    const options = {
      text: text[entity],
      align: align[entity],
      maxWidth: maxWidth[entity] / size[entity] || 0,
      lineHeight: lineHeight[entity],
    };
    const inputs = [typeface, ...Object.values(options)];
    if (inputs.some((input, i) => input !== this.inputs[i])) this.lines = layOut(options, typeface);
    this.inputs = inputs;
    return this.lines;
  }
}

/** Draws Text components. */
export function text(): Plugin {
  return (world) => {
    world.provide(Text);
    const cache = new GlyphCache(world);
    const groups = world.resource(QuadGroups);
    world.observe(Text, {
      values: false,
      add: (entity) => groups.set(entity, new TextBlock(world, entity, cache)),
      remove: (entity) => groups.set(entity, null),
    });
    world.addSystem('afterDraw', function forgetGlyphs() {
      cache.tick();
    });
    // A font from the page's own CSS may arrive after its text was first drawn.
    const refresh = (): void => {
      cache.clear();
      world.invalidate();
    };
    globalThis.document?.fonts.addEventListener('loadingdone', refresh, { signal: world.signal });
  };
}
