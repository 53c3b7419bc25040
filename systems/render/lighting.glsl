// Lambert's law for every light. lights.ts fills the uniforms; positions are measured from the eye.

uniform vec3 ambient;

#if DIRECTIONAL_LIGHTS > 0
// For each: the direction towards it, and its colour. Unused slots are black.
uniform vec4 directional[DIRECTIONAL_LIGHTS * 2];
#endif

#if LOCAL_LIGHTS > 0
// For each: position and 1 / range squared; colour and the cone's scale; axis and the cone's offset.
uniform vec4 local[LOCAL_LIGHTS * 3];
uniform int localCount;
in vec3 vPosition;
#endif

vec3 lightOn(vec3 normal) {
  vec3 total = ambient;
#if DIRECTIONAL_LIGHTS > 0
  for (int i = 0; i < DIRECTIONAL_LIGHTS; i++) {
    total += directional[i * 2 + 1].rgb * max(dot(normal, directional[i * 2].xyz), 0.0);
  }
#endif
#if LOCAL_LIGHTS > 0
  for (int i = 0; i < localCount; i++) {
    vec4 place = local[i * 3];
    vec4 color = local[i * 3 + 1];
    vec4 axis = local[i * 3 + 2];
    vec3 toLight = place.xyz - vPosition;
    float squared = max(dot(toLight, toLight), 1e-8);
    toLight *= inversesqrt(squared);
    // The inverse square, with the range window and the cone of KHR_lights_punctual.
    float reach = squared * place.w;
    float cone = clamp(dot(toLight, axis.xyz) * color.w + axis.w, 0.0, 1.0);
    total += color.rgb * (max(dot(normal, toLight), 0.0) * max(1.0 - reach * reach, 0.0) * cone * cone / squared);
  }
#endif
  return total;
}
