uniform sampler2D picture;

in vec2 vUv;
flat in vec4 vColor;
#ifdef ATLAS
flat in vec3 vCell;
#endif
#ifdef FOG
flat in vec3 vFromEye;
#endif
out vec4 fragColor;

void main() {
#ifdef DOT
  vec2 outwards = vUv * 2.0 - 1.0;
  float soft = max(1.0 - dot(outwards, outwards), 0.0);
  vec4 color = vec4(vColor.rgb, vColor.a * soft * soft);
#else
#ifdef ATLAS
  vec4 texel = sampleAtlas(atlas, atlasTexel, ivec3(vCell), vUv);
#else
  vec4 texel = texture(picture, vUv);
#endif
  vec4 color = vColor * vec4(texel.rgb * (1.0 / max(texel.a, 1e-6)), texel.a);
#endif
#ifdef FOG
  applyFog(color, vFromEye);
#endif
#ifndef ENCODED_AT_CORNERS
  color.rgb = shownColor(color.rgb);
#endif
  fragColor = vec4(color.rgb * color.a, color.a);
}
