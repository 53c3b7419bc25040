import color from './color.glsl';
import type { Device } from './device.js';
import type { ShaderSource } from './program.js';
import screen from './screen.glsl';

/** One triangle that covers the viewport. */
export const COVERING_VERTEX = `out vec2 vUv;
void main() {
  vUv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  gl_Position = vec4(vUv * 2.0 - 1.0, 0.0, 1.0);
}`;

/** A shader that runs for each pixel. It reads `vUv`, from 0 to 1 from the bottom left, and writes `fragment`. */
export function screenShader(name: string, fragment: string): ShaderSource {
  return { name, vertex: COVERING_VERTEX, fragment: `${screen}\n${color}\n${fragment}` };
}

/** Runs a screen shader over the viewport. Its result replaces what is there, or with `over`, is laid over it. */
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
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  device.counts.drawCalls++;
}
