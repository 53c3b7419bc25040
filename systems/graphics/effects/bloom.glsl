// The passes of a bloom, by dual filtering: bright light is halved again and again, and each level is added on the way back.

// The threshold, the strength and the spread.
uniform vec3 bloom;
uniform sampler2D coarser;

vec3 lightAt(vec2 uv) {
  vec3 light = texture(picture, uv).rgb;
#ifdef FIRST
  // Only what is above the threshold glows. The cap keeps one glint from flickering across the screen.
  light = fromDisplay(light);
  float peak = max(max(light.r, light.g), max(light.b, 1e-4));
  light *= clamp(peak - bloom.x, 0.0, 64.0) / peak;
#endif
  return light;
}

// A tent filter over the coarser level.
vec3 glowAt(vec2 uv) {
  vec2 reach = 1.0 / vec2(textureSize(coarser, 0));
  vec3 total = vec3(0.0);
  for (int i = 0; i < 9; i++) {
    vec2 offset = vec2(i % 3, i / 3) - 1.0;
    total += texture(coarser, uv + offset * reach).rgb * (2.0 - abs(offset.x)) * (2.0 - abs(offset.y));
  }
  return total / 16.0;
}

vec4 readPicture(vec2 uv) {
#if defined(UP)
  return vec4(mix(lightAt(uv), glowAt(uv), bloom.z), 1.0);
#elif defined(LAST)
  vec4 shown = texture(picture, uv);
  vec3 rgb = toDisplay(fromDisplay(shown.rgb) + glowAt(uv) * bloom.y);
  // Over a clear background, a glow brings its own alpha.
  return vec4(rgb, max(shown.a, min(max(rgb.r, max(rgb.g, rgb.b)), 1.0)));
#else
  vec3 total = 4.0 * lightAt(uv);
  for (int i = 0; i < 4; i++) total += lightAt(uv + (vec2(i & 1, i >> 1) * 2.0 - 1.0) * texel);
  return vec4(total / 8.0, 1.0);
#endif
}
