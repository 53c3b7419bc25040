// The object shader's own fragment stage. Plugins' parts define the functions that their macros call.

#ifdef STANDALONE_TEXTURE
uniform sampler2D loneTexture;
#endif

// The most light that the target can hold.
uniform float ceiling;

#ifndef TEXTURE_UV
#define TEXTURE_UV whUv
#endif

vec3 facing(vec3 fromEye) {
#if defined(FLAT)
  return unitLength(cross(dFdx(fromEye), dFdy(fromEye)));
#elif defined(NORMALS) && defined(BACK_FACES)
  return unitLength(gl_FrontFacing ? whNormal : -whNormal);
#elif defined(NORMALS)
  return unitLength(whNormal);
#else
  return viewAxis.xyz;
#endif
}

void main() {
#ifdef PLACED
  vec3 fromEye = whPosition;
#else
  vec3 fromEye = vec3(0.0);
#endif
  vec3 shape = facing(fromEye);
  Surface surface = plainSurface(fromEye, shape, whColor);
#ifdef UVS
  surface.uv = whUv;
#endif
#if defined(SAMPLE_TEXTURE)
  vec4 texel = SAMPLE_TEXTURE;
#elif defined(ATLAS)
  vec4 texel = sampleAtlas(atlas, atlasTexel, ivec3(whCell.xyz), TEXTURE_UV);
#elif defined(STANDALONE_TEXTURE)
  vec4 texel = texture(loneTexture, TEXTURE_UV);
#else
  vec4 texel = vec4(1.0);
#endif
#ifdef ALPHA
  // Texels are premultiplied for filtering, and lighting needs their own colour back.
  texel.rgb /= max(texel.a, 1e-4);
  surface.alpha *= texel.a;
#endif
  surface.color *= texel.rgb;

#ifdef MATERIAL
  readMaterial(surface);
  applyMaps(surface, fromEye);
#endif
#ifdef CUSTOM
  loadUniforms();
#endif
#ifdef CHANGE_SURFACE
  changeSurface(surface);
  surface.normal = unitLength(surface.normal);
#endif

#ifdef ALPHA
  bool cut = false;
#ifndef POINTS
  if (whCell.w > 0.0) {
    cut = surface.alpha < whCell.w;
    surface.alpha = 1.0;
  }
#endif
#ifdef LEAST_ALPHA
  cut = cut || surface.alpha < LEAST_ALPHA;
#endif
  // Derivatives are undefined once a neighbour has been discarded, and these two may take them.
#if !defined(TOON) && !defined(CHANGE_COLOR)
  if (cut) discard;
#endif
#endif

  vec4 color = vec4(surface.color, surface.alpha);
#ifdef LIT
  Reflected light = directLight(surface, fromEye, shape);
#if defined(PER_VERTEX) && defined(BACK_FACES)
  light.diffuse += gl_FrontFacing ? whDiffuse : whBackDiffuse;
  light.specular += gl_FrontFacing ? whSpecular : whBackSpecular;
#elif defined(PER_VERTEX)
  light.diffuse += whDiffuse;
  light.specular += whSpecular;
#endif
  addSurroundings(light, surface, towardsEye(fromEye));
  color.rgb = surface.color * light.diffuse + surface.specular * light.specular;
#endif
  color.rgb += surface.emissive;
#ifdef SHOW
  color.rgb = fromDisplay(SHOW);
#endif
#ifdef CHANGE_COLOR
  changeColor(color, surface);
#endif
#if defined(ALPHA) && (defined(TOON) || defined(CHANGE_COLOR))
  if (cut) discard;
#endif
#ifdef DISCARD_LATE
  if (whDiscarded) discard;
#endif
#ifdef FOG
  applyFog(color, fromEye);
#endif

#ifdef BLENDED
  color.a = clamp(color.a, 0.0, 1.0);
#else
  color.a = 1.0;
#endif
#ifdef SELF_HIDING
  color.a *= whShown;
#endif
#ifdef SCREEN
  // More than white would turn what is behind it negative.
  color.rgb = min(color.rgb, 1.0);
#endif
  // Blending works on display values, as it does in CSS and where the canvas meets the page.
  fragColor = vec4(toDisplay(min(color.rgb, ceiling)) * color.a, color.a);
}
