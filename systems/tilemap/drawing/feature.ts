import type { Entity } from '../../../engine/ecs/schema/field.js';
import { evict, IDLE_FRAMES, SWEEP_FRAMES } from '../../../engine/gpu/device/lifetime.js';
import { Quads } from '../../../engine/gpu/meshes/quads.js';
import type { World } from '../../../engine/world/world.js';
import { Tints } from '../../graphics/sprite/tints.js';
import type { Feature, Renderer } from '../../render/renderer.js';
import { Poses } from '../../transform/poses.js';
import type { Rect } from '../data/grid.js';
import { Maps } from '../instance.js';
import type { TileLayer } from '../layer.js';
import { type DrawContext, LayerDraw } from './layer-draw.js';
import { LayerView } from './layer-view.js';
import { TileShaders } from './shaders.js';
import { visibleArea } from './visible-area.js';

/** The most cells of one layer that a view draws, which is as many as every device's textures can hold. */
const MAX_VISIBLE_CELLS = 3_000_000;

/** Each layer's draws by camera, for one device. */
class Draws {
  private readonly byLayer = new Map<TileLayer, Map<Entity, LayerDraw>>();

  of(context: DrawContext, layer: TileLayer, camera: Entity): LayerDraw {
    const draws = this.byLayer.get(layer) ?? new Map<Entity, LayerDraw>();
    const draw = draws.get(camera) ?? new LayerDraw(context, layer);
    if (!draws.has(camera)) this.byLayer.set(layer, draws.set(camera, draw));
    return draw;
  }

  /** Frees those last used before a frame. */
  sweep(since: number): void {
    for (const [layer, draws] of this.byLayer) {
      evict(draws, since);
      if (draws.size === 0) this.byLayer.delete(layer);
    }
  }

  dispose(): void {
    this.sweep(Infinity);
  }
}

/** Draws each tile layer in one call, sorted among the blended objects. */
export function tileDrawing(world: World, renderer: Renderer): Feature {
  const quads = renderer.perDevice((device) => new Quads(device));
  const cache = new Draws();
  const draws = renderer.perDevice(() => {
    // Those of a lost context must stop listening to their layers.
    cache.dispose();
    return cache;
  });
  const context: DrawContext = { world, renderer, quads, shaders: new TileShaders(), tints: world.resource(Tints) };
  const { layers: masks } = world.resource(Poses).hierarchy;
  const { layers } = world.resource(Maps);
  const seen = new LayerView(world);
  /** When a tile that the last frame drew shows its next frame. */
  let nextChange = Infinity;

  world.addSystem('endStep', function wakeForTiles({ time }) {
    if (time.elapsed >= nextChange) world.keepAwake();
    else if (nextChange < Infinity) world.wakeAt(nextChange);
  });

  return {
    beforeViews() {
      const { frame } = renderer.submitter;
      if (frame % SWEEP_FRAMES === 0) draws().sweep(frame - IDLE_FRAMES);
      nextChange = Infinity;
    },
    afterCulling(view, { customDraws }) {
      if (layers.size > 0) seen.begin(view);
      for (const [entity, { layer, map }] of layers) {
        if ((masks[entity] & view.layers) === 0 || layer.used.size === 0) continue;
        seen.aim(entity, map.entity, map.box);
        const area = visibleArea(layer.reach(), seen.clip);
        if (!area) continue;
        const draw = draws().of(context, layer, view.camera);
        draw.used = renderer.submitter.frame;
        if (!draw.prepare(seen, withinLimit(world, layer, area))) continue;
        customDraws.push(draw);
        nextChange = Math.min(nextChange, draw.nextChange(world.time.elapsed));
      }
      if (nextChange < Infinity) world.wakeAt(nextChange);
    },
  };
}

/** The middle of an area, if it has too many cells. */
function withinLimit(world: World, { layout, data, source }: TileLayer, area: Rect): Rect {
  const { x, y, width, height } = area;
  const cells = ((source.orientation === 'orthogonal' ? 1 : 2) * width * height) / (layout.width * layout.height);
  if (cells <= MAX_VISIBLE_CELLS) return area;
  world.warn(
    `More than ${MAX_VISIBLE_CELLS} cells of the layer "${data.name}" are in view, so only the middle ones are drawn.`,
  );
  const share = Math.sqrt(MAX_VISIBLE_CELLS / cells);
  return {
    x: x + (width * (1 - share)) / 2,
    y: y + (height * (1 - share)) / 2,
    width: width * share,
    height: height * share,
  };
}
