/** Calls that set one piece of state, which no other call changes. */
const SETTERS = [
  ...['viewport', 'scissor', 'clearColor', 'colorMask', 'depthMask', 'depthFunc'],
  ...['frontFace', 'cullFace', 'blendFuncSeparate', 'activeTexture', 'useProgram'],
];

type Call = (a?: unknown, b?: unknown, c?: unknown, d?: unknown) => void;

/**
 * Makes a context skip redundant state changes, and returns the function that undoes this. So each draw can set all the
 * state that it needs. The filter is on the context itself, so it stays correct whoever makes the calls.
 */
export function filterState(gl: WebGL2RenderingContext): () => void {
  const calls = gl as unknown as Record<string, Call>;
  const original = (name: string): Call => calls[name].bind(gl);
  const [enable, disable] = [original('enable'), original('disable')];
  const setEnabled = byFirstArgument((capability, on) => (on ? enable : disable)(capability));
  const filters: Record<string, Call> = {
    enable: (capability) => setEnabled(capability, true),
    disable: (capability) => setEnabled(capability, false),
    bindSampler: byFirstArgument(original('bindSampler')),
    blendFunc: (src, dst) => filters.blendFuncSeparate(src, dst, src, dst),
  };
  for (const name of SETTERS) filters[name] = onChange(original(name));
  Object.assign(gl, filters);
  return () => {
    for (const name in filters) delete calls[name];
  };
}

function onChange(call: Call): Call {
  let last: unknown[] | undefined;
  return (a, b, c, d) => {
    if (last && a === last[0] && b === last[1] && c === last[2] && d === last[3]) return;
    last = [a, b, c, d];
    call(a, b, c, d);
  };
}

/** For a call whose first argument says which piece of state it sets. */
function byFirstArgument(call: Call): Call {
  const values = new Map<unknown, unknown>();
  return (key, value) => {
    if (values.get(key) === value) return;
    values.set(key, value);
    call(key, value);
  };
}
