// Fast approximate antialiasing, after Lottes: find the edge that a pixel is on, walk to its ends, and blend across it by how
// near the pixel is to the step.

float brightnessAt(vec2 uv) {
  return brightness(min(textureLod(picture, uv, 0.0).rgb, 1.0));
}

vec4 readPicture(vec2 uv) {
  float middle = brightnessAt(uv);
  // Left, right, below and above.
  vec4 sides = vec4(
    brightnessAt(uv - vec2(texel.x, 0)), brightnessAt(uv + vec2(texel.x, 0)),
    brightnessAt(uv - vec2(0, texel.y)), brightnessAt(uv + vec2(0, texel.y)));
  float lumaMax = max(middle, max(max(sides.x, sides.y), max(sides.z, sides.w)));
  float lumaMin = min(middle, min(min(sides.x, sides.y), min(sides.z, sides.w)));
  if (lumaMax - lumaMin < max(0.04, lumaMax * 0.125)) return textureLod(picture, uv, 0.0);

  vec4 corners = vec4(
    brightnessAt(uv - texel), brightnessAt(uv + texel * vec2(1, -1)),
    brightnessAt(uv + texel * vec2(-1, 1)), brightnessAt(uv + texel));
  float horizontal = abs(corners.x + corners.z - 2.0 * sides.x) + 2.0 * abs(sides.z + sides.w - 2.0 * middle) + abs(corners.y + corners.w - 2.0 * sides.y);
  float vertical = abs(corners.x + corners.y - 2.0 * sides.z) + 2.0 * abs(sides.x + sides.y - 2.0 * middle) + abs(corners.z + corners.w - 2.0 * sides.w);
  vec2 along = horizontal >= vertical ? vec2(texel.x, 0) : vec2(0, texel.y);
  vec2 beside = horizontal >= vertical ? sides.zw : sides.xy;
  bool backwards = abs(beside.x - middle) > abs(beside.y - middle);
  vec2 across = (texel - along) * (backwards ? -1.0 : 1.0);
  float other = backwards ? beside.x : beside.y;

  // Each way: the pixels to the edge's end, and how the brightness changes there.
  vec2 lengths = vec2(0.0);
  vec2 changes = vec2(0.0);
  for (int way = 0; way < 2; way++) {
    for (int i = 0; i < 12 && abs(changes[way]) < 0.25 * abs(other - middle); i++) {
      lengths[way] += i < 6 ? 1.0 : 3.0;
      changes[way] = brightnessAt(uv + 0.5 * across + along * lengths[way] * float(way * 2 - 1)) - 0.5 * (middle + other);
    }
  }
  float change = lengths.x < lengths.y ? changes.x : changes.y;
  bool stepsHere = abs(change) >= 0.25 * abs(other - middle) && (change < 0.0) != (middle < other);
  float blend = stepsHere ? 0.5 - (min(lengths.x, lengths.y) - 0.5) / (lengths.x + lengths.y - 1.0) : 0.0;
  return textureLod(picture, uv + across * blend, 0.0);
}
