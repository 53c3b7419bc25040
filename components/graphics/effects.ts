import { invalid } from '../../engine/base/errors.js';
import { defineComponent } from '../../engine/ecs/schema/component.js';
import { type Field, field } from '../../engine/ecs/schema/field.js';

/** One post-processing effect in a chain. Make one with a function such as `blur` or `shaderEffect`. */
export interface Effect {
  readonly effect: string;
}

const isChain = (value: unknown): value is readonly Effect[] =>
  Array.isArray(value) && value.every((step) => typeof step?.effect === 'string');

type Chain = readonly Effect[];

function chainField(): Field<Chain, Chain, readonly Chain[]> {
  const parse = (label: string, value: unknown): Chain => {
    if (isChain(value)) return value;
    throw invalid(label, 'a list of effects, each called: [blur({ radius: 6 }), invert()]', value);
  };
  return { ...(field.object() as Field<Chain, Chain, readonly Chain[]>), initial: [], parse };
}

/** Post-processing for the Camera on the same entity. */
export const Effects = /* @__PURE__ */ defineComponent(
  'Effects',
  {
    /** In the order that they are applied. */
    chain: /* @__PURE__ */ chainField(),
  },
  { plugin: 'effects' },
);
