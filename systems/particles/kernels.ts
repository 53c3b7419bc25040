import { Emitter, type ParticleUpdate } from '../../components/emitter.js';
import { type UniformSchema, wordsOf } from '../../engine/assets/shader.js';
import { defineKernel, type Kernel, type KernelUniforms } from '../../engine/buffers/kernel.js';
import { defineStruct } from '../../engine/buffers/struct.js';
import { checkKeys, checkString } from '../../engine/checks.js';
import { type Component, defineComponent } from '../../engine/ecs/component.js';
import { field } from '../../engine/ecs/field.js';
import { WindhoverError } from '../../engine/errors.js';
import simulate from './simulate.glsl';

/** Angles are in degrees. `seed` is a number from 0 to 1 that it keeps for life. */
export const Particle = /* @__PURE__ */ defineStruct('Particle', {
  position: 'vec3',
  age: 'float',
  velocity: 'vec3',
  lifetime: 'float',
  scale: 'float',
  rotation: 'float',
  spin: 'float',
  seed: 'float',
});

/** An Attractor, in the world's space. */
export const Pull = /* @__PURE__ */ defineStruct('Pull', {
  position: 'vec3',
  strength: 'float',
  radius: 'float',
  mask: 'int',
});

/** The fields of an Emitter that simulate.glsl takes as they are. */
export const PASSED_ON = [
  ...['extent', 'radius', 'flat', 'lifetime', 'speed', 'velocity', 'spread', 'scale', 'rotation', 'spin'],
  ...['gravity', 'drag', 'noise', 'noiseSize', 'floor', 'floorHeight', 'bounce', 'friction'],
] as const;

/** The name of one of simulate.glsl's uniforms. */
export function uniformName(key: string): string {
  return `emitter${key[0].toUpperCase()}${key.slice(1)}`;
}

/** A kernel that steps particles, with the user's `update` in it. That comes first, so its lines keep their numbers. */
function stepper(name: string, update: string, own: KernelUniforms): Kernel {
  const whole = field.number(0, { integer: true });
  const matrix = new Array<number>(16).fill(0);
  const ours = {
    ...Object.fromEntries(PASSED_ON.map((key) => [key, Emitter.schema[key]])),
    ...{
      head: whole,
      born: whole,
      burst: whole,
      births: [0, 0],
      shape: whole,
      angle: 0,
      mask: whole,
      pullCount: whole,
    },
    ...{ place: matrix, fromWorld: matrix, travel: [0, 0, 0], drift: [0, 0, 0] },
  };
  return defineKernel(name, {
    output: Particle,
    inputs: { emitterPulls: Pull },
    uniforms: { ...own, ...Object.fromEntries(Object.entries(ours).map(([key, value]) => [uniformName(key), value])) },
    code: `${update}\n${simulate}`,
  });
}

/** Steps the particles of an emitter that has no update of its own. */
export const STEP: Kernel = /* @__PURE__ */ stepper('particles', 'void update(inout Particle particle) {}', {});

/** Copies the live part of a ring to the start of another. */
export const UNROLL = /* @__PURE__ */ defineKernel('unroll particles', {
  output: Particle,
  inputs: { ring: Particle },
  uniforms: { first: field.number(0, { integer: true }), live: field.number(0, { integer: true }) },
  code: 'void run(inout Particle particle) { if (index < uniforms.live) particle = ring((uniforms.first + index) % ringCount); }',
});

/**
 * Declares GLSL for `Emitter({ update })`. Its `void update(inout Particle particle)` runs in each step, after the forces
 * and before the particle moves, with all that a kernel has.
 */
export function defineParticleUpdate<const U extends KernelUniforms = Record<never, never>>(
  name: string,
  options: { readonly code: string; readonly uniforms?: U },
): ParticleUpdate<Component<UniformSchema<U>>> {
  checkKeys('defineParticleUpdate', options, ['code', 'uniforms']);
  const { code, uniforms = {} } = options;
  if (!wordsOf(checkString(`The code of ${name}`, code)).has('update'))
    throw new WindhoverError('shader', `${name} does not define void update(inout Particle particle).`);
  return { kernel: stepper(name, code, uniforms), Uniforms: defineComponent(name, uniforms) as never };
}
