// Morph targets, and then linear blend skinning. pose.ts does the same on the CPU.

#if TARGETS > 0
in float morphIndex;
// For each vertex and target, a texel for its position and one for its normal.
uniform sampler2D morphDeltas;

vec3 morphDelta(int index) {
  return texelFetch(morphDeltas, ivec2(index & 2047, index >> 11), 0).xyz;
}
#endif

#if JOINTS > 0
in vec4 joints;
in vec4 weights;
#endif

void deform(inout Vertex vertex) {
#if TARGETS > 0
  for (int target = 0; target < TARGETS; target++) {
    float weight = extraTexel(POSE_AT + JOINTS * 3 + target / 4)[target & 3];
    if (weight == 0.0) continue;
    int index = 2 * (int(morphIndex) * TARGETS + target);
    vertex.position += weight * morphDelta(index);
    vertex.normal += weight * morphDelta(index + 1);
  }
#endif
#if JOINTS > 0
  mat3x4 rows = mat3x4(0.0);
  for (int i = 0; i < 4; i++) {
    int at = POSE_AT + int(joints[i]) * 3;
    rows += weights[i] * mat3x4(extraTexel(at), extraTexel(at + 1), extraTexel(at + 2));
  }
  vertex.position = vec4(vertex.position, 1.0) * rows;
  vertex.normal = unitLength(vertex.normal * mat3(rows));
#endif
}
