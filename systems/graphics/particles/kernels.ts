import type { ParticleUpdate } from '../../../components/graphics/emitter.js';
import { defineStruct } from '../../../engine/assets/buffers/struct.js';
import { changesItem, defineKernel, type Kernel, type KernelUniforms } from '../../../engine/assets/shaders/kernel.js';
import type { UniformSchema } from '../../../engine/assets/shaders/shader.js';
import { checkKeys, checkString } from '../../../engine/base/checks.js';
import { WindhoverError } from '../../../engine/base/errors.js';
import { type Component, defineComponent } from '../../../engine/ecs/schema/component.js';
import { field } from '../../../engine/ecs/schema/field.js';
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

/** An Attractor, in world space. */
export const Pull = /* @__PURE__ */ defineStruct('Pull', {
  position: 'vec3',
  strength: 'float',
  radius: 'float',
  mask: 'int',
});

const ZERO_MATRIX = /* @__PURE__ */ new Array<number>(16).fill(0);
const integer = /* @__PURE__ */ field.number(0, { integer: true });

/**
 * simulate.glsl's uniforms. The first three hold an Emitter's numbers, in the order of its macros: a few large
 * uniforms cost the main thread far less than many small ones.
 */
const UNIFORMS = {
  emitterShape: ZERO_MATRIX,
  emitterBirth: ZERO_MATRIX,
  emitterForces: ZERO_MATRIX,
  emitterPlace: ZERO_MATRIX,
  emitterFromWorld: ZERO_MATRIX,
  emitterMask: integer,
};

/** A kernel that steps particles, with the user's `update` in it. */
function defineStepKernel(name: string, update: string, userUniforms: KernelUniforms): Kernel {
  return defineKernel(name, {
    output: Particle,
    inputs: { emitterPulls: Pull },
    uniforms: { ...userUniforms, ...UNIFORMS },
    library: simulate,
    code: update,
  });
}

/** Steps the particles of an emitter that has no update of its own. */
export const STEP: Kernel = /* @__PURE__ */ defineStepKernel(
  'particles',
  'void update(inout Particle particle) {}',
  {},
);

/** Copies the live part of a ring to the start of another. */
export const UNROLL = /* @__PURE__ */ defineKernel('unroll particles', {
  output: Particle,
  inputs: { ring: Particle },
  uniforms: { first: integer, live: integer },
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
  if (!changesItem('update', checkString(`The code of ${name}`, code)))
    throw new WindhoverError('shader', `${name} does not define void update(inout Particle particle).`);
  return { kernel: defineStepKernel(name, code, uniforms), Uniforms: defineComponent(name, uniforms) as never };
}
