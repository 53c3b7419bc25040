import {
  type Sampling,
  samplingOf,
  type Texture,
  type TextureCopy,
  type TextureOptions,
} from '../../assets/textures/texture.js';
import { UnreadTexture } from '../../assets/textures/unread-texture.js';
import { invalid } from '../../base/errors.js';
import type { Device } from '../device/device.js';
import { Staging } from './staging.js';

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
