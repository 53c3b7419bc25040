import type { Device, Release } from '../device/device.js';
import { createBufferFromTypedArray } from '../device/twgl.js';

/** As many as 16-bit indices reach, since an instance has a cost of its own. */
export const QUADS_AN_INSTANCE = 16_383;

/**
 * Draws quads. A vertex is corner `gl_VertexID & 3` of quad `gl_VertexID >> 2` in its instance. Attribute 0 has that corner, from
 * (0, 0) to (1, 1): read it, or a browser on desktop GL must emulate that attribute in each draw.
 */
export class Quads {
  readonly dispose: Release;
  private readonly device: Device;
  private readonly vertexArray: WebGLVertexArrayObject;

  constructor(device: Device) {
    const { gl } = device;
    const corners = [0, 1, 2, 2, 1, 3];
    const indices = new Uint16Array(QUADS_AN_INSTANCE * 6).map((_, i) => 4 * Math.floor(i / 6) + corners[i % 6]);
    // Metal converts a buffer whose stride is not a multiple of 4 bytes.
    const uvs = new Uint16Array(QUADS_AN_INSTANCE * 8).map((_, i) => ((i >> (1 + (i & 1))) & 1 ? 0xffff : 0));
    this.device = device;
    this.vertexArray = gl.createVertexArray();
    gl.bindVertexArray(this.vertexArray);
    const buffers = [
      createBufferFromTypedArray(gl, indices, gl.ELEMENT_ARRAY_BUFFER),
      createBufferFromTypedArray(gl, uvs),
    ];
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 2, gl.UNSIGNED_SHORT, true, 0, 0);
    gl.bindVertexArray(null);
    this.dispose = device.hold(indices.byteLength + uvs.byteLength, () => {
      gl.deleteVertexArray(this.vertexArray);
      for (const buffer of buffers) gl.deleteBuffer(buffer);
    });
  }

  /** Draws `quads` quads in each of `instances` instances, with the current program. */
  draw(quads: number, instances: number): void {
    const { gl, counts } = this.device;
    gl.bindVertexArray(this.vertexArray);
    gl.drawElementsInstanced(gl.TRIANGLES, quads * 6, gl.UNSIGNED_SHORT, 0, instances);
    counts.drawCalls++;
  }
}
