// A quad has no alpha cut-off, so details.ts puts there the negated slot of a record that holds its details.

vec4 detail(int slot, int texel) {
  return slot == 0 ? vec4(0.0) : texelFetch(whRecords, whTexel(slot * 4 + texel), 0);
}

void deform(inout Vertex vertex) {
  int first = int(-whCell.w);
#ifdef FLASH
  whFlash = detail(first, 0);
#endif
#if defined(PATTERN) && defined(UVS)
  whModes = detail(first, 1);
  whBorders = detail(first, 2);
  whLimits = detail(first, 3);
  int second = int(whModes.x);
  vec4 copies = detail(second, 1);
  vec4 slopes = detail(second, 2);
  whSlices = detail(second, 0) + (vertex.uv * slopes.xy).xyxy;
  whMiddle = vec4(copies.xy + vertex.uv * copies.zw, vertex.uv * slopes.zw);
#endif
}
