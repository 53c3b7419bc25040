import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';
import { PLAY_MODES } from '../../engine/math/cycle.js';
import { isPath } from '../../engine/math/path.js';

/** Moves an entity's Transform along a path in its parent's space, at constant speed. */
export const FollowPath = /* @__PURE__ */ defineComponent(
  'FollowPath',
  {
    path: field.object({ accepts: isPath, expected: 'a path from bezierPath, catmullRomPath or ellipsePath' }),
    /** Units a second. For an eased run, make it 0 and tween `distance`. */
    speed: 1,
    /** Units travelled so far. */
    distance: 0,
    mode: field.enum(PLAY_MODES),
    /** The local axis that points along the path: '-z' for cameras, '+z' for most models, and '+x' for sprites in the XY plane. */
    face: field.enum(['none', '-z', '+z', '+x']),
  },
  { plugin: 'animation' },
);
