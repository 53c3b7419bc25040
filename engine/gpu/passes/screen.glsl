// What every screen shader has.

in vec2 vUv;
out vec4 fragment;

// The luma of Rec. 709.
float brightness(vec3 rgb) {
  return dot(rgb, vec3(0.2126, 0.7152, 0.0722));
}

// Jimenez's interleaved gradient noise, from 0 to 1.
float pixelNoise() {
  return fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
}
