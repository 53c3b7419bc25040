import { invalid } from '../../base/errors.js';
import type { Coverage, Pixels, TextureSource } from '../images/pixels.js';
import { type Sampling, Texture } from './texture.js';

/** A GPU-only texture, with no pixels on the CPU. Picking and collisions treat it as fully opaque. */
export abstract class UnreadTexture extends Texture {
  private blank = new Uint8Array(0);

  constructor(sampling: Sampling) {
    super({ width: 1, height: 1, data: [255, 255, 255, 255] }, sampling);
  }

  override get data(): Pixels['data'] {
    const length = this.width * this.height * 4;
    if (this.blank.length !== length) this.blank = new Uint8Array(length).fill(255);
    return this.blank;
  }

  override get coverage(): Coverage {
    return 'opaque';
  }

  override update(source?: TextureSource): void {
    if (source !== undefined) throw invalid('The new source of a live texture or a render target', 'left out', source);
    this.publish();
  }

  override patch(): void {
    throw invalid('A texture that is patched', 'one from createTexture or loadTexture', this);
  }
}
