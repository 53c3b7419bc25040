// From a position on the screen, with -1 and 1 at its edges, to a direction in the sky's space.
uniform mat3 directions;
uniform float detail;
uniform float intensity;

void main() {
  vec3 shown = toDisplay(surroundColor(normalize(directions * vec3(vUv * 2.0 - 1.0, 1.0)), detail) * intensity);
#ifdef GRADIENT
  // Less than half a step of noise hides bands, and leaves a colour that is exact as it is.
  shown += (pixelNoise() - 0.5) * 0.96 / 255.0;
#endif
  fragment = vec4(shown, 1.0);
}
