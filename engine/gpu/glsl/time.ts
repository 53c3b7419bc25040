/** The uniforms of time.glsl. */
export function timeUniforms(seconds: number): { whSeconds: number; whFraction: number } {
  return { whSeconds: Math.floor(seconds), whFraction: seconds % 1 };
}
