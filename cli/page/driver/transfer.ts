/** What leaves or enters a page loses its Maps and Sets, so they travel as lists under these keys. */
const TAGS = { map: 'windhover:Map', set: 'windhover:Set' };

/** A copy of some data with `change` applied to every object in it, from the inside out. Cycles are left as they are. */
function rebuilt(value: unknown, change: (object: object) => unknown, above: readonly unknown[] = []): unknown {
  if (typeof value !== 'object' || value === null || above.includes(value)) return value;
  const inner = (part: unknown): unknown => rebuilt(part, change, [...above, value]);
  if (Array.isArray(value)) return value.map(inner);
  if (value instanceof Map) return change(new Map([...value].map(([key, part]) => [inner(key), inner(part)])));
  if (value instanceof Set) return change(new Set([...value].map(inner)));
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  return change(Object.fromEntries(Object.entries(value).map(([key, part]) => [key, inner(part)])));
}

/** Makes data fit to travel. */
export function pack(value: unknown): unknown {
  return rebuilt(value, (object) =>
    object instanceof Map ? { [TAGS.map]: [...object] } : object instanceof Set ? { [TAGS.set]: [...object] } : object,
  );
}

/** Undoes `pack`. */
export function unpack(value: unknown): unknown {
  return rebuilt(value, (object) => {
    const { [TAGS.map]: pairs, [TAGS.set]: members } = object as Record<string, [unknown, unknown][] | undefined>;
    return pairs ? new Map(pairs) : members ? new Set(members) : object;
  });
}
