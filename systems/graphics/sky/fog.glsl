uniform vec3 fogColor;
// Where it starts; and for linear fog 1 over its depth, or else its density.
uniform vec2 fogMeasures;

void applyFog(inout vec4 color, vec3 fromEye) {
  float away = viewAxis.w > 0.0 ? length(fromEye) : -dot(fromEye, viewAxis.xyz);
  float thickness = max(away - fogMeasures.x, 0.0) * fogMeasures.y;
#ifdef LINEAR_FOG
  float covered = min(thickness, 1.0);
#else
  float covered = 1.0 - exp(-thickness);
#endif
#if defined(ADDITIVE) || defined(MULTIPLY) || defined(SCREEN)
  // What lies behind has its own fog, which must not be added or multiplied a second time.
  color.a *= 1.0 - covered;
#else
  color.rgb = mix(color.rgb, fogColor, covered);
#endif
}
