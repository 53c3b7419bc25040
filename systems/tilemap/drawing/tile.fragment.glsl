uniform vec4 tint;
uniform sampler2D loneTexture;

in vec2 vUv;
// Its cell in the atlas, and its opacity.
flat in vec4 vCell;
#ifdef FOG
in vec3 vFromEye;
#endif
out vec4 fragColor;

void main() {
#ifdef STANDALONE_TEXTURE
  vec4 texel = texture(loneTexture, vUv);
#else
  vec4 texel = sampleAtlas(atlas, atlasTexel, ivec3(vCell.xyz), vUv);
#endif
  vec4 color = tint * vec4(texel.rgb / max(texel.a, 1e-4), texel.a * vCell.w);
#ifdef FOG
  applyFog(color, vFromEye);
#endif
  fragColor = vec4(toDisplay(color.rgb) * color.a, color.a);
}
