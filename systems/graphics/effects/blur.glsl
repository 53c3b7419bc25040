// One direction of a Gaussian blur. Each bilinear sample stands for two pixels.

uniform vec2 direction;
// In pixels. It is three standard deviations.
uniform float radius;

vec4 readPicture(vec2 uv) {
  vec4 total = texture(picture, uv);
  float weights = 1.0;
  for (float away = 1.0; away <= radius; away += 2.0) {
    vec2 pair = vec2(away, away + 1.0);
    vec2 pairWeights = exp(-4.5 * pair * pair / (radius * radius)) * step(pair, vec2(radius));
    float weight = pairWeights.x + pairWeights.y;
    vec2 offset = direction * texel * (away + pairWeights.y / weight);
    total += (textureLod(picture, uv + offset, 0.0) + textureLod(picture, uv - offset, 0.0)) * weight;
    weights += 2.0 * weight;
  }
  return total / weights;
}
