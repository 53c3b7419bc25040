// Two pieces of the engine's GLSL as release 0.1.0 had them. Its hashes took in their text, so these stand in for the current
// text when hashing. They are never compiled, and must never change.

/** The code of `scanlines()`. */
export const SCANLINES = `float period = max(2.0, round(given.y * pixelRatio));
rgb *= 1.0 - given.x * step(0.5 * period, mod(floor((1.0 - vUv.y) / texel.y), period));`;

/** The library of a kernel from `defineParticleUpdate`, compacted as it was shipped. */
export const PARTICLE_LIBRARY = `

void update(inout Particle particle);


#define EMITTER_SHAPE int(uniforms.emitterShape[0].x)
#define EMITTER_FLAT (uniforms.emitterShape[0].y > 0.0)
#define EMITTER_RADIUS uniforms.emitterShape[0].z
#define EMITTER_ANGLE radians(uniforms.emitterShape[0].w)
#define EMITTER_EXTENT uniforms.emitterShape[1].xyz
#define EMITTER_HEAD int(uniforms.emitterShape[1].w)
#define EMITTER_VELOCITY uniforms.emitterShape[2].xyz
#define EMITTER_BORN int(uniforms.emitterShape[2].w)
#define EMITTER_SPREAD uniforms.emitterShape[3].xyz
#define EMITTER_BURST int(uniforms.emitterShape[3].w)
#define EMITTER_LIFETIME uniforms.emitterBirth[0].xy
#define EMITTER_SPEED uniforms.emitterBirth[0].zw
#define EMITTER_SCALE uniforms.emitterBirth[1].xy
#define EMITTER_ROTATION uniforms.emitterBirth[1].zw
#define EMITTER_SPIN uniforms.emitterBirth[2].xy
#define EMITTER_BIRTHS uniforms.emitterBirth[2].zw
#define EMITTER_TRAVEL uniforms.emitterBirth[3].xyz
#define EMITTER_KEPT int(uniforms.emitterBirth[3].w)
#define EMITTER_DELTA uniforms.emitterForces[3].x
#define EMITTER_GRAVITY uniforms.emitterForces[0].xyz
#define EMITTER_DRAG uniforms.emitterForces[0].w
#define EMITTER_NOISE uniforms.emitterForces[1].x
#define EMITTER_NOISE_SIZE uniforms.emitterForces[1].y
#define EMITTER_DRIFT vec3(0.0, uniforms.emitterForces[1].zw)
#define EMITTER_FLOOR (uniforms.emitterForces[2].x > 0.0)
#define EMITTER_FLOOR_HEIGHT uniforms.emitterForces[2].y
#define EMITTER_BOUNCE uniforms.emitterForces[2].z
#define EMITTER_FRICTION uniforms.emitterForces[2].w

float emitterPick(vec2 range) {
return mix(range.x, range.y, random());
}

vec3 emitterCorner() {
return vec3(random(), random(), random()) * 2.0 - 1.0;
}


vec3 emitterDirection(float angle) {
if (EMITTER_FLAT) {
float lean = (random() * 2.0 - 1.0) * angle;
return vec3(sin(lean), cos(lean), 0.0);
}

float halfChord = sin(0.5 * angle);
float y = 1.0 - 2.0 * halfChord * halfChord * random();
float around = 6.2831853 * random();
float across = sqrt(max(1.0 - y * y, 0.0));
return vec3(across * cos(around), y, across * sin(around));
}


void emitterStart(out Particle particle, float born) {
int shape = EMITTER_SHAPE;
vec3 plane = vec3(1.0, 1.0, EMITTER_FLAT ? 0.0 : 1.0);
vec3 direction = shape == 1 ? vec3(0.0, 1.0, 0.0) : emitterDirection(shape == 3 ? EMITTER_ANGLE : 3.14159265);
vec3 place = vec3(0.0);
if (shape == 1) place = emitterCorner() * 0.5 * EMITTER_EXTENT * plane;
if (shape == 2) place = direction * EMITTER_RADIUS * pow(random(), EMITTER_FLAT ? 0.5 : 1.0 / 3.0);
if (shape == 3) {
float around = 6.2831853 * random();
place = EMITTER_RADIUS * sqrt(random()) * vec3(cos(around), 0.0, sin(around)) * plane;
}
vec3 velocity = direction * emitterPick(EMITTER_SPEED) + EMITTER_VELOCITY + emitterCorner() * EMITTER_SPREAD;
particle.position = (uniforms.emitterPlace * vec4(place, 1.0)).xyz - EMITTER_TRAVEL * (1.0 - born);
particle.velocity = mat3(uniforms.emitterPlace) * velocity;
particle.age = 0.0;
particle.lifetime = emitterPick(EMITTER_LIFETIME);
particle.scale = emitterPick(EMITTER_SCALE);
particle.rotation = emitterPick(EMITTER_ROTATION);
particle.spin = emitterPick(EMITTER_SPIN);
particle.seed = random();
}


vec3 emitterLattice(ivec3 point) {
uvec3 bits = uvec3(point & 255) * 1664525u + 1013904223u;
bits += bits.yzx * bits.zxy;
bits ^= bits >> 16u;
bits += bits.yzx * bits.zxy;
bits += bits.yzx * 2654435761u;
return vec3(bits >> 8u) / 8388608.0 - 1.0;
}


vec3 emitterCurl(vec3 place) {
vec3 within = fract(place);
vec3 weight = within * within * (3.0 - 2.0 * within);
vec3 slope = 6.0 * within * (1.0 - within);
vec3 curl = vec3(0.0);
for (int i = 0; i < 8; i++) {
ivec3 corner = ivec3(i, i >> 1, i >> 2) & 1;
vec3 share = mix(1.0 - weight, weight, vec3(corner));
vec3 gradient = slope * (vec3(corner) * 2.0 - 1.0) * share.yzx * share.zxy;
vec3 potential = emitterLattice(ivec3(floor(place)) + corner);
curl += cross(gradient, EMITTER_FLAT ? vec3(0.0, 0.0, 1.4 * potential.z) : potential);
}
return curl;
}

vec3 emitterForce(vec3 position) {
vec3 force = EMITTER_GRAVITY;

for (int i = 0; i < int(EMITTER_NOISE != 0.0); i++)
force += EMITTER_NOISE * emitterCurl(position / EMITTER_NOISE_SIZE + EMITTER_DRIFT);
for (int i = 0; i < emitterPullsCount; i++) {
Pull pull = emitterPulls(i);
if ((pull.mask & uniforms.emitterMask) == 0) continue;
vec3 towards = ((uniforms.emitterFromWorld * vec4(pull.position, 1.0)).xyz - position) / pull.radius;

float softened = dot(towards, towards) + 2.0;
force += pull.strength * 5.1961524 * towards * inversesqrt(softened) / softened;
}
return force;
}

void run(inout Particle particle) {

int order = index - EMITTER_HEAD + (index < EMITTER_HEAD ? count : 0);
int streamed = order - EMITTER_BURST;
delta = EMITTER_DELTA;

if (order < count - EMITTER_KEPT) particle.lifetime = 0.0;
if (order < EMITTER_BORN) {
float born = clamp(EMITTER_BIRTHS.x + float(streamed) * EMITTER_BIRTHS.y, 0.0, 1.0);
emitterStart(particle, streamed < 0 ? 1.0 : born);
if (streamed >= 0) delta *= 1.0 - born;
}

bool alive = particle.age < particle.lifetime;
particle.age += delta;
if (!alive) return;
particle.velocity = (particle.velocity + emitterForce(particle.position) * delta) * exp(-EMITTER_DRAG * delta);
particle.rotation += particle.spin * delta;
update(particle);
particle.position += particle.velocity * delta;
float below = EMITTER_FLOOR_HEIGHT - particle.position.y;
if (EMITTER_FLOOR && below > 0.0 && particle.velocity.y < 0.0) {
particle.position.y = EMITTER_FLOOR_HEIGHT + min(below, -particle.velocity.y * delta) * EMITTER_BOUNCE;
particle.velocity *= vec3(1.0 - EMITTER_FRICTION, -EMITTER_BOUNCE, 1.0 - EMITTER_FRICTION);
}
}
`;
