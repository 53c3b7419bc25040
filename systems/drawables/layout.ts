// Where an object's numbers live. It imports nothing, since only then does esbuild fold its constants into the loops over objects.
//
// An object is one mesh, sprite or text of an entity. Its components are the truth, and `RecordWriter` copies from them into the
// object's slot of the `ObjectTable`. Culling, batching and drawing read only the slot, which has two parts: a record, of which the
// GPU keeps a copy, and a state. A view sends the GPU one instance for each object that it sees, which names the slot.

/** An entity may draw one of each kind. An item is an entity times four, plus its kind. */
export const MESH = 0;
export const SPRITE = 1;
export const GROUP = 2;
export const KIND = 3;

/**
 * Floats in a record: the three rows of the world matrix, and then linear RGB and opacity. A quad's size is in its
 * first two columns, and the third is the offset from its entity to its centre, so that it keeps its precision far from
 * the origin.
 */
export const RECORD = 16;
export const COLOR = 12;

/** 32-bit words in a state, and what each holds. */
export const STATE = 8;
/** 0 in a slot that has been freed. */
export const ENTITY = 0;
/** Its kind, and the flags below. */
export const FLAGS = 1;
/** The id of its `MaterialKey`; 0 for a group, whose quads have their own. */
export const MATERIAL = 2;
export const LAYERS = 3;
/** Its batch's id times 8, plus `MIRRORED`, plus its pass; or `UNSEEN`. Objects with equal keys can share a draw. */
export const SORT_KEY = 4;
/** A float: its alpha cut-off, or the size of its points. A quad may have the negated slot of a record that holds its details. */
export const CUTOFF = 5;
/** A double, in two words: its entity's spawn order times four, plus its kind. It breaks ties in depth. */
export const ORDER = 6;

// Flags.
export const NO_MATERIAL = 4;
export const POINTS = 8;
export const HIDDEN = 16;
/** It is written only after a change. Other objects are compared with their stores in every frame. */
export const STATIC = 32;
/** It must be written, whatever a comparison says. */
export const STALE = 64;

/** The passes. Masked objects are alpha-tested. Cut-outs are blended, but write depth where they are solid. */
export const OPAQUE = 0;
export const MASKED = 1;
export const CUTOUT = 2;
export const BLENDED = 3;
export const PASS = 3;
export const MIRRORED = 4;
export const UNSEEN = -1;

/** Whether the pass of a sort key is drawn back to front. */
export function isOrdered(pass: number): boolean {
  return (pass & CUTOUT) !== 0;
}

/** 32-bit words in an instance: the slot, two for its texture's cell in the atlas, and its `CUTOFF`. */
export const INSTANCE = 4;

/**
 * Slots are allocated by rows of the GPU's texture, so that those which change lie together, and are uploaded by the
 * block.
 */
export const ROW = 512;
export const BLOCK_SHIFT = 6;

// The traits of a material key.
export const HAS_ELEMENTS = 1;
export const CASTS = 2;
export const MUST_BLEND = 4;
/** The centre of its box is not its origin. */
export const OFF_CENTRE = 8;
/** It has no box, and may show anywhere. */
export const UNBOUNDED = 16;
/** Each of its objects has a box of its own, from its pose. */
export const POSED = 32;
/** It stands for the quads of a group. */
export const GROUPED = 64;
/** Its record is a quad's. */
export const QUAD = 128;
