import { Camera } from '../../components/camera.js';
import { Material } from '../../components/material.js';
import type { World } from '../../engine/ecs/world.js';
import { MESH } from '../drawables/codes.js';
import { Drawables } from '../drawables/list.js';
import type { Look } from '../drawables/looks.js';
import type { Feature } from '../render/renderer.js';

/** Gives each mesh that a camera sees the Material of that camera's `override`. */
export function overrides(world: World): Feature {
  const drawables = world.resource(Drawables);
  const { override } = world.store(Camera);
  // The looks of a frame are kept through the next, so that they and their programs last while they are in use.
  let [current, previous]: Look[][] = [[], []];
  return {
    refresh() {
      for (const look of previous) drawables.looks.release(look);
      [current, previous] = [[], current];
    },
    afterCulling({ camera }, visible) {
      const owner = override[camera];
      if (owner === 0) return;
      if (!world.has(owner, Material)) {
        world.warn(`The override of camera ${camera} is entity ${owner}, which has no Material.`);
        return;
      }
      const standIns = new Map<number, Look>();
      const standInFor = ({ geometry, maps, parts }: Look): Look => {
        const appearance = drawables.meshAppearance(geometry, owner);
        appearance.maps.push(...maps.filter(({ ofMesh }) => ofMesh));
        appearance.parts.push(...parts.filter(({ ofMesh }) => ofMesh));
        return drawables.looks.acquire(appearance);
      };
      for (let i = 0; i < visible.count; i++) {
        if ((visible.items[i] & 3) !== MESH) continue;
        const look =
          standIns.get(visible.looks[i]) ?? standInFor(drawables.looks.pool.values[visible.looks[i]] as Look);
        standIns.set(visible.looks[i], look);
        visible.looks[i] = look.id;
      }
      current = current.concat([...standIns.values()]);
      visible.override = owner;
    },
  };
}
