uniform samplerCube environment;
uniform mat3 environmentFromWorld;
// Its last level, and its intensity.
uniform vec2 environmentMeasures;

vec3 environmentLight(vec3 direction, float roughness) {
  return textureLod(environment, environmentFromWorld * direction, roughness * environmentMeasures.x).rgb * environmentMeasures.y;
}
