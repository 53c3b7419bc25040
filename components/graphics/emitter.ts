import type { Kernel } from '../../engine/assets/shaders/kernel.js';
import type { Texture } from '../../engine/assets/textures/texture.js';
import { isTexture } from '../../engine/assets/textures/texture-field.js';
import { checkNumber } from '../../engine/base/checks.js';
import { invalid } from '../../engine/base/errors.js';
import { type ComponentType, defineComponent } from '../../engine/ecs/schema/component.js';
import { type Field, field, pointField } from '../../engine/ecs/schema/field.js';
import { parseColor } from '../../engine/math/color.js';
import { blendingField } from '../material.js';
import { LAYER_BITS } from '../tags/layers.js';

/** The maximum stops in a size or colour gradient, and the maximum textures. The shader's arrays have these sizes. */
export const MAX_STOPS = 8;
export const MAX_FRAMES = 64;

/** Your own GLSL for an emitter's particles. Make one with `defineParticleUpdate`. */
export interface ParticleUpdate<Uniforms extends ComponentType = ComponentType> {
  /** The component that holds its uniforms' values for one emitter. An emitter without it has the defaults. */
  readonly Uniforms: Uniforms;
  /** @internal */
  readonly kernel: Kernel;
}

type ListField<T> = Field<readonly T[], T | readonly T[], readonly (readonly T[])[]>;

/** A field that takes one value or a list of them, and holds a list. */
function listField<T>(
  initial: T[],
  min: number,
  max: number,
  check: (label: string, value: unknown) => void,
): ListField<T> {
  const parse = (label: string, value: unknown): readonly unknown[] => {
    const list = [value].flat();
    if (list.length < min || list.length > max) throw invalid(label, `one value, or a list of up to ${max}`, value);
    for (const one of list) check(label, one);
    return Object.freeze(list);
  };
  return { ...(field.object() as ListField<T>), initial, parse };
}

function checkTexture(label: string, value: unknown): void {
  if (!isTexture(value)) throw invalid(label, 'a texture, or a list of them', value);
}

/** A particle emitter, simulated and drawn on the GPU. A pair of numbers is a range that each particle picks from at random. */
export const Emitter = /* @__PURE__ */ defineComponent(
  'Emitter',
  {
    /** Particles a second. */
    rate: field.number(50, { min: 0 }),
    /** Extra particles to emit in the next step, which resets this to 0. */
    burst: field.number(0, { min: 0, integer: true }),
    /** Seconds that are simulated before it is first drawn. */
    prewarm: field.number(0, { min: 0 }),
    /** The maximum number of live particles; beyond it, the oldest are replaced. Memory is allocated as needed. */
    limit: field.number(1_000_000, { min: 1, max: 2 ** 22, integer: true }),
    /** Despawns the entity once its rate is 0 and its last particle has died. */
    despawn: false,
    /** In 'world' space particles are left behind as it moves. In 'local' they move with it, as do its gravity and floor. */
    space: field.enum(['world', 'local']),

    /** Where particles start, and which way `speed` sends them: outwards from a point or a sphere, and up +Y from the others. */
    shape: field.enum(['point', 'box', 'sphere', 'cone']),
    /** A box's sides. */
    extent: /* @__PURE__ */ pointField([1, 1, 1]),
    /** Of a sphere, or of a cone's base. */
    radius: field.number(0.5, { min: 0 }),
    /** Degrees from a cone's axis to its side. */
    angle: field.number(25, { min: 0, max: 180 }),
    /** Keeps the shape and the noise to the XY plane, for 2D. */
    flat: false,
    /** In seconds. */
    lifetime: [1, 2],
    speed: [1, 2],
    /** Added to the initial velocity from `speed`, plus or minus a random `spread` on each axis. */
    velocity: /* @__PURE__ */ pointField(),
    spread: /* @__PURE__ */ pointField(),

    gravity: /* @__PURE__ */ pointField(),
    /** Velocity falls by a factor of e in 1 / drag seconds. */
    drag: field.number(0, { min: 0 }),
    /** Curl noise: its acceleration in units per second squared, the size of its swirls, and its drift in swirls per second. */
    noise: 0,
    noiseSize: field.number(1, { above: 0 }),
    noiseSpeed: 0.3,
    /** It is affected by each Attractor whose mask shares a bit with this. */
    attractors: field.number(1, LAYER_BITS),
    /**
     * Whether particles bounce at `floorHeight`, keeping `bounce` of their vertical speed and losing `friction` of their
     * horizontal speed.
     */
    floor: false,
    floorHeight: 0,
    bounce: field.number(0.5, { min: 0 }),
    friction: field.number(0.2, { min: 0, max: 1 }),
    update: field.object({
      accepts: (value): value is ParticleUpdate => 'kernel' in Object(value),
      expected: 'an update from defineParticleUpdate',
    }),

    /** A particle's height; or a list of heights, evenly spaced over its lifetime. */
    size: listField<number>([0.1], 1, MAX_STOPS, (label, value) => checkNumber(label, value, { min: 0 })),
    /** The range of each particle's random multiplier of `size`. */
    scale: [1, 1],
    /** CSS colours, which may have alpha, in the same way as `size`. */
    color: listField<string>(['#ffffff', '#ffffff00'], 1, MAX_STOPS, parseColor),
    /** Multiplies the colour. Above 1, it shows in `bloom`. */
    intensity: field.number(1, { min: 0 }),
    opacity: field.number(1, { min: 0, max: 1 }),
    /** Initial rotation in degrees, and angular velocity in degrees per second, counter-clockwise. */
    rotation: [0, 0],
    spin: [0, 0],
    /** Above 0, a particle aligns with its velocity and is stretched by the distance that it travels in this many seconds. */
    stretch: field.number(0, { min: 0 }),
    /** With none, a particle is a soft dot. With several, `frameMode` picks one at random or plays them over its lifetime. */
    texture: listField<Texture>([], 0, MAX_FRAMES, checkTexture),
    frameMode: field.enum(['random', 'life']),
    blending: blendingField,
  },
  {
    plugin: 'particles',
    check({ lifetime, speed, scale, rotation, spin }) {
      for (const [key, range] of Object.entries({ lifetime, speed, scale, rotation, spin }))
        if (range[0] > range[1]) return `${key} is [least, most], but is [${range.join(', ')}].`;
      return lifetime[0] > 0 ? undefined : `lifetime must be above 0, but starts at ${lifetime[0]}.`;
    },
  },
);
