import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Gets hover, click and drag events for what it and its children draw. */
export const Interactive = /* @__PURE__ */ defineComponent(
  'Interactive',
  {
    /** The CSS cursor while the mouse is over it. */
    cursor: 'pointer',
    /** Whether it captures a drag that starts on it. If not, it gets no drag events, and an Orbit can take the drag. */
    draggable: true,
    /** Set by the plugin: whether a pointer is over it, and whether one went down on it and is still down. */
    hovered: false,
    held: false,
  },
  { plugin: 'pointerEvents' },
);
