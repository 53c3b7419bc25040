import type { Material } from '../../../components/material.js';
import type { MeshData } from '../../../engine/assets/geometry/mesh-data.js';
import { SOLID_ALPHA } from '../../../engine/assets/images/pixels.js';
import type { Texture } from '../../../engine/assets/textures/texture.js';
import type { Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { cycle } from '../../../engine/math/cycle.js';
import { DEGREE } from '../../../engine/math/rotation.js';
import type { TriangleHit } from './triangles.js';

type Materials = Store<typeof Material.schema>;

const OPACITY_CHANNELS = { texture: 3, alphaMap: 1 } as const;

const WRAP_MODES = { clamp: 'once', repeat: 'loop', mirror: 'ping-pong' } as const;

/** One channel of the texel at some coordinates. */
export function byteAt({ width, height, data, wrap }: Texture, u: number, v: number, channel: number): number {
  const x = Math.min(width - 1, Math.floor(cycle(u, 1, WRAP_MODES[wrap[0]]) * width));
  const y = Math.min(height - 1, Math.floor(cycle(v, 1, WRAP_MODES[wrap[1]]) * height));
  return data[(y * width + x) * 4 + channel];
}

/**
 * Whether a ray passes through a mesh at a hit, because of its alpha. Only holes do that: tinted glass can be picked.
 */
export function failsAlphaTest(materials: Materials, entity: Entity, mesh: MeshData, hit: TriangleHit): boolean {
  const alpha =
    (mapAt(materials, entity, 'texture', mesh, hit) * mapAt(materials, entity, 'alphaMap', mesh, hit)) / 255;
  const cutoff = materials.alphaCutoff[entity];
  if (cutoff > 0) return (alpha / 255) * materials.opacity[entity] < cutoff;
  return alpha < (materials.texture[entity]?.coverage === 'cutout' ? SOLID_ALPHA : 1);
}

/** The opacity of one of a material's maps at a hit, as a byte. */
function mapAt(
  materials: Materials,
  entity: Entity,
  name: keyof typeof OPACITY_CHANNELS,
  mesh: MeshData,
  { vertices, weights }: TriangleHit,
): number {
  const texture = materials[name][entity];
  if (!texture) return 255;
  const { uvScale, uvRotation, uvOffset, secondUvFor } = materials;
  const second = secondUvFor[entity]?.includes(name);
  const uvs = second ? mesh.attributes.uv2 : mesh.uvs;
  let u = 0;
  let v = 0;
  for (let corner = 0; corner < 3; corner++) {
    u += (uvs?.[vertices[corner] * 2] ?? 0) * weights[corner];
    v += (uvs?.[vertices[corner] * 2 + 1] ?? 0) * weights[corner];
  }
  if (!second) {
    const x = u * uvScale[entity * 2];
    const y = v * uvScale[entity * 2 + 1];
    const sin = Math.sin(uvRotation[entity] * DEGREE);
    const cos = Math.cos(uvRotation[entity] * DEGREE);
    u = cos * x + sin * y + uvOffset[entity * 2];
    v = cos * y - sin * x + uvOffset[entity * 2 + 1];
  }
  return byteAt(texture, u, v, OPACITY_CHANNELS[name]);
}
