// Each vertex pulls its particle from the ring, and is one corner of a quad that faces the camera. shaders.ts has the variants.

// view-uniforms.ts computes these. Positions are relative to `origin`, which keeps precision far from the world's.
uniform vec3 origin;
uniform mat4 eyeFromLocal;
uniform mat4 clipFromLocal;
// Clip units for a world unit, across and up; and the height of a pixel in the world, where w is 1.
uniform vec3 lens;
uniform vec3 viewRight;
uniform vec3 viewUp;
// The ring's first particle, how many follow it, and the quads in an instance.
uniform ivec3 span;
// The seconds that the frame is behind the last step.
uniform float behind;
uniform float stretch;
// How many sizes and colours there are; and 1 if a particle passes through its textures.
uniform ivec3 counts;
uniform float sizes[MAX_STOPS];
// Premultiplied display values, which is how CSS blends a gradient.
uniform vec4 colors[MAX_STOPS];
#ifdef ONE_HUE
// The linear colour of stops that differ only in alpha.
uniform vec3 hue;
#endif
// What the colour and the alpha are multiplied by: the emitter's intensity and opacity, and its inherited tint.
uniform vec4 strength;
// A texture's atlas cell, and its width over its height.
uniform vec4 cells[MAX_FRAMES];
uniform int cellCount;

layout(location = 0) in vec2 quadCorner;
out vec2 vUv;
flat out vec4 vColor;
#ifdef ATLAS
flat out vec3 vCell;
#endif
#ifdef FOG
flat out vec3 vFromEye;
#endif

void main() {
  int order = gl_InstanceID * span.z + (gl_VertexID >> 2);
  int slot = span.x + order;
  Particle particle = ring(slot < ringCount ? slot : slot - ringCount);
  float age = particle.age - behind;
  float life = clamp(age / max(particle.lifetime, 1e-20), 0.0, 1.0);

#ifdef MANY_STOPS
  vec2 stops = life * vec2(counts.xy - 1);
  ivec2 before = ivec2(stops);
  ivec2 after = min(before + 1, counts.xy - 1);
  float height = mix(sizes[before.x], sizes[after.x], fract(stops.x)) * particle.scale;
  vec4 tint = mix(colors[before.y], colors[after.y], fract(stops.y));
#else
  float height = mix(sizes[0], sizes[1], life) * particle.scale;
  vec4 tint = mix(colors[0], colors[1], life);
#endif
#ifdef ONE_HUE
  vColor = vec4(hue, tint.a) * strength;
#else
  vColor = vec4(fromDisplay(tint.rgb / max(tint.a, 1e-4)), tint.a) * strength;
#endif
#ifdef ENCODED_AT_CORNERS
  vColor.rgb = shownColor(vColor.rgb);
#endif
#ifdef ATLAS
  vec4 cell = cells[clamp(int((counts.z == 1 ? life : particle.seed) * float(cellCount)), 0, cellCount - 1)];
  vCell = cell.xyz;
#else
  vec4 cell = cells[0];
#endif

  vec4 centre = vec4(particle.position - particle.velocity * behind - origin, 1.0);
  gl_Position = clipFromLocal * centre;
#ifdef FOG
  vFromEye = (eyeFromLocal * centre).xyz;
#endif
  float angle = radians(particle.rotation - particle.spin * behind);
  vec2 along = vec2(-sin(angle), cos(angle));
  vec2 sides = vec2(height * cell.w, height);
#ifdef STRETCHED
  vec3 velocity = mat3(eyeFromLocal) * particle.velocity;
  vec2 path = vec2(dot(velocity, viewRight), dot(velocity, viewUp)) * min(stretch, age);
  if (dot(path, path) > 1e-12) along = normalize(path);
  sides.y += length(path);
#endif

  // One that is smaller than a pixel would flicker, so it is drawn that large and as much fainter.
  vec2 drawn = max(sides, max(gl_Position.w * lens.z, 1e-18));
  vColor.a *= sides.x / drawn.x * sides.y / drawn.y;

  vUv = quadCorner;
  vec2 corner = (vUv - 0.5) * drawn;
  vec2 offset = corner.x * vec2(along.y, -along.x) - corner.y * along;
#ifdef STRETCHED
  offset -= 0.5 * path;
#endif
  gl_Position.xy += offset * lens.xy;
  if (!(order < span.y && age >= 0.0 && age < particle.lifetime && height > 0.0)) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
