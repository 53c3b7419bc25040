import { invalid } from '../../base/errors.js';
import type { Device } from '../../gpu/device/device.js';
import { Staging } from '../../gpu/textures/staging.js';
import type { Coverage, Pixels, TextureSource } from '../images/pixels.js';
import { type Sampling, samplingOf, Texture, type TextureCopy, type TextureOptions } from './texture.js';

/** A texture whose picture goes to the GPU with no copy on the CPU. To picking and collisions it is solid all over. */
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

type LiveSource = HTMLVideoElement | HTMLCanvasElement | OffscreenCanvas;

class LiveTexture extends UnreadTexture {
  private readonly live: LiveSource;

  constructor(live: LiveSource, sampling: Sampling) {
    super(sampling);
    this.live = live;
    if (!('videoWidth' in live)) return;
    // The video holds this weakly, since it may play on after the texture is done with.
    const self = new WeakRef(this);
    const onFrame = (): void => {
      self.deref()?.update();
      if (self.deref()) live.requestVideoFrameCallback(onFrame);
    };
    live.requestVideoFrameCallback(onFrame);
    for (const event of ['loadeddata', 'seeked']) live.addEventListener(event, () => self.deref()?.update());
  }

  override get width(): number {
    return ('videoWidth' in this.live ? this.live.videoWidth : this.live.width) || 1;
  }

  override get height(): number {
    return ('videoHeight' in this.live ? this.live.videoHeight : this.live.height) || 1;
  }

  override fill(device: Device, copy: TextureCopy): void {
    const { width, height } = copy;
    let source = this.live;
    if ('readyState' in source ? source.readyState < source.HAVE_CURRENT_DATA : source.width * source.height === 0)
      return;
    if (width < this.width || height < this.height) {
      source = new OffscreenCanvas(width, height);
      source.getContext('2d')?.drawImage(this.live, 0, 0, width, height);
    }
    device.cache(Staging).upload(source, copy, this.mipmaps);
  }
}

/**
 * Makes an opaque texture that the GPU takes straight from a video or a canvas. It follows a video by itself, frame by frame;
 * after drawing on a canvas, call `update()`. It has no mipmaps unless asked.
 */
export function createLiveTexture(source: LiveSource, options: TextureOptions = {}): Texture {
  if (!('videoWidth' in Object(source) || 'getContext' in Object(source)))
    throw invalid("A live texture's source", 'a video or a canvas', source);
  return new LiveTexture(source, samplingOf(options, false));
}
