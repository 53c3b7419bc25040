import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Device } from '../../../engine/gpu/device/device.js';
import { checkFramebuffer } from '../../../engine/gpu/device/framebuffer.js';
import { type Cached, evict, IDLE_FRAMES } from '../../../engine/gpu/device/lifetime.js';
import { drawTo } from '../../../engine/gpu/passes/destination.js';
import { drawScreen, screenShader } from '../../../engine/gpu/passes/screen-pass.js';
import prefilter from './prefilter.glsl';
import { type Cube, createCube, type SkySampler, type SkySource } from './sky-source.js';

/** For each face of GL's cube: its right, its up and its outward direction. */
// biome-ignore format: a table
const FACES = [
  [0, 0, -1, 0, -1, 0, 1, 0, 0], [0, 0, 1, 0, -1, 0, -1, 0, 0],
  [1, 0, 0, 0, 0, 1, 0, 1, 0], [1, 0, 0, 0, 0, -1, 0, -1, 0],
  [1, 0, 0, 0, -1, 0, 0, 0, 1], [-1, 0, 0, 0, -1, 0, 0, 0, -1],
];

/** The face size of the first mip level, for a texture (at most) and for a gradient; and that of the roughest level. */
const SIDES = { picture: 256, gradient: 32, roughest: 8 };

/** A prefiltered environment map, with roughness from 0 in its first mip level to 1 in its last. */
export interface Prefiltered extends Cube {
  readonly lastLevel: number;
}

type Entry = Prefiltered & Cached & { readonly inputs: readonly unknown[] };

/** The prefiltered cube maps of Environments, each rebuilt when its source changes. */
export class Environments {
  private readonly device: Device;
  private readonly warn: (message: string) => void;
  private readonly entries = new Map<Entity, Entry>();
  /** The sizes and formats whose framebuffers were found complete. A live sky is prefiltered in every frame. */
  private readonly checked = new Set<string>();

  constructor(device: Device, warn: (message: string) => void) {
    this.device = device;
    this.warn = warn;
  }

  get(entity: Entity, source: SkySource, read: () => SkySampler, frame: number): Prefiltered {
    const inputs = Array.isArray(source)
      ? source
      : [source, 'version' in source && source.version, 'draws' in source && source.draws];
    let entry = this.entries.get(entity);
    if (!entry || inputs.some((part, i) => !Object.is(part, entry?.inputs[i]))) {
      entry?.release();
      entry = { ...this.prefilter(read()), inputs, used: frame };
      this.entries.set(entity, entry);
    }
    entry.used = frame;
    return entry;
  }

  sweep(frame: number): void {
    evict(this.entries, frame - IDLE_FRAMES);
  }

  dispose(): void {
    evict(this.entries);
  }

  private prefilter({ code, uniforms, resolution, hdr }: SkySampler): Prefiltered {
    const { device } = this;
    const { gl } = device;
    const size = Math.min(SIDES.picture, 2 ** Math.ceil(Math.log2(Math.max(resolution, SIDES.gradient))));
    const lastLevel = Math.log2(size / SIDES.roughest);
    const floats = hdr && device.drawsFloats;
    if (hdr && !floats)
      this.warn('This device cannot draw into float targets, so an Environment gives no light brighter than white.');
    const sharp = createCube(device, size, Math.log2(size) + 1, floats);
    const blurred = createCube(device, size, lastLevel + 1, floats);
    const framebuffer = gl.createFramebuffer();
    const abandon = (): void => {
      gl.deleteFramebuffer(framebuffer);
      sharp.release();
      blurred.release();
    };
    const kind = `${size} ${floats}`;
    const fill = ({ handle }: Cube, level: number, text: string, values: object): void => {
      drawTo(gl, { framebuffer, x: 0, y: 0, width: size >> level, height: size >> level });
      for (const [i, face] of FACES.entries()) {
        gl.framebufferTexture2D(
          gl.FRAMEBUFFER,
          gl.COLOR_ATTACHMENT0,
          gl.TEXTURE_CUBE_MAP_POSITIVE_X + i,
          handle,
          level,
        );
        if (!this.checked.has(kind)) checkFramebuffer(gl, 'an Environment', abandon);
        this.checked.add(kind);
        drawScreen(device, screenShader('environment', text), { ...values, face });
      }
    };
    fill(sharp, 0, `#define SOURCE\n${code}${prefilter}`, {
      ...uniforms,
      detail: Math.max(0, Math.log2(resolution / size)),
    });
    gl.bindTexture(gl.TEXTURE_CUBE_MAP, sharp.handle);
    gl.generateMipmap(gl.TEXTURE_CUBE_MAP);
    for (let level = 0; level <= lastLevel; level++) {
      const samples = level === 0 ? 1 : level === lastLevel ? 512 : 12 << level;
      fill(blurred, level, prefilter, { sharp: sharp.handle, roughness: level / lastLevel, samples });
    }
    gl.deleteFramebuffer(framebuffer);
    sharp.release();
    return { ...blurred, lastLevel };
  }
}
