import type { GLTF } from '@gltf-transform/core';
import { WindhoverError } from '../../engine/errors.js';
import { parseJson } from '../../engine/formats/json.js';
import { type Limits, requireWithin } from '../../engine/formats/limits.js';

/** A glTF file's JSON, and the binary chunk of a GLB. */
export interface Container {
  readonly json: GLTF.IGLTF;
  readonly binary: Uint8Array<ArrayBuffer> | undefined;
}

const MAGIC = 0x46546c67;
const CHUNKS = { json: 0x4e4f534a, binary: 0x004e4942 };
const COMPONENT_BYTES: Readonly<Record<number, number>> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };
const COMPONENTS: Readonly<Record<string, number>> = {
  SCALAR: 1,
  VEC2: 2,
  VEC3: 3,
  VEC4: 4,
  MAT2: 4,
  MAT3: 9,
  MAT4: 16,
};

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

/** The error for a file that breaks the format. */
export function malformed(name: string, problem: string): WindhoverError {
  return new WindhoverError('asset-format', `${name}: ${problem}`);
}

/** Opens a .gltf or a .glb file. */
export function openContainer(bytes: Uint8Array<ArrayBuffer>, name: string): Container {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks = new Map<number, Uint8Array<ArrayBuffer>>();
  const isBinary = bytes.length >= 4 && view.getUint32(0, true) === MAGIC;
  if (isBinary) {
    const length = bytes.length < 20 ? 20 : view.getUint32(8, true);
    if (length > bytes.length)
      throw malformed(name, `it claims ${length} bytes, but holds ${bytes.length}. It may be cut short.`);
    if (view.getUint32(4, true) !== 2)
      throw malformed(name, `it is a version ${view.getUint32(4, true)} GLB. Export it as glTF 2.0.`);
    for (let at = 12; at + 8 <= length; at += 8 + view.getUint32(at, true)) {
      const [end, type] = [at + 8 + view.getUint32(at, true), view.getUint32(at + 4, true)];
      if (end > length) throw malformed(name, 'a chunk reaches past its end. It may be cut short.');
      if (!chunks.has(type)) chunks.set(type, bytes.subarray(at + 8, end));
    }
  }
  let text = isBinary ? (chunks.get(CHUNKS.json) ?? bytes.subarray(0, 0)) : bytes;
  // Some exporters pad the chunk with zeros, and not with spaces.
  while (isBinary && text.at(-1) === 0) text = text.subarray(0, -1);
  const json = parseJson(text, name) as GLTF.IGLTF;
  const version = json?.asset?.version;
  if (version === undefined) throw malformed(name, 'it is JSON, but not glTF: it has no "asset" with a "version".');
  if (!/^2(\.\d+)?$/.test(String(version))) throw malformed(name, `it is glTF ${version}. Export it as glTF 2.0.`);
  json.asset.version = '2.0';
  return { json, binary: chunks.get(CHUNKS.binary) };
}

/** Checks that the nodes form trees within the limits. The library would follow a cycle for ever. */
export function checkNodes({ nodes = [] }: GLTF.IGLTF, limits: Limits, name: string): void {
  requireWithin(limits, 'nodes', nodes.length, name);
  const parents = new Map<number, number>();
  for (const [index, { children = [] }] of nodes.entries()) {
    for (const child of children) {
      if (!isCount(child) || child >= nodes.length)
        throw malformed(name, `node ${index} has the child ${child}, but there are ${nodes.length} nodes.`);
      if (parents.has(child)) throw malformed(name, `node ${child} has two parents.`);
      parents.set(child, index);
    }
  }
  let level = [...nodes.keys()].filter((index) => !parents.has(index));
  let reached = 0;
  for (let depth = 1; level.length > 0; depth++) {
    requireWithin(limits, 'nodeDepth', depth, name);
    reached += level.length;
    level = level.flatMap((index) => nodes[index].children ?? []);
  }
  if (reached < nodes.length) throw malformed(name, 'its nodes form a cycle.');
}

/** Checks that all that the file claims lies within its buffers and the limits, before any of it is allocated. */
export function checkData(
  json: GLTF.IGLTF,
  bufferLengths: readonly (number | undefined)[],
  limits: Limits,
  name: string,
): void {
  const { bufferViews = [], accessors = [] } = json;
  let unpacked = 0;
  for (const [index, view] of bufferViews.entries()) {
    const packed = view.extensions?.EXT_meshopt_compression as
      | (GLTF.IBufferView & { count: number; byteStride: number })
      | undefined;
    const { buffer, byteOffset = 0, byteLength } = packed ?? view;
    const held = bufferLengths[buffer];
    if (held === undefined || !isCount(byteOffset) || !isCount(byteLength) || byteOffset + byteLength > held)
      throw malformed(
        name,
        `buffer view ${index} claims ${byteLength} bytes from ${byteOffset} of buffer ${buffer}, which holds ${held ?? 'none'}. It may be cut short.`,
      );
    unpacked += packed ? packed.count * packed.byteStride : 0;
    requireWithin(limits, 'fileBytes', unpacked, name);
  }
  let elements = 0;
  for (const [index, accessor] of accessors.entries()) {
    const { count, sparse } = accessor;
    const size = COMPONENT_BYTES[accessor.componentType] * COMPONENTS[accessor.type];
    if (!isCount(count) || !(size > 0))
      throw malformed(name, `accessor ${index} has no valid count, type or componentType.`);
    const within = (
      { bufferView, byteOffset = 0 }: { bufferView?: number; byteOffset?: number },
      items: number,
      bytes: number,
    ): void => {
      if (bufferView === undefined) return;
      const { byteLength = 0, byteStride = bytes } = bufferViews[bufferView] ?? {};
      // The last element needs only its own bytes, and not a whole stride.
      if (
        isCount(byteOffset) &&
        isCount(items) &&
        byteStride >= bytes &&
        byteOffset + (items - 1) * byteStride + bytes <= byteLength
      )
        return;
      throw malformed(
        name,
        `accessor ${index} claims ${items} elements, which buffer view ${bufferView} does not hold.`,
      );
    };
    within(accessor, count, size);
    if (sparse) {
      within(
        { bufferView: -1, ...(sparse.indices as object) },
        sparse.count,
        COMPONENT_BYTES[sparse.indices.componentType],
      );
      within({ bufferView: -1, ...(sparse.values as object) }, sparse.count, size);
    }
    elements += count;
    requireWithin(limits, 'elements', elements, name);
  }
}
