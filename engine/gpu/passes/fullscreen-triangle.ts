import type { Device, DeviceCache } from '../device/device.js';
import { createBufferFromTypedArray } from '../device/twgl.js';

/** The vertex stage for a `FullscreenTriangle`. */
export const FULLSCREEN_VERTEX = `layout(location = 0) in vec2 corner;
out vec2 vUv;
void main() {
  vUv = corner;
  gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
}`;

/** One triangle that covers the viewport. On desktop GL, a browser must emulate attribute 0 for a draw that does not read it. */
export class FullscreenTriangle implements DeviceCache {
  private readonly device: Device;
  private resources: { readonly vertexArray: WebGLVertexArrayObject; readonly release: () => void } | undefined;
  private used = 0;

  constructor(device: Device) {
    this.device = device;
  }

  /** Draws it with the current program. */
  draw(): void {
    const { gl, frame } = this.device;
    this.used = frame;
    this.resources ??= this.create();
    gl.bindVertexArray(this.resources.vertexArray);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.bindVertexArray(null);
  }

  sweep(since: number): void {
    if (this.used >= since) return;
    this.resources?.release();
    this.resources = undefined;
  }

  end(): void {}

  private create(): NonNullable<FullscreenTriangle['resources']> {
    const { gl } = this.device;
    const vertexArray = gl.createVertexArray();
    gl.bindVertexArray(vertexArray);
    const buffer = createBufferFromTypedArray(gl, Float32Array.of(0, 0, 2, 0, 0, 2));
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
    const release = this.device.hold(0, () => {
      gl.deleteVertexArray(vertexArray);
      gl.deleteBuffer(buffer);
    });
    return { vertexArray, release };
  }
}
