import { Interpolation } from '../../engine/core/simulation.js';
import type { Plugin } from '../../engine/world/world.js';
import { Poses } from './poses.js';

/** Turns Transforms and their parents into world matrices, interpolated between steps. */
export function transforms(): Plugin {
  return (world) => {
    const poses = world.resource(Poses);
    const interpolation = world.resource(Interpolation);
    world.addSystem('beforeStep', function rememberTransforms() {
      if (interpolation.overshoots) poses.history.beginStep();
    });
    world.addSystem('endStep', function recordTransforms() {
      if (interpolation.overshoots) poses.history.endStep();
    });
    world.addSystem('render', function interpolate() {
      poses.update(interpolation.blend);
    });
  };
}
