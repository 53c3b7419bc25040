// The object shader's own vertex stage. Plugins' parts define the functions that their macros call.

// -1 where the objects are mirrored.
uniform float handedness;

Vertex vertexAt(vec3 localPosition, vec4 tint) {
  Vertex vertex = Vertex(localPosition, normal, uv, tint);
#ifdef DEFORM
  deform(vertex);
#endif
#ifdef MOVE_VERTEX
  moveVertex(vertex);
#endif
  return vertex;
}

#ifdef VERTEX_COLORS
#define TINT(attribute) attribute
#else
#define TINT(attribute) vec4(1.0)
#endif

void main() {
  bool wanted = pullObject();
#ifdef CUSTOM
  loadUniforms();
#endif
#ifdef LINES
  Vertex other = vertexAt(otherPosition, TINT(otherColor));
#endif
  Vertex vertex = vertexAt(position, TINT(color));
  vec3 fromEye = vec4(vertex.position, 1.0) * objectRows;
#ifdef LINES
  // The software rasteriser drops a line that passes behind the camera, so an end there is clipped to the near plane.
  vec3 otherFromEye = vec4(other.position, 1.0) * objectRows;
  float here = dot(clipFromEye * vec4(fromEye, 1.0), vec4(0, 0, 1, 1));
  float there = dot(clipFromEye * vec4(otherFromEye, 1.0), vec4(0, 0, 1, 1));
  float clipped = here < 0.0 && there > 0.0 ? here / (here - there) : 0.0;
  vec3 otherClipped = mix(otherFromEye, fromEye, there < 0.0 && here > 0.0 ? there / (there - here) : 0.0);
  fromEye = mix(fromEye, otherFromEye, clipped);
  vertex.color = mix(vertex.color, other.color, clipped);
#endif
  gl_Position = clipFromEye * vec4(fromEye, 1.0);
#ifdef WIDE_LINES
  gl_Position = widen(gl_Position, clipFromEye * vec4(otherClipped, 1.0));
#endif
  if (!wanted) gl_Position = OUT_OF_VIEW;
#if defined(VERTEX_COLORS) || defined(MOVE_VERTEX)
  whColor *= vertex.color;
#endif

#ifdef PLACED
  whPosition = fromEye;
#endif
#ifdef NORMALS
  // The cofactor matrix is the inverse transpose times the determinant, and still exists when a scale is zero.
  mat3 rows = mat3(objectRows);
  vec3 rotated = vertex.normal * mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
  // The length that it came with is kept: a cone's tip relies on it.
  whNormal = rotated * (handedness * sqrt(dot(vertex.normal, vertex.normal) / max(dot(rotated, rotated), 1e-36)));
#endif
#ifdef UVS
  whUv = vertex.uv;
#ifdef MATERIAL
  placeTextures();
#endif
#endif

#ifdef PER_VERTEX
  Surface surface = plainSurface(fromEye, unitLength(whNormal), whColor);
  readMaterial(surface);
  Reflected front = directLight(surface, fromEye, surface.normal);
  whDiffuse = front.diffuse;
  whSpecular = front.specular;
#ifdef BACK_FACES
  surface.normal = -surface.normal;
  Reflected back = directLight(surface, fromEye, surface.normal);
  whBackDiffuse = back.diffuse;
  whBackSpecular = back.specular;
#endif
#endif
}
