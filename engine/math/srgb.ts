/** The sRGB transfer function (IEC 61966-2-1), from a display value to linear light. */
export function toLinear(display: number): number {
  return display <= 0.04045 ? display / 12.92 : ((display + 0.055) / 1.055) ** 2.4;
}

/** The inverse of {@link toLinear}. */
export function toDisplay(linear: number): number {
  return linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055;
}
