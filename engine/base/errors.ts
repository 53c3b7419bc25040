/** The stable causes of a {@link WindhoverError}. Messages may be reworded; codes are not. */
export type ErrorCode =
  | 'asset-decode'
  | 'asset-fetch'
  | 'asset-format'
  | 'asset-limit'
  | 'cancelled'
  | 'context-lost'
  | 'dead-entity'
  | 'disposed'
  | 'gpu-limit'
  | 'immutable'
  | 'index-out-of-range'
  | 'invalid-value'
  | 'missing-component'
  | 'missing-plugin'
  | 'no-picture'
  | 'no-scene'
  | 'no-webgl2'
  | 'parent-cycle'
  | 'reentrant'
  | 'shader'
  | 'stale-buffer'
  | 'system-failed'
  | 'system-order'
  | 'unknown-field'
  | 'world-full';

/** Every error that the engine raises: the message names the thing, the cause and the fix. */
export class WindhoverError extends Error {
  override readonly name = 'WindhoverError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A value as a message shows it: short, and with strings quoted. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (typeof value === 'function') return `the function ${value.name || '(anonymous)'}`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Promise) return 'a promise (is an await missing?)';
  if (!isList(value)) return 'an object';
  if (value.length > 6) return `a list of ${value.length}`;
  return `[${Array.from(value, (item) => (isList(item) ? '[...]' : describe(item))).join(', ')}]`;
}

/** The error for a value that is not what `label` takes. */
export function invalid(label: string, expected: string, value: unknown): WindhoverError {
  return new WindhoverError('invalid-value', `${label} must be ${expected}, but got ${describe(value)}.`);
}

/** The error for a function or a component, `user`, whose plugin the scene does not have. */
export function missingPlugin(user: string, plugin: string): WindhoverError {
  return new WindhoverError('missing-plugin', `${user} needs the ${plugin}() plugin: add it to the scene's plugins.`);
}

/** The message of anything thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}
