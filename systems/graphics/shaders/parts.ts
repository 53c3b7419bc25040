import time from '../../../engine/gpu/glsl/time.glsl';
import type { ShaderPart } from '../../drawables/appearance.js';
import type { CompiledShader } from './compiler.js';
import { userText } from './user-text.js';

const HOOKS = { moveVertex: 'MOVE_VERTEX', changeSurface: 'CHANGE_SURFACE', changeColor: 'CHANGE_COLOR' };

/** The engine's `main` runs around the user's. */
function wrapped(text: string, before: string, after: string): string {
  return `#define main userMain\n${text}\n#undef main\nvoid main() {\n${before}\nloadUniforms();\nuserMain();\n${after}\n}`;
}

/** Toon shading takes derivatives after the hooks have run, so there a hook's `discard` waits until that is done. */
function discardingLate(fragment: string): string {
  return `#ifdef TOON
#define DISCARD_LATE
#define whDiscard whDiscarded = true
bool whDiscarded = false;
#else
#define whDiscard discard
#endif
${fragment.replace(/\bdiscard\b/g, 'whDiscard')}`;
}

/** The user's hooks or whole program, as a part of the object shader. */
export function partOf({ shader, code, block, id }: CompiledShader): ShaderPart {
  const [vertex, fragment] = [userText(code, 'vertex', block.names), userText(code, 'fragment', block.names)];
  const common = {
    name: `shader ${id}`,
    shared: `${time}\n#define UNIFORM_TEXEL(index) extraTexel(UNIFORMS_AT + index)\n${block.code}`,
    ...(shader.buffers.length > 0 && { bind: block.bind }),
    ...(block.texels > 0 && { extras: { at: 'UNIFORMS_AT', texels: block.texels, write: block.write } }),
  };
  if (code.kind === 'hooks') {
    const hooks = Object.entries(HOOKS).flatMap(([name, define]) => (code.mentions(name) ? define : []));
    const defines = ['CUSTOM', 'PLACED', 'NORMALS', 'UVS', ...hooks];
    return { ...common, defines, vertex, fragment: code.mentions('discard') ? discardingLate(fragment) : fragment };
  }
  const prologue = `bool wanted = pullObject();
viewProjectionMatrix = clipFromEye;
viewProjectionMatrix[3] = clipFromEye * vec4(-cameraPosition, 1.0);`;
  const premultiply = `#if defined(ALPHA) && !defined(POINTS)
if (whCell.w > 0.0 && fragColor.a < whCell.w) discard;
if (whCell.w > 0.0) fragColor.a = 1.0;
#endif
#ifdef SCREEN
fragColor.rgb = min(fragColor.rgb, 1.0);
#endif
#ifndef BLENDED
fragColor.a = 1.0;
#elif defined(SELF_HIDING)
fragColor.a *= whShown;
#endif
fragColor.rgb *= clamp(fragColor.a, 0.0, 1.0);`;
  return {
    ...common,
    whole: true,
    defines: ['CUSTOM', 'materialColor whColor'],
    vertex: `mat4 viewProjectionMatrix;\n${wrapped(vertex, prologue, 'if (!wanted) gl_Position = OUT_OF_VIEW;')}`,
    fragment: wrapped(fragment, '', premultiply),
  };
}
