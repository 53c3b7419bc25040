import { expect, onTestFinished } from 'vitest';
import { createEngine, WindhoverError } from 'windhover';

/** An engine with no canvas and an empty world, disposed when the test ends. */
export async function simulate(scene = {}, loadOptions = {}) {
  const engine = createEngine();
  onTestFinished(() => engine.dispose());
  const warnings = [];
  engine.on('warning', (warning) => warnings.push(warning));
  const world = await engine.load({ setup() {}, ...scene }, loadOptions);
  return { engine, world, warnings };
}

/** Expects one of our errors, with this code and a message that matches. */
export function expectError(action, code, message) {
  let thrown: unknown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(WindhoverError);
  expect(thrown).toMatchObject({ code, message: expect.stringMatching(message) });
}

export function expectNear(actual, expected, tolerance = 1e-5) {
  const close =
    actual.length === expected.length && expected.every((value, i) => Math.abs(actual[i] - value) <= tolerance);
  expect(close, `[${[...actual]}] should be within ${tolerance} of [${expected}]`).toBe(true);
}

/** A small generator for test data that is the same in every run. */
export function seeded(seed) {
  let state = seed * 7919 + 13;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export const key = (code, down) => ({ type: 'key', code, down });
export const tap = (code) => [key(code, true), key(code, false)];
export const mouse = (x, y, down = undefined) => ({ type: 'pointer', x, y, down });
export const finger = (id, x, y, down = undefined) => ({ type: 'pointer', kind: 'touch', id, x, y, down });

/** Does sliced work all at once. */
export function finish(work) {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}
