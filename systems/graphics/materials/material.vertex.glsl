#ifdef UVS
void placeTextures() {
#ifdef UV_TRANSFORM
  whUv = mat2(MATERIAL_TEXEL(3)) * whUv + MATERIAL_TEXEL(4).xy;
#endif
#ifdef SECOND_UV
  whUv2 = uv2;
#endif
}
#endif

#if defined(WIDE_LINES) && defined(LINES)
// Which way this vertex lies from its end of the line: outwards along it, and to the side.
in vec2 corner;
uniform vec2 viewSize;

vec4 widen(vec4 here, vec4 there) {
  vec2 along = (here.xy / here.w - there.xy / there.w) * viewSize;
  along = dot(along, along) > 1e-12 ? normalize(along) : vec2(1.0, 0.0);
  float width = max(MATERIAL_TEXEL(2).w * pixelRatio, 1.0);
  here.xy += (along * corner.x + vec2(-along.y, along.x) * corner.y) * width / viewSize * here.w;
  return here;
}
#endif
