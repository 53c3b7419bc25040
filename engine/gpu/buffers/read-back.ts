import type { Device } from '../device/device.js';

/** The longest wait, in milliseconds, between two polls of a fence. */
const MAX_POLL_DELAY = 16;

/** An asynchronous read-back. Words are copied to a pixel buffer, and fetched once a fence says that this will not stall. */
export class ReadBack {
  /** Null if the context was lost first. */
  readonly result: Promise<Uint32Array | null>;
  /** Ends it now, waiting for the GPU if need be. */
  finish!: () => void;

  /** `fill` writes the words into the bound pixel buffer. */
  constructor(device: Device, words: number, fill: () => void) {
    const { gl } = device;
    const buffer = gl.createBuffer();
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
    gl.bufferData(gl.PIXEL_PACK_BUFFER, words * 4, gl.STREAM_READ);
    try {
      fill();
    } catch (error) {
      gl.deleteBuffer(buffer);
      throw error;
    }
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0) as WebGLSync;
    gl.flush();
    const release = device.hold(words * 4, () => {
      gl.deleteBuffer(buffer);
      gl.deleteSync(fence);
    });
    this.result = new Promise((resolve) => {
      const poll = (waited: number): void => {
        const wait = Math.min(2 * waited, MAX_POLL_DELAY);
        if (gl.isContextLost() || gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.SIGNALED) this.finish();
        else timer = setTimeout(poll, wait, wait);
      };
      let timer = setTimeout(poll, 1, 1);
      this.finish = (): void => {
        const out = new Uint32Array(words);
        this.finish = (): void => {};
        clearTimeout(timer);
        gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
        gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, out);
        gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
        release();
        resolve(gl.isContextLost() ? null : out);
      };
    });
  }
}
