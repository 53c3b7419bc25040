// Samples a texture as a Span lays it out. A filter never reaches from one slice into another, nor past the sprite's edge.

#if defined(PATTERN) && defined(UVS)
#ifdef ATLAS
#define PAGES sampler2DArray
#define SAMPLE_TEXTURE samplePattern(atlas)
#else
#define PAGES sampler2D
#define SAMPLE_TEXTURE samplePattern(loneTexture)
#endif

// As in atlas.glsl.
const float ALMOST_LEVEL = 1.0 / 64.0;

vec4 tap(PAGES pages, vec2 uv, vec2 size, float detail, mat2 slopes) {
#ifdef ATLAS
  int level = int(detail + ALMOST_LEVEL);
  float between = detail - float(level);
  ivec3 cell = ivec3(whCell.xyz);
  vec4 color = sampleLevel(pages, atlasTexel, cell, ivec2(size), uv, level);
  if (between > ALMOST_LEVEL) color = mix(color, sampleLevel(pages, atlasTexel, cell, ivec2(size), uv, level + 1), between);
  return color;
#else
  return textureGrad(pages, uv, slopes[0], slopes[1]);
#endif
}

vec4 samplePattern(PAGES pages) {
  mat2 slopes = mat2(dFdx(whMiddle.zw), dFdy(whMiddle.zw));
#ifdef ATLAS
  ivec3 cell = ivec3(whCell.xyz);
  if (whModes.x == 0.0 || cell.y == 0) return sampleAtlas(pages, atlasTexel, cell, whUv);
  vec2 size = vec2(cell.y & 4095, cell.y >> 12);
  float coarsest = float((cell.z >> 5) & 15);
#else
  if (whModes.x == 0.0) return texture(pages, whUv);
  vec2 size = vec2(textureSize(pages, 0));
  float coarsest = whModes.y >= 2.0 ? 15.0 : 0.0;
#endif
  vec2 dx = slopes[0] * size;
  vec2 dy = slopes[1] * size;
  float detail = min(0.5 * log2(max(max(dot(dx, dx), dot(dy, dy)), 1.0)), coarsest);
  bool nearest = (int(whModes.y) & 1) != 0;
  // How far the filter reaches: in texture coordinates, and in copies.
  vec2 reach = nearest ? 1.0 / 64.0 / size : 0.5 / max(floor(size * exp2(-floor(detail + ALMOST_LEVEL))), 1.0);
  vec2 low = whBorders.xy;
  vec2 high = whBorders.zw;
  vec2 inset = min(reach / max(high - low, 1e-6), 0.5);

  vec2 rim = min(inset, 0.5 * (whLimits.zw - whLimits.xy));
  vec2 copies = min(max(whMiddle.xy, whLimits.xy + rim), whLimits.zw - rim);
  vec2 along = mix(fract(copies), 1.0 - abs(2.0 * fract(0.5 * copies) - 1.0), equal(whModes.zw, vec2(1.0)));
  vec2 inside = mix(clamp(along, inset, 1.0 - inset), along, equal(whModes.zw, vec2(2.0)));
  vec2 uv = mix(low, high, inside);
  // At a seam, the filter's other texel is at the far end of the middle.
  vec2 opposite = mix(high, low, inside);
  vec2 share = nearest ? vec2(0.0) : abs(along - inside) / (2.0 * inset) * vec2(equal(whModes.zw, vec2(0.0)));

  bvec2 inFirst = lessThan(whSlices.xy, low);
  bvec2 inLast = greaterThan(whSlices.zw, high);
  uv = mix(uv, max(min(whSlices.xy, low - reach), reach), inFirst);
  uv = mix(uv, min(max(whSlices.zw, high + reach), 1.0 - reach), inLast);
  share *= vec2(not(inFirst)) * vec2(not(inLast));

  const float LEAST_SHARE = 1.0 / 512.0;
  vec4 color = tap(pages, uv, size, detail, slopes);
  if (share.x > LEAST_SHARE) color = mix(color, tap(pages, vec2(opposite.x, uv.y), size, detail, slopes), share.x);
  if (share.y > LEAST_SHARE) {
    vec4 other = tap(pages, vec2(uv.x, opposite.y), size, detail, slopes);
    if (share.x > LEAST_SHARE) other = mix(other, tap(pages, opposite, size, detail, slopes), share.x);
    color = mix(color, other, share.y);
  }
  return color;
}
#endif
