import { Camera } from '../../../components/camera.js';
import { Material } from '../../../components/material.js';
import { GrowableArray } from '../../../engine/collections/growable.js';
import type { World } from '../../../engine/world/world.js';
import { ENTITY, FLAGS, KIND, MATERIAL, MESH, POINTS, STALE, STATE } from '../../drawables/layout.js';
import { Drawables } from '../../drawables/list.js';
import type { MaterialKey } from '../../drawables/material-keys.js';
import type { Feature } from '../../render/renderer.js';

/** Gives each mesh that a camera sees the Material of that camera's `override`. */
export function overrides(world: World): Feature {
  const drawables = world.resource(Drawables);
  const { override } = world.store(Camera);
  // The material keys of a frame are kept through the next, so that they and their programs last while they are in use.
  let [current, previous]: MaterialKey[][] = [[], []];
  const copies = new GrowableArray(Uint32Array);
  return {
    refresh() {
      for (const key of previous) drawables.materials.release(key);
      [current, previous] = [[], current];
    },
    afterCulling({ camera }, visible) {
      const owner = override[camera];
      if (owner === 0) return;
      if (!world.has(owner, Material)) {
        world.warn(`The override of camera ${camera} is entity ${owner}, which has no Material.`);
        return;
      }
      const { table, materials, resolver } = drawables;
      const overrideKeys = new Map<number, MaterialKey>();
      const overrideKeyFor = (material: number): MaterialKey => {
        const { geometry, maps, parts } = materials.pool.values[material] as MaterialKey;
        const appearance = resolver.meshAppearance(geometry, owner);
        appearance.maps.push(...maps.filter(({ ofMesh }) => ofMesh));
        appearance.parts.push(...parts.filter(({ ofMesh }) => ofMesh));
        const key = materials.acquire(appearance);
        overrideKeys.set(material, key);
        return key;
      };
      copies.length = 0;
      for (let i = 0; i < visible.count; i++) {
        const from = visible.slots[i] * STATE;
        if ((table.states[from + FLAGS] & KIND) !== MESH) continue;
        const slot = table.temporary();
        const { states } = table;
        const material = states[from + MATERIAL];
        states[slot * STATE + ENTITY] = states[from + ENTITY];
        states[slot * STATE + FLAGS] = MESH | STALE | (states[from + FLAGS] & POINTS);
        states[slot * STATE + MATERIAL] = (overrideKeys.get(material) ?? overrideKeyFor(material)).id;
        visible.slots[i] = slot;
        copies.push(slot);
      }
      drawables.writer().write({ slots: copies.data, count: copies.length }, owner);
      current = current.concat([...overrideKeys.values()]);
      visible.override = owner;
    },
  };
}
