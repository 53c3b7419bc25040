import { vec3 } from 'gl-matrix';
import { ParallaxLayer } from '../../../components/gameplay/parallax-layer.js';
import { Transform } from '../../../components/transform.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE, invert, setIdentity, transform } from '../../../engine/math/affine.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import { type MatrixReader, snapShift } from '../../camera/pixel-grid.js';
import { Shifter, type Shifts, totalShift } from '../../camera/shifter.js';
import type { View } from '../../camera/view.js';
import { Drawables } from '../../drawables/list.js';
import { Rendering } from '../../render/renderer.js';
import { SCREEN_LAYER } from '../../transform/hierarchy.js';
import { Poses } from '../../transform/poses.js';
import { Space } from '../../transform/world-space.js';

/** Enables ParallaxLayer. It may be installed any number of times, so a plugin that needs it can call `parallax()(world)`. */
export function parallax(): Plugin {
  return (world) => {
    const shifter = world.resource(Shifter);
    if (shifter.layerShifts) return;
    shifter.layerShifts = layerShifts(world);
    shifter.allow(ParallaxLayer);
    world.provide(ParallaxLayer);
    world.resource(Rendering)?.add('parallax', () => ({
      // A record serves every view, so those of the layers are written again for a view that has them elsewhere.
      beforeObjects(view) {
        if (view.camera === 0 || world.query(ParallaxLayer).length === 0) return;
        world.resource(Poses).version++;
        if (shifter.scrollFor(view)) world.resource(Drawables).refresh();
      },
    }));
  };
}

function layerShifts(world: World): (view: View, read: MatrixReader, shifts: Shifts) => void {
  const { factor, origin } = world.store(ParallaxLayer);
  const { parent } = world.store(Transform);
  const toWorld = new Float64Array(AFFINE);
  const toParent = new Float64Array(AFFINE);
  const parentOf = (entity: Entity): Entity => (world.has(entity, Transform) ? parent[entity] : 0);

  function depthOf(entity: Entity): number {
    let depth = 0;
    for (let at = parentOf(entity); at !== 0 && depth < world.capacity; at = parentOf(at)) depth++;
    return depth;
  }

  function shiftOf(layer: Entity, view: View, read: MatrixReader, shifts: Shifts): Vec3 {
    const space = parentOf(layer);
    if (space === 0) setIdentity(toWorld, 0);
    else for (let i = 0; i < AFFINE; i++) toWorld[i] = read(space, i);
    if (!invert(toParent, toWorld)) return [0, 0, 0];
    // The centre is measured from where the parent is drawn, which makes the factors of nested layers multiply.
    const inherited = totalShift(world, shifts, space);
    const centre = transform(inherited, toParent, vec3.subtract(inherited, view.eye, inherited) as Vec3, 1);
    const [x, y] = [0, 1].map((axis) => (1 - factor[layer * 2 + axis]) * (centre[axis] - origin[layer * 2 + axis]));
    return snapShift(view, transform(centre, toWorld, [x, y, 0], 0));
  }

  return (view, read, shifts) => {
    for (const layer of [...world.query(ParallaxLayer, Transform)].sort((a, b) => depthOf(a) - depthOf(b)))
      if (world.resource(Space).layers(layer) !== SCREEN_LAYER) shifts.set(layer, shiftOf(layer, view, read, shifts));
  };
}
