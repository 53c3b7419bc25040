// The time, as whole seconds and a fraction, which lose nothing in a century.
uniform uint whSeconds;
uniform float whFraction;

// A sawtooth from 0 to 1 with this period in seconds. The seconds are multiplied in fixed point, whose overflow is the wrap
// itself.
float cycle(float period) {
  float rate = 1.0 / abs(period);
  return fract(float(whSeconds * uint(fract(rate) * 4294967296.0)) / 4294967296.0 + whFraction * rate);
}
