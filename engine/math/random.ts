/**
 * A generator of numbers in [0, 1): sfc32, which uses only 32-bit integer arithmetic and so gives the same sequence in
 * every JavaScript engine. Streams of one seed are independent of each other.
 */
export function createRandom(seed: number, stream: number): () => number {
  // All 64 bits of the seed count, so 0.5 and Date.now() are as good as 1. Adding 0 turns -0 into 0.
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, seed + 0);
  let a = bits.getInt32(0);
  let b = bits.getInt32(4);
  let c = stream ^ 0x9e3779b9;
  let counter = 1;
  const next = (): number => {
    const result = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return (result >>> 0) / 2 ** 32;
  };
  // Neighbouring seeds start out correlated; these warm-up rounds mix them.
  for (let i = 0; i < 20; i++) next();
  return next;
}
