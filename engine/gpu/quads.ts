import type { Device, Release } from './device.js';

/** As many as 16-bit indices reach, since an instance has a cost of its own. */
export const QUADS_AN_INSTANCE = 16_383;

/** Draws quads that have no attributes. A vertex is corner `gl_VertexID & 3` of quad `gl_VertexID >> 2` in its instance. */
export class Quads {
  readonly dispose: Release;
  private readonly device: Device;
  private readonly vertexArray: WebGLVertexArrayObject;

  constructor(device: Device) {
    const { gl } = device;
    const corners = [0, 1, 2, 2, 1, 3];
    const indices = new Uint16Array(QUADS_AN_INSTANCE * 6).map((_, i) => 4 * Math.floor(i / 6) + corners[i % 6]);
    const buffer = gl.createBuffer();
    this.device = device;
    this.vertexArray = gl.createVertexArray();
    gl.bindVertexArray(this.vertexArray);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    gl.bindVertexArray(null);
    this.dispose = device.hold(indices.byteLength, () => {
      gl.deleteVertexArray(this.vertexArray);
      gl.deleteBuffer(buffer);
    });
  }

  /** Draws so many quads in each of so many instances, with the current program. */
  draw(quads: number, instances: number): void {
    const { gl, counts } = this.device;
    gl.bindVertexArray(this.vertexArray);
    gl.drawElementsInstanced(gl.TRIANGLES, quads * 6, gl.UNSIGNED_SHORT, 0, instances);
    counts.drawCalls++;
  }
}
