// Fills one face of one level of an environment's cube. With SOURCE, it copies a sky; otherwise it blurs that copy.

// From a position on the face to its direction.
uniform mat3 face;

#ifdef SOURCE
uniform float detail;

void main() {
  fragment = vec4(surroundColor(normalize(face * vec3(vUv * 2.0 - 1.0, 1.0)), detail), 1.0);
}
#else
uniform samplerCube sharp;
uniform float roughness;
uniform int samples;

// Importance sampling of GGX on a Fibonacci lattice, seen along the normal. Each sample reads the mip level whose texels are as
// large as its share of the sphere. At roughness 1 this is the cosine-weighted average, which is what matte things need.
void main() {
  vec3 normal = normalize(face * vec3(vUv * 2.0 - 1.0, 1.0));
  vec3 tangent = normalize(cross(normal, abs(normal.y) < 0.999 ? vec3(0, 1, 0) : vec3(1, 0, 0)));
  mat3 around = mat3(tangent, cross(normal, tangent), normal);
  float a2 = max(pow(roughness, 4.0), 1e-8);
  float side = float(textureSize(sharp, 0).x);
  vec4 total = vec4(0.0);
  for (int i = 0; i < samples; i++) {
    float share = (float(i) + 0.5) / float(samples);
    float cos2 = (1.0 - share) / (1.0 + (a2 - 1.0) * share);
    float angle = float(i) * 2.39996323;
    vec3 toLight = vec3(2.0 * sqrt(max(cos2 - cos2 * cos2, 0.0)) * vec2(cos(angle), sin(angle)), 2.0 * cos2 - 1.0);
    if (toLight.z <= 0.0) continue;
    float spread = cos2 * (a2 - 1.0) + 1.0;
    float detail = samples == 1 ? 0.0 : 0.5 * log2(6.0 * side * side * spread * spread / (a2 * float(samples))) + 0.5;
    total += vec4(textureLod(sharp, around * toLight, max(detail, 0.0)).rgb, 1.0) * toLight.z;
  }
  fragment = total / total.a;
}
#endif
