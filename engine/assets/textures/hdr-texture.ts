import { type HdrImage, parseRadiance } from '../images/formats/radiance.js';
import { assertNotHtml } from '../loading/files.js';
import { type AssetOptions, type AssetSource, loadAsset } from '../loading/load-asset.js';
import { type GlDevice, samplingOf, type Texture, type TextureCopy } from './texture.js';
import { UnreadTexture } from './unread-texture.js';

/** An HDR texture. On the GPU its three channels share an exponent, as they do in its file. */
class HdrTexture extends UnreadTexture {
  override readonly storage = 'hdr';
  private readonly image: HdrImage;

  constructor(image: HdrImage) {
    super(samplingOf({}));
    this.image = image;
  }

  override get width(): number {
    return this.image.width;
  }

  override get height(): number {
    return this.image.height;
  }

  /** Builds the mip levels on the CPU, since the GPU cannot generate them for this format. */
  override fill({ gl }: GlDevice, { width, height }: TextureCopy): void {
    for (let level = 0, { image } = this; ; image = downsample(image)) {
      if (image.width > width || image.height > height) continue;
      gl.texSubImage2D(gl.TEXTURE_2D, level++, 0, 0, image.width, image.height, gl.RGB, gl.FLOAT, image.light);
      if (image.width * image.height === 1) return;
    }
  }
}

/** Loads a Radiance .hdr panorama, for a Sky or an Environment. */
export function loadHdr(from: AssetSource, options: AssetOptions = {}): Promise<Texture> {
  return loadAsset('loadHdr', from, options, [], (file) => {
    assertNotHtml(file, 'an .hdr file');
    return new HdrTexture(parseRadiance(file.bytes, file.name, file.reading.limits));
  });
}

function downsample(source: HdrImage): HdrImage {
  const [width, height] = [source.width >> 1 || 1, source.height >> 1 || 1];
  const light = new Float32Array(width * height * 3);
  const counts = new Uint8Array(width * height);
  // An odd row or column joins the last, so that no light is lost.
  for (let y = 0, from = 0; y < source.height; y++) {
    for (let x = 0; x < source.width; x++, from += 3) {
      const to = Math.min(y >> 1, height - 1) * width + Math.min(x >> 1, width - 1);
      counts[to]++;
      for (let i = 0; i < 3; i++) light[to * 3 + i] += source.light[from + i];
    }
  }
  for (let i = 0; i < light.length; i++) light[i] /= counts[(i / 3) | 0];
  return { width, height, light };
}
