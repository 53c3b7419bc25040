import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Shifts an entity from its position as the user moves between home screens, or else tilts the device or moves the pointer. */
export const Parallax = /* @__PURE__ */ defineComponent(
  'Parallax',
  {
    /** How far it goes each way, across and up, in its parent's units. Give what is nearer more. */
    amount: [1, 0],
  },
  { plugin: 'wallpaper' },
);
