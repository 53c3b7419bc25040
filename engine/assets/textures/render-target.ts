import { checkKeys, checkNumber } from '../../base/checks.js';
import { parseColor } from '../../math/color.js';
import type { Coverage } from '../images/pixels.js';
import { SAMPLING_KEYS, samplingOf, type TextureOptions } from './texture.js';
import { UnreadTexture } from './unread-texture.js';

/** How to make a render target. */
export interface RenderTargetOptions extends TextureOptions {
  /** In texels. */
  readonly width: number;
  readonly height: number;
  /** MSAA samples: 4 by default, and 0 for none. */
  readonly samples?: number;
  /** The clear colour, in CSS; by default the world's background. With alpha, objects that use the target are blended. */
  readonly background?: string;
}

/** A texture that cameras draw into. Make one with `createRenderTarget`. */
export class RenderTarget extends UnreadTexture {
  readonly samples: number;
  readonly background: string | undefined;
  /** @internal How many times it has been drawn into. */
  draws = 0;
  private readonly translucent: boolean;
  private size: readonly number[] = [];

  /** @internal */
  constructor(options: RenderTargetOptions) {
    checkKeys('createRenderTarget', options, ['width', 'height', 'samples', 'background', ...SAMPLING_KEYS]);
    const { width, height, samples = 4, background, ...sampling } = options;
    super(samplingOf(sampling));
    this.samples = checkNumber("A render target's samples", samples, { min: 0, integer: true });
    this.background = background;
    this.translucent = parseColor("A render target's background", background ?? '#000')[3] < 1;
    this.resize(width, height);
  }

  override get width(): number {
    return this.size[0];
  }

  override get height(): number {
    return this.size[1];
  }

  override get coverage(): Coverage {
    return this.translucent ? 'translucent' : 'opaque';
  }

  /** @internal Its cameras fill it. */
  override fill(): void {}

  resize(width: number, height: number): void {
    this.size = [width, height].map((side) =>
      checkNumber("Each of a render target's sides", side, { min: 1, integer: true }),
    );
    this.publish();
  }
}

/** Makes a texture for `Camera({ target })` to draw into. */
export function createRenderTarget(options: RenderTargetOptions): RenderTarget {
  return new RenderTarget(options);
}
