// The Sobel operator on the image's brightness.

uniform float strength;

vec4 readPicture(vec2 uv) {
  vec2 slope = vec2(0.0);
  for (int i = 0; i < 9; i++) {
    vec2 offset = vec2(i % 3, i / 3) - 1.0;
    slope += offset * (2.0 - abs(offset.yx)) * brightness(min(texture(picture, uv + offset * texel).rgb, 1.0));
  }
  float edge = min(length(slope) * 0.25 * strength, 1.0);
  return vec4(vec3(edge), max(edge, texture(picture, uv).a));
}
