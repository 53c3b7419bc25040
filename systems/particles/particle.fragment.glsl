uniform sampler2D picture;
// The most light that the target can hold.
uniform float ceiling;

in vec2 vUv;
flat in vec4 vColor;
flat in vec3 vCell;
flat in vec3 vFromEye;
out vec4 fragColor;

void main() {
#if defined(ATLAS)
  vec4 texel = sampleAtlas(atlas, atlasTexel, ivec3(vCell), vUv);
#elif defined(LONE_TEXTURE)
  vec4 texel = texture(picture, vUv);
#else
  vec2 outwards = vUv * 2.0 - 1.0;
  float soft = max(1.0 - dot(outwards, outwards), 0.0);
  vec4 texel = vec4(soft * soft);
#endif
  vec4 color = vColor * vec4(texel.rgb / max(texel.a, 1e-6), texel.a);
#ifdef FOG
  applyFog(color, vFromEye);
#endif
#ifdef SCREEN
  color.rgb = min(color.rgb, 1.0);
#endif
  fragColor = vec4(toDisplay(min(color.rgb, ceiling)) * color.a, color.a);
}
