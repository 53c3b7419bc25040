import { textureField } from '../../engine/assets/textures/texture-field.js';
import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';
import { blendingField } from '../material.js';

/** An unlit, blended image in the entity's XY plane. Sprites are sorted by depth, by DrawOrder and then by spawn order. */
export const Sprite = /* @__PURE__ */ defineComponent('Sprite', {
  /** With none, the sprite is a rectangle of its colour. */
  texture: textureField,
  /** In world units. Until it is set, it follows the texture's size at one unit per texel. */
  size: [1, 1],
  /** The point that sits at the entity's position: (0, 0) is the top left, and (1, 1) the bottom right. */
  anchor: [0.5, 0.5],
  /** Mirrors it about its anchor. Its children and its box collider stay as they are. */
  flipX: false,
  flipY: false,
  color: field.color(),
  opacity: field.number(1, { min: 0, max: 1 }),
  blending: blendingField,
});
