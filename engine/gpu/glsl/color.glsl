// The sRGB transfer function, extended above 1 for HDR targets.

vec3 toDisplay(vec3 linear) {
  linear = max(linear, 0.0);
  return mix(1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, 12.92 * linear, lessThanEqual(linear, vec3(0.0031308)));
}

vec3 fromDisplay(vec3 display) {
  display = max(display, 0.0);
  return mix(pow((display + 0.055) / 1.055, vec3(2.4)), display / 12.92, lessThanEqual(display, vec3(0.04045)));
}
