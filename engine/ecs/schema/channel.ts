import { checkKeys } from '../../base/checks.js';
import { invalid, WindhoverError } from '../../base/errors.js';
import { type ComponentType, isComponent } from './component.js';
import type { Field } from './field.js';

/** An animatable field of a component: one whose values can be interpolated. */
export interface Channel {
  readonly component: ComponentType;
  readonly key: string;
  readonly field: Field;
}

/** Finds a field by name, and checks that it holds a number, a vector, a rotation or a colour. */
export function channelOf(component: ComponentType, key: string): Channel {
  if (!isComponent(component)) throw invalid('What is animated', 'a component (not called)', component);
  checkKeys(component.name, { [key]: 0 }, Object.keys(component.schema), 'field');
  const field = component.schema[key];
  if (['number', 'vector', 'quat', 'color'].includes(field.kind)) return { component, key, field };
  throw new WindhoverError(
    'invalid-value',
    `${component.name}.${key} cannot be animated: only numbers, vectors, rotations and colours can.`,
  );
}

/** Checks a value for a channel, and returns its numbers as stored. */
export function numbersOf({ component, key, field }: Channel, value: unknown): number[] {
  return [field.parse(`${component.name}.${key}`, value) as number | number[]].flat();
}
