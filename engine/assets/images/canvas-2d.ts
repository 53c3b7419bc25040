/** Whether the browser's read-back has been tested. This is per page, not per engine. */
let readbackTested = false;

/** A 2D context that is meant to be read back, or null where there is none, as in Node. */
export function createContext2d(width: number, height: number): OffscreenCanvasRenderingContext2D | null {
  const canvas =
    typeof OffscreenCanvas === 'function'
      ? new OffscreenCanvas(width, height)
      : globalThis.document && Object.assign(document.createElement('canvas'), { width, height });
  return (canvas as OffscreenCanvas | undefined)?.getContext('2d', { willReadFrequently: true }) ?? null;
}

/** Whether a 2D canvas's read-back is spoofed. The slight noise that some browsers add does not count. */
export function isReadbackSpoofed(): boolean {
  const context = createContext2d(4, 4);
  context?.fillRect(0, 0, 4, 4);
  return (
    context?.getImageData(0, 0, 4, 4).data.some((value, i) => Math.abs(value - (i % 4 < 3 ? 0 : 255)) > 8) ?? false
  );
}

/** The pixels at a 2D context's top left. Warns once per page if the browser spoofs them. */
export function readContext2d(context: OffscreenCanvasRenderingContext2D, width: number, height: number): ImageData {
  if (!readbackTested && isReadbackSpoofed()) {
    console.warn(
      "Windhover: this browser falsifies what is read from a canvas, against fingerprinting (as Firefox's resistFingerprinting does), so text and some textures will be noise. Allow canvas data for this site.",
    );
  }
  readbackTested = true;
  return context.getImageData(0, 0, width, height);
}
