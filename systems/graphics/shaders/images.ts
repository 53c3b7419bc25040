import time from '../../../engine/gpu/glsl/time.glsl';
import { timeUniforms } from '../../../engine/gpu/glsl/time.js';
import { screenShader } from '../../../engine/gpu/passes/screen-pass.js';
import { defineResource, type Resource, type World } from '../../../engine/world/world.js';
import { screenDirections } from '../../camera/directions.js';
import { Watched } from '../../drawables/watched.js';
import { type Renderer, Rendering } from '../../render/renderer.js';
import { type Trial, type Usable, UserShaders } from './compiler.js';
import type { ImageReader } from './image-shading.js';
import { userText } from './user-text.js';

function codeOf({ shader, code, block }: Usable): string {
  return `${time}
uniform vec3 iResolution;
uniform float iTime;
uniform float iTimeDelta;
uniform int iFrame;
uniform vec4 iMouse;
uniform vec3 cameraPosition;
uniform mat3 screenDirections;
uniform vec4 uniformTexels[${block.texels || 1}];
#define UNIFORM_TEXEL(index) uniformTexels[index]
#ifdef EFFECT
#define iChannel0 picture
#endif
vec3 viewDirection(vec2 fragCoord) {
  return normalize(screenDirections * vec3(fragCoord / iResolution.xy * 2.0 - 1.0, 1.0));
}
${block.code}
${userText(code, 'fragment', block.names)}
vec4 readPicture(vec2 uv) {
  vec4 shown = vec4(0.0, 0.0, 0.0, 1.0);
  loadUniforms();
  mainImage(shown, floor(uv * iResolution.xy) + 0.5);
  ${shader.blended ? 'return vec4(shown.rgb, 1.0) * clamp(shown.a, 0.0, 1.0);' : ''}
#ifdef EFFECT
  return vec4(shown.rgb, textureLod(picture, uv, 0.0).a);
#else
  return vec4(shown.rgb, 1.0);
#endif
}`;
}

function trialWith(head: string): Trial {
  return {
    user: 'A Sky or an effect takes a shader with mainImage.',
    kinds: ['image'],
    source: (candidate) =>
      screenShader('image', `${head}${codeOf(candidate)}\nvoid main() { fragment = readPicture(vUv); }`),
  };
}

function readerWith(world: World, head: string): ImageReader {
  const trial = trialWith(head);
  const shown = new Map<string, Usable | undefined>();
  const codes = new WeakMap<Usable, string>();
  return (slot, shader, entity, view, output) => {
    const usable = world.resource(UserShaders).usable(shader, trial, shown.get(slot));
    shown.set(slot, usable);
    if (!usable) return undefined;
    const { textures, device } = (world.resource(Rendering) as Renderer).submitter;
    const { elapsed, delta } = world.time;
    const uniformTexels = new Float32Array(4 * (usable.block.texels || 1));
    usable.block.write(entity, uniformTexels, 0);
    const uniforms: Record<string, unknown> = {
      iResolution: [output.width, output.height, 1],
      iTime: elapsed,
      iTimeDelta: delta,
      iFrame: Math.round(elapsed * 60),
      cameraPosition: view.eye,
      screenDirections: screenDirections(view),
      uniformTexels,
      ...timeUniforms(elapsed),
      ...usable.block.bind(device),
    };
    for (const [name, texture] of usable.block.textures(entity)) {
      world.resource(Watched).add(texture);
      uniforms[name] = textures.standalone(texture).handle;
    }
    // Asking about the pointer takes touches from the page.
    if (usable.code.mentions('iMouse')) {
      const { x, y, startX, startY, down } = world.input.pointer;
      const toPixels = (across: number, below: number): number[] => [
        across * output.pixelRatio - view.rect.x,
        view.rect.y + output.height - below * output.pixelRatio,
      ];
      uniforms.iMouse = [...toPixels(x, y), ...toPixels(startX, startY).map((part) => (down ? part : -part))];
    }
    const code = codes.get(usable) ?? codeOf(usable);
    codes.set(usable, code);
    return { code, uniforms };
  };
}

/** Reads `mainImage` shaders that stand alone, and those that are given a picture as `iChannel0`. */
export const ImageReaders: Resource<Record<'alone' | 'effect', ImageReader>> = defineResource(
  'ImageReaders',
  (world) => ({
    alone: readerWith(world, ''),
    effect: readerWith(world, '#define EFFECT\nuniform sampler2D picture;\n'),
  }),
);
