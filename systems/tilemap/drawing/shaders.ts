import type { ShaderSource } from '../../../engine/gpu/device/program.js';
import { ATLAS_GLSL, COLOR_GLSL } from '../../../engine/gpu/glsl/chunks.js';
import type { ShaderPart } from '../../drawables/appearance.js';
import fragmentMain from './tile.fragment.glsl';
import vertexMain from './tile.vertex.glsl';

/** The shaders that draw tiles, one for each variant that has been asked for. */
export class TileShaders {
  private readonly sources = new Map<string, ShaderSource>();

  /** `parts` are the view's, such as its fog. */
  get(standalone: boolean, parts: readonly ShaderPart[]): ShaderSource {
    const key = parts.reduce((sum, { name }) => sum + name, standalone ? 'standalone' : '');
    const source = this.sources.get(key) ?? sourceOf(standalone, parts);
    this.sources.set(key, source);
    return source;
  }
}

function sourceOf(standalone: boolean, parts: readonly ShaderPart[]): ShaderSource {
  const defines = [...(standalone ? ['STANDALONE_TEXTURE'] : []), ...parts.flatMap((part) => part.defines)];
  const head = defines.map((define) => `#define ${define}`);
  const added = parts.map((part) => part.fragment ?? '');
  return {
    name: 'tile',
    vertex: [...head, vertexMain].join('\n'),
    fragment: [...head, 'uniform vec4 viewAxis;', COLOR_GLSL, ATLAS_GLSL, ...added, fragmentMain].join('\n'),
  };
}
