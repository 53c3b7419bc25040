// What a kernel's code has. The item that it is run for is `index`, or `cell` in a grid; there are `count`, in a grid of `size`.
int index;
ivec2 cell;
int count;
ivec2 size;
float delta;
uniform float time;

uniform float whDelta;
uniform uint whSeed;
uint whState;

// The permutation of O'Neill's PCG generator, RXS-M-XS.
uint whMix(uint state) {
  uint word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
  return (word >> 22u) ^ word;
}

// From 0 up to 1. Each item has a sequence of its own in each run.
float random() {
  whState = whState * 747796405u + 2891336453u;
  return float(whMix(whState) >> 8u) / 16777216.0;
}
