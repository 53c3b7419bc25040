import { CubeTexture } from '../../../engine/assets/textures/cube-texture.js';
import { createTexture, type Texture } from '../../../engine/assets/textures/texture.js';
import { allocateTexture } from '../../../engine/gpu/device/allocate-texture.js';
import type { Device, Release } from '../../../engine/gpu/device/device.js';
import { type Cached, evict, IDLE_FRAMES } from '../../../engine/gpu/device/lifetime.js';
import { mipLevels } from '../../../engine/gpu/textures/mipmaps.js';
import type { DrawSubmitter } from '../../render/submitter.js';
import code from './sky-source.glsl';

/**
 * The source of a skybox: a panorama, a cube texture, or the linear colours of a gradient's top, horizon and bottom.
 */
export type SkySource = Texture | CubeTexture | readonly number[];

/** How a shader samples a sky source. */
export interface SkySampler {
  /** GLSL that defines `surroundColor`. */
  readonly code: string;
  readonly uniforms: Readonly<Record<string, unknown>>;
  /** Its texels across 90 degrees; 0 for a gradient. */
  readonly resolution: number;
  /** Whether its light above white is to be kept. */
  readonly hdr?: boolean;
}

/** A cube map on the GPU. */
export interface Cube {
  readonly handle: WebGLTexture;
  readonly size: number;
  readonly release: Release;
}

/** Makes an empty cube map, and leaves it bound. */
export function createCube(device: Device, size: number, levels: number, hdr = false): Cube {
  const { gl } = device;
  const handle = allocateTexture(gl, {
    target: gl.TEXTURE_CUBE_MAP,
    format: hdr ? gl.RGBA16F : gl.SRGB8_ALPHA8,
    width: size,
    height: size,
    levels,
    min: gl.LINEAR_MIPMAP_LINEAR,
  });
  return { handle, size, release: device.hold(size * size * (hdr ? 64 : 32), () => gl.deleteTexture(handle)) };
}

/** Uploads sky sources to the GPU. */
export class SkyTextures {
  private readonly submitter: DrawSubmitter;
  private readonly warn: (message: string) => void;
  private readonly cubes = new Map<CubeTexture, Cube & Cached>();

  constructor(submitter: DrawSubmitter, warn: (message: string) => void) {
    this.submitter = submitter;
    this.warn = warn;
  }

  read(source: SkySource): SkySampler {
    const sampler = (kind: string, uniforms: SkySampler['uniforms'], resolution: number): SkySampler => ({
      code: `#define ${kind}\n${code}\n`,
      uniforms,
      resolution,
    });
    if (Array.isArray(source)) return sampler('GRADIENT', { gradient: source }, 0);
    if (source instanceof CubeTexture) {
      const { handle, size } = this.cubeOf(source);
      return sampler('CUBE', { surround: handle }, size);
    }
    const panorama = source as Texture;
    const { handle, width } = this.submitter.textures.standalone(panorama);
    return { ...sampler('PANORAMA', { surround: handle }, width / 4), hdr: panorama.storage === 'hdr' };
  }

  sweep(): void {
    evict(this.cubes, this.submitter.frame - IDLE_FRAMES);
  }

  dispose(): void {
    evict(this.cubes);
  }

  private cubeOf(texture: CubeTexture): Cube {
    const cube = this.cubes.get(texture) ?? { ...this.upload(texture), used: 0 };
    cube.used = this.submitter.frame;
    this.cubes.set(texture, cube);
    return cube;
  }

  private upload({ faces, size }: CubeTexture): Cube {
    const { device } = this.submitter;
    const { gl } = device;
    const limit: number = gl.getParameter(gl.MAX_CUBE_MAP_TEXTURE_SIZE);
    const chains = faces.map((face) => mipLevels(createTexture(face), 'color', limit));
    const cube = createCube(device, chains[0][0].width, chains[0].length);
    if (cube.size < size)
      this.warn(
        `A cube texture of side ${size} is past this device's limit of ${limit}, and is drawn at ${cube.size}.`,
      );
    for (const [face, levels] of chains.entries()) {
      for (const [level, { width, data }] of levels.entries())
        gl.texSubImage2D(
          gl.TEXTURE_CUBE_MAP_POSITIVE_X + face,
          level,
          0,
          0,
          width,
          width,
          gl.RGBA,
          gl.UNSIGNED_BYTE,
          data,
        );
    }
    return cube;
  }
}
