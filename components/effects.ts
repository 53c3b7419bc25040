import { defineComponent } from '../engine/ecs/component.js';
import { field } from '../engine/ecs/field.js';

/** One step of a chain. Make one with a function such as `blur` or `shaderEffect`. */
export interface Effect {
  readonly effect: string;
}

const isChain = (value: unknown): value is readonly Effect[] =>
  Array.isArray(value) && value.every((step) => typeof step?.effect === 'string');

/** Changes the picture of the Camera on the same entity. */
export const Effects = /* @__PURE__ */ defineComponent(
  'Effects',
  {
    /** In the order that they are applied. */
    chain: field.object({
      accepts: isChain,
      expected: 'a list of effects, each called: [blur({ radius: 6 }), invert()]',
    }),
  },
  { plugin: 'effects' },
);
