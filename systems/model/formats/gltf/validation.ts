import type { GLTF } from '@gltf-transform/core';
import { type Limits, requireWithin } from '../../../../engine/assets/loading/limits.js';
import { malformed } from './container.js';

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
