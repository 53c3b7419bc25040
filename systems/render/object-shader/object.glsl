// What both stages of the object shader know. Inside it, positions are measured from the eye. Its varyings begin
// with "wh", which leaves the usual names to the user's own.

uniform vec3 cameraPosition;
// Back along the view's axis; and 1 in perspective, or else 0.
uniform vec4 viewAxis;
uniform float time;

// A shaded point of a surface. Its position and its normal are in world space, and colours are linear.
struct Surface {
  vec3 position;
  vec3 normal;
  vec2 uv;
  vec3 color;
  float alpha;
  vec3 emissive;
  float occlusion;
  float roughness;
  float metalness;
  vec3 specular;
  float shininess;
};

// The light that a surface sends to the eye, before its colour and its specular colour are applied.
struct Reflected {
  vec3 diffuse;
  vec3 specular;
};

Surface plainSurface(vec3 fromEye, vec3 facing, vec4 tint) {
  return Surface(fromEye + cameraPosition, facing, vec2(0.0), tint.rgb, tint.a, vec3(0.0), 1.0, 1.0, 0.0, vec3(0.0), 1.0);
}

vec3 unitLength(vec3 vector) {
  return vector * inversesqrt(max(dot(vector, vector), 1e-30));
}

vec3 towardsEye(vec3 fromEye) {
  return viewAxis.w > 0.0 ? unitLength(-fromEye) : viewAxis.xyz;
}

// Where a texel is in a data texture (data-texture.ts).
ivec2 whTexel(int index) {
  return ivec2(index & 2047, index >> 11);
}

#ifdef EXTRA_TEXELS
uniform sampler2D extras;
flat VARYING int whExtras;

// One of this object's texels of extra data (extras.ts).
vec4 extraTexel(int index) {
  return texelFetch(extras, whTexel(index + whExtras), 0);
}
#endif

#if defined(VERTEX_COLORS) || defined(MOVE_VERTEX)
VARYING vec4 whColor;
#else
flat VARYING vec4 whColor;
#endif

#ifdef PLACED
VARYING vec3 whPosition;
#endif

#ifdef NORMALS
VARYING vec3 whNormal;
#endif

#ifdef UVS
VARYING vec2 whUv;
#endif

#if defined(ATLAS) || defined(ALPHA)
// The atlas cell, and the alpha cut-off.
flat VARYING vec4 whCell;
#endif

#ifdef SELF_HIDING
// 0 for the first copy of the mesh, which is its depth pre-pass.
flat VARYING float whShown;
#endif

#ifdef PER_VERTEX
VARYING vec3 whDiffuse;
VARYING vec3 whSpecular;
#ifdef BACK_FACES
VARYING vec3 whBackDiffuse;
VARYING vec3 whBackSpecular;
#endif
#endif
