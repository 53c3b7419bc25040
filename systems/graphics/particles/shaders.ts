import { MAX_FRAMES, MAX_STOPS } from '../../../components/graphics/emitter.js';
import { bufferGlsl } from '../../../engine/gpu/buffers/buffer-glsl.js';
import type { ShaderSource } from '../../../engine/gpu/device/program.js';
import { ATLAS_GLSL, COLOR_GLSL } from '../../../engine/gpu/glsl/chunks.js';
import type { ShaderPart } from '../../drawables/appearance.js';
import { Particle } from './kernels.js';
import fragmentMain from './particle.fragment.glsl';
import vertexMain from './particle.vertex.glsl';
import shownColor from './shown-color.glsl';

/** What an emitter uses. A particle's work is done at each of its four corners, so its shader holds nothing else. */
export interface DrawVariant {
  readonly sampling: 'DOT' | 'STANDALONE_TEXTURE' | 'ATLAS';
  readonly blending: string;
  /** The length of the longer of its lists of sizes and colours. */
  readonly stops: number;
  /** Whether only its colour's alpha changes. */
  readonly oneHue: boolean;
  readonly stretched: boolean;
}

function definesOf({ sampling, blending, stops, oneHue, stretched }: DrawVariant): string[] {
  const defines = [sampling, blending.toUpperCase()];
  if (stops > 2) defines.push('MANY_STOPS');
  if (oneHue) defines.push('ONE_HUE');
  if (stretched) defines.push('STRETCHED');
  return defines;
}

function sourceOf(defines: readonly string[], parts: readonly ShaderPart[]): ShaderSource {
  const all = [
    `MAX_STOPS ${MAX_STOPS}`,
    `MAX_FRAMES ${MAX_FRAMES}`,
    ...defines,
    ...parts.flatMap((part) => part.defines),
  ];
  const head = [...all.map((define) => `#define ${define}`), COLOR_GLSL, shownColor].join('\n');
  const bufferAccess = bufferGlsl([{ name: 'ring', struct: Particle, dimensions: 1 }]);
  const added = parts.map((part) => part.fragment ?? '');
  return {
    name: 'particle',
    vertex: [head, bufferAccess, vertexMain].join('\n'),
    fragment: [head, 'uniform vec4 viewAxis;', ATLAS_GLSL, ...added, fragmentMain].join('\n'),
  };
}

/** The shaders that draw particles, one for each variant that has been asked for. */
export class ParticleShaders {
  private readonly sources = new Map<string, ShaderSource>();

  /** `parts` are the view's, such as its fog. */
  get(variant: DrawVariant, parts: readonly ShaderPart[]): ShaderSource {
    const defines = definesOf(variant);
    const key = parts.reduce((sum, { name }) => sum + name, defines.join());
    const source = this.sources.get(key) ?? sourceOf(defines, parts);
    this.sources.set(key, source);
    return source;
  }
}
