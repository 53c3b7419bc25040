import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Draws what is otherwise unseen, as lines. Spawn one, and switch its parts with `set`. */
export const DebugView = /* @__PURE__ */ defineComponent(
  'DebugView',
  { bounds: true, colliders: true, lights: true, cameras: true, grid: true, axes: true },
  { plugin: 'debugView' },
);
