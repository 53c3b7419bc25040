import { defineComponent } from '../engine/ecs/schema/component.js';
import { field } from '../engine/ecs/schema/field.js';
import { targetField } from './asset-fields.js';
import { LAYER_BITS } from './tags/layers.js';

/** Shows the scene, looking down the entity's -Z axis. Its aspect follows the canvas, and its scale is ignored. */
export const Camera = /* @__PURE__ */ defineComponent(
  'Camera',
  {
    projection: field.enum(['perspective', 'orthographic']),
    /** Degrees from the bottom of a perspective view to its top. */
    fov: field.number(60, { above: 0, max: 179 }),
    /** World units from the bottom of an orthographic view to its top. */
    height: field.number(10, { above: 0 }),
    /** With `height`, the area that `fit` fits to the canvas. A perspective view takes only their ratio. */
    width: field.number(10, { above: 0 }),
    /**
     * Which of the two is kept as the canvas changes shape. 'contain' shows at least the area, and 'cover' at most. 'pixel'
     * contains it at a whole number of device pixels a unit, and draws sprites and text on whole pixels.
     */
    fit: field.enum(['height', 'width', 'contain', 'cover', 'pixel']),
    /** Draws nothing outside that area. */
    letterbox: false,
    near: 0.1,
    far: 1000,
    /** Of several active cameras that fill and clear the canvas, the one made active last is used. */
    active: true,
    /** The part of the canvas that it draws into: left, top, width and height, as shares of the whole. */
    viewport: [0, 0, 1, 1],
    /** It shows the entities whose Layers mask shares a bit with this. */
    layers: field.number(1, LAYER_BITS),
    /** Whether it starts from the background. False lays its picture over that of earlier cameras. */
    clear: true,
    /** Cameras draw from the lowest order up. At equal order, one that fills and clears the canvas goes first. */
    order: 0,
    /** A texture to draw into, in place of the canvas. */
    target: targetField,
    /** An entity whose Material stands in for that of every mesh. */
    override: field.entity(),
  },
  {
    fieldPlugins: { renderTargets: { fields: ['target'] }, materials: { fields: ['override'] } },
    check({ projection, near, far, fit, viewport }) {
      if (viewport[2] <= 0 || viewport[3] <= 0) return `the viewport [${viewport.join(', ')}] has no area.`;
      if (fit === 'pixel' && projection === 'perspective') return "fit: 'pixel' needs projection: 'orthographic'.";
      if (projection === 'perspective' && near <= 0)
        return `near must be above 0 for a perspective view, but is ${near}.`;
      return far > near ? undefined : `far (${far}) must be beyond near (${near}).`;
    },
  },
);
