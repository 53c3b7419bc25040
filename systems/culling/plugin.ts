import type { Plugin } from '../../engine/world/world.js';
import { Drawables } from '../drawables/list.js';
import { Rendering } from '../render/renderer.js';
import { StaticIndex } from './static-index.js';

/** Spares a frame the Static objects that are out of view, and reads those in view only when they change. */
export function staticCulling(): Plugin {
  return (world) => {
    const renderer = world.resource(Rendering);
    if (!renderer) return;
    const drawables = world.resource(Drawables);
    drawables.index = renderer.culler.broadPhase = new StaticIndex(drawables);
  };
}
