import type { TextureCopy } from '../../assets/textures/texture.js';
import type { Device, DeviceCache } from '../device/device.js';
import { type Cached, evict } from '../device/lifetime.js';
import { setTextureParameters } from '../device/twgl.js';
import { drawIntoTexture, screenShader } from '../passes/screen-pass.js';

const DECODE = /* @__PURE__ */ screenShader(
  'live texture',
  `uniform sampler2D staged;
void main() {
  vec4 stored = texelFetch(staged, ivec2(gl_FragCoord.xy), 0);
  fragment = vec4(fromDisplay(stored.rgb), stored.a);
}`,
);

/**
 * Uploads videos and canvases through RGBA8 staging textures. Browsers keep a frame on the GPU only for `texImage2D` in
 * that format, and go through the CPU for an sRGB texture. A pass then decodes it, so that it is filtered and sampled as
 * any other.
 */
export class Staging implements DeviceCache {
  private readonly device: Device;
  private readonly textures = new Map<TextureCopy, Cached & { readonly handle: WebGLTexture }>();

  constructor(device: Device) {
    this.device = device;
  }

  /** `source` is of the copy's size. */
  upload(source: TexImageSource, copy: TextureCopy, mipmaps: boolean): void {
    const { device } = this;
    const { gl } = device;
    const staged = this.textures.get(copy) ?? this.create(copy);
    staged.used = device.frame;
    this.textures.set(copy, staged);
    gl.bindTexture(gl.TEXTURE_2D, staged.handle);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
    try {
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, source);
    } finally {
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    }
    drawIntoTexture(device, copy, mipmaps, DECODE, { staged: staged.handle });
  }

  sweep(since: number): void {
    evict(this.textures, since);
  }

  end(): void {}

  private create({ width, height }: TextureCopy): Cached & { readonly handle: WebGLTexture } {
    const { gl } = this.device;
    const handle = gl.createTexture();
    setTextureParameters(gl, handle, { min: gl.NEAREST });
    return { handle, used: 0, release: this.device.hold(width * height * 4, () => gl.deleteTexture(handle)) };
  }
}
