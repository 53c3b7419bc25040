import type { Texture as GltfImage, Material as GltfMaterial, TextureInfo } from '@gltf-transform/core';
import type { EmissiveStrength, Transform } from '@gltf-transform/extensions';
import type { Material } from '../../../../components/material.js';
import type { Pixels } from '../../../../engine/assets/images/pixels.js';
import type { LoadedFile } from '../../../../engine/assets/loading/files.js';
import { decodeImage } from '../../../../engine/assets/textures/load-texture.js';
import { createTexture, type Texture, type Wrap } from '../../../../engine/assets/textures/texture.js';
import { messageOf, type WindhoverError } from '../../../../engine/base/errors.js';
import type { Inputs } from '../../../../engine/ecs/schema/component.js';
import { DEGREE } from '../../../../engine/math/rotation.js';

/** A Material's fields. */
export type MaterialFields = Inputs<typeof Material.schema>;

/** Which of a primitive's UV sets a texture reads, and its UV transform. The rotation is in radians. */
export interface UvMapping {
  readonly set: number;
  readonly offset: readonly number[];
  readonly scale: readonly number[];
  readonly rotation: number;
}

/** A glTF material in our terms. Its textures read the first mapping as `uvs`, and the second as `uvs2`. */
export interface ConvertedMaterial {
  readonly fields: MaterialFields;
  readonly mappings: readonly UvMapping[];
  /** Whether alpha counts at all. */
  readonly hasAlpha: boolean;
}

/** The material of a primitive that names none. */
export const DEFAULT_MATERIAL: ConvertedMaterial = {
  fields: { shading: 'pbr', metalness: 1, roughness: 1 },
  mappings: [],
  hasAlpha: false,
};

const WRAPS: Readonly<Record<number, Wrap>> = { 33071: 'clamp', 33648: 'mirror' };
const [NEAREST, LINEAR] = [9728, 9729];

/** Exporters stray a little outside the ranges that the format sets. */
const clamp01 = (value: number): number => Math.min(1, Math.max(0, value));

/** Linear RGB as CSS. */
export function cssOf(rgb: readonly number[]): string {
  return `color(srgb-linear ${rgb
    .slice(0, 3)
    .map((channel) => Math.max(0, channel))
    .join(' ')})`;
}

/** Converts one file's materials. Each image is decoded once, and each way of sampling it is one texture. */
export class MaterialConverter {
  private readonly file: LoadedFile;
  private readonly warnings: Set<string>;
  private readonly images = new Map<GltfImage, { pixels: Promise<Pixels | null>; textures: Map<string, Texture> }>();

  constructor(file: LoadedFile, warnings: Set<string>) {
    this.file = file;
    this.warnings = warnings;
  }

  async convert(material: GltfMaterial): Promise<ConvertedMaterial> {
    const mode = material.getAlphaMode();
    const hasAlpha = mode === 'BLEND' || (mode === 'MASK' && material.getAlphaCutoff() > 0);
    const unlit = material.getExtension('KHR_materials_unlit') !== null;
    const slots = [
      ['texture', material.getBaseColorTexture(), material.getBaseColorTextureInfo()],
      ['normalMap', material.getNormalTexture(), material.getNormalTextureInfo()],
      ['metalRoughMap', material.getMetallicRoughnessTexture(), material.getMetallicRoughnessTextureInfo()],
      ['emissiveMap', material.getEmissiveTexture(), material.getEmissiveTextureInfo()],
      ['occlusionMap', material.getOcclusionTexture(), material.getOcclusionTextureInfo()],
    ] as const;
    const used = slots
      .slice(0, unlit ? 1 : undefined)
      .flatMap(([name, image, info]) => (image && info ? [{ name, image, info }] : []));
    const textures = await Promise.all(
      used.map(({ name, image, info }) => this.texture(image, info, name === 'texture' && hasAlpha)),
    );
    const keys = used.map(({ info }) => JSON.stringify(mappingOf(info)));
    const distinct = [...new Set(keys)];
    if (distinct.length > 2)
      this.warnings.add(
        `${this.file.name}: the textures of "${material.getName()}" are placed in more than two ways, and some are drawn out of place.`,
      );
    const mappings = distinct.slice(0, 2).map((key): UvMapping => JSON.parse(key));
    const color = material.getBaseColorFactor();
    const fields: MaterialFields = {
      ...Object.fromEntries(used.map(({ name }, i) => [name, textures[i]])),
      shading: unlit ? 'unlit' : 'pbr',
      color: cssOf(color),
      opacity: hasAlpha ? clamp01(color[3]) : 1,
      alphaCutoff: mode === 'MASK' ? clamp01(material.getAlphaCutoff()) : 0,
      side: material.getDoubleSided() ? 'both' : 'front',
      roughness: clamp01(material.getRoughnessFactor()),
      metalness: clamp01(material.getMetallicFactor()),
      normalScale: material.getNormalScale(),
      occlusionStrength: clamp01(material.getOcclusionStrength()),
      emissive: cssOf(unlit ? [0, 0, 0] : material.getEmissiveFactor()),
      emissiveIntensity: material
        .getExtension<EmissiveStrength>('KHR_materials_emissive_strength')
        ?.getEmissiveStrength(),
      uvOffset: mappings[0]?.offset,
      uvScale: mappings[0]?.scale,
      uvRotation: (mappings[0]?.rotation ?? 0) / DEGREE,
      secondUvFor: mappings.length > 1 ? used.filter((_, i) => keys[i] === distinct[1]).map(({ name }) => name) : null,
    };
    return { fields, mappings, hasAlpha };
  }

  private async texture(image: GltfImage, info: TextureInfo, keepAlpha: boolean): Promise<Texture | null> {
    const cached = this.images.get(image) ?? { pixels: this.decode(image), textures: new Map() };
    this.images.set(image, cached);
    const pixels = await cached.pixels;
    if (!pixels) return null;
    const options = {
      filter: info.getMagFilter() === NEAREST ? 'nearest' : 'linear',
      mipmaps: info.getMinFilter() !== NEAREST && info.getMinFilter() !== LINEAR,
      wrap: [WRAPS[info.getWrapS()] ?? 'repeat', WRAPS[info.getWrapT()] ?? 'repeat'],
    } as const;
    const key = JSON.stringify([options, keepAlpha]);
    const texture = cached.textures.get(key) ?? createTexture(keepAlpha ? pixels : withoutAlpha(pixels), options);
    cached.textures.set(key, texture);
    return texture;
  }

  private async decode(image: GltfImage): Promise<Pixels | null> {
    const bytes = image.getImage() as Uint8Array<ArrayBuffer> | null;
    // One that could not be fetched has had its warning.
    if (!bytes?.length) return null;
    // Its texture coordinates are for the image as it is stored.
    return decodeImage({ name: image.getName(), bytes, reading: this.file.reading }, false).catch(
      (error: WindhoverError) => {
        if (error.code !== 'asset-decode') throw error;
        this.warnings.add(`${this.file.name}: ${messageOf(error)} The material is drawn without it.`);
        return null;
      },
    );
  }
}

function mappingOf(info: TextureInfo): UvMapping {
  const transform = info.getExtension<Transform>('KHR_texture_transform');
  return {
    set: transform?.getTexCoord() ?? info.getTexCoord(),
    offset: transform?.getOffset() ?? [0, 0],
    scale: transform?.getScale() ?? [1, 1],
    rotation: transform?.getRotation() ?? 0,
  };
}

function withoutAlpha(pixels: Pixels): Pixels {
  let { data } = pixels;
  for (let i = 3; i < data.length; i += 4) {
    if (data[i] === 255) continue;
    if (data === pixels.data) data = data.slice();
    data[i] = 255;
  }
  return { width: pixels.width, height: pixels.height, data };
}
