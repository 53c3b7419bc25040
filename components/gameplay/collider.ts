import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';
import { LAYER_BITS } from '../tags/layers.js';

/** A collision shape. It moves, rotates and scales with its entity. */
export const Collider = /* @__PURE__ */ defineComponent(
  'Collider',
  {
    /** 'pixels' is where the entity's Sprite is at least half opaque. */
    shape: field.enum(['box', 'sphere', 'pixels']),
    /** Whether it takes its size from what the entity draws. Giving `size` or `radius` turns this off; a radius alone makes a sphere. */
    fit: true,
    /** A box's sides. A depth of 0 makes it 2D, as a sprite's collider is. */
    size: [1, 1, 1],
    radius: field.number(0.5, { above: 0 }),
    /** From the entity's origin, or from the centre of what it is fitted to. */
    offset: [0, 0, 0],
    /** Two colliders collide only if each one's `mask` shares a bit with the other's `layer`. */
    layer: field.number(1, LAYER_BITS),
    mask: field.number(LAYER_BITS.max, LAYER_BITS),
    /** A sensor (trigger) sends events, but does not block `moveAndSlide`. */
    sensor: false,
  },
  {
    plugin: 'collisions',
    check: ({ size: [x, y, z] }) =>
      x > 0 && y > 0 && z >= 0
        ? undefined
        : `its size must be above zero (only the depth may be 0), but is [${x}, ${y}, ${z}].`,
  },
);
