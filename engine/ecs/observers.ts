import { checkBoolean, checkFunction, checkKeys } from '../base/checks.js';
import { invalid } from '../base/errors.js';
import type { Given, Schema } from './schema/component.js';
import type { Entity } from './schema/field.js';
import { type FieldSet, fieldSet, givenOf, type Layout, namesAny, type Patch } from './schema/patch.js';

/** Is notified of changes made through the world's methods. Raw writes to a store are not seen. */
export interface Observer<S extends Schema = Schema> {
  /** Limits `set` to a `world.set` that gives a value for one of these fields. */
  readonly fields?: readonly (keyof S & string)[];
  /** With false, `add` and `set` get no `given`, which saves an allocation per call. */
  readonly values?: boolean;
  /** After the component is added, with all else from the same call in place. `given` holds the fields that were named. */
  add?(entity: Entity, given: Given<S>): void;
  /** After `world.set`. */
  set?(entity: Entity, given: Given<S>): void;
  /** Before the component is removed, replaced or despawned, while its values can still be read. */
  remove?(entity: Entity): void;
}

/** One method of one observer. */
interface Listener {
  readonly observer: Observer;
  readonly call: (entity: Entity, given?: Given) => void;
  /** The fields that it observes; null for any call. */
  readonly wanted: FieldSet | null;
  readonly takesValues: boolean;
}

/** A component's listeners by event. The lists are copy-on-write, so an observer may unsubscribe during a notification. */
export type Listeners = Record<'add' | 'set' | 'remove', readonly Listener[]>;

const EVENTS = ['add', 'set', 'remove'] as const;

export function createListeners(): Listeners {
  return { add: [], set: [], remove: [] };
}

/** Checks an observer and adds its methods to the lists. Returns the function that takes them out. */
export function listen(listeners: Listeners, layout: Layout, observer: Observer): () => void {
  const { name, keys } = layout;
  checkKeys('An observer', observer, [...EVENTS, 'fields', 'values'], 'method');
  const { fields, values = true, ...methods } = observer;
  checkBoolean(`An observer's "values"`, values);
  for (const [key, method] of Object.entries(methods)) checkFunction(`An observer's "${key}"`, method);
  if (fields !== undefined && !Array.isArray(fields))
    throw invalid(`An observer's "fields"`, 'a list of field names', fields);
  for (const key of fields ?? []) checkKeys(name, { [key]: 0 }, keys, 'field');
  for (const event of EVENTS) {
    const call = observer[event] as Listener['call'] | undefined;
    if (!call) continue;
    const wanted = fields && event === 'set' ? fieldSet(layout, fields) : null;
    const takesValues = values && event !== 'remove';
    listeners[event] = [...listeners[event], { observer, call, wanted, takesValues }];
  }
  return () => {
    for (const event of EVENTS)
      listeners[event] = listeners[event].filter((listener) => listener.observer !== observer);
  };
}

/** Calls the listeners that match this change. What they throw goes to `fail`, so that the rest are still notified. */
export function notify(
  listeners: readonly Listener[],
  fail: (error: unknown) => void,
  entity: Entity,
  patch?: Patch,
): void {
  for (let i = 0; i < listeners.length; i++) {
    const { observer, call, wanted, takesValues } = listeners[i];
    if (wanted && !namesAny(patch as Patch, wanted)) continue;
    try {
      if (takesValues) call.call(observer, entity, givenOf(patch as Patch));
      else call.call(observer, entity);
    } catch (error) {
      fail(error);
    }
  }
}
