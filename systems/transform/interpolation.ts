import { inChunks } from '../../engine/collections/chunks.js';
import { AFFINE, applyParent, setBasis } from '../../engine/math/affine.js';
import type { Hierarchy } from './hierarchy.js';
import { copyLocal, type History, type LocalTransforms } from './history.js';

/** What an interpolator reads and writes. `PoseTable` says what each is. */
interface Poses {
  readonly matrices: Float32Array;
  readonly mirrored: Uint8Array;
  readonly movedIn: Float64Array;
  readonly hierarchy: Hierarchy;
  readonly history: History;
}

/** Writes the world matrices of a range of the moving order, at `blend` of the way through the last step, unless they are unchanged. */
export type Interpolator = (blend: number, version: number, start: number, end: number) => void;

/**
 * A field that was written since the last step, by a frame system or from outside, is shown as written. This is the engine's
 * largest cost for each moving entity, so it is one loop over plain locals: V8 inlines only so many calls, and boxes the numbers
 * that it passes to the rest.
 */
export function createInterpolator(poses: Poses, entities: Uint32Array, shown: LocalTransforms): Interpolator {
  /** The blend, and the version of the poses that is being made. */
  const frame = new Float64Array(2);

  function interpolate(start: number, end: number): void {
    const { matrices, mirrored, movedIn, history } = poses;
    const { parents } = poses.hierarchy;
    const { position: p, rotation: r, scale: s } = history.live;
    const { position: p0, rotation: r0, scale: s0 } = history.before;
    const { position: p1, rotation: r1, scale: s1 } = history.after;
    const { position: pShown } = shown;
    const blend = frame[0];
    const version = frame[1];
    const rest = 1 - blend;
    const blends = blend !== 1;
    for (let i = start; i < end; i++) {
      const entity = entities[i];
      const parent = parents[entity];
      const v = entity * 3;
      const q = entity * 4;
      let px = p[v];
      let py = p[v + 1];
      let pz = p[v + 2];
      let x = r[q];
      let y = r[q + 1];
      let z = r[q + 2];
      let w = r[q + 3];
      let sx = s[v];
      let sy = s[v + 1];
      let sz = s[v + 2];
      const translates = blends && (px !== p0[v] || py !== p0[v + 1] || pz !== p0[v + 2]);
      const rotates = blends && (x !== r0[q] || y !== r0[q + 1] || z !== r0[q + 2] || w !== r0[q + 3]);
      const scales = blends && (sx !== s0[v] || sy !== s0[v + 1] || sz !== s0[v + 2]);

      if (translates || rotates || scales) pShown[v] = Number.NaN;
      else if (!updateShown(entity) && movedIn[parent] !== version) continue;

      if (translates && px === p1[v] && py === p1[v + 1] && pz === p1[v + 2]) {
        px += (p0[v] - px) * rest;
        py += (p0[v + 1] - py) * rest;
        pz += (p0[v + 2] - pz) * rest;
      }
      if (rotates && x === r1[q] && y === r1[q + 1] && z === r1[q + 2] && w === r1[q + 3]) {
        // Linear along the shorter way round. Within one step that is as good as a slerp, and `setBasis` normalises.
        const weight = x * r0[q] + y * r0[q + 1] + z * r0[q + 2] + w * r0[q + 3] < 0 ? -rest : rest;
        x = x * blend + r0[q] * weight;
        y = y * blend + r0[q + 1] * weight;
        z = z * blend + r0[q + 2] * weight;
        w = w * blend + r0[q + 3] * weight;
      }
      if (scales && sx === s1[v] && sy === s1[v + 1] && sz === s1[v + 2]) {
        // A change of sign is not blended: a sprite that turns round must not be squeezed flat on the way.
        if (sx * s0[v] >= 0) sx += (s0[v] - sx) * rest;
        if (sy * s0[v + 1] >= 0) sy += (s0[v + 1] - sy) * rest;
        if (sz * s0[v + 2] >= 0) sz += (s0[v + 2] - sz) * rest;
      }
      const at = entity * AFFINE;
      setBasis(matrices, at, x, y, z, w, sx, sy, sz);
      // Culling looks for a NaN in the position alone.
      matrices[at + 3] = Number.isFinite(x + y + z + w + sx + sy + sz) ? px : Number.NaN;
      matrices[at + 7] = py;
      matrices[at + 11] = pz;
      mirrored[entity] = sx * sy * sz < 0 ? 1 : 0;
      movedIn[entity] = version;
      if (parent !== 0) inherit(entity, parent);
    }
  }

  /** Records an entity's uninterpolated local transform as shown, and returns whether it changed. */
  function updateShown(entity: number): boolean {
    const { position: p, rotation: r, scale: s } = poses.history.live;
    const { position: p2, rotation: r2, scale: s2 } = shown;
    const v = entity * 3;
    const q = entity * 4;
    const translated = p[v] !== p2[v] || p[v + 1] !== p2[v + 1] || p[v + 2] !== p2[v + 2];
    const rotated = r[q] !== r2[q] || r[q + 1] !== r2[q + 1] || r[q + 2] !== r2[q + 2] || r[q + 3] !== r2[q + 3];
    const scaled = s[v] !== s2[v] || s[v + 1] !== s2[v + 1] || s[v + 2] !== s2[v + 2];
    if (translated || rotated || scaled) copyLocal(shown, poses.history.live, entity);
    return translated || rotated || scaled;
  }

  function inherit(entity: number, parent: number): void {
    const { matrices, mirrored } = poses;
    applyParent(matrices, entity * AFFINE, matrices, parent * AFFINE);
    mirrored[entity] ^= mirrored[parent];
  }

  return (blend, version, start, end) => {
    frame[0] = blend;
    frame[1] = version;
    inChunks(start, end, interpolate);
  };
}
