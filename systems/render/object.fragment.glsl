#ifdef VERTEX_COLORS
in vec4 vColor;
#else
flat in vec4 vColor;
#endif

#ifdef LIT
in vec3 vNormal;
#endif

#if defined(ATLAS) || defined(LONE_TEXTURE)
in vec2 vUv;
#endif

#ifdef ATLAS
flat in ivec3 vCell;
#endif

#ifdef LONE_TEXTURE
uniform highp sampler2D loneTexture;
#endif

out vec4 fragment;

// The sRGB transfer function.
vec3 toDisplay(vec3 linear) {
  linear = clamp(linear, 0.0, 1.0);
  return mix(1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, 12.92 * linear, lessThanEqual(linear, vec3(0.0031308)));
}

void main() {
  vec4 color = vColor;
#if defined(ATLAS)
  vec4 texel = sampleAtlas(vCell, vUv);
#elif defined(LONE_TEXTURE)
  vec4 texel = texture(loneTexture, vUv);
#else
  vec4 texel = vec4(1.0);
#endif

#ifdef BLENDED
  // Texels are premultiplied for filtering, and lighting needs their own colour back.
  color *= vec4(texel.rgb / max(texel.a, 1e-4), texel.a);
  color.a = clamp(color.a, 0.0, 1.0);
#else
  color = vec4(color.rgb * texel.rgb, 1.0);
#endif
#ifdef CUTOUT
  if (color.a < 0.02) discard;
#endif

#ifdef LIT
  vec3 normal = vNormal * inversesqrt(max(dot(vNormal, vNormal), 1e-20));
#ifdef BACK_FACES
  if (!gl_FrontFacing) normal = -normal;
#endif
  color.rgb *= lightOn(normal);
#endif

  // Blending works on display values, as it does in CSS and where the canvas meets the page.
  fragment = vec4(toDisplay(color.rgb) * color.a, color.a);
}
