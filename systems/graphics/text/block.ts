import { LINE_HEIGHT, Text } from '../../../components/graphics/text.js';
import type { BitmapFont } from '../../../engine/assets/bmfont/bitmap-font.js';
import type { Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Bounds } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import type { View } from '../../camera/view.js';
import { anchored } from '../../drawables/bounds.js';
import type { Quad, QuadGroup } from '../../drawables/quad-groups.js';
import { Poses } from '../../transform/poses.js';
import { Backing } from './backing.js';
import { byCharacter } from './bitmap-typeface.js';
import { type Face, GlyphCache } from './glyphs.js';
import { type Layout, type LayoutOptions, layOut } from './layout.js';
import { type MeasuredText, Placer } from './placer.js';
import { GlyphRun } from './run.js';

/** The numeric fields that size a text's box. */
const NUMBERS = 7;

/** What all of a world's text blocks share. */
export class TextContext {
  readonly cache: GlyphCache;
  readonly store: Store<typeof Text.schema>;
  readonly warn: World['warn'];
  /** By entity: the numbers that its box was made from. */
  readonly numbers: Float64Array;
  readonly run = new GlyphRun();
  readonly placer: Placer;
  readonly backing: Backing;
  readonly tint = Float64Array.of(1, 1, 1, 1);
  readonly untinted = Float64Array.of(1, 1, 1, 1);

  constructor(world: World) {
    this.cache = new GlyphCache(world);
    this.store = world.store(Text);
    this.warn = world.warn;
    this.numbers = new Float64Array((world.capacity + 1) * NUMBERS);
    this.placer = new Placer(this.run, this.cache, world.resource(Poses).matrices);
    this.backing = new Backing(world, this.run, this.cache);
  }
}

/** One entity's text. It keeps its face, its layout and its box until a field that they follow from changes. */
export class TextBlock implements QuadGroup, MeasuredText {
  readonly entity: Entity;
  size = 0;
  face!: Face;
  bitmap: BitmapFont | undefined;
  layout!: Layout;
  box!: Bounds;
  private readonly context: TextContext;
  /** When it was last measured: the cache's generation, and its fields that are not numbers. */
  private generation = -1;
  private text = '';
  private font: unknown = null;
  private align = '';
  private options!: LayoutOptions;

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
      keep(numbers, at + 5, store.anchor[entity * 2 + 1]) +
      keep(numbers, at + 6, store.italic[entity]);
    const isSame =
      this.text === store.text[entity] && this.font === store.font[entity] && this.align === store.align[entity];
    if (changes > 0 || !isSame || this.generation !== cache.generation) this.measure();
    return this.box;
  }

  overhang(): number {
    const { store, backing } = this.context;
    return store.size[this.entity] * (this.bitmap?.overhang ?? 1) + backing.reach(this.entity);
  }

  eachQuad(view: View, visit: (quad: Quad) => void): void {
    if (!this.shown()) return;
    const { entity } = this;
    const { store, run, placer, backing, tint, untinted } = this.context;
    const isBacked = backing.has(entity);
    this.bounds();
    if (!placer.place(this, view, isBacked)) return;
    for (let i = 0; i < 3; i++) tint[i] = store.color[entity * 3 + i];
    tint[3] = untinted[3] = store.opacity[entity];
    run.quad.entity = entity;
    if (isBacked) backing.eachQuad(entity, visit);
    const { count, glyphs, xs, ys } = run;
    for (let i = 0; i < count; i++) visit(run.quadOf(glyphs[i], xs[i], ys[i], glyphs[i].colored ? untinted : tint));
  }

  /** A layout is in ems, so one that does not wrap lasts through a change of size. */
  private measure(): void {
    const { entity, options: last } = this;
    const { cache, store } = this.context;
    const font = store.font[entity] ?? 'sans-serif';
    const size = store.size[entity];
    const text = store.text[entity];
    const weight = Math.round(store.weight[entity] / 50) * 50 || 1;
    const italic = store.italic[entity] !== 0;
    const bitmap = typeof font === 'string' ? undefined : font.bitmap;
    const face = bitmap
      ? cache.bitmapFace(bitmap, italic)
      : cache.face(typeof font === 'string' ? font : font.family, weight, italic, text);
    const maxWidth = store.maxWidth[entity] / size || 0;
    const spacing = store.lineHeight[entity];
    const lineHeight = bitmap ? (spacing / LINE_HEIGHT) * (bitmap.file.lineHeight / bitmap.size) : spacing;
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
      if (bitmap) {
        this.layout = byCharacter(this.layout, bitmap);
        this.warnOfMissing(bitmap, text);
      }
    }
    this.size = size;
    this.bitmap = bitmap;
    const { width, height } = this.layout;
    this.box = anchored(width * size, height * size, store.anchor[entity * 2], store.anchor[entity * 2 + 1]);
    this.generation = cache.generation;
    this.text = text;
    this.font = store.font[entity];
    this.align = align;
  }

  private warnOfMissing(font: BitmapFont, text: string): void {
    const missing = font.firstMissing(text);
    if (missing)
      this.context.warn(`${font.name} has no glyph for "${missing}". Add it to the font, or change the text.`);
  }
}

/** Stores a number, and returns 1 if it changed. */
function keep(numbers: Float64Array, at: number, value: number): number {
  if (numbers[at] === value) return 0;
  numbers[at] = value;
  return 1;
}
