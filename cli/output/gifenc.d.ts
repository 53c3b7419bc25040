declare module 'gifenc' {
  export type Palette = number[][];

  interface FrameOptions {
    first: boolean;
    palette: Palette;
    /** In milliseconds. */
    delay: number;
    transparent: boolean;
    transparentIndex: number;
    dispose: number;
  }

  interface Encoder {
    writeHeader(): void;
    writeFrame(indices: Uint8Array, width: number, height: number, options: FrameOptions): void;
    finish(): void;
    bytes(): Uint8Array;
    reset(): void;
  }

  const gifenc: {
    GIFEncoder(options: { auto: boolean }): Encoder;
    quantize(rgba: Uint8Array, colors: number): Palette;
    nearestColorIndex(palette: Palette, color: number[]): number;
  };
  export default gifenc;
}
