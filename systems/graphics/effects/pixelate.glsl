// Each square of the image, counted from the top left, takes the colour at its centre.

// In pixels.
uniform float side;

vec4 readPicture(vec2 uv) {
  vec2 middle = (floor(vec2(uv.x, 1.0 - uv.y) / texel / side) + 0.5) * side * texel;
  return texture(picture, vec2(middle.x, 1.0 - middle.y));
}
