import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field, pointField } from '../../engine/ecs/schema/field.js';
import { LAYER_BITS } from '../tags/layers.js';
import { pointsField, sizeField } from './collider-fields.js';

/** A collision shape. It moves, rotates and scales with its entity. */
export const Collider = /* @__PURE__ */ defineComponent(
  'Collider',
  {
    /** 'pixels' is where the entity's Sprite is at least half opaque. A 'capsule' lies along Y. A 'polygon' and a 'segment' are 2D. */
    shape: field.enum(['box', 'sphere', 'pixels', 'capsule', 'polygon', 'segment']),
    /** Whether it takes its size from what the entity draws. Giving any size turns this off; a radius alone makes a sphere. */
    fit: true,
    /** A box's sides, or those of the box around a sphere or capsule. Two numbers, or a depth of 0, make it 2D, as a sprite's collider is. */
    size: sizeField(),
    radius: field.number(0.5, { above: 0 }),
    /** From the entity's origin, or from the centre of what it is fitted to. */
    offset: pointField(),
    /** Two colliders collide only if each one's `mask` shares a bit with the other's `layer`. */
    layer: field.number(1, LAYER_BITS),
    mask: field.number(LAYER_BITS.max, LAYER_BITS),
    /** A sensor (trigger) sends events, but does not block `moveAndSlide`. */
    sensor: false,
    /** A capsule's whole height, caps included. */
    height: field.number(2, { above: 0 }),
    /** The corners of a convex polygon, in either winding, or the two ends of a segment: [x, y] in the entity's space. */
    points: pointsField(),
    /** It blocks moves and casts only from its local +Y side: a platform to jump up through. */
    oneWay: false,
  },
  {
    plugin: 'collisions',
    check({ size: [x, y, z], shape, points }) {
      const count = points?.length ?? 0;
      if (shape === 'polygon' && count < 3) return `a 'polygon' needs three or more points, but it has ${count}.`;
      if (shape === 'segment' && count !== 2) return `a 'segment' needs two points, but it has ${count}.`;
      return x > 0 && y > 0 && z >= 0
        ? undefined
        : `its size must be above zero (only the depth may be 0), but is [${x}, ${y}, ${z}].`;
    },
  },
);
