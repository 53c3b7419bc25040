// Samples a texture from its cell in the atlas as the GPU would sample it alone. atlas.ts describes the layout.

precision highp sampler2DArray;
uniform sampler2DArray atlas;
uniform float atlasTexel;

float wrapInCell(float coordinate, int mode) {
  float repeated = fract(coordinate);
  float mirrored = 1.0 - abs(2.0 * fract(0.5 * coordinate) - 1.0);
  return mode == 0 ? clamp(coordinate, 0.0, 1.0) : mode == 1 ? repeated : mirrored;
}

vec4 sampleLevel(sampler2DArray pages, float texel, ivec3 cell, ivec2 size, vec2 uv, int level) {
  int above = max(level - 1, 0);
  ivec2 corner = ivec2(cell.x & 4095, cell.x >> 12) + 1;
  if (level > 0) corner += ivec2(size.x + 2, size.y - (size.y >> above) + 3 * above);
  vec2 texels = vec2(max(size >> level, 1));
  vec2 at = uv * texels;
  // The pages are filtered linearly, which at a texel's centre gives that texel alone.
  if ((cell.z & 16) != 0) at = min(floor(at), texels - 1.0) + 0.5;
  return textureLod(pages, vec3((vec2(corner) + at) * texel, cell.z >> 9), 0.0);
}

// Returns premultiplied linear colour. A cell of size 0 stands for no texture, and is white.
vec4 sampleAtlas(sampler2DArray pages, float texel, ivec3 cell, vec2 uv) {
  ivec2 size = ivec2(cell.y & 4095, cell.y >> 12);
  // The level of detail of OpenGL ES 3.0 section 3.8.10, from the coordinates before they are wrapped.
  vec2 dx = dFdx(uv) * vec2(size);
  vec2 dy = dFdy(uv) * vec2(size);
  if (cell.y == 0) return vec4(1.0);
  float detail = min(0.5 * log2(max(max(dot(dx, dx), dot(dy, dy)), 1.0)), float((cell.z >> 5) & 15));
  uv = vec2(wrapInCell(uv.x, cell.z & 3), wrapInCell(uv.y, (cell.z >> 2) & 3));
  // Art at its own size, or half of it, misses its level only by the rounding of its corners, and needs no second sample.
  const float NEAR_LEVEL = 1.0 / 64.0;
  int level = int(detail + NEAR_LEVEL);
  float between = detail - float(level);
  vec4 color = sampleLevel(pages, texel, cell, size, uv, level);
  if (between > NEAR_LEVEL) color = mix(color, sampleLevel(pages, texel, cell, size, uv, level + 1), between);
  return color;
}
