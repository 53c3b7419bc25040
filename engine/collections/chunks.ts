const CHUNK = 256;

/**
 * Runs a loop over a range in short chunks. V8 optimises a function that is called often as a whole, with the arrays that
 * it closes over as constants. One long loop gets on-stack replacement, without those, and takes about half as long again.
 *
 * That holds only while the closure is the only one of its function, as in a page's first world. For the sake of later ones, a loop
 * should still read its arrays into locals first.
 */
export function inChunks(start: number, end: number, loop: (start: number, end: number) => void): void {
  for (let at = start; at < end; at += CHUNK) loop(at, Math.min(end, at + CHUNK));
}
