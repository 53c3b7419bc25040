import type { Device } from '../../engine/gpu/device.js';
import { RecordTexture } from '../../engine/gpu/record-texture.js';
import type { DrawPlan } from '../batching/plan.js';
import type { VisibleList } from '../culling/visible.js';
import type { Batch, Look } from '../drawables/looks.js';
import type { Textures } from './textures.js';

/** How a batch's objects' further values are laid out: first the atlas cells of its maps, and then those of each part. */
export interface Layout {
  readonly cells: number;
  readonly defines: string[];
  /** GLSL that declares how each map is read. */
  readonly samplers: string;
}

/** Texels in a row of the texture, which object.glsl depends on, over the records in one. */
const RECORD = 4;

/** The layout of a batch's extras. */
export function extrasOf({ maps, parts }: Omit<Batch, 'id'>): Layout {
  let texels = 0;
  const samplers = maps.map(({ name, texture, content, alone }) => {
    if (alone) return '';
    // What the GPU fills is kept as colour, so its bytes have to be had back.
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

/** The values that only some objects have, in a texture of their own, so that plain objects pay nothing for them. */
export class Extras {
  /** By draw: its first texel. */
  readonly firsts: number[] = [];
  private readonly records: RecordTexture;

  constructor(device: Device) {
    this.records = new RecordTexture(device, RECORD);
  }

  get texture(): WebGLTexture | null {
    return this.records.texture;
  }

  /** Writes and uploads those of every draw in a plan. */
  write(
    plan: DrawPlan,
    visible: VisibleList,
    looks: readonly (Look | undefined)[],
    textures: Textures,
    frame: number,
  ): void {
    const { draws, drawCount, order } = plan;
    let total = 0;
    for (let i = 0; i < drawCount; i++) {
      const { maps, parts } = draws[i].batch;
      this.firsts[i] = total;
      for (const map of maps) if (!map.texture) total += draws[i].count;
      for (const part of parts) total += (part.extras?.texels ?? 0) * draws[i].count;
    }
    if (total === 0) return;
    const out = this.records.reserve(Math.ceil(total / RECORD), frame);
    for (let i = 0, at = 0; i < drawCount; i++) {
      const { batch, first, count } = draws[i];
      for (let place = first; place < first + count && batch.maps.length + batch.parts.length > 0; place++) {
        const entity = visible.items[order[place]] >> 2;
        const { maps } = looks[visible.looks[order[place]]] as Look;
        for (let k = 0; k < maps.length; k++) {
          if (batch.maps[k].texture) continue;
          textures.describe(maps[k], out, at);
          at += 4;
        }
        for (const { extras, ofMesh } of batch.parts) {
          extras?.write((!ofMesh && visible.override) || entity, out, at);
          at += 4 * (extras?.texels ?? 0);
        }
      }
    }
    this.records.upload(Math.ceil(total / RECORD));
  }

  dispose(): void {
    this.records.dispose();
  }
}
