// Each vertex pulls its object's instance and record (drawables/layout.ts) from textures, so one call draws many copies of a geometry.

uniform sampler2D whRecords;
uniform highp isampler2D whInstances;
// Of a run: its first object, the copies that one GL instance draws, the vertices in a copy, and the first vertex.
uniform ivec4 whSpan;
// Of the call: its first object, the one after its last, its first texel of extras, and where its runs' spans are if it has several.
uniform ivec4 whRange;
// What cameraPosition lost in rounding to 32 bits.
uniform vec3 whEyeError;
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

// Returns false for the copies that the last GL instance has to spare.
bool pullObject() {
  ivec4 span = whSpan;
#ifdef MULTI_DRAW
  if (whRange.w > 0) span = texelFetch(whInstances, whTexel(whRange.w + gl_DrawID), 0);
#endif
  int vertex = gl_VertexID - span.w;
  int object = span.x + gl_InstanceID * span.y + vertex / span.z;
  int index = min(object, whRange.y - 1);
  ivec4 instance = texelFetch(whInstances, whTexel(index), 0);
  ivec2 at = whTexel(instance.x * 4);
  vec4 x = texelFetch(whRecords, at, 0);
  vec4 y = texelFetch(whRecords, at + ivec2(1, 0), 0);
  vec4 z = texelFetch(whRecords, at + ivec2(2, 0), 0);
  vec3 origin = vec3(x.w, y.w, z.w) - cameraPosition - whEyeError;
#ifdef QUAD
  origin += vec3(x.z, y.z, z.z);
#endif
  objectRows = mat3x4(x.xyz, origin.x, y.xyz, origin.y, z.xyz, origin.z);
  whColor = texelFetch(whRecords, at + ivec2(3, 0), 0);
#if defined(ATLAS) || defined(ALPHA)
  int sampling = (instance.y >> 24 & 255) | (instance.z >> 22 & 1023) << 8;
  whCell = vec4(instance.y & 0xffffff, instance.z & 0x3fffff, sampling, intBitsToFloat(instance.w));
#endif
#ifdef POINTS
  gl_PointSize = intBitsToFloat(instance.w) * pixelRatio;
#endif
#ifdef EXTRA_TEXELS
  whExtras = whRange.z + (index - whRange.x) * EXTRA_TEXELS;
#endif
#ifdef SELF_HIDING
  whShown = float(vertex % span.z * 2 >= span.z);
#endif
#ifdef CUSTOM
  modelMatrix = mat4(transpose(objectRows));
  modelMatrix[3].xyz += cameraPosition;
#endif
  return object == index;
}

const vec4 OUT_OF_VIEW = vec4(2.0, 2.0, 2.0, 1.0);
