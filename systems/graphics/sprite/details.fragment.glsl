#ifdef FLASH
// It mixes display values, as blending does.
void changeColor(inout vec4 color, Surface surface) {
  if (whFlash.a > 0.0) color.rgb = fromDisplay(mix(toDisplay(color.rgb), whFlash.rgb, whFlash.a));
}
#endif
