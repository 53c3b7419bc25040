import type { BatchSet } from '../../drawables/batches.js';

/**
 * The layout of a batch's per-object extras: first the atlas cells of its maps, and then the texels of each shader
 * part.
 */
export interface ExtrasLayout {
  readonly cells: number;
  readonly defines: string[];
  /** GLSL that declares how each map is read. */
  readonly samplers: string;
}

/** The layout of a batch's extras. */
export function extrasOf({ maps, parts }: Pick<BatchSet, 'maps' | 'parts'>): ExtrasLayout {
  let texels = 0;
  const samplers = maps.map(({ name, texture, content, alone }) => {
    if (alone) return '';
    // A texture that the GPU fills is stored as sRGB colour, so it is encoded again to recover its data.
    const read =
      texture?.fill && content === 'data' ? `vec4(toDisplay(texture(${name}, uv).rgb), 1.0)` : `texture(${name}, uv)`;
    if (texture) return `uniform sampler2D ${name};\n#define sample_${name}(uv) ${read}`;
    const pages = content === 'color' ? 'atlas, atlasTexel' : 'dataAtlas, dataAtlasTexel';
    return `#define sample_${name}(uv) sampleAtlas(${pages}, ivec3(extraTexel(${texels++}).xyz), uv)`;
  });
  const cells = texels;
  if (cells > 0) samplers.push('uniform sampler2DArray dataAtlas;\nuniform float dataAtlasTexel;');
  const defines = parts.flatMap(({ extras }) => {
    texels += extras?.texels ?? 0;
    return extras ? `${extras.at} ${texels - extras.texels}` : [];
  });
  return {
    cells,
    defines: texels > 0 ? [...defines, `EXTRA_TEXELS ${texels}`] : defines,
    samplers: samplers.join('\n'),
  };
}
