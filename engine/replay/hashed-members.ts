// What the hash reads of the engine's own objects. Users keep hashes, so these names, and their order, are a stored format: they
// stay as they are when the classes change. test/fixtures/hashes-1.ts holds one of each.
import { Contents } from '../assets/buffers/contents.js';
import { TypedBuffer } from '../assets/buffers/typed-buffer.js';
import { Clip, Track } from '../assets/clip.js';
import { Kernel } from '../assets/shaders/kernel.js';
import { Shader } from '../assets/shaders/shader.js';
import type { Field } from '../ecs/schema/field.js';
import { isPath } from '../math/path.js';
import { PARTICLE_LIBRARY, SCANLINES } from './hashed-glsl.js';

type Members = Record<string, unknown>;

function pick(value: object, names: string): Members {
  return Object.fromEntries(names.split(' ').map((name) => [name, (value as Members)[name]]));
}

/** The members to hash for one of the engine's objects, or undefined for any other. */
export function hashedMembers(value: object): Members | undefined {
  if (isPath(value)) return pick(value, 'length curve spans distances');
  if (value instanceof Shader) return pick(value, 'edits watchers name Uniforms blended reach code buffers');
  if (value instanceof TypedBuffer) return pick(value, 'struct contents');
  if (value instanceof Contents) {
    // Its copies on the GPU depend on what was drawn. So it counts as it is in Node: with none, and a kernel's result lost.
    const members = pick(value, 'edits watchers struct stride shape views holder blank mirrors writes runs known');
    return { ...members, holder: value.holder && { lost: true, read: pick, readSync: pick }, mirrors: [] };
  }
  if (value instanceof Clip) return pick(value, 'tracks duration');
  if (value instanceof Track) return { ...pick(value, 'target member channel times'), ...value.curve.definition() };
  if (value instanceof Kernel) {
    const members = pick(value, 'name output inputs code library uniforms');
    return 'emitterPulls' in value.inputs ? { ...members, library: PARTICLE_LIBRARY } : members;
  }
  const own = (name: string): unknown => Object.getOwnPropertyDescriptor(value, name)?.value;
  if (own('effect') === 'scanlines' && own('pixel'))
    return { ...value, pixel: { ...(own('pixel') as Members), code: SCANLINES } };
  if (own('isVector') === undefined || typeof own('parse') !== 'function') return undefined;
  return pick(value, `size array present kind ${(value as Field).range ? 'range ' : ''}parse initial`);
}
