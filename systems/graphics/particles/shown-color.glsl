// With no texture and no fog, a particle has one colour all over, so its corners encode it and its fragments need not.
#if defined(DOT) && !defined(FOG)
#define ENCODED_AT_CORNERS
#endif

// The most light that the target can hold.
uniform float ceiling;

// From linear light to what is written to the target.
vec3 shownColor(vec3 linear) {
#ifdef SCREEN
  linear = min(linear, 1.0);
#endif
  return toDisplay(min(linear, ceiling));
}
