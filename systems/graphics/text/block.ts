import { Text } from '../../../components/graphics/text.js';
import type { Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE } from '../../../engine/math/affine.js';
import type { Bounds, Vec3 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import type { View } from '../../camera/view.js';
import { anchored } from '../../drawables/bounds.js';
import type { Quad, QuadGroup } from '../../drawables/quad-groups.js';
import { Poses } from '../../transform/poses.js';
import { type Face, GlyphCache, PHASES } from './glyphs.js';
import { type Layout, type LayoutOptions, layOut } from './layout.js';

/** The largest size in pixels that glyphs are drawn at. Larger text is stretched from it. */
const MAX_GLYPH_SIZE = 384;

/** Below this size, glyphs are drawn at several subpixel offsets, since whole pixels would space them unevenly. */
const SUBPIXEL_LIMIT = 96;

/** The numeric fields that size a text's box. */
const NUMBERS = 6;

/** What all of a world's text blocks share. */
export class TextContext {
  readonly cache: GlyphCache;
  readonly store: Store<typeof Text.schema>;
  readonly matrices: Float32Array;
  /** By entity: the numbers that its box was made from. */
  readonly numbers: Float64Array;
  readonly quad: Quad = { entity: 0, material: 0, x: 0, y: 0, width: 0, height: 0, color: [] };
  readonly tint = Float64Array.of(1, 1, 1, 1);
  readonly untinted = Float64Array.of(1, 1, 1, 1);
  readonly origin: Vec3 = [0, 0, 0];

  constructor(world: World) {
    this.cache = new GlyphCache(world);
    this.store = world.store(Text);
    this.matrices = world.resource(Poses).matrices;
    this.numbers = new Float64Array((world.capacity + 1) * NUMBERS);
  }
}

/** One entity's text. It keeps its face, its layout and its box until a field that they follow from changes. */
export class TextBlock implements QuadGroup {
  private readonly context: TextContext;
  private readonly entity: Entity;
  /** When it was last measured: the cache's generation, and its fields that are not numbers. */
  private generation = -1;
  private text = '';
  private font: unknown = null;
  private align = '';
  private face!: Face;
  private options!: LayoutOptions;
  private layout!: Layout;
  private box!: Bounds;

  constructor(context: TextContext, entity: Entity) {
    this.context = context;
    this.entity = entity;
  }

  shown(): boolean {
    return this.context.store.opacity[this.entity] > 0;
  }

  /** Raw writes can change its fields, so they are compared and not observed. */
  bounds(): Bounds {
    const { entity } = this;
    const { cache, store, numbers } = this.context;
    const at = entity * NUMBERS;
    const changes =
      keep(numbers, at, store.size[entity]) +
      keep(numbers, at + 1, store.weight[entity]) +
      keep(numbers, at + 2, store.maxWidth[entity]) +
      keep(numbers, at + 3, store.lineHeight[entity]) +
      keep(numbers, at + 4, store.anchor[entity * 2]) +
      keep(numbers, at + 5, store.anchor[entity * 2 + 1]);
    const isSame =
      this.text === store.text[entity] && this.font === store.font[entity] && this.align === store.align[entity];
    if (changes > 0 || !isSame || this.generation !== cache.generation) this.measure();
    return this.box;
  }

  overhang(): number {
    return this.context.store.size[this.entity];
  }

  eachQuad(view: View, visit: (quad: Quad) => void): void {
    if (!this.shown()) return;
    const box = this.bounds();
    const { matrices: m, store } = this.context;
    const size = store.size[this.entity];
    const at = this.entity * AFFINE;
    // In perspective, glyphs are drawn large enough for the nearest corner.
    const depth = view.slope === 0 ? 0 : Math.max(nearestDepth(view, m, at, box), view.near);
    const density = view.rect.height / 2 / (view.half + depth * view.slope);
    const apparent = size * density * Math.max(lengthOf(m, at), lengthOf(m, at + 1));
    if (!(apparent >= 0.5)) return;
    // Text that is square to a flat view at its own scale is drawn texel for pixel. Any other is drawn a little large and
    // filtered, in steps of size, so that a zoom does not make new glyphs in every frame.
    if (view.slope === 0 && size * density <= MAX_GLYPH_SIZE && isViewAligned(view, m, at))
      this.placeGlyphs(Math.round(size * density * 64) / 64, 1 / density, view, visit);
    else {
      const pixels = Math.min(MAX_GLYPH_SIZE, Math.round(2 ** (Math.ceil(2 * Math.log2(Math.max(apparent, 12))) / 2)));
      this.placeGlyphs(pixels, size / pixels, null, visit);
    }
  }

  /** `pixels` is the size of the glyphs' em, and `texel` one of their texels in the entity's units. They snap to a view's pixels, if given one. */
  private placeGlyphs(pixels: number, texel: number, snapTo: View | null, visit: (quad: Quad) => void): void {
    const { entity } = this;
    const { cache, store, matrices, quad, tint, untinted, origin } = this.context;
    const { color, opacity } = store;
    const size = store.size[entity];
    const { min, max } = this.box;
    const { clusters } = this.layout;
    for (let i = 0; i < 3; i++) {
      tint[i] = color[entity * 3 + i];
      origin[i] = matrices[entity * AFFINE + i * 4 + 3];
    }
    tint[3] = untinted[3] = opacity[entity];
    // A view with a grid moves the origin to a whole pixel.
    const onGrid = snapTo !== null && snapTo.grid[0] > 0;
    if (onGrid) origin.fill(0);
    else snapTo?.toPixels(origin, origin);
    const originX = origin[0];
    const originY = origin[1];
    const strike = cache.strike(this.face, pixels);
    const phases = pixels < SUBPIXEL_LIMIT ? PHASES : 1;
    quad.entity = entity;
    for (let i = 0; i < clusters.length; i++) {
      const cluster = clusters[i];
      // In texels from the entity's origin, with y down.
      let x = (min[0] + cluster.x * size) / texel;
      let y = (cluster.y * size - max[1]) / texel;
      let phase = 0;
      if (onGrid) {
        // Each line starts on a whole pixel too, so that a pixel font is sharp however it is anchored and aligned.
        const start = (min[0] + cluster.lineX * size) / texel;
        x += Math.round(start) - start;
      }
      if (snapTo) {
        const snapped = Math.round((originX + x) * phases) / phases;
        phase = ((snapped - Math.floor(snapped)) * PHASES) | 0;
        x = Math.floor(snapped) - originX;
        y = Math.round(originY + y) - originY;
      }
      const glyph = cache.glyph(strike, cluster.text, phase);
      if (!glyph) continue;
      quad.material = glyph.material.id;
      quad.x = (x + glyph.left + glyph.width / 2) * texel;
      quad.y = -(y + glyph.top + glyph.height / 2) * texel;
      quad.width = glyph.width * texel;
      quad.height = glyph.height * texel;
      quad.color = glyph.colored ? untinted : tint;
      visit(quad);
    }
  }

  /** A layout is in ems, so one that does not wrap lasts through a change of size. */
  private measure(): void {
    const { entity, options: last } = this;
    const { cache, store } = this.context;
    const font = store.font[entity] ?? 'sans-serif';
    const size = store.size[entity];
    const text = store.text[entity];
    const weight = Math.round(store.weight[entity] / 50) * 50 || 1;
    const face = cache.face(typeof font === 'string' ? font : font.family, weight, text);
    const maxWidth = store.maxWidth[entity] / size || 0;
    const lineHeight = store.lineHeight[entity];
    const align = store.align[entity];
    if (
      face !== this.face ||
      text !== last.text ||
      align !== last.align ||
      maxWidth !== last.maxWidth ||
      lineHeight !== last.lineHeight
    ) {
      this.face = face;
      this.options = { text, align, maxWidth, lineHeight };
      this.layout = layOut(this.options, face.typeface);
    }
    const { width, height } = this.layout;
    this.box = anchored(width * size, height * size, store.anchor[entity * 2], store.anchor[entity * 2 + 1]);
    this.generation = cache.generation;
    this.text = text;
    this.font = store.font[entity];
    this.align = align;
  }
}

/** Stores a number, and returns 1 if it changed. */
function keep(numbers: Float64Array, at: number, value: number): number {
  if (numbers[at] === value) return 0;
  numbers[at] = value;
  return 1;
}

/** The length of the axis of a world matrix that starts at `at`. */
function lengthOf(m: Float32Array, at: number): number {
  return Math.sqrt(m[at] * m[at] + m[at + 4] * m[at + 4] + m[at + 8] * m[at + 8]);
}

/** Whether a world matrix's X and Y axes are a view's right and up. */
function isViewAligned({ right, up }: View, m: Float32Array, at: number): boolean {
  for (let i = 0; i < 3; i++)
    if (!(Math.abs(m[at + i * 4] - right[i]) + Math.abs(m[at + i * 4 + 1] - up[i]) < 1e-6)) return false;
  return true;
}

/** The view-space depth of the nearest corner of a rectangle under a world matrix. */
function nearestDepth({ eye, forward }: View, m: Float32Array, at: number, { min, max }: Bounds): number {
  let nearest = Infinity;
  for (let corner = 0; corner < 4; corner++) {
    const x = (corner & 1 ? max : min)[0];
    const y = (corner & 2 ? max : min)[1];
    let depth = 0;
    for (let i = 0, row = at; i < 3; i++, row += 4)
      depth += (m[row] * x + m[row + 1] * y + m[row + 3] - eye[i]) * forward[i];
    nearest = Math.min(nearest, depth);
  }
  return nearest;
}
