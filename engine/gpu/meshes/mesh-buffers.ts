import { attributeNames, type MeshData } from '../../assets/geometry/mesh-data.js';
import type { Device, Release } from '../device/device.js';
import { createBufferFromTypedArray } from '../device/twgl.js';

/** Where a geometry is on the GPU, repeated end to end. */
export interface GpuMesh {
  readonly buffers: MeshBuffers;
  readonly copies: number;
  /** Vertices and indices in one copy. */
  readonly vertices: number;
  readonly indices: number;
  readonly firstVertex: number;
  /** Of its first index, in bytes. */
  readonly offset: number;
}

/** One attribute's values, or the indices. Sizes are in bytes. */
interface Stream {
  readonly buffer: WebGLBuffer;
  readonly size: number;
  used: number;
  readonly release: Release;
}

/** A growable vertex array for meshes of one layout. Its attributes are at the locations that `attributeNames` gives. */
export class MeshBuffers {
  readonly vertexArray: WebGLVertexArrayObject;
  /** The GL constants to draw with. */
  readonly primitive: number;
  readonly indexType: number;
  vertices = 0;
  private readonly device: Device;
  /** The indices, and then the attributes by location. */
  private readonly streams: Stream[] = [];
  private readonly releaseArray: Release;

  /** `maxVertices` decides the index type. */
  constructor(device: Device, primitive: MeshData['primitive'], maxVertices: number) {
    const { gl } = device;
    this.device = device;
    this.vertexArray = gl.createVertexArray();
    this.primitive = { points: gl.POINTS, lines: gl.LINES, triangles: gl.TRIANGLES }[primitive];
    // In WebGL2 the 16-bit index 65,535 always means "restart", so it cannot name a vertex.
    this.indexType = maxVertices <= 65_535 ? gl.UNSIGNED_SHORT : gl.UNSIGNED_INT;
    this.releaseArray = device.hold(0, () => gl.deleteVertexArray(this.vertexArray));
  }

  /** Appends `copies` copies of a mesh. What it already holds stays where it is. */
  append(mesh: MeshData, copies: number): GpuMesh {
    const { gl } = this.device;
    const { positions: position, normals: normal, uvs: uv, colors: color, attributes, indices: order } = mesh;
    const named: Record<string, Float32Array | null> = { position, normal, uv, color, ...attributes };
    const vertices = position.length / 3;
    const firstVertex = this.vertices;
    const offset = this.streams[0]?.used ?? 0;
    gl.bindVertexArray(this.vertexArray);
    for (const [location, name] of attributeNames(mesh).entries()) {
      const values = named[name];
      if (!values || !this.store(location + 1, gl.ARRAY_BUFFER, repeat(values, copies))) continue;
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, values.length / vertices, gl.FLOAT, false, 0, 0);
    }
    const indices = new (this.indexType === gl.UNSIGNED_INT ? Uint32Array : Uint16Array)(order.length * copies);
    for (let copy = 0, at = 0; copy < copies; copy++, this.vertices += vertices)
      for (let i = 0; i < order.length; i++) indices[at++] = order[i] + this.vertices;
    this.store(0, gl.ELEMENT_ARRAY_BUFFER, indices);
    gl.bindVertexArray(null);
    return { buffers: this, copies, vertices, indices: order.length, firstVertex, offset };
  }

  /** Empties it, and keeps its buffers for what is appended next. */
  rewind(): this {
    this.vertices = 0;
    for (const stream of this.streams) if (stream) stream.used = 0;
    return this;
  }

  release(): void {
    this.releaseArray();
    for (const stream of this.streams) stream?.release();
  }

  /** Leaves the stream's buffer bound, and returns whether that is a new one. */
  private store(index: number, target: number, data: Float32Array | Uint16Array | Uint32Array): boolean {
    const { gl } = this.device;
    const old: Stream | undefined = this.streams[index];
    const used = (old?.used ?? 0) + data.byteLength;
    const grows = !old || used > old.size;
    if (grows) {
      const size = old ? 2 * used : used;
      const buffer = createBufferFromTypedArray(gl, old ? new Uint8Array(size) : data, target);
      this.streams[index] = { buffer, size, used, release: this.device.hold(size, () => gl.deleteBuffer(buffer)) };
    } else gl.bindBuffer(target, old.buffer);
    if (!old) return true;
    if (grows) {
      gl.bindBuffer(gl.COPY_READ_BUFFER, old.buffer);
      gl.copyBufferSubData(gl.COPY_READ_BUFFER, target, 0, 0, old.used);
      old.release();
    }
    gl.bufferSubData(target, old.used, data);
    old.used = used;
    return grows;
  }
}

function repeat(values: Float32Array, copies: number): Float32Array {
  if (copies === 1) return values;
  const out = new Float32Array(values.length * copies);
  for (let copy = 0; copy < copies; copy++) out.set(values, copy * values.length);
  return out;
}
