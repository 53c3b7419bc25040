/** Maps and Sets do not survive transfer to or from a page, so they are serialised as lists under these keys. */
const TAGS = { map: 'windhover:Map', set: 'windhover:Set' };

/** A copy of some data with `change` applied to every object in it, from the inside out. Cycles are left as they are. */
function mapDeep(value: unknown, change: (object: object) => unknown, ancestors: readonly unknown[] = []): unknown {
  if (typeof value !== 'object' || value === null || ancestors.includes(value)) return value;
  const inner = (part: unknown): unknown => mapDeep(part, change, [...ancestors, value]);
  if (Array.isArray(value)) return value.map(inner);
  if (value instanceof Map) return change(new Map([...value].map(([key, part]) => [inner(key), inner(part)])));
  if (value instanceof Set) return change(new Set([...value].map(inner)));
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  return change(Object.fromEntries(Object.entries(value).map(([key, part]) => [key, inner(part)])));
}

/** Serialises data for transfer. */
export function pack(value: unknown): unknown {
  return mapDeep(value, (object) =>
    object instanceof Map ? { [TAGS.map]: [...object] } : object instanceof Set ? { [TAGS.set]: [...object] } : object,
  );
}

/** Undoes `pack`. */
export function unpack(value: unknown): unknown {
  return mapDeep(value, (object) => {
    const { [TAGS.map]: pairs, [TAGS.set]: members } = object as Record<string, [unknown, unknown][] | undefined>;
    return pairs ? new Map(pairs) : members ? new Set(members) : object;
  });
}
