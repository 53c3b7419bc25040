import type { Plugin } from '../../engine/world/world.js';
import { StaticIndex } from '../culling/static-index.js';
import { Drawables } from '../drawables/list.js';
import { Rendering } from './renderer.js';

/** Culls Static objects through a spatial index, and rewrites their records only when they change. */
export function staticCulling(): Plugin {
  return (world) => {
    const renderer = world.resource(Rendering);
    if (!renderer) return;
    const drawables = world.resource(Drawables);
    drawables.index = renderer.culler.broadPhase = new StaticIndex(drawables);
  };
}
