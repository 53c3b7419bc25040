import { onTestFinished } from 'vitest';
import { Asset } from '../../../engine/assets/asset.js';

const GL_KINDS = 'Buffer Framebuffer Program Query Renderbuffer Sampler Shader Texture TransformFeedback VertexArray';

const capturing = (options) => Boolean(typeof options === 'object' ? options?.capture : options);

export const nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve));

/**
 * How many animation frames others ask for in one refresh. mainloop.js keeps the function that it found at import, so no wrapper
 * sees its requests; but the browser numbers them all in one sequence.
 */
export async function framesAsked() {
  const first = requestAnimationFrame(() => {});
  await nextFrame();
  await nextFrame();
  return requestAnimationFrame(() => {}) - first - 3;
}

/** Until the test ends, notes each GL object, listener, observer, timer and asset watcher that is made and not given back. */
export function takeCensus() {
  const held = new Set<Record<string, unknown>>();
  let counting = true;
  const hold = (kind, facts) => {
    const entry = { kind, ...facts, origin: new Error() };
    if (counting) held.add(entry);
    return entry;
  };
  const matching = (facts) => [...held].filter((entry) => Object.keys(facts).every((key) => entry[key] === facts[key]));
  const drop = (facts) => {
    for (const entry of matching(facts)) held.delete(entry);
  };

  /** `around` gets the real function, bound, and then the receiver and the arguments. */
  function wrap(owner, name, around) {
    const real = owner[name];
    owner[name] = function (...args) {
      const self = this ?? globalThis;
      return around(real.bind(self), self, ...args);
    };
    onTestFinished(() => {
      owner[name] = real;
    });
  }
  const after = (owner, name, note) =>
    wrap(owner, name, (real, self, ...args) => {
      const result = real(...args);
      note(self, args, result);
      return result;
    });

  for (const kind of [...GL_KINDS.split(' '), 'Sync']) {
    const { prototype } = WebGL2RenderingContext;
    const create = kind === 'Sync' ? 'fenceSync' : `create${kind}`;
    after(prototype, create, (gl, _, object) => gl.isContextLost() || hold(`GL ${kind}`, { gl, object }));
    after(prototype, `delete${kind}`, (gl, [object]) => drop({ gl, object }));
  }

  after(EventTarget.prototype, 'addEventListener', (target, [type, listener, options]) => {
    const facts = { target, type, listener, capture: capturing(options) };
    // A signal that the engine made is collected with it.
    if (!counting || target instanceof AbortSignal || matching(facts).length > 0) return;
    const entry = hold(`${type} listener`, { ...facts, signal: options?.signal });
    if (options?.once) aside(() => target.addEventListener(type, () => held.delete(entry), options));
  });
  after(EventTarget.prototype, 'removeEventListener', (target, [type, listener, options]) =>
    drop({ target, type, listener, capture: capturing(options) }),
  );

  for (const { name, prototype } of [ResizeObserver, IntersectionObserver, MutationObserver]) {
    after(prototype, 'observe', (observer, [target]) => hold(name, { observer, target }));
    after(prototype, 'disconnect', (observer) => drop({ observer }));
    if ('unobserve' in prototype) after(prototype, 'unobserve', (observer, [target]) => drop({ observer, target }));
  }

  for (const [kind, start, stop] of [
    ['timer', 'setTimeout', 'clearTimeout'],
    ['timer', 'setInterval', 'clearInterval'],
    ['animation frame', 'requestAnimationFrame', 'cancelAnimationFrame'],
  ]) {
    wrap(globalThis, start, (real, _, callback, ...rest) => {
      const fire = (...args) => {
        if (start !== 'setInterval') drop({ kind, id });
        callback(...args);
      };
      const id = real(fire, ...rest);
      hold(kind, { id });
      return id;
    });
    after(globalThis, stop, (_, [id]) => drop({ kind, id }));
  }

  wrap(Asset.prototype, 'watch', (real, _, watcher) => {
    const entry = hold('asset watcher', {});
    const stop = real(watcher);
    return () => {
      held.delete(entry);
      stop();
    };
  });

  /** Runs something whose belongings are not counted. */
  function aside(work) {
    const before = counting;
    counting = false;
    try {
      return work();
    } finally {
      counting = before;
    }
  }

  return {
    aside,
    /** A lost context's objects go with it. */
    forget: (gl) => drop({ gl }),
    /** What is still held, each with where it was made. */
    left: (facts = {}) =>
      matching(facts)
        .filter(({ signal }) => !signal?.aborted)
        .map(({ kind, origin }) => `${kind} ${origin.stack.split('\n').find((line) => / at (?!.*census)/.test(line))}`),
  };
}
