import { Tint } from '../../../components/drawing/tint.js';
import { Sprite } from '../../../components/graphics/sprite.js';
import { Material } from '../../../components/material.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import { onFirstUse } from '../../drawables/inheritance.js';
import {
  BLENDED,
  BLOCK_SHIFT,
  COLOR,
  ENTITY,
  FLAGS,
  GROUP,
  isOrdered,
  KIND,
  MATERIAL,
  MIRRORED,
  NO_MATERIAL,
  RECORD,
  SORT_KEY,
  SPRITE,
  STATE,
  UNSEEN,
} from '../../drawables/layout.js';
import { Drawables } from '../../drawables/list.js';
import { setVec4, withCutoff } from '../../drawables/record-writer.js';
import type { Slots } from '../../drawables/slot-list.js';
import { type Feature, type Renderer, Rendering } from '../../render/renderer.js';
import { Poses } from '../../transform/poses.js';
import { Tints, type TintTable } from './tints.js';

/** Draws by Tint. Importing that from index.ts brings this; a plugin that spawns one itself must call it, which is safe to repeat. */
export function tinting(): Plugin {
  return (world) =>
    onFirstUse(world, Tint, () => {
      const tints = world.resource(Tints);
      world.resource(Rendering)?.add('tinting', (renderer) => tintViews(world, renderer, tints));
    });
}

/** Records are tinted as a view reaches them, so fading a world of Static objects costs only what is near the view. */
function tintViews(world: World, { culler }: Renderer, tints: TintTable): Feature {
  const { values, inheritance } = tints;
  const { table, materials } = world.resource(Drawables);
  const { mirrored } = world.resource(Poses);
  const sprites = world.store(Sprite);
  const meshes = world.store(Material);

  function tintObjects({ slots, count }: Slots): void {
    const { records, states, dirtyBlocks } = table;
    for (let i = 0; i < count && inheritance.count > 0; i++) {
      const state = slots[i] * STATE;
      const entity = states[state + ENTITY];
      const flags = states[state + FLAGS];
      const tint = tints.indexOf(entity);
      if (tint === 0 || (flags & KIND) === GROUP) continue;
      const isSprite = (flags & KIND) === SPRITE;
      const isWhite = (flags & NO_MATERIAL) !== 0;
      const color = isSprite ? sprites.color : meshes.color;
      const red = Math.fround(values[tint] * (isWhite ? 1 : color[entity * 3]));
      const green = Math.fround(values[tint + 1] * (isWhite ? 1 : color[entity * 3 + 1]));
      const blue = Math.fround(values[tint + 2] * (isWhite ? 1 : color[entity * 3 + 2]));
      const alpha = values[tint + 3] * (isWhite ? 1 : (isSprite ? sprites.opacity : meshes.opacity)[entity]);
      if (setVec4(records, slots[i] * RECORD + COLOR, red, green, blue, Math.fround(alpha)))
        dirtyBlocks[slots[i] >> BLOCK_SHIFT] = 1;
      const material = states[state + MATERIAL];
      let key = materials.sortKeys[material] + (isSprite ? 0 : mirrored[entity] * MIRRORED);
      if (!(isSprite || isWhite) && meshes.alphaCutoff[entity] > 0) key = withCutoff(key, materials.traits[material]);
      else if (!(alpha >= 1)) key |= BLENDED;
      states[state + SORT_KEY] = alpha > 0 || !isOrdered(key) ? key : UNSEEN;
    }
  }

  culler.hooks.push(tintObjects);
  return {
    // The records of a group's quads are written afresh for each view.
    afterCulling(_view, { slots, count }) {
      const { records, states } = table;
      for (let i = 0; i < count && inheritance.count > 0; i++) {
        const state = slots[i] * STATE;
        const tint = (states[state + FLAGS] & KIND) === GROUP ? tints.indexOf(states[state + ENTITY]) : 0;
        if (tint === 0) continue;
        for (let part = 0; part < 4; part++) records[slots[i] * RECORD + COLOR + part] *= values[tint + part];
        if (!(values[tint + 3] > 0)) states[state + SORT_KEY] = UNSEEN;
      }
    },
  };
}
