import { checkKeys } from '../../base/checks.js';
import { invalid } from '../../base/errors.js';
import { type Field, type FieldDefault, type FieldOf, fieldOf } from './field.js';
import { createPatch, fillPatch, type Layout, type Patch } from './patch.js';

/** A component's fields by name. */
export type Schema = Readonly<Record<string, Field<unknown, unknown, unknown>>>;

/** A component's fields as `world.get` returns them. */
export type Values<S extends Schema> = { -readonly [K in keyof S]: ReturnType<S[K]['present']> };

/** Some of a component's fields, as `spawn`, `add` and `set` take them. */
export type Inputs<S extends Schema> = keyof S extends never
  ? Readonly<Record<string, never>>
  : { readonly [K in keyof S]?: NonNullable<S[K]['types']>['input'] | undefined };

/** A component's arrays, indexed by entity. Typed arrays may be written; the others change through `world.set`. */
export type Store<S extends Schema> = { readonly [K in keyof S]: NonNullable<S[K]['types']>['column'] };

/** Checked field values in their stored form. A field that was not given is undefined. */
export type Given<S extends Schema = Schema> = { readonly [K in keyof S]?: unknown };

/** Rules that go beyond single fields. */
export interface ComponentOptions<S extends Schema = Schema> {
  /** The name of the plugin that acts on it. Adding the component is an error until that plugin calls `world.provide`. */
  readonly plugin?: string;
  /**
   * By plugin: the fields that only it acts on. Giving one another value than its default is an error until that plugin calls
   * `world.provide`. `when` names another field, if the value given for that needs the plugin.
   */
  readonly fieldPlugins?: Readonly<
    Record<string, { readonly fields: readonly string[]; when?(given: Given): string | false }>
  >;
  /** Returns what is wrong with a combination of values, if anything. */
  check?(values: Values<S>): string | undefined;
  /** How many entities its plugin spawns for these values, so that a full world is refused before anything changes. */
  spawns?(values: Values<S>): number;
}

/** What every component has, whatever its fields. */
export interface ComponentType<S extends Schema = Schema> {
  readonly name: string;
  readonly schema: S;
  /** @internal */
  readonly options: ComponentOptions;
  /** @internal */
  readonly layout: Layout;
}

/** A component's identity, and the function that makes an initialiser for `spawn` and `add`. */
export interface Component<S extends Schema = Schema> extends ComponentType<S> {
  (values?: Inputs<S>): Initializer;
}

/** A component with checked values. It can be used for any number of entities. */
export interface Initializer {
  readonly component: ComponentType;
}

type SchemaOf<D> = { readonly [K in keyof D]: FieldOf<D[K]> extends infer F extends Schema[string] ? F : never };

/**
 * Declares a component by its defaults. A number is stored as a float64, a list of numbers as a float32 vector, a
 * boolean as a byte and a string as text; {@link field} declares the rest. With no defaults it is a tag.
 */
export function defineComponent<const D extends Readonly<Record<string, FieldDefault>> = Record<never, never>>(
  name: string,
  defaults: D = {} as D,
  options: ComponentOptions<SchemaOf<D>> = {},
): Component<SchemaOf<D>> {
  if (typeof name !== 'string' || name === '') throw invalid("A component's name", 'a non-empty string', name);
  checkKeys(name, defaults, Object.keys(defaults ?? {}), 'default');
  checkKeys('defineComponent', options, ['plugin', 'fieldPlugins', 'check', 'spawns']);
  const schema = Object.fromEntries(
    Object.entries(defaults).map(([key, initial]) => [key, fieldOf(`The default of ${name}.${key}`, initial)]),
  );
  const keys = Object.keys(schema);
  const labels = keys.map((key) => `${name}.${key}`);
  const blank = Object.fromEntries(keys.map((key) => [key, undefined]));
  const layout = { name, keys, fields: Object.values(schema), labels, blank };
  const component = (values: unknown = {}): Initializer => fillPatch(createPatch(type, layout), values);
  const type = Object.assign(Object.defineProperty(component, 'name', { value: name }), { schema, options, layout });
  return type as unknown as Component<SchemaOf<D>>;
}

/** Whether a value came from {@link defineComponent}. */
export function isComponent(value: unknown): value is Component {
  return typeof value === 'function' && 'schema' in value;
}

/** Takes what `spawn` and `add` take: an initialiser, or a bare component for its defaults. */
export function toPatch(part: unknown): Patch<ComponentType> {
  if ((part as Partial<Patch> | null)?.named) return part as Patch<ComponentType>;
  const component = isComponent(part) ? part : (part as Partial<Initializer> | null)?.component;
  if (isComponent(component)) return createPatch(component, component.layout);
  throw invalid('Each part of an entity', 'a component such as Transform({ position: [0, 0, 0] })', part);
}
