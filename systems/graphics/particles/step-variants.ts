import type { KernelVariant } from '../kernels/call.js';

/** Which of simulate.glsl's optional forces act on an emitter. */
export interface Forces {
  readonly noise: boolean;
  readonly attractors: boolean;
  readonly floor: boolean;
}

/** A smaller ring is stepped by the one program that has everything, since a variant would save less than it takes to compile. */
export const LARGE_RING = 4096;

const BIRTHS = 'EMITTER_HAS_BIRTHS';

function definesOf({ noise, attractors, floor }: Forces): string[] {
  const defines: string[] = [];
  if (noise) defines.push('EMITTER_HAS_NOISE');
  if (attractors) defines.push('EMITTER_HAS_PULLS');
  if (floor) defines.push('EMITTER_HAS_FLOOR');
  return defines;
}

const EVERYTHING: readonly KernelVariant[] = [
  {
    defines: [.../* @__PURE__ */ definesOf({ noise: true, attractors: true, floor: true }), BIRTHS],
    start: 0,
    end: Infinity,
  },
];

/**
 * The kernel variants that step a ring of `length` particles, of which `born` from `head` on are new. Spawning is most
 * of the kernel's code, and the software rasteriser runs both sides of a branch, so only the ranges with new particles
 * get that code.
 */
export function stepVariants(forces: Forces, length: number, head: number, born: number): readonly KernelVariant[] {
  if (length < LARGE_RING) return EVERYTHING;
  const steady = definesOf(forces);
  const defines = [...steady, BIRTHS];
  if (born > length / 2) return [{ defines, start: 0, end: length }];
  const variants = [{ defines: steady, start: 0, end: length }];
  if (born > 0) variants.push({ defines, start: head, end: head + born });
  if (head + born > length) variants.push({ defines, start: 0, end: head + born - length });
  return variants;
}
