import { createGeometry } from '../../../../engine/assets/geometry/geometry.js';
import type { Pixels } from '../../../../engine/assets/images/pixels.js';
import { isWebPage, type LoadedFile, parseSliced } from '../../../../engine/assets/loading/files.js';
import { decodeText } from '../../../../engine/assets/loading/text.js';
import { type ModelPart, ModelSource, PLAIN_MATERIAL } from '../../../../engine/assets/model.js';
import { decodeImage } from '../../../../engine/assets/textures/load-texture.js';
import { createTexture, type Texture } from '../../../../engine/assets/textures/texture.js';
import { messageOf, type WindhoverError } from '../../../../engine/base/errors.js';
import type { ModelFormat } from '../format.js';
import { type MtlMap, type MtlMaterial, parseMtl } from './mtl.js';
import { parseObj } from './parse.js';
import type { ObjPart } from './parts.js';

interface Definition {
  readonly material: MtlMaterial;
  /** The MTL file, which its textures are found from. */
  readonly library: LoadedFile;
}

/** Wavefront OBJ, with its MTL files and their textures. */
export const obj: ModelFormat = { extensions: ['obj'], read: readObj };

/** Whether a file has a vertex statement near its start. */
export function looksLikeObj(bytes: Uint8Array): boolean {
  return /^\s*v\s/m.test(decodeText(bytes.subarray(0, 4096)));
}

async function readObj(file: LoadedFile): Promise<ModelSource> {
  const parsed = await parseSliced(file, parseObj(file.bytes, file.name, file.reading.limits));
  const warnings = new Set(parsed.warnings);
  const wanted = new Set(parsed.parts.flatMap(({ material }) => material ?? []));
  const definitions = await loadMaterials(file, parsed.libraries, wanted, warnings);
  const textures = new Textures();
  const parts = await Promise.all(
    parsed.parts.map(async (part) => {
      const definition = part.material === null ? undefined : definitions.get(part.material);
      const texture = definition ? await textures.of(definition) : null;
      return { ...assemble(part, definition?.material, part.uvs ? texture : null), position: parsed.origin };
    }),
  );
  // Sorted, because textures fail in whatever order the network answers.
  return new ModelSource(parts, [...warnings, ...[...textures.warnings].sort()]);
}

function assemble(
  part: ObjPart,
  material: MtlMaterial | undefined,
  texture: Texture | null,
): Omit<ModelPart, 'position'> {
  const { name, mode, positions, normals, colors, indices } = part;
  const map = material?.diffuseMap ?? material?.alphaMap;
  const [scale, offset] = [map?.scale ?? [1, 1], map?.offset ?? [0, 0]];
  // OBJ counts v from the bottom of the image, and we count from the top.
  const uvs = part.uvs?.map((value, i) => (i % 2 ? 1 - (value * scale[1] + offset[1]) : value * scale[0] + offset[0]));
  // Maya writes a black Kd beside a texture, meaning that the texture replaces it.
  const replaced = texture !== null && material?.diffuseMap && material.diffuse?.every((channel) => channel === 0);
  const diffuse = replaced ? undefined : material?.diffuse;
  return {
    name,
    geometry: createGeometry({ mode, positions, normals, uvs, colors, indices }),
    material: {
      ...PLAIN_MATERIAL,
      color: diffuse ? `color(srgb ${diffuse.join(' ')})` : texture || colors ? '#ffffff' : PLAIN_MATERIAL.color,
      opacity: material?.opacity ?? 1,
      texture,
      shading: material?.unlit ? 'unlit' : 'lit',
    },
  };
}

async function loadMaterials(
  file: LoadedFile,
  statements: readonly string[],
  wanted: ReadonlySet<string>,
  warnings: Set<string>,
): Promise<Map<string, Definition>> {
  const definitions = new Map<string, Definition>();
  const failures: string[] = [];
  const read = async (path: string): Promise<void> => {
    const library = await file.sideFile(path);
    if (isWebPage(library.bytes)) throw new Error(`Cannot load ${path}: the server sent a web page in its place.`);
    const mtl = parseMtl(library.bytes, library.name);
    for (const warning of mtl.warnings) warnings.add(warning);
    for (const [name, material] of mtl.materials)
      if (!definitions.has(name)) definitions.set(name, { material, library });
  };
  const paths = new Set(statements.flatMap(libraryPaths));
  for (const path of paths) await read(path).catch((error: unknown) => failures.push(messageOf(error)));

  const missing = (): string[] => [...wanted].filter((name) => !definitions.has(name));
  // Renaming a model and its MTL file leaves the old name inside the model.
  const sameNameMtl = /([^\\/]+)\.obj$/i.exec(file.name.replace(/[?#][^./]*$/, ''))?.[1].concat('.mtl');
  let outcome = missing().length > 0 ? ' A default material is used.' : '';
  if (sameNameMtl && !paths.has(sameNameMtl) && missing().length > 0) {
    await read(sameNameMtl).catch(() => undefined);
    if (missing().length === 0) outcome = ` ${sameNameMtl} is used instead.`;
  }
  for (const failure of failures) warnings.add(`${file.name}: ${failure}${outcome}`);
  if (failures.length === 0) {
    for (const name of missing())
      warnings.add(`${file.name}: no MTL file defines the material "${name}". A default material is used.`);
  }
  return definitions;
}

/** One `mtllib` may name several files, and a name may hold spaces, so only an extension can end a name. */
function libraryPaths(statement: string): string[] {
  return statement.split(/(?<=\.mtl"?)\s+/i).map((path) => path.replace(/^"(.*)"$/, '$1'));
}

/** A model's textures, each loaded once however many materials name it. */
class Textures {
  readonly warnings = new Set<string>();
  private readonly loading = new Map<string, Promise<Texture | null>>();

  of(definition: Definition): Promise<Texture | null> {
    const { diffuseMap, alphaMap } = definition.material;
    const key = JSON.stringify([definition.library.name, diffuseMap?.path, diffuseMap?.clamp, alphaMap?.path]);
    const texture = this.loading.get(key) ?? this.load(definition);
    this.loading.set(key, texture);
    return texture;
  }

  private async load({ material: { diffuseMap, alphaMap }, library }: Definition): Promise<Texture | null> {
    const [color, mask] = await Promise.all([this.decode(library, diffuseMap), this.decode(library, alphaMap)]);
    const pixels = mask ? applyMask(color, mask, alphaMap?.path === diffuseMap?.path) : color;
    return pixels && createTexture(pixels, { wrap: (diffuseMap ?? alphaMap)?.clamp ? 'clamp' : 'repeat' });
  }

  private async decode(library: LoadedFile, map: MtlMap | undefined): Promise<Pixels | null> {
    try {
      return map ? await decodeImage(await library.sideFile(map.path)) : null;
    } catch (error) {
      if ((error as WindhoverError).code === 'asset-limit') throw error;
      this.warnings.add(`${library.name}: ${messageOf(error)} The material is drawn without it.`);
      return null;
    }
  }
}

/** Folds `map_d` into the colour's alpha. The mask is its own alpha if it has one, or is the colour image; else its green. */
function applyMask(color: Pixels | null, mask: Pixels, sameImage: boolean): Pixels {
  if (color && sameImage) return color;
  const channel = mask.data.some((value, i) => i % 4 === 3 && value < 255) ? 3 : 1;
  const width = Math.max(color?.width ?? 1, mask.width);
  const height = Math.max(color?.height ?? 1, mask.height);
  const at = (image: Pixels, x: number, y: number): number =>
    4 * (Math.floor(((y + 0.5) * image.height) / height) * image.width + Math.floor(((x + 0.5) * image.width) / width));
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let y = 0, out = 0; y < height; y++) {
    for (let x = 0; x < width; x++, out += 4) {
      if (color) for (let i = 0, from = at(color, x, y); i < 4; i++) data[out + i] = color.data[from + i];
      data[out + 3] *= mask.data[at(mask, x, y) + channel] / 255;
    }
  }
  return { width, height, data };
}
