// Each vertex pulls its object's record (records.ts) from a texture, so one instance can draw many copies of a geometry.

layout(location = 0) in vec3 position;

uniform highp sampler2D records;
// The first record, the number of objects, the copies in an instance, and the vertices in a copy.
uniform ivec4 span;
uniform mat4 clipFromWorld;

#ifdef LIT
layout(location = 1) in vec3 normal;
// -1 where the objects are mirrored.
uniform float handedness;
out vec3 vNormal;
#if LOCAL_LIGHTS > 0
out vec3 vPosition;
#endif
#endif

#if defined(ATLAS) || defined(LONE_TEXTURE)
layout(location = 2) in vec2 uv;
out vec2 vUv;
#endif

#ifdef ATLAS
flat out ivec3 vCell;
#endif

#ifdef VERTEX_COLORS
layout(location = 3) in vec4 color;
out vec4 vColor;
#else
flat out vec4 vColor;
#endif

#ifdef POINTS
uniform float pixelRatio;
#endif

#ifdef LINES
layout(location = 4) in vec3 otherPosition;
#ifdef VERTEX_COLORS
layout(location = 5) in vec4 otherColor;
#endif
#endif

void main() {
  int object = gl_InstanceID * span.z + gl_VertexID / span.w;
  int record = span.x + min(object, span.y - 1);
  ivec2 at = ivec2((record & 255) * 5, record >> 8);
  vec4 row0 = texelFetch(records, at, 0);
  vec4 row1 = texelFetch(records, at + ivec2(1, 0), 0);
  vec4 row2 = texelFetch(records, at + ivec2(2, 0), 0);
  vColor = texelFetch(records, at + ivec2(3, 0), 0);

  vec4 point = vec4(position, 1.0);
  vec3 placed = vec3(dot(row0, point), dot(row1, point), dot(row2, point));
#ifdef LINES
  // The software rasteriser drops a line that passes behind the camera, so an end there is drawn in to the near plane.
  vec4 otherPoint = vec4(otherPosition, 1.0);
  vec3 other = vec3(dot(row0, otherPoint), dot(row1, otherPoint), dot(row2, otherPoint));
  float here = dot(clipFromWorld * vec4(placed, 1.0), vec4(0, 0, 1, 1));
  float there = dot(clipFromWorld * vec4(other, 1.0), vec4(0, 0, 1, 1));
  float drawnIn = here < 0.0 && there > 0.0 ? here / (here - there) : 0.0;
  placed = mix(placed, other, drawnIn);
#endif
  // The last instance may have copies to spare, which go outside the view.
  gl_Position = object < span.y ? clipFromWorld * vec4(placed, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);

#ifdef LIT
  // The cofactor matrix is the inverse transpose times the determinant, and still exists when a scale is zero.
  vec3 turned = normal * mat3(cross(row1.xyz, row2.xyz), cross(row2.xyz, row0.xyz), cross(row0.xyz, row1.xyz));
  // The length that it came with is kept: a cone's tip relies on it.
  vNormal = turned * (handedness * sqrt(dot(normal, normal) / max(dot(turned, turned), 1e-36)));
#if LOCAL_LIGHTS > 0
  vPosition = placed;
#endif
#endif

#if defined(ATLAS) || defined(LONE_TEXTURE)
  vUv = uv;
#endif
#ifdef ATLAS
  vCell = ivec3(texelFetch(records, at + ivec2(4, 0), 0).xyz);
#endif
#if defined(VERTEX_COLORS) && defined(LINES)
  vColor *= mix(color, otherColor, drawnIn);
#elif defined(VERTEX_COLORS)
  vColor *= color;
#endif
#ifdef POINTS
  gl_PointSize = texelFetch(records, at + ivec2(4, 0), 0).w * pixelRatio;
#endif
}
