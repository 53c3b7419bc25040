import type { Texture } from '../../../engine/assets/textures/texture.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { type Cached, SWEEP_FRAMES } from '../../../engine/gpu/device/lifetime.js';
import type { Uniforms } from '../../../engine/gpu/device/program.js';
import { QUADS_AN_INSTANCE, type Quads } from '../../../engine/gpu/meshes/quads.js';
import type { Atlas } from '../../../engine/gpu/textures/atlas.js';
import { DataTexture, WIDTH } from '../../../engine/gpu/textures/data-texture.js';
import type { World } from '../../../engine/world/world.js';
import { DEFAULT_STYLE, type ShaderPart, type Style } from '../../drawables/appearance.js';
import type { CustomDraw } from '../../drawables/custom-draw.js';
import { Watched } from '../../drawables/watched.js';
import type { TintTable } from '../../graphics/sprite/tints.js';
import type { Renderer } from '../../render/renderer.js';
import type { Rect } from '../data/grid.js';
import type { TileLayer } from '../layer.js';
import type { LayerView } from './layer-view.js';
import type { TileShaders } from './shaders.js';
import { cellsReaching, QUAD, TileBatch } from './tile-batch.js';

/** What all of a world's layers draw with. */
export interface DrawContext {
  readonly world: World;
  readonly renderer: Renderer;
  readonly quads: () => Quads;
  readonly shaders: TileShaders;
  readonly tints: TintTable;
}

const NONE: readonly Texture[] = [];

const STYLE: Style = { ...DEFAULT_STYLE, lit: false, receives: false, side: 'both' };

const UNIFORMS = ['atlas', 'atlasTexel', 'tiles', 'span', 'clipFromBatch', 'eyeFromBatch', 'tint', 'loneTexture'];

/** Floats in a kind. */
const KIND = 8;

/** A batch reaches this many cells past the view. More would be built less often, but cost every frame their vertices. */
const MARGIN = 4;

/** One layer as one camera sees it. */
export class LayerDraw implements CustomDraw, Cached {
  readonly entity: Entity;
  readonly style: Style = STYLE;
  depth = 0;
  atlased: readonly Texture[] = [];
  used = 0;
  private readonly context: DrawContext;
  private readonly layer: TileLayer;
  private batch!: TileBatch;
  private stale = true;
  /** The frame in which it last requested its textures, and the version of the atlas that its kinds describe. */
  private requested = -Infinity;
  private described = -1;
  /** What `texture` holds: the kinds, and then the quads. */
  private texels = new Float32Array(0);
  private texture: DataTexture | undefined;
  private readonly clipFromBatch = new Float32Array(16);
  private readonly eyeFromBatch = new Float32Array(16);
  private readonly cell = new Float32Array(3);

  constructor(context: DrawContext, layer: TileLayer) {
    this.context = context;
    this.layer = layer;
    this.entity = layer.entity;
    layer.listeners.add(this.onEdit);
  }

  /** Gets ready to draw an area. Returns whether it has any tiles. */
  prepare(seen: LayerView, area: Rect): boolean {
    const { world, renderer } = this.context;
    if (this.stale || !suits(this.batch.area, area, this.layer)) this.build(area);
    const { batch } = this;
    seen.matricesFrom(batch.area.x, batch.area.y, this.clipFromBatch, this.eyeFromBatch);
    this.depth = seen.depth;
    const { borrows } = this.layer.source.catalog;
    const { frame } = renderer.submitter;
    // The atlas keeps an unused texture for far longer than this, so only one that may be edited needs a request in each frame.
    this.atlased = borrows || frame >= this.requested + SWEEP_FRAMES ? batch.atlased : NONE;
    // Standalone textures must be uploaded before the view's draws begin.
    for (const { standalone } of batch.runs)
      if (standalone) renderer.submitter.textures.standalone(standalone.look.frames.at(world.time.elapsed));
    if (borrows)
      for (const { look } of batch.kinds)
        for (const texture of look.frames.textures) world.resource(Watched).add(texture);
    return batch.count > 0;
  }

  /** When one of its tiles next shows another frame. */
  nextChange(elapsed: number): number {
    let next = Infinity;
    for (const { look } of this.batch.animated) next = Math.min(next, look.frames.nextChange(elapsed));
    return next;
  }

  draw(uniforms: readonly Uniforms[], parts: readonly ShaderPart[]): void {
    const { world, renderer, quads, shaders, tints } = this.context;
    const { device, submitter } = renderer;
    const { batch, texture } = this;
    const atlas = submitter.textures.atlases.color;
    if (this.atlased !== NONE) this.requested = submitter.frame;
    this.upload(atlas);
    const at = tints.indexOf(this.entity);
    const tint = tints.values.subarray(at, at + 4);
    for (const { first, count, standalone } of batch.runs) {
      const instances = Math.ceil(count / QUADS_AN_INSTANCE);
      const perInstance = Math.ceil(count / instances);
      const start = 2 * batch.kinds.length + first;
      const lone = standalone && submitter.textures.standalone(standalone.look.frames.at(world.time.elapsed));
      const program = device.program(shaders.get(lone !== undefined, parts));
      program.use();
      if (parts.length > 0) program.setShared(uniforms);
      program.setAll(UNIFORMS, [
        atlas.texture,
        1 / atlas.size,
        texture?.handle,
        [start, start + count, perInstance],
        this.clipFromBatch,
        this.eyeFromBatch,
        tint,
        lone?.handle ?? null,
      ]);
      quads().draw(perInstance, instances);
    }
    device.counts.triangles += 2 * batch.count;
  }

  release(): void {
    this.texture?.release();
    this.layer.listeners.delete(this.onEdit);
  }

  private readonly onEdit = (x: number, y: number): void => {
    if (this.stale) return;
    const { layout } = this.layer;
    const [left, top] = layout.corner(x, y);
    const area = cellsReaching(this.layer, this.batch.area);
    this.stale =
      left + layout.width > area.x &&
      left < area.x + area.width &&
      top + layout.height > area.y &&
      top < area.y + area.height;
  };

  private build({ x, y, width, height }: Rect): void {
    const { layer } = this;
    const [across, down] = marginsOf(layer, width, height);
    const area = {
      x: Math.floor(x - across),
      y: Math.floor(y - down),
      width: width + 2 * across + 1,
      height: height + 2 * down + 1,
    };
    this.batch = new TileBatch(layer, area, this.batch?.quads);
    const { kinds, quads, count } = this.batch;
    const needed = 2 * kinds.length + count;
    if (!this.texture || this.texture.size < needed || this.texture.size > 4 * Math.max(needed, WIDTH)) {
      this.texture?.release();
      this.texture = new DataTexture(this.context.renderer.device, false, needed, Math.max(1, 1.25 * needed));
      this.texels = new Float32Array(this.texture.size * 4);
    }
    const { texels } = this;
    texels.fill(0, 0, kinds.length * KIND);
    for (const { index, look } of kinds)
      for (let axis = 0; axis < 2; axis++) {
        texels[index * KIND + axis] = look.across[axis];
        texels[index * KIND + 2 + axis] = look.down[axis];
      }
    this.texels.set(quads.subarray(0, count * QUAD), kinds.length * KIND);
    this.stale = false;
    this.requested = -Infinity;
    this.described = -1;
  }

  /** Sends a new batch, or the kinds alone: animated tiles change their cells in the atlas, and any may when it is repacked. */
  private upload(atlas: Atlas): void {
    const { texels, cell, batch } = this;
    const { elapsed } = this.context.world.time;
    let end = this.described < 0 ? 2 * batch.kinds.length + batch.count : 0;
    for (const { index, look, standalone } of atlas.version === this.described ? batch.animated : batch.kinds) {
      if (standalone) continue;
      atlas.describe(look.frames.at(elapsed), cell, 0);
      const at = index * KIND + 4;
      if (texels[at] === cell[0] && texels[at + 1] === cell[1] && texels[at + 2] === cell[2]) continue;
      for (let i = 0; i < 3; i++) texels[at + i] = cell[i];
      end = Math.max(end, 2 * index + 2);
    }
    this.described = atlas.version;
    if (end > 0) this.texture?.upload(texels, 0, end);
  }
}

/** A view of very many cells moves by many at a time, so its margins grow with it. */
function marginsOf({ layout }: TileLayer, width: number, height: number): [number, number] {
  return [Math.max(MARGIN * layout.width, width / 16), Math.max(MARGIN * layout.height, height / 16)];
}

/** Whether a batch covers what is in view, and not much more. */
function suits(built: Rect, { x, y, width, height }: Rect, layer: TileLayer): boolean {
  const [across, down] = marginsOf(layer, width, height);
  const covers =
    x >= built.x && y >= built.y && x + width <= built.x + built.width && y + height <= built.y + built.height;
  return covers && built.width * built.height < 2 * (width + 2 * across + 1) * (height + 2 * down + 1);
}
