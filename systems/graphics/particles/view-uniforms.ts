import { mat4 } from 'gl-matrix';
import type { View } from '../../camera/view.js';

/**
 * An emitter's uniforms for one view, computed once and not for each vertex. particle.vertex.glsl has their meanings.
 */
export interface EmitterViewUniforms {
  readonly origin: readonly number[];
  readonly eyeFromLocal: readonly number[];
  readonly clipFromLocal: readonly number[];
  readonly lens: readonly number[];
}

const ZERO = [0, 0, 0];
const IDENTITY = /* @__PURE__ */ [...mat4.create()];

/** `m` is the emitter's world matrix, as three rows, if its particles are in local space. */
export function emitterViewUniforms(view: View, m: ArrayLike<number> | undefined): EmitterViewUniforms {
  const { eye, right, up, clipFromWorld: clip, rect } = view;
  const scaleX = clip[0] * right[0] + clip[4] * right[1] + clip[8] * right[2];
  const scaleY = clip[1] * up[0] + clip[5] * up[1] + clip[9] * up[2];
  const lens = [scaleX, scaleY, 2 / (rect.height * scaleY)];
  if (!m) return { origin: eye, eyeFromLocal: IDENTITY, clipFromLocal: clip, lens };
  // biome-ignore format: a row for each column
  const eyeFromLocal = [
    m[0], m[4], m[8], 0,
    m[1], m[5], m[9], 0,
    m[2], m[6], m[10], 0,
    m[3] - eye[0], m[7] - eye[1], m[11] - eye[2], 1,
  ];
  return { origin: ZERO, eyeFromLocal, clipFromLocal: mat4.multiply([], clip, eyeFromLocal) as number[], lens };
}
