// A material's parameters and its BRDFs. plugin.ts writes the texels.

#define MATERIAL_TEXEL(index) extraTexel(MATERIAL_AT + index)

#if defined(UVS) && defined(SECOND_UV)
VARYING vec2 whUv2;
#endif

void readMaterial(inout Surface surface) {
  surface.emissive = MATERIAL_TEXEL(0).rgb;
#ifdef OWN_RESPONSE
  vec4 finish = MATERIAL_TEXEL(1);
  surface.roughness = finish.x;
  surface.metalness = finish.y;
  surface.shininess = finish.w;
#endif
#ifdef PHONG
  surface.specular = MATERIAL_TEXEL(2).rgb;
#elif defined(PBR)
  surface.specular = vec3(1.0);
#endif
}

#ifdef PHONG
// Blinn-Phong.
void addLight(inout Reflected light, Surface surface, vec3 toEye, vec3 toLight, vec3 arriving) {
  arriving *= max(dot(surface.normal, toLight), 0.0);
  light.diffuse += arriving;
  light.specular += arriving * pow(max(dot(surface.normal, unitLength(toLight + toEye)), 1e-6), surface.shininess);
}
#endif

#if defined(TOON) && !defined(VERTEX_STAGE)
// Lambert's cosine, raised to the next of a few tones. `shininess` holds how many. Each edge is blended over a pixel.
void addLight(inout Reflected light, Surface surface, vec3 toEye, vec3 toLight, vec3 arriving) {
  float steps = surface.shininess - 1.0;
  float level = dot(surface.normal, toLight) * steps;
  float tone = floor(level) + min(fract(level) / clamp(fwidth(level), 1e-3, 1.0), 1.0);
  light.diffuse += arriving * clamp(tone / steps, 0.0, 1.0);
}
#endif

#ifdef PBR
// The metallic-roughness BRDF of glTF 2.0, appendix B: GGX, Smith's height-correlated visibility, and Schlick's Fresnel. It
// is multiplied by pi, since a light of intensity 1 makes a white matte face white.
void addLight(inout Reflected light, Surface surface, vec3 toEye, vec3 toLight, vec3 arriving) {
  vec3 halfway = unitLength(toLight + toEye);
  float nl = max(dot(surface.normal, toLight), 0.0);
  float nv = max(dot(surface.normal, toEye), 1e-4);
  float nh = max(dot(surface.normal, halfway), 0.0);
  // A perfect mirror would show a point of light in no pixel at all.
  float a2 = pow(max(surface.roughness, 0.05), 4.0);
  float spread = nh * nh * (a2 - 1.0) + 1.0;
  float visibility = 0.5 / max(nl * sqrt(a2 + (1.0 - a2) * nv * nv) + nv * sqrt(a2 + (1.0 - a2) * nl * nl), 1e-6);
  float grazing = pow(clamp(1.0 - dot(toEye, halfway), 1e-6, 1.0), 5.0);
  vec3 fresnel = mix(mix(vec3(0.04), surface.color, surface.metalness), vec3(1.0), grazing);
  arriving *= nl;
  light.diffuse += arriving * (1.0 - surface.metalness) * 0.96 * (1.0 - grazing);
  light.specular += arriving * fresnel * (a2 / (spread * spread) * visibility);
}

// The split-sum approximation, with Karis's fit for its second sum. What a rough surface loses between its facets is given
// back, as Fdez-Aguera shows, so that a white thing in even light vanishes into it.
void addReflection(inout Reflected light, Surface surface, vec3 toEye, vec3 diffuse, vec3 mirrored) {
  vec4 fit = surface.roughness * vec4(-1.0, -0.0275, -0.572, 0.022) + vec4(1.0, 0.0425, 1.04, -0.04);
  float edge = min(fit.x * fit.x, exp2(-9.28 * max(dot(surface.normal, toEye), 0.0))) * fit.x + fit.y;
  vec2 sums = vec2(-1.04, 1.04) * edge + fit.zw;
  vec3 f0 = mix(vec3(0.04), surface.color, surface.metalness);
  vec3 once = f0 * sums.x + sums.y;
  float lost = 1.0 - sums.x - sums.y;
  vec3 average = f0 + (1.0 - f0) / 21.0;
  vec3 again = once * average * lost / (1.0 - average * lost);
  light.specular += mirrored * once + diffuse * again;
  light.diffuse += diffuse * (1.0 - surface.metalness) * (1.0 - once - again);
}
#endif
