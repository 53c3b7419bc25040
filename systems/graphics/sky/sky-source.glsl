// The linear light of a sky in a direction of its own space. sky-source.ts sets the uniforms.

#if defined(CUBE)
uniform samplerCube surround;
#elif defined(PANORAMA)
uniform sampler2D surround;
#else
// The top, the horizon and the bottom.
uniform vec3 gradient[3];
#endif

// `detail` is the mip level to read.
vec3 surroundColor(vec3 direction, float detail) {
#if defined(CUBE)
  // GL's cube is seen from outside. Flipping Z shows each face the right way round from inside.
  return textureLod(surround, direction * vec3(1, 1, -1), detail).rgb;
#elif defined(PANORAMA)
  vec2 uv = vec2(atan(direction.x, -direction.z + 1e-20) / 6.28318531 + 0.5, acos(clamp(direction.y, -1.0, 1.0)) / 3.14159265);
  // Whatever the texture's wrap mode, its two ends are blended where they meet.
  float halfTexel = 0.5 * exp2(detail) / float(textureSize(surround, 0).x);
  vec2 inside = clamp(uv, vec2(1, 2) * min(halfTexel, 0.25), 1.0 - vec2(1, 2) * min(halfTexel, 0.25));
  vec3 across = textureLod(surround, vec2(1.0 - inside.x, inside.y), detail).rgb;
  return mix(textureLod(surround, inside, detail).rgb, across, 0.5 * abs(uv.x - inside.x) / halfTexel);
#else
  // Mixed as a CSS gradient is, and changing fastest near the horizon.
  float away = 1.0 - abs(direction.y);
  return fromDisplay(mix(toDisplay(gradient[direction.y > 0.0 ? 0 : 2]), toDisplay(gradient[1]), away * away * away));
#endif
}
