// An object of a component's values costs some 25 ns a field to build, so a callback is given only what it can see. Its
// `length` cannot tell that: it misses a rest parameter, a default, `arguments` and a bound function. Its source can.
// Any form that is not recognised here gets everything.

type Callback = (...values: never[]) => unknown;

/** The text of a function's parameters, if those are only names and patterns of names. */
function parametersOf(callback: Callback): string | undefined {
  const source = typeof callback === 'function' ? Function.prototype.toString.call(callback) : '';
  const match = /^([\w$]+) ?=>|^[\w$ ]*\(([\w$\s,:{}[\]]*)\)/.exec(source);
  return /arguments|native code|eval/.test(source) ? undefined : (match?.[1] ?? match?.[2]);
}

/** Whether a callback can see its second argument. */
export function seesSecond(callback: Callback): boolean {
  return parametersOf(callback)?.includes(',') ?? true;
}

/** The indices of the `keys` that some callbacks can read from their first argument: those that they destructure, or else all. */
export function keysRead(keys: readonly string[], ...callbacks: (Callback | undefined)[]): number[] {
  const patterns = callbacks.flatMap((callback) => (callback ? (parametersOf(callback) ?? '') : []));
  // "]:" ends a computed key.
  const all = patterns.some((pattern) => !/^\s*\{/.test(pattern) || /\]\s*:/.test(pattern));
  const words = patterns.join().split(/[^\w$]/);
  return keys.flatMap((key, index) => (all || words.includes(key) ? index : []));
}
