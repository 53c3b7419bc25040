import { Effects } from '../../../components/graphics/effects.js';
import { type Destination, drawTo } from '../../../engine/gpu/passes/destination.js';
import { drawScreen, screenShader } from '../../../engine/gpu/passes/screen-pass.js';
import type { TextureTarget } from '../../../engine/gpu/passes/targets.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import type { View } from '../../camera/view.js';
import { type Feature, type Output, type Renderer, Rendering } from '../../render/renderer.js';
import { Scratch } from '../../render/scratch.js';
import type { ImageSource } from '../shaders/image-shading.js';
import type { EffectContext, EffectStep } from './step.js';

const HEADER = `#define EFFECT
uniform sampler2D picture;
uniform vec2 texel;
uniform float pixelRatio;
`;

const PASSTHROUGH: ImageSource = { code: 'vec4 readPicture(vec2 uv) { return texture(picture, uv); }', uniforms: {} };

type PixelSteps = readonly NonNullable<EffectStep['pixel']>[];

/** One pass: an effect that samples the image, and then all the per-pixel effects that follow it. */
function passCode({ code }: ImageSource, steps: PixelSteps): string {
  if (steps.length === 0) return `${HEADER}${code}\nvoid main() { fragment = readPicture(vUv); }`;
  return `${HEADER}${code}
uniform vec4 pixelValues[${steps.length}];
void main() {
  vec4 read = readPicture(vUv);
  // Added light has colour but no alpha.
  float cover = max(read.a, min(max(read.r, max(read.g, read.b)), 1.0));
  vec3 rgb = read.rgb / max(cover, 1e-4);
  ${steps.map((step, i) => `{ vec4 given = pixelValues[${i}];\n${step.code} }`).join('\n')}
  fragment = vec4(rgb * cover, read.a);
}`;
}

/** Renders a camera with effects offscreen, and runs the image through its effect chain into the output. */
class PostProcessing implements Feature {
  private readonly world: World;
  private readonly renderer: Renderer;

  constructor(world: World, renderer: Renderer) {
    this.world = world;
    this.renderer = renderer;
  }

  divert(view: View, output: Output, draw: (target: Output) => void): (() => void) | undefined {
    const { world } = this;
    const chain: readonly EffectStep[] =
      (world.has(view.camera, Effects) && world.store(Effects).chain[view.camera]) || [];
    if (chain.length === 0) return undefined;
    const { gl } = this.renderer.device;
    const { width, height, samples } = output;
    const hdr = chain.some((step) => step.hdr) && this.hasFloats();
    const format = hdr ? gl.RGBA16F : gl.RGBA8;
    const pool = world.resource(Scratch)();
    const sceneTarget = pool.withDepth(width, height, format, samples);
    const offscreen: Output = {
      ...output,
      x: 0,
      y: 0,
      framebuffer: sceneTarget.framebuffer,
      hdr,
      ...(!view.clear && { background: [0, 0, 0, 0], overlay: true }),
    };
    draw(offscreen);
    let image = pool.texture(width, height, format);
    sceneTarget.resolve(image.framebuffer);
    pool.release(sceneTarget);

    let acquired: object[] = [image];
    let reader = PASSTHROUGH;
    let steps: PixelSteps = [];
    const run: EffectContext['run'] = (passReader, from, size = from) => {
      const to = pool.texture(
        size.width,
        size.height,
        'linear' in size && size.linear && !hdr ? gl.SRGB8_ALPHA8 : format,
      );
      acquired.push(to);
      this.pass(passReader, passReader === reader ? steps : [], from, to, output.pixelRatio);
      return to;
    };
    for (const [index, { pixel, read }] of chain.entries()) {
      if (pixel) steps = [...steps, pixel];
      if (!read) continue;
      if (reader !== PASSTHROUGH || steps.length > 0) {
        image = run(reader, image);
        pool.release(...acquired.slice(0, -1));
        acquired = [image];
        steps = [];
      }
      reader = read({ world, view, output: offscreen, index, run }, image) ?? PASSTHROUGH;
    }
    return () => {
      this.pass(reader, steps, image, output, output.pixelRatio, !view.clear);
      pool.release(...acquired);
    };
  }

  private hasFloats(): boolean {
    if (this.renderer.device.drawsFloats) return true;
    this.world.warn('This device cannot draw into float targets, so effects see no light brighter than white.');
    return false;
  }

  private pass(
    reader: ImageSource,
    steps: PixelSteps,
    from: TextureTarget,
    to: Destination,
    pixelRatio: number,
    over = false,
  ): void {
    const { device } = this.renderer;
    const pixelValues = steps.flatMap(({ values }) => [0, 1, 2, 3].map((i) => values[i] ?? 0));
    const uniforms = {
      picture: from.texture,
      texel: [1 / from.width, 1 / from.height],
      pixelRatio,
      pixelValues,
      ...reader.uniforms,
    };
    drawTo(device.gl, to);
    drawScreen(device, screenShader('effect', passCode(reader, steps)), uniforms, over);
  }
}

/** Enables post-processing: applies each camera's Effects to its image. */
export function effects(): Plugin {
  return (world) => {
    world.provide(Effects);
    world.resource(Rendering)?.add('effects', (renderer) => new PostProcessing(world, renderer));
  };
}
