import type { TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import type { Display } from '../../../engine/gpu/display.js';

/**
 * Resets the buffers that kernels wrote on one display to their CPU copies after a context loss. It outlives a level.
 */
export class BufferRecovery {
  /** Those whose newest items may be on its device. */
  private readonly written = new Set<TypedBuffer>();
  private readonly onReset: (buffer: TypedBuffer) => void;

  constructor(display: Display, onReset: (buffer: TypedBuffer) => void) {
    this.onReset = onReset;
    display.afterRestoring.push(() => this.resetLost([...this.written]));
  }

  /** Records that a kernel has written a buffer, or would have. */
  track(buffer: TypedBuffer): void {
    if (this.written.has(buffer)) return;
    for (const other of this.written) if (other.newest === 'cpu') this.written.delete(other);
    this.written.add(buffer);
  }

  /**
   * Returns whether any had lost its items. All are reset before any listener is notified, so that it finds them
   * consistent.
   */
  resetLost(buffers: readonly TypedBuffer[]): boolean {
    const lost = buffers.filter((buffer, i) => buffer.contents.holder?.lost && buffers.indexOf(buffer) === i);
    for (const buffer of lost) buffer.discard();
    for (const buffer of lost) this.onReset(buffer);
    return lost.length > 0;
  }
}
