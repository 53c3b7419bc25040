import type { Run } from '../batching/plan.js';
import type { Style } from '../drawables/appearance.js';
import { BLENDED, isOrdered } from '../drawables/layout.js';
import type { PassOptions } from './object-shader/source.js';

/** Sets a draw's blend, depth and cull state. A shadow pass takes depth alone, from both sides. */
export function setState(
  gl: WebGL2RenderingContext,
  style: Style,
  { pass, mirrored }: Pick<Run, 'pass' | 'mirrored'>,
  side: Style['side'],
  { depthOnly, overlay }: PassOptions,
): void {
  const { blending, colorMask, depthTest, depthWrite, selfHiding } = style;
  gl[isOrdered(pass) && !depthOnly ? 'enable' : 'disable'](gl.BLEND);
  // Colours are premultiplied, so in each mode what has no alpha changes nothing.
  const destinationFactors = {
    normal: gl.ONE_MINUS_SRC_ALPHA,
    multiply: gl.ONE_MINUS_SRC_ALPHA,
    additive: gl.ONE,
    screen: gl.ONE_MINUS_SRC_COLOR,
  };
  // In an overlay, alpha is how much of the image beneath is covered, and only normal blending covers.
  const [sourceAlpha, destinationAlpha] =
    overlay && blending !== 'normal' ? [gl.ZERO, gl.ONE] : [gl.ONE, gl.ONE_MINUS_SRC_ALPHA];
  gl.blendFuncSeparate(
    blending === 'multiply' ? gl.DST_COLOR : gl.ONE,
    destinationFactors[blending],
    sourceAlpha,
    destinationAlpha,
  );
  gl.depthFunc(depthTest || depthOnly ? gl.LEQUAL : gl.ALWAYS);
  gl.depthMask(depthOnly || (depthWrite ?? (pass !== BLENDED || selfHiding)));
  gl.colorMask(colorMask.includes('r'), colorMask.includes('g'), colorMask.includes('b'), colorMask.includes('a'));
  gl.frontFace(mirrored ? gl.CW : gl.CCW);
  gl[side === 'both' || depthOnly ? 'disable' : 'enable'](gl.CULL_FACE);
  gl.cullFace(side === 'back' ? gl.FRONT : gl.BACK);
}

/** Restores the state that clears and other systems' draws rely on. */
export function resetState(gl: WebGL2RenderingContext): void {
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  gl.depthFunc(gl.LEQUAL);
  gl.depthMask(true);
  gl.colorMask(true, true, true, true);
  gl.bindVertexArray(null);
}
