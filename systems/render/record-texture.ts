import type { Device } from '../../engine/gpu/device/device.js';
import { DataTexture } from '../../engine/gpu/textures/data-texture.js';
import { BLOCK_SHIFT, RECORD } from '../drawables/layout.js';
import type { ObjectTable } from '../drawables/object-table.js';

const TEXELS_PER_BLOCK = (RECORD / 4) << BLOCK_SHIFT;

/** Uploading this many clean blocks between two dirty ones costs less than another call. */
const MAX_CLEAN_GAP = 3;

/** The GPU's copy of the object table's records. It stays from frame to frame, and only the blocks that changed are sent. */
export class RecordTexture {
  private readonly device: Device;
  private texture: DataTexture | undefined;

  constructor(device: Device) {
    this.device = device;
  }

  /** Brings it up to date, and returns it. */
  update({ records, dirtyBlocks, size }: ObjectTable): WebGLTexture | null {
    const texels = size * (RECORD / 4);
    if (!this.texture || texels > this.texture.size || texels < this.texture.size / 4) {
      this.dispose();
      this.texture = new DataTexture(this.device, false, texels, 1.5 * texels);
      dirtyBlocks.fill(1, 0, size >> BLOCK_SHIFT);
    }
    for (let first = dirtyBlocks.indexOf(1), last = 0; first >= 0; first = dirtyBlocks.indexOf(1, last)) {
      last = first;
      for (let next = first; next <= last + MAX_CLEAN_GAP + 1 && next < dirtyBlocks.length; next++)
        if (dirtyBlocks[next]) last = next;
      this.texture.upload(records, first * TEXELS_PER_BLOCK, (last + 1) * TEXELS_PER_BLOCK);
      dirtyBlocks.fill(0, first, last + 1);
    }
    return this.texture.handle;
  }

  dispose(): void {
    this.texture?.release();
    this.texture = undefined;
  }
}
