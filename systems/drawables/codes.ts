// The small numbers that the loops over objects test. esbuild inlines constants only from a file that imports nothing.

/** An item is an entity times four, plus one of these, since an entity may draw one of each. */
export const MESH = 0;
export const SPRITE = 1;
export const GROUP = 2;

/** In the visible list, an item of this kind holds an index into `quads` in place of an entity. */
export const QUAD = 3;

/** The floats in a row of `StillRows`, and where those after its matrix are. */
export const ROW = 18;
export const ROW_COLOR = 12;
export const ROW_OPACITY = 15;
export const ROW_CUTOFF = 16;
export const ROW_LAYERS = 17;

/** How a thing is drawn. A masked one is solid or absent. A cut-out is blended, but hides what is behind its solid parts. */
export const OPAQUE = 0;
export const MASKED = 1;
export const CUTOUT = 2;
export const BLENDED = 3;

/** Whether a pass is drawn from far to near. */
export function isOrdered(pass: number): boolean {
  return pass >= CUTOUT;
}
