import { defineComponent } from '../engine/ecs/schema/component.js';
import { field } from '../engine/ecs/schema/field.js';
import { targetField } from './asset-fields.js';
import { LAYER_BITS } from './tags/layers.js';

/** Shows the scene, looking down the entity's -Z axis. Its aspect follows the canvas, and its scale is ignored. */
export const Camera = /* @__PURE__ */ defineComponent(
  'Camera',
  {
    projection: field.enum(['perspective', 'orthographic']),
    /** Vertical field of view of a perspective camera, in degrees. */
    fov: field.number(60, { above: 0, max: 179 }),
    /** Height of an orthographic view, in world units. */
    height: field.number(10, { above: 0 }),
    /** With `height`, the area that `fit` fits to the canvas. A perspective view takes only their ratio. */
    width: field.number(10, { above: 0 }),
    /**
     * How that area adapts to the canvas's aspect ratio. 'contain' shows at least the area, and 'cover' at most. 'pixel' is
     * pixel-perfect: it contains the area at an integer number of device pixels per unit, and snaps sprites and text to
     * pixels.
     */
    fit: field.enum(['height', 'width', 'contain', 'cover', 'pixel']),
    /** Draws nothing outside that area. */
    letterbox: false,
    /** Magnifies the view: 2 shows half as much each way. With `fit: 'pixel'`, it rounds to whole pixels per unit. */
    zoom: field.number(1, { above: 0 }),
    near: 0.1,
    far: 1000,
    /** Of several active cameras that fill and clear the canvas, the one made active last is used. */
    active: true,
    /** The part of the canvas that it draws into: left, top, width and height, as fractions of the canvas. */
    viewport: [0, 0, 1, 1],
    /** Layer mask: it renders the entities whose Layers mask shares a bit with this. */
    layers: field.number(1, LAYER_BITS),
    /** Whether it clears to the background first. False draws over the output of earlier cameras. */
    clear: true,
    /** Cameras draw from the lowest order up. At equal order, one that fills and clears the canvas goes first. */
    order: 0,
    /** A render target to draw into instead of the canvas. */
    target: targetField,
    /** An entity whose Material overrides that of every mesh. */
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
