import time from '../../../engine/gpu/glsl/time.glsl';
import { timeUniforms } from '../../../engine/gpu/glsl/time.js';
import { screenShader } from '../../../engine/gpu/passes/screen-pass.js';
import { defineResource, type Resource, type World } from '../../../engine/world/world.js';
import { screenDirections } from '../../camera/directions.js';
import { Watched } from '../../drawables/watched.js';
import { type Renderer, Rendering } from '../../render/renderer.js';
import { type CompiledShader, type ShaderUsage, UserShaders } from './compiler.js';
import type { ImageReader } from './image-shading.js';
import { userText } from './user-text.js';

function codeOf({ shader, code, block }: CompiledShader): string {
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

function imageUsage(head: string): ShaderUsage {
  return {
    user: 'A Sky or an effect takes a shader with mainImage.',
    kinds: ['image'],
    source: (candidate) =>
      screenShader('image', `${head}${codeOf(candidate)}\nvoid main() { fragment = readPicture(vUv); }`),
  };
}

function createReader(world: World, head: string): ImageReader {
  const usage = imageUsage(head);
  const lastCompiled = new Map<string, CompiledShader | undefined>();
  const codes = new WeakMap<CompiledShader, string>();
  return (slot, shader, entity, view, output) => {
    const compiled = world.resource(UserShaders).compile(shader, usage, lastCompiled.get(slot));
    lastCompiled.set(slot, compiled);
    if (!compiled) return undefined;
    const { textures, device } = (world.resource(Rendering) as Renderer).submitter;
    const { elapsed, delta } = world.time;
    const uniformTexels = new Float32Array(4 * (compiled.block.texels || 1));
    compiled.block.write(entity, uniformTexels, 0);
    const uniforms: Record<string, unknown> = {
      iResolution: [output.width, output.height, 1],
      iTime: elapsed,
      iTimeDelta: delta,
      iFrame: Math.round(elapsed * 60),
      cameraPosition: view.eye,
      screenDirections: screenDirections(view),
      uniformTexels,
      ...timeUniforms(elapsed),
      ...compiled.block.bind(device),
    };
    for (const [name, texture] of compiled.block.textures(entity)) {
      world.resource(Watched).add(texture);
      uniforms[name] = textures.standalone(texture).handle;
    }
    // Reading the pointer captures touches from the page, so it is read only if the shader uses it.
    if (compiled.code.mentions('iMouse')) {
      const { x, y, startX, startY, down } = world.input.pointer;
      const toPixels = (across: number, below: number): number[] => [
        across * output.pixelRatio - view.rect.x,
        view.rect.y + output.height - below * output.pixelRatio,
      ];
      uniforms.iMouse = [...toPixels(x, y), ...toPixels(startX, startY).map((part) => (down ? part : -part))];
    }
    const code = codes.get(compiled) ?? codeOf(compiled);
    codes.set(compiled, code);
    return { code, uniforms };
  };
}

/** The readers for standalone `mainImage` shaders, and for effects, which get an image as `iChannel0`. */
export const ImageReaders: Resource<Record<'alone' | 'effect', ImageReader>> = defineResource(
  'ImageReaders',
  (world) => ({
    alone: createReader(world, ''),
    effect: createReader(world, '#define EFFECT\nuniform sampler2D picture;\n'),
  }),
);
