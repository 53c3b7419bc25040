import type { Accessor } from '@gltf-transform/core';

/** What the largest value of each kind of integer stands for, when it is normalised. */
const NORMALIZED_MAX: Readonly<Record<number, number>> = { 5120: 127, 5121: 255, 5122: 32_767, 5123: 65_535 };

/** An accessor's numbers, with quantisation undone. */
export function floatsOf(accessor: Accessor): Float32Array {
  const array = accessor.getArray() ?? new Float32Array(0);
  if (array instanceof Float32Array) return array;
  const floats = new Float32Array(array);
  const max = accessor.getNormalized() && NORMALIZED_MAX[accessor.getComponentType()];
  return max ? floats.map((value) => Math.max(value / max, -1)) : floats;
}

/** The same, as a list for each so many numbers. */
export function rowsOf(accessor: Accessor, size: number = accessor.getElementSize()): number[][] {
  const floats = floatsOf(accessor);
  return Array.from({ length: floats.length / size }, (_, i) => [...floats.subarray(i * size, (i + 1) * size)]);
}
