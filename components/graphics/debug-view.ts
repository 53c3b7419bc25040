import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Draws debug gizmos as lines. Spawn one, and toggle its parts with `set`. */
export const DebugView = /* @__PURE__ */ defineComponent(
  'DebugView',
  { bounds: true, colliders: true, lights: true, cameras: true, grid: true, axes: true },
  { plugin: 'debugView' },
);
