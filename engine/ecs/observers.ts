import { checkFunction, checkKeys } from '../checks.js';
import { invalid } from '../errors.js';
import type { Given, Schema } from './component.js';
import type { Entity } from './field.js';
import { givenOf, type Layout, namesAny, type Patch } from './patch.js';
import { seesSecond } from './signature.js';

/** Told of changes made through the world's methods. Raw writes to a store are not seen. */
export interface Observer<S extends Schema = Schema> {
  /** Limits `set` and `change` to a `world.set` that gives a value for one of these fields. */
  readonly fields?: readonly (keyof S & string)[];
  /** After the component is added, with all else from the same call in place. `given` holds the fields that were named. */
  add?(entity: Entity, given: Given<S>): void;
  /** After `world.set`. */
  set?(entity: Entity, given: Given<S>): void;
  /** When `set` is called or would be, but with no values, so that it makes no garbage. */
  change?(entity: Entity): void;
  /** Before the component is removed, replaced or despawned, while its values can still be read. */
  remove?(entity: Entity): void;
}

/** One method of one observer. */
interface Listener {
  readonly observer: Observer;
  readonly call: (entity: Entity, given?: Given) => void;
  /** By field index, whether it wants to hear; null for any call. */
  readonly wanted: readonly boolean[] | null;
  readonly takesValues: boolean;
}

/** A component's listeners by event. The lists are replaced, never edited, so an observer may leave while being told. */
export type Listeners = Record<'add' | 'set' | 'remove', readonly Listener[]>;

const METHODS = ['add', 'set', 'change', 'remove'] as const;

export function createListeners(): Listeners {
  return { add: [], set: [], remove: [] };
}

/** Checks an observer and adds its methods to the lists. Returns the function that takes them out. */
export function listen(listeners: Listeners, { name, keys }: Layout, observer: Observer): () => void {
  checkKeys('An observer', observer, [...METHODS, 'fields'], 'method');
  const { fields, ...methods } = observer;
  for (const [key, method] of Object.entries(methods)) checkFunction(`An observer's "${key}"`, method);
  if (fields !== undefined && !Array.isArray(fields))
    throw invalid(`An observer's "fields"`, 'a list of field names', fields);
  for (const key of fields ?? []) checkKeys(name, { [key]: 0 }, keys, 'field');
  for (const method of METHODS) {
    const call = observer[method] as Listener['call'] | undefined;
    if (!call) continue;
    const event = method === 'change' ? 'set' : method;
    const wanted = fields && event === 'set' ? keys.map((key) => fields.includes(key)) : null;
    const takesValues = (method === 'add' || method === 'set') && seesSecond(call);
    listeners[event] = [...listeners[event], { observer, call, wanted, takesValues }];
  }
  return () => {
    for (const event of ['add', 'set', 'remove'] as const)
      listeners[event] = listeners[event].filter((listener) => listener.observer !== observer);
  };
}

/** Calls the listeners that want this change. What they throw goes to `fail`, so that the rest are still told. */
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
