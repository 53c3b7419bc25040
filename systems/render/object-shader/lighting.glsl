// Sums the lights on a surface. lights.ts fills the uniforms; positions are measured from the eye.

uniform vec3 ambient;
uniform mat3 hemisphere;

#if DIRECTIONAL_LIGHTS > 0
// For each: the direction towards it, and its colour. Unused slots are black.
uniform vec4 directional[DIRECTIONAL_LIGHTS * 2];
#endif

#if LOCAL_LIGHTS > 0
// For each: position and 1 / range squared; colour and the cone's scale; axis and the cone's offset.
uniform vec4 local[LOCAL_LIGHTS * 3];
uniform int localCount;
#endif

#ifndef SUN_SHADOWS
#define SUN_SHADOWS 0
#define SPOT_SHADOWS 0
#endif

// Lights with shadows come first. They are worked out for each pixel, even when the others are for each vertex.
#ifdef VERTEX_STAGE
#define LIGHTS(shadowed, all) int i = shadowed; i < all; i++
#elif defined(PER_VERTEX)
#define LIGHTS(shadowed, all) int i = 0; i < shadowed; i++
#else
#define LIGHTS(shadowed, all) int i = 0; i < all; i++
#endif

#ifndef OWN_RESPONSE
// Lambert's law.
void addLight(inout Reflected light, Surface surface, vec3 toEye, vec3 toLight, vec3 arriving) {
  light.diffuse += arriving * max(dot(surface.normal, toLight), 0.0);
}
#endif

// `shape` is the normal of the geometry itself.
Reflected directLight(Surface surface, vec3 fromEye, vec3 shape) {
  Reflected light = Reflected(vec3(0.0), vec3(0.0));
  vec3 toEye = towardsEye(fromEye);
#if DIRECTIONAL_LIGHTS > 0
  for (LIGHTS(SUN_SHADOWS, DIRECTIONAL_LIGHTS)) {
    vec3 arriving = directional[i * 2 + 1].rgb;
#if SUN_SHADOWS > 0 && !defined(VERTEX_STAGE)
    if (i < SUN_SHADOWS) arriving *= sunShadow(i, fromEye, shape);
#endif
    addLight(light, surface, toEye, directional[i * 2].xyz, arriving);
  }
#endif
#if LOCAL_LIGHTS > 0
  for (LIGHTS(SPOT_SHADOWS, localCount)) {
    vec4 positionAndRange = local[i * 3];
    vec4 tint = local[i * 3 + 1];
    vec4 axis = local[i * 3 + 2];
    vec3 toLight = positionAndRange.xyz - fromEye;
    float squared = max(dot(toLight, toLight), 1e-8);
    toLight *= inversesqrt(squared);
    // The inverse square, with the range window and the cone of KHR_lights_punctual.
    float reach = squared * positionAndRange.w;
    float cone = clamp(dot(toLight, axis.xyz) * tint.w + axis.w, 0.0, 1.0);
    float attenuation = max(1.0 - reach * reach, 0.0) * cone * cone / squared;
#if SPOT_SHADOWS > 0 && !defined(VERTEX_STAGE)
    if (i < SPOT_SHADOWS && attenuation > 0.0) attenuation *= spotShadow(i, fromEye, shape);
#endif
    addLight(light, surface, toEye, toLight, tint.rgb * attenuation);
  }
#endif
  return light;
}

#ifndef VERTEX_STAGE
// The ambient and image-based light from one direction, blurred for a roughness.
vec3 surrounding(vec3 direction, float roughness) {
  vec3 total = ambient;
#ifdef HEMISPHERE
  total += hemisphere * direction;
#endif
#ifdef ENVIRONMENT
  total += environmentLight(direction, roughness);
#endif
  return total;
}

void addSurroundings(inout Reflected light, Surface surface, vec3 toEye) {
  vec3 diffuse = surrounding(surface.normal, 1.0) * surface.occlusion;
#ifdef REFLECTS
  // The rougher it is, the nearer its normal the middle of what it reflects.
  vec3 mirrored = mix(reflect(-toEye, surface.normal), surface.normal, pow(abs(surface.roughness), 4.0));
  addReflection(light, surface, toEye, diffuse, surrounding(unitLength(mirrored), surface.roughness) * surface.occlusion);
#else
  light.diffuse += diffuse;
#endif
}
#endif
