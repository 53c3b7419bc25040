// Each vertex pulls its particle from the ring, and is one corner of a quad that faces the camera.

uniform mat4 clipFromEye;
uniform vec2 viewSize;
// From the particles' space to the world's, measured from the eye.
uniform mat4 placing;
uniform vec3 viewRight;
uniform vec3 viewUp;
// The ring's first particle, how many follow it, and the quads in an instance.
uniform ivec3 span;
// The seconds that the picture is behind the last step.
uniform float behind;
uniform float stretch;
// How many sizes and colours there are; and 1 if a particle passes through its textures.
uniform ivec3 counts;
uniform float sizes[MOST_STOPS];
// Premultiplied display values, which is how CSS blends a gradient.
uniform vec4 colors[MOST_STOPS];
uniform vec2 strength;
// A texture's atlas cell, and its width over its height.
uniform vec4 cells[MOST_FRAMES];
uniform int cellCount;

out vec2 vUv;
flat out vec4 vColor;
flat out vec3 vCell;
flat out vec3 vFromEye;

void main() {
  int order = gl_InstanceID * span.z + (gl_VertexID >> 2);
  int place = span.x + order;
  Particle particle = ring(place < ringCount ? place : place - ringCount);
  float age = particle.age - behind;
  float life = clamp(age / particle.lifetime, 0.0, 1.0);

  vec2 stops = life * vec2(counts.xy - 1);
  ivec2 before = ivec2(stops);
  ivec2 after = min(before + 1, counts.xy - 1);
  float height = mix(sizes[before.x], sizes[after.x], fract(stops.x)) * particle.scale;
  vec4 tint = mix(colors[before.y], colors[after.y], fract(stops.y));
  vColor = vec4(fromDisplay(tint.rgb / max(tint.a, 1e-4)) * strength.x, tint.a * strength.y);
  vec4 cell = cells[clamp(int((counts.z == 1 ? life : particle.seed) * float(cellCount)), 0, cellCount - 1)];
  vCell = cell.xyz;

  vFromEye = (placing * vec4(particle.position - particle.velocity * behind, 1.0)).xyz;
  vec3 velocity = mat3(placing) * particle.velocity;
  vec2 path = vec2(dot(velocity, viewRight), dot(velocity, viewUp)) * min(stretch, age);
  float turn = radians(particle.rotation - particle.spin * behind);
  vec2 along = dot(path, path) > 1e-12 ? normalize(path) : vec2(-sin(turn), cos(turn));

  // One that is smaller than a pixel would flicker, so it is drawn that large and as much fainter.
  float pixel = 2.0 * (clipFromEye * vec4(vFromEye, 1.0)).w / (viewSize.y * (clipFromEye * vec4(viewUp, 0.0)).y);
  vec2 sides = vec2(height * cell.w, height + length(path));
  vec2 drawn = max(sides, max(pixel, 1e-18));
  vColor.a *= sides.x / drawn.x * sides.y / drawn.y;

  vUv = vec2(gl_VertexID & 1, (gl_VertexID >> 1) & 1);
  vec2 corner = (vUv - 0.5) * drawn;
  vec2 offset = corner.x * vec2(along.y, -along.x) - corner.y * along - 0.5 * path;
  gl_Position = clipFromEye * vec4(vFromEye + offset.x * viewRight + offset.y * viewUp, 1.0);
  if (!(order < span.y && age >= 0.0 && age < particle.lifetime && height > 0.0)) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
