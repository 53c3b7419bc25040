import type { Document, Material as GltfMaterial, Node, Primitive } from '@gltf-transform/core';
import type { LoadedFile } from '../../../../engine/assets/loading/files.js';
import { requireWithin } from '../../../../engine/assets/loading/limits.js';
import { decodeText } from '../../../../engine/assets/loading/text.js';
import { ModelSource, type PartMaterial, PLAIN_MATERIAL } from '../../../../engine/assets/model.js';
import { messageOf, WindhoverError } from '../../../../engine/base/errors.js';
import type { ModelFormat } from '../format.js';
import { clipsOf } from './clips.js';
import { malformed } from './container.js';
import { type GltfOptions, readDocument } from './document.js';
import { type ConvertedMaterial, DEFAULT_MATERIAL, MaterialConverter } from './materials.js';
import { convertPrimitive, type MeshPrimitive } from './meshes.js';
import { Prefab } from './prefab.js';

/** glTF 2.0, as JSON or GLB. */
export const gltf: ModelFormat = {
  extensions: ['gltf', 'glb'],
  hasSignature: (bytes) => /^(glTF|\s*\{)/.test(decodeText(bytes.subarray(0, 4096))),
  read: readGltf,
};

/** Makes a model of the file's default scene. */
async function readGltf(file: LoadedFile, options: GltfOptions): Promise<ModelSource> {
  // Only what imports none of the engine may be a dynamic import: esbuild wraps all that one reaches in lazy initialisers, in every
  // bundle, which costs kilobytes and turns constants into variables.
  const library = await import('./library.js');
  const warnings = new Set<string>();
  try {
    return await convert(await readDocument(library, file, options, warnings), file, warnings);
  } catch (cause) {
    if (cause instanceof WindhoverError && (cause.code.startsWith('asset-') || cause.code === 'cancelled')) throw cause;
    // The library does not check what refers to what, and meets a broken reference as a value that is not there.
    const problem =
      cause instanceof TypeError
        ? 'it names a part that it does not have, or has a part of the wrong kind.'
        : messageOf(cause);
    throw Object.assign(malformed(file.name, problem), { cause });
  }
}

async function convert(document: Document, file: LoadedFile, warnings: Set<string>): Promise<ModelSource> {
  const {
    name,
    reading: { limits },
  } = file;
  const root = document.getRoot();
  const scene = root.getDefaultScene() ?? root.listScenes()[0];
  const roots = scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode());
  const nodes = new Set(roots);
  for (const node of nodes) for (const child of node.listChildren()) nodes.add(child);
  const primitivesOf = (node: Node): Primitive[] => node.getMesh()?.listPrimitives() ?? [];
  const primitives = new Set([...nodes].flatMap(primitivesOf));

  // Accessors may be shared, so what is made from them has to be counted too.
  let elements = 0;
  for (const primitive of primitives)
    elements +=
      (primitive.getAttribute('POSITION')?.getCount() ?? 0) * (1 + primitive.listTargets().length) +
      (primitive.getIndices()?.getCount() ?? 0);
  for (const channel of root.listAnimations().flatMap((animation) => animation.listChannels()))
    elements += channel.getSampler()?.getOutput()?.getCount() ?? 0;
  requireWithin(limits, 'elements', elements, name);

  const converter = new MaterialConverter(file, warnings);
  const wanted = [...new Set([...primitives].flatMap((primitive) => primitive.getMaterial() ?? []))];
  const converted = await Promise.all(wanted.map((material) => converter.convert(material)));
  const materials = new Map<GltfMaterial | null, ConvertedMaterial>(
    wanted.map((material, i) => [material, converted[i]]),
  );
  const meshPrimitives = new Map(
    [...primitives].map((primitive) => [
      primitive,
      convertPrimitive(primitive, materials.get(primitive.getMaterial()) ?? DEFAULT_MATERIAL),
    ]),
  );
  const meshPrimitivesOf = (node: Node): MeshPrimitive[] =>
    primitivesOf(node).flatMap((primitive) => meshPrimitives.get(primitive) ?? []);
  const prefab = new Prefab(roots, meshPrimitivesOf, (count) => requireWithin(limits, 'nodes', count, name));

  const meshes = [...prefab.meshes()];
  if (meshes.length === 0 && root.listMeshes().length > 0)
    warnings.add(`${name}: it has meshes, but none is in its default scene.`);
  const parts = meshes.map(({ name: part, primitive: { geometry, material }, matrix }) => ({
    name: part,
    position: [matrix[3], matrix[7], matrix[11]] as const,
    geometry,
    material: { ...PLAIN_MATERIAL, color: '#ffffff', side: 'front', pointSize: 1, ...material } as PartMaterial,
  }));
  const hierarchy = {
    entities: prefab.members.length,
    meshes,
    clips: clipsOf(root.listAnimations(), prefab),
    instantiate: prefab.instantiate.bind(prefab),
  };
  // Sorted, because images fail in whatever order the network answers.
  const model = new ModelSource(parts, [...warnings].sort(), hierarchy);
  if (![...model.bounds.min, ...model.bounds.max].every(Number.isFinite))
    throw malformed(name, 'its transforms are too large to draw.');
  return model;
}
