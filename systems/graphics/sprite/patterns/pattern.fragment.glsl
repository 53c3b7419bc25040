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
const float LEAST_SHARE = 1.0 / 512.0;

// Where to sample. At a seam the filter's other texel is at the far end of the middle, and has a share of the colour.
struct Taps {
  vec2 uv;
  vec2 opposite;
  vec2 share;
};

Taps tapsOfPattern(vec2 size, int level) {
  bool nearest = (int(whModes.y) & 1) != 0;
  // How far the filter reaches: in texture coordinates, and in copies.
  vec2 reach = nearest ? 1.0 / 64.0 / size : 0.5 / vec2(max(ivec2(size) >> level, 1));
  vec2 low = whBorders.xy;
  vec2 high = whBorders.zw;
  vec2 inset = min(reach / max(high - low, 1e-6), 0.5);

  vec2 rim = min(inset, 0.5 * (whLimits.zw - whLimits.xy));
  vec2 copies = min(max(whMiddle.xy, whLimits.xy + rim), whLimits.zw - rim);
  vec2 along = mix(fract(copies), 1.0 - abs(2.0 * fract(0.5 * copies) - 1.0), equal(whModes.zw, vec2(1.0)));
  vec2 inside = mix(clamp(along, inset, 1.0 - inset), along, equal(whModes.zw, vec2(2.0)));
  vec2 share = nearest ? vec2(0.0) : abs(along - inside) / (2.0 * inset) * vec2(equal(whModes.zw, vec2(0.0)));

  bvec2 inFirst = lessThan(whSlices.xy, low);
  bvec2 inLast = greaterThan(whSlices.zw, high);
  vec2 uv = mix(mix(low, high, inside), max(min(whSlices.xy, low - reach), reach), inFirst);
  uv = mix(uv, min(max(whSlices.zw, high + reach), 1.0 - reach), inLast);
  share *= vec2(not(inFirst)) * vec2(not(inLast)) * step(LEAST_SHARE, share);
  return Taps(uv, mix(high, low, inside), share);
}

// Plain quads share the one loop of samples, since a software rasteriser pays for both sides of a branch.
vec4 samplePattern(PAGES pages) {
  bool isPlain = whModes.x == 0.0;
  vec2 unbroken = isPlain ? whUv : whMiddle.zw;
  mat2 slopes = mat2(dFdx(unbroken), dFdy(unbroken));
  Taps taps = Taps(whUv, whUv, vec2(0.0));
#ifdef ATLAS
  ivec3 cell = ivec3(whCell.xyz);
  if (cell.y == 0) return vec4(1.0);
  vec2 size = vec2(cell.y & 4095, cell.y >> 12);
  float coarsest = float((cell.z >> 5) & 15);
  taps.uv = vec2(wrapInCell(whUv.x, cell.z & 3), wrapInCell(whUv.y, (cell.z >> 2) & 3));
#else
  vec2 size = vec2(textureSize(pages, 0));
  float coarsest = whModes.y >= 2.0 ? 15.0 : 0.0;
#endif
  vec2 dx = slopes[0] * size;
  vec2 dy = slopes[1] * size;
  float detail = min(0.5 * log2(max(max(dot(dx, dx), dot(dy, dy)), 1.0)), coarsest);
  int level = int(detail + ALMOST_LEVEL);
  if (!isPlain) taps = tapsOfPattern(size, level);

  // The shares of the other side across, the other side down and the next level; and a bit for each that has one.
  vec3 shares = vec3(taps.share, 0.0);
#ifdef ATLAS
  if (detail - float(level) > ALMOST_LEVEL) shares.z = detail - float(level);
#endif
  int needed = int(dot(sign(shares), vec3(1.0, 2.0, 4.0)));
  vec4 color = vec4(0.0);
  // It visits each subset of those bits, the empty one last.
  for (int bits = needed; bits >= 0; bits = bits == 0 ? -1 : (bits - 1) & needed) {
    bvec3 other = bvec3(bits & ivec3(1, 2, 4));
    vec3 weights = mix(1.0 - shares, shares, other);
    vec2 uv = mix(taps.uv, taps.opposite, other.xy);
#ifdef ATLAS
    vec4 texel = sampleLevel(pages, atlasTexel, cell, ivec2(size), uv, level + (bits >> 2));
#else
    vec4 texel = textureGrad(pages, uv, slopes[0], slopes[1]);
#endif
    color += texel * (weights.x * weights.y * weights.z);
  }
  return color;
}
#endif
