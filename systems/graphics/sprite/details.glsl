// What a quad has beyond its record: a flash, and a pattern of borders and repeats. Pairs are across and down.

#ifdef FLASH
// A display colour, and its amount.
flat VARYING vec4 whFlash;
#endif

#if defined(PATTERN) && defined(UVS)
// 0 for a plain quad; 1 if its filter is nearest, plus 2 if it has mipmaps; and how copies join.
flat VARYING vec4 whModes;
// Where the middle starts and ends: as texture coordinates, and as counts of copies.
flat VARYING vec4 whBorders;
flat VARYING vec4 whLimits;
// The texture coordinates if this were in the first borders, and if in the last.
VARYING vec4 whSlices;
// The count of copies of the middle; and coordinates with no jumps, whose derivatives choose the mip level.
VARYING vec4 whMiddle;
#endif
