// A material's maps. Each that it has comes with a macro for its coordinates.

uniform vec2 viewRange;

#ifdef normalMap_UV
// The tangents come from how position and coordinates change across the screen, so a geometry needs none of its own.
vec3 bumped(vec3 normal, vec3 fromEye, vec2 uv) {
  vec3 bump = sample_normalMap(uv).xyz * 2.0 - 1.0;
  mat2x3 positionDerivatives = mat2x3(dFdx(fromEye), dFdy(fromEye));
  vec2 du = dFdx(uv);
  vec2 dv = dFdy(uv);
  float orientation = sign(du.x * dv.y - du.y * dv.x);
#ifdef BACK_FACES
  if (!gl_FrontFacing) orientation = -orientation;
#endif
  // A texture's v runs down, and a normal map's green points up.
  vec3 right = positionDerivatives * vec2(dv.y, -du.y) * orientation;
  vec3 up = positionDerivatives * vec2(dv.x, -du.x) * orientation;
  right = unitLength(right - normal * dot(normal, right));
  up = unitLength(up - normal * dot(normal, up));
  return unitLength((right * bump.x + up * bump.y) * MATERIAL_TEXEL(0).w + normal * bump.z);
}
#endif

void applyMaps(inout Surface surface, vec3 fromEye) {
#ifdef normalMap_UV
  surface.normal = bumped(surface.normal, fromEye, normalMap_UV);
#endif
#ifdef emissiveMap_UV
  surface.emissive *= sample_emissiveMap(emissiveMap_UV).rgb;
#endif
#ifdef occlusionMap_UV
  surface.occlusion = mix(1.0, sample_occlusionMap(occlusionMap_UV).r, MATERIAL_TEXEL(1).z);
#endif
#ifdef metalRoughMap_UV
  vec4 finish = sample_metalRoughMap(metalRoughMap_UV);
  surface.roughness *= finish.g;
  surface.metalness *= finish.b;
#endif
#ifdef specularMap_UV
  surface.specular *= sample_specularMap(specularMap_UV).rgb;
#endif
#ifdef alphaMap_UV
  surface.alpha *= sample_alphaMap(alphaMap_UV).g;
#endif
}
