// How much of a light gets past what casts shadows. Each sun has CASCADES maps, and then each spot light has one.

uniform highp sampler2DArrayShadow shadowMaps;
uniform float shadowSize;
uniform mat4 shadowFromEye[SHADOW_MAPS];
// For each map: the width of a texel (for a spot light, at 1 unit away), the depth in the view at which it ends, and its fade.
uniform vec3 shadowMeasures[SHADOW_MAPS];

float shadowIn(int map, vec3 fromEye, vec3 normal) {
  mat4 matrix = shadowFromEye[map];
  // Lifting the point off its surface makes up for the texel that each comparison spans.
  fromEye += normal * (1.5 * shadowMeasures[map].x * (matrix * vec4(fromEye, 1.0)).w);
  vec4 projected = matrix * vec4(fromEye, 1.0);
  vec3 at = projected.xyz / projected.w;
  if (at.z > 1.0 || at.xy != clamp(at.xy, 0.0, 1.0)) return 1.0;

  // The receiver-plane bias: each sample is compared with the depth that this surface has there, and not here.
  vec3 tangent = cross(normal, abs(normal.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0));
  vec4 a = matrix * vec4(tangent, 0.0);
  vec4 b = matrix * vec4(cross(normal, tangent), 0.0);
  vec3 plane = cross(a.xyz - at * a.w, b.xyz - at * b.w);
  vec2 slope = -plane.xy / (abs(plane.z) > 1e-20 ? plane.z : 1e-20);

  // A tent filter six texels wide. Each bilinear comparison stands for two texels each way.
  vec2 texel = at.xy * shadowSize - 0.5;
  vec2 first = floor(texel) - 2.0;
  vec2 f = fract(texel);
  float lit = 0.0;
  for (int row = 0; row < 3; row++) {
    for (int column = 0; column < 3; column++) {
      vec2 pair = vec2(column, row) * 2.0;
      vec2 near = 3.0 - abs(pair - 2.0 - f);
      vec2 far = 3.0 - abs(pair - 1.0 - f);
      vec2 weight = near + far;
      vec2 uv = (first + pair + far / weight + 0.5) / shadowSize;
      float depth = at.z + min(dot(slope, uv - at.xy), 0.0);
      lit += weight.x * weight.y * textureGrad(shadowMaps, vec4(uv, map, depth), vec2(0.0), vec2(0.0));
    }
  }
  return lit / 81.0;
}

float sunShadow(int sun, vec3 fromEye, vec3 normal) {
  float depth = -dot(fromEye, viewAxis.xyz);
  int map = sun * CASCADES;
  int last = map + CASCADES - 1;
  while (map < last && depth > shadowMeasures[map].y) map++;
  // The end of each cascade fades into the next, and that of the last into light.
  float end = shadowMeasures[map].y;
  float fade = clamp((depth - end) / shadowMeasures[map].z + 1.0, 0.0, 1.0);
  float shade = 0.0;
  // A loop, so that the filter is compiled once.
  for (int next = 0; next <= min(last - map, int(fade > 0.0)) && fade < 1.0; next++) {
    shade += (next == 0 ? 1.0 - fade : fade) * (1.0 - shadowIn(map + next, fromEye, normal));
  }
  return 1.0 - shade;
}

float spotShadow(int spot, vec3 fromEye, vec3 normal) {
  return shadowIn(SUN_SHADOWS * CASCADES + spot, fromEye, normal);
}
