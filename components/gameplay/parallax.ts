import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Shifts an entity from its position as the user moves between home screens, or else tilts the device or moves the pointer. */
export const Parallax = /* @__PURE__ */ defineComponent(
  'Parallax',
  {
    /** Maximum offset each way in x and y, in its parent's units. Give nearer layers more. */
    amount: [1, 0],
  },
  { plugin: 'wallpaper' },
);
