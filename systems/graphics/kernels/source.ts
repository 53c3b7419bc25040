import type { Kernel } from '../../../engine/assets/shaders/kernel.js';
import { type BufferInput, bufferGlsl, bufferNames, packedGlsl } from '../../../engine/gpu/buffers/buffer-glsl.js';
import type { ShaderSource } from '../../../engine/gpu/device/program.js';
import color from '../../../engine/gpu/glsl/color.glsl';
import time from '../../../engine/gpu/glsl/time.glsl';
import { FULLSCREEN_VERTEX } from '../../../engine/gpu/passes/fullscreen-triangle.js';
import { glslType } from '../shaders/uniforms.js';
import { USER_PREFIX, userNames, userText } from '../shaders/user-text.js';
import prelude from './kernel.glsl';

/** The name that the buffer being written is read by. */
export const PREVIOUS = 'whPrevious';

/** One fragment pass of a kernel, which writes some layers of its output. */
export interface Pass {
  readonly source: ShaderSource;
  readonly first: number;
  readonly layers: number;
}

/**
 * The passes that run a kernel. `inputs` begins with its output. An item with more layers than a device can draw at once is
 * worked out again for each group of them, with the same random numbers.
 */
export function passesOf(
  kernel: Kernel,
  inputs: readonly BufferInput[],
  maxLayers: number,
  defines: readonly string[],
): Pass[] {
  const previous = USER_PREFIX + PREVIOUS;
  const fields = Object.entries(kernel.uniforms.schema).map(([key, field]) => `${glslType(field)} ${key};`);
  const library = { vertex: '', fragment: kernel.library };
  const [names, shared] = [bufferNames(inputs), ['run', 'random', ...userNames(library, [])]];
  const head = [
    ...defines.map((name) => `#define ${name}`),
    ...[prelude, time, color, bufferGlsl(inputs, USER_PREFIX)],
    fields.length > 0 ? `struct UniformValues { ${fields.join(' ')} };\nuniform UniformValues uniforms;` : '',
    // The library's lines are not the user's.
    userText(library, 'fragment', names, shared).replace(/^#line.*/, ''),
    userText({ vertex: '', fragment: kernel.code }, 'fragment', names, shared),
  ].join('\n');
  const flat = inputs[0].dimensions === 1;
  const texels = packedGlsl(kernel.output, 'item');
  return Array.from({ length: Math.ceil(texels.length / maxLayers) }, (_, pass) => {
    const written = texels.slice(pass * maxLayers, (pass + 1) * maxLayers);
    const fragment = `${head}
${written.map((_, i) => `layout(location = ${i}) out uvec4 whOut${i};`).join('\n')}
void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  count = ${previous}Count;
  size = ${previous}Size;
  index = at.x + ${flat ? `(at.y << ${previous}WhShift)` : 'at.y * size.x'};
  cell = ${flat ? 'ivec2(index, 0)' : 'at'};
  delta = whDelta;
  whState = whMix(whMix(uint(index) * 747796405u + 2891336453u) + whSeed);
  ${USER_PREFIX}${kernel.output.name} item = ${previous}WhFetch(at);
  if (index < count) run(item);
  ${written.map((texel, i) => `whOut${i} = ${texel};`).join('\n')}
}`;
    const source = { name: kernel.name, vertex: FULLSCREEN_VERTEX, fragment };
    return { source, first: pass * maxLayers, layers: written.length };
  });
}
