// The quads lie after the kinds in one texture. tile-batch.ts describes a quad. A kind is two texels: the vectors along its
// image's top and left edges, and its cell in the atlas.
uniform sampler2D tiles;
// The first quad's texel, the end of the last, and the quads in an instance.
uniform ivec3 span;
// From the batch's pixels.
uniform mat4 clipFromBatch;

layout(location = 0) in vec2 corner;
out vec2 vUv;
flat out vec4 vCell;
#ifdef FOG
uniform mat4 eyeFromBatch;
out vec3 vFromEye;
#endif

vec4 fetch(int texel) {
  return texelFetch(tiles, ivec2(texel & 2047, texel >> 11), 0);
}

void main() {
  int at = span.x + gl_InstanceID * span.z + (gl_VertexID >> 2);
  vec4 quad = fetch(min(at, span.y - 1));
  vec4 edges = fetch(2 * int(quad.z));
  // Neighbours work out the same numbers for a corner that they share, so no seam opens between them.
  vec4 position = vec4(quad.xy + corner.x * edges.xy + corner.y * edges.zw, 0.0, 1.0);
  gl_Position = at < span.y ? clipFromBatch * position : vec4(2.0, 2.0, 2.0, 1.0);
  vUv = corner;
  vCell = vec4(fetch(2 * int(quad.z) + 1).xyz, quad.w);
#ifdef FOG
  vFromEye = (eyeFromBatch * position).xyz;
#endif
}
