import type { TextureCopy } from '../../assets/textures/texture.js';
import type { Device } from '../device/device.js';
import { checkFramebuffer } from '../device/framebuffer.js';
import type { ShaderSource } from '../device/program.js';
import color from '../glsl/color.glsl';
import { drawOffscreen } from './destination.js';
import { FULLSCREEN_VERTEX, FullscreenTriangle } from './fullscreen-triangle.js';
import screen from './screen.glsl';

/** A full-screen shader. It reads `vUv`, from 0 to 1 from the bottom left, and writes `fragment`. */
export function screenShader(name: string, fragment: string): ShaderSource {
  return { name, vertex: FULLSCREEN_VERTEX, fragment: `${screen}\n${color}\n${fragment}` };
}

/** Runs a full-screen pass over the viewport. Its result replaces what is there, or with `over`, is blended over it. */
export function drawScreen(
  device: Device,
  shader: ShaderSource,
  uniforms: Readonly<Record<string, unknown>>,
  over = false,
): void {
  const { gl } = device;
  const program = device.program(shader);
  program.use();
  program.set(uniforms);
  gl.disable(gl.DEPTH_TEST);
  gl.disable(gl.CULL_FACE);
  gl[over ? 'enable' : 'disable'](gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  device.cache(FullscreenTriangle).draw();
  device.counts.drawCalls++;
}

/** The textures whose framebuffers were found complete. */
const checked = /* @__PURE__ */ new WeakSet<TextureCopy>();

/** Runs a screen shader over a texture, and makes its mipmaps if it has them. A frame that is being drawn keeps its target. */
export function drawIntoTexture(
  device: Device,
  copy: TextureCopy,
  mipmaps: boolean,
  shader: ShaderSource,
  uniforms: Readonly<Record<string, unknown>>,
): void {
  const { gl } = device;
  const { handle, width, height } = copy;
  const tested = gl.isEnabled(gl.DEPTH_TEST);
  const framebuffer = gl.createFramebuffer();
  try {
    drawOffscreen(device, () => {
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
      gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, handle, 0);
      if (!checked.has(copy)) checkFramebuffer(gl, `a ${width}x${height} ${shader.name}`);
      checked.add(copy);
      gl.viewport(0, 0, width, height);
      drawScreen(device, shader, uniforms);
    });
  } finally {
    gl.deleteFramebuffer(framebuffer);
  }
  if (tested) gl.enable(gl.DEPTH_TEST);
  gl.bindTexture(gl.TEXTURE_2D, handle);
  if (mipmaps) gl.generateMipmap(gl.TEXTURE_2D);
}
