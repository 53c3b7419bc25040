import type { Geometry } from '../../../engine/assets/geometry/geometry.js';
import { samplingOf, type TextureCopy } from '../../../engine/assets/textures/texture.js';
import { UnreadTexture } from '../../../engine/assets/textures/unread-texture.js';
import { WindhoverError } from '../../../engine/base/errors.js';
import type { Device } from '../../../engine/gpu/device/device.js';
import { AFFINE } from '../../../engine/math/affine.js';

/** Texels in a row of morph deltas. deform.glsl depends on it. */
const ROW = 2048;

/** A geometry's morph targets: for each vertex and each target, how its position and its normal change. */
export class MorphDeltas extends UnreadTexture {
  override readonly storage = 'float';
  readonly targets: number;
  readonly values: Float32Array;

  constructor(vertices: number, targets: number) {
    super(samplingOf({ filter: 'nearest', mipmaps: false }));
    this.targets = targets;
    this.values = new Float32Array(Math.ceil((vertices * targets * 2) / ROW) * ROW * 4);
  }

  override get width(): number {
    return ROW;
  }

  override get height(): number {
    return this.values.length / 4 / ROW;
  }

  /** Where a vertex's change of position starts. That of its normal is 4 further on. */
  at(vertex: number, target: number): number {
    return (vertex * this.targets + target) * 8;
  }

  override fill({ gl }: Device, { height }: TextureCopy): void {
    if (height < this.height)
      throw new WindhoverError('gpu-limit', "A mesh's morph targets are too many for this device.");
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, ROW, height, gl.RGBA, gl.FLOAT, this.values);
  }
}

/** A geometry's positions under a pose: an affine transform for each of so many joints, and then a weight for each morph target. */
export function posedPositions(
  geometry: Geometry,
  deltas: MorphDeltas | null,
  joints: number,
  pose: ArrayLike<number>,
): Float32Array {
  const out = geometry.positions.slice();
  const { joints: jointIndices, weights } = geometry.attributes;
  for (let target = 0; deltas && target < deltas.targets; target++) {
    const weight = pose[joints * AFFINE + target];
    for (let i = 0; weight !== 0 && i < out.length; i++)
      out[i] += weight * deltas.values[deltas.at((i / 3) | 0, target) + (i % 3)];
  }
  for (let vertex = 0; joints > 0 && vertex < out.length / 3; vertex++) {
    const x = out[vertex * 3];
    const y = out[vertex * 3 + 1];
    const z = out[vertex * 3 + 2];
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let i = vertex * 4; i < vertex * 4 + 4; i++) {
        const row = jointIndices[i] * AFFINE + axis * 4;
        sum += weights[i] * (pose[row] * x + pose[row + 1] * y + pose[row + 2] * z + pose[row + 3]);
      }
      out[vertex * 3 + axis] = sum;
    }
  }
  return out;
}

/**
 * Writes one joint's skinning matrix: `fromWorld` times its world matrix times its inverse bind matrix. The two
 * products are fused, so that the first stays in registers.
 */
export function setJoint(
  out: Float32Array,
  at: number,
  fromWorld: Float64Array,
  matrices: Float32Array | Float64Array,
  from: number,
  inverseBinds: Float32Array,
): void {
  const m0 = matrices[from];
  const m1 = matrices[from + 1];
  const m2 = matrices[from + 2];
  const m3 = matrices[from + 3];
  const m4 = matrices[from + 4];
  const m5 = matrices[from + 5];
  const m6 = matrices[from + 6];
  const m7 = matrices[from + 7];
  const m8 = matrices[from + 8];
  const m9 = matrices[from + 9];
  const m10 = matrices[from + 10];
  const m11 = matrices[from + 11];
  for (let column = 0; column < 4; column++) {
    const u = inverseBinds[at + column];
    const v = inverseBinds[at + 4 + column];
    const w = inverseBinds[at + 8 + column];
    const t = column === 3 ? 1 : 0;
    const x = Math.fround(m0 * u + m1 * v + m2 * w + m3 * t);
    const y = Math.fround(m4 * u + m5 * v + m6 * w + m7 * t);
    const z = Math.fround(m8 * u + m9 * v + m10 * w + m11 * t);
    out[at + column] = fromWorld[0] * x + fromWorld[1] * y + fromWorld[2] * z + fromWorld[3] * t;
    out[at + 4 + column] = fromWorld[4] * x + fromWorld[5] * y + fromWorld[6] * z + fromWorld[7] * t;
    out[at + 8 + column] = fromWorld[8] * x + fromWorld[9] * y + fromWorld[10] * z + fromWorld[11] * t;
  }
}
