import type { AnyShader } from '../../../components/asset-fields.js';
import { createTexture, type Texture } from '../../../engine/assets/textures/texture.js';
import type { Entity, Field } from '../../../engine/ecs/schema/field.js';
import { type BufferInput, bufferGlsl, bufferNames } from '../../../engine/gpu/buffers/buffer-glsl.js';
import { bufferUniforms } from '../../../engine/gpu/buffers/buffer-mirrors.js';
import type { Device } from '../../../engine/gpu/device/device.js';
import type { World } from '../../../engine/world/world.js';
import { Watched } from '../../drawables/watched.js';
import { USER_PREFIX } from './user-text.js';

/** A shader's uniforms, as texels that GLSL unpacks into the struct `uniforms`. */
export interface UniformBlock {
  readonly texels: number;
  /** Declares the struct, the samplers and `loadUniforms()`, which reads the macro `UNIFORM_TEXEL(index)`. */
  readonly code: string;
  write(entity: Entity, out: Float32Array, at: number): void;
  /** The names of its textures and buffers, as the user's text has them. */
  readonly names: readonly string[];
  /** The uniforms of its buffers. */
  bind(device: Device): Record<string, unknown>;
  readonly hasTextures: boolean;
  /** An entity's textures, by their names in the program. */
  textures(entity: Entity): [string, Texture][];
}

const TYPES: Readonly<Record<number, string>> = { 1: 'float', 2: 'vec2', 3: 'vec3', 4: 'vec4', 9: 'mat3', 16: 'mat4' };

/** The GLSL type of a numeric field. */
export function glslType({ kind, size, range }: Field): string {
  return kind === 'boolean' ? 'bool' : range?.integer ? 'int' : TYPES[size];
}

/** What a sampler with no texture reads. */
const WHITE = /* @__PURE__ */ createTexture({ width: 1, height: 1, data: [255, 255, 255, 255] });

/** Lays out a shader's uniforms, each from a texel of its own. */
export function uniformBlock(world: World, { Uniforms, buffers }: AnyShader): UniformBlock {
  const store = world.store(Uniforms);
  const all = Object.entries(Uniforms.schema);
  const samplers = all.filter(([, { array }]) => !array);
  let texels = 0;
  const numbers = all
    .filter(([, { array }]) => array)
    .map(([key, field]) => {
      const { size, initial } = field;
      const first = texels;
      texels += Math.ceil(size / 4);
      const type = glslType(field);
      const parts = Array.from({ length: size }, (_, i) => `UNIFORM_TEXEL(${first + (i >> 2)})[${i % 4}]`);
      return {
        key,
        size,
        first,
        type,
        parts,
        initial: [initial].flat() as number[],
        data: store[key] as ArrayLike<number>,
      };
    });
  const inputs = buffers.map(([name, { struct, shape }]): BufferInput => ({ name, struct, ...shape }));
  const code = [
    bufferGlsl(inputs, USER_PREFIX),
    numbers.length > 0
      ? `struct UniformValues { ${numbers.map(({ type, key }) => `${type} ${key};`).join(' ')} } uniforms;`
      : '',
    ...samplers.map(([key]) => `uniform sampler2D ${USER_PREFIX}${key};`),
    `void loadUniforms() { ${numbers.map(({ type, key, parts }) => `uniforms.${key} = ${type}(${parts});`).join(' ')} }`,
  ];
  return {
    texels,
    code: code.join('\n'),
    names: [...samplers.map(([key]) => key), ...bufferNames(inputs)],
    bind(device) {
      for (const [, contents] of buffers) world.resource(Watched).add(contents);
      return Object.assign(
        {},
        ...buffers.map(([name, contents]) => bufferUniforms(device, USER_PREFIX + name, contents)),
      );
    },
    write(entity, out, at) {
      const own = world.has(entity, Uniforms);
      for (const { size, first, initial, data } of numbers)
        for (let i = 0; i < size; i++) out[at + first * 4 + i] = own ? data[entity * size + i] : initial[i];
    },
    hasTextures: samplers.length > 0,
    textures: (entity) =>
      samplers.map(([key, { initial }]) => {
        const texture = world.has(entity, Uniforms) ? (store[key] as readonly unknown[])[entity] : initial;
        return [USER_PREFIX + key, (texture as Texture | null) ?? WHITE];
      }),
  };
}
