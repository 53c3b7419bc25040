import type { TextureOptions } from 'twgl.js';
import { setTextureParameters } from './twgl.js';

/** A texture's storage, beside twgl.js's options for its target and its sampling. */
export interface TextureStorage
  extends Pick<TextureOptions, 'target' | 'min' | 'mag' | 'minMag' | 'wrap' | 'wrapS' | 'wrapT' | 'compareMode'> {
  readonly format: number;
  readonly width: number;
  readonly height: number;
  /** Makes it an array texture. */
  readonly layers?: number;
  readonly levels?: number;
}

/** Makes an empty texture with immutable storage, and leaves it bound. */
export function allocateTexture(gl: WebGL2RenderingContext, storage: TextureStorage): WebGLTexture {
  const { format, width, height, layers, levels = 1 } = storage;
  const target = storage.target ?? (layers === undefined ? gl.TEXTURE_2D : gl.TEXTURE_2D_ARRAY);
  const texture = gl.createTexture();
  setTextureParameters(gl, texture, { ...storage, target });
  if (layers === undefined) gl.texStorage2D(target, levels, format, width, height);
  else gl.texStorage3D(target, levels, format, width, height, layers);
  return texture;
}
