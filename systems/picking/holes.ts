import type { Material } from '../../components/material.js';
import { SOLID_ALPHA } from '../../engine/assets/pixels.js';
import type { Texture } from '../../engine/assets/texture.js';
import type { Values } from '../../engine/ecs/component.js';
import type { MeshData } from '../../engine/geometry/mesh-data.js';
import { cycle } from '../../engine/math/cycle.js';
import { DEGREE } from '../../engine/math/rotation.js';
import type { Crossing } from './triangles.js';

const WRAP_MODES = { clamp: 'once', repeat: 'loop', mirror: 'ping-pong' } as const;

/** One channel of the texel at some coordinates. */
export function byteAt({ width, height, data, wrap }: Texture, u: number, v: number, channel: number): number {
  const x = Math.min(width - 1, Math.floor(cycle(u, 1, WRAP_MODES[wrap[0]]) * width));
  const y = Math.min(height - 1, Math.floor(cycle(v, 1, WRAP_MODES[wrap[1]]) * height));
  return data[(y * width + x) * 4 + channel];
}

/** Whether a mesh is absent where a ray crosses it. Only holes are passed through: a pane of tinted glass can be picked. */
export function isHole(
  material: Values<typeof Material.schema>,
  mesh: MeshData,
  { vertices, weights }: Crossing,
): boolean {
  const { uvScale, uvRotation, uvOffset, secondUvFor, opacity, alphaCutoff } = material;
  const read = (name: 'texture' | 'alphaMap', channel: number): number => {
    const texture = material[name];
    if (!texture) return 255;
    const second = secondUvFor?.includes(name);
    const uvs = second ? mesh.attributes.uv2 : mesh.uvs;
    const [u, v] = [0, 1].map((i) =>
      vertices.reduce((sum, vertex, corner) => sum + (uvs?.[vertex * 2 + i] ?? 0) * weights[corner], 0),
    );
    if (second) return byteAt(texture, u, v, channel);
    const [x, y, sin, cos] = [
      u * uvScale[0],
      v * uvScale[1],
      Math.sin(uvRotation * DEGREE),
      Math.cos(uvRotation * DEGREE),
    ];
    return byteAt(texture, cos * x + sin * y + uvOffset[0], cos * y - sin * x + uvOffset[1], channel);
  };
  const alpha = (read('texture', 3) * read('alphaMap', 1)) / 255;
  if (alphaCutoff > 0) return (alpha / 255) * opacity < alphaCutoff;
  return alpha < (material.texture?.coverage === 'cutout' ? SOLID_ALPHA : 1);
}
