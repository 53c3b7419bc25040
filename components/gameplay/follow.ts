import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field, pointField } from '../../engine/ecs/schema/field.js';

/** Makes an entity follow another. It snaps into position at first, and is damped after that. */
export const Follow = /* @__PURE__ */ defineComponent(
  'Follow',
  {
    target: field.entity(),
    /** Offset from the target, in world space. */
    offset: /* @__PURE__ */ pointField([0, 0, 10]),
    /** Damping time: seconds to close about two thirds of the gap. 0 follows rigidly. */
    lag: field.number(0.15, { min: 0 }),
    /** The size of a box, in world units, that the target moves in without being followed. One number is for every axis. */
    deadZone: /* @__PURE__ */ pointField([0, 0, 0], true),
    /** Leads the target by this many seconds of its velocity. One number is for every axis. */
    lookAhead: /* @__PURE__ */ pointField([0, 0, 0], true),
  },
  {
    plugin: 'cameraControls',
    check: ({ deadZone, lookAhead }) =>
      Math.min(...deadZone, ...lookAhead) < 0 ? 'deadZone and lookAhead cannot be negative.' : undefined,
  },
);
