// Each vertex pulls its object's record (records.ts) from a texture, so one instance can draw many copies of a geometry.

uniform sampler2D records;
// The first record, the number of objects, the copies in an instance, and the vertices in a copy.
uniform ivec4 span;
uniform int firstExtra;
uniform mat4 clipFromEye;
uniform float pixelRatio;

// A vertex in its geometry's own space.
struct Vertex {
  vec3 position;
  vec3 normal;
  vec2 uv;
  vec4 color;
};

// The rows of the object's matrix, measured from the eye; and all of that matrix, in the world's space.
mat3x4 objectRows;
mat4 modelMatrix;

// Returns false for the copies that the last instance has to spare.
bool pullObject() {
  int object = gl_InstanceID * span.z + gl_VertexID / span.w;
  int record = span.x + min(object, span.y - 1);
  ivec2 at = ivec2((record & 255) * 5, record >> 8);
  objectRows = mat3x4(texelFetch(records, at, 0), texelFetch(records, at + ivec2(1, 0), 0), texelFetch(records, at + ivec2(2, 0), 0));
  whColor = texelFetch(records, at + ivec2(3, 0), 0);
#if defined(ATLAS) || defined(ALPHA)
  whCell = texelFetch(records, at + ivec2(4, 0), 0);
#endif
#ifdef POINTS
  gl_PointSize = texelFetch(records, at + ivec2(4, 0), 0).w * pixelRatio;
#endif
#ifdef EXTRA_TEXELS
  whExtras = firstExtra + (record - span.x) * EXTRA_TEXELS;
#endif
#ifdef SELF_HIDING
  whShown = float(gl_VertexID % span.w * 2 >= span.w);
#endif
#ifdef CUSTOM
  modelMatrix = mat4(transpose(objectRows));
  modelMatrix[3].xyz += cameraPosition;
#endif
  return object < span.y;
}

const vec4 OUT_OF_VIEW = vec4(2.0, 2.0, 2.0, 1.0);
