import type { Geometry } from '../geometry/geometry.js';
import { attributeNames, type MeshData } from '../geometry/mesh-data.js';
import type { Reshaping } from '../geometry/reshape.js';
import type { Device } from './device.js';
import { type Cached, evict, IDLE_FRAMES } from './lifetime.js';
import { createBufferFromTypedArray } from './twgl.js';

/**
 * The most vertices that the copies of a geometry may add up to. A software rasteriser pays about 30 microseconds an
 * instance, and GPUs fill their waves badly with tiny ones, so one instance draws many copies of a small geometry.
 */
const VERTEX_BUDGET = 16_384;

/** A geometry on the GPU, repeated end to end. Its attributes are at the locations that `attributeNames` gives. */
export interface RepeatedMesh {
  readonly vertexArray: WebGLVertexArrayObject;
  readonly copies: number;
  /** The most copies that it may come to have. */
  readonly room: number;
  /** Vertices and indices in one copy. */
  readonly vertices: number;
  readonly indices: number;
  /** The GL constants to draw it with. */
  readonly primitive: number;
  readonly indexType: number;
}

type Entry = RepeatedMesh & Cached & { readonly version: number };

/** The GPU copies of geometries. */
export class RepeatedMeshes {
  private readonly device: Device;
  private readonly reshapings: readonly Reshaping[];
  private readonly entries = new Map<Geometry, Entry>();

  /** Each mesh goes through the reshapings, in order. */
  constructor(device: Device, reshapings: readonly Reshaping[]) {
    this.device = device;
    this.reshapings = reshapings;
  }

  /** The up-to-date GPU copy, repeated enough for `objects` in one instance if the budget allows. */
  get(geometry: Geometry, objects: number, frame: number): RepeatedMesh {
    const { mesh, version } = geometry;
    let entry = this.entries.get(geometry);
    if (entry?.version !== version || entry.copies < Math.min(entry.room, objects)) {
      entry?.release();
      entry = this.upload(
        this.reshapings.reduce((shaped, next) => next.apply(shaped), mesh),
        objects,
        version,
      );
      this.entries.set(geometry, entry);
    }
    entry.used = frame;
    return entry;
  }

  sweep(frame: number): void {
    evict(this.entries, frame - IDLE_FRAMES);
  }

  dispose(): void {
    evict(this.entries);
  }

  private upload(mesh: MeshData, objects: number, version: number): Entry {
    const { gl } = this.device;
    const vertices = mesh.positions.length / 3;
    const room = Math.max(1, Math.floor(VERTEX_BUDGET / Math.max(vertices, mesh.indices.length / 6)));
    const copies = Math.min(room, 2 ** Math.ceil(Math.log2(objects)));
    const vertexArray = gl.createVertexArray();
    const buffers: WebGLBuffer[] = [];
    let bytes = 0;
    const store = (array: Float32Array | Uint16Array | Uint32Array, target: number): void => {
      buffers.push(createBufferFromTypedArray(gl, array, target));
      bytes += array.byteLength;
    };
    gl.bindVertexArray(vertexArray);
    const named: Record<string, Float32Array | null> = {
      position: mesh.positions,
      normal: mesh.normals,
      uv: mesh.uvs,
      color: mesh.colors,
      ...mesh.attributes,
    };
    for (const [location, name] of attributeNames(mesh).entries()) {
      const values = named[name];
      if (!values) continue;
      store(repeat(values, copies), gl.ARRAY_BUFFER);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, values.length / vertices, gl.FLOAT, false, 0, 0);
    }
    // In WebGL2 the 16-bit index 65,535 always means "restart", so it cannot name a vertex.
    const short = vertices * copies <= 65_535;
    const indices = new (short ? Uint16Array : Uint32Array)(mesh.indices.length * copies);
    for (let copy = 0, at = 0; copy < copies; copy++) {
      for (let i = 0; i < mesh.indices.length; i++) indices[at++] = mesh.indices[i] + copy * vertices;
    }
    store(indices, gl.ELEMENT_ARRAY_BUFFER);
    gl.bindVertexArray(null);
    return {
      vertexArray,
      copies,
      room,
      vertices,
      indices: mesh.indices.length,
      primitive: { points: gl.POINTS, lines: gl.LINES, triangles: gl.TRIANGLES }[mesh.primitive],
      indexType: short ? gl.UNSIGNED_SHORT : gl.UNSIGNED_INT,
      version,
      used: 0,
      release: this.device.hold(bytes, () => {
        gl.deleteVertexArray(vertexArray);
        for (const buffer of buffers) gl.deleteBuffer(buffer);
      }),
    };
  }
}

function repeat(values: Float32Array, copies: number): Float32Array {
  if (copies === 1) return values;
  const out = new Float32Array(values.length * copies);
  for (let copy = 0; copy < copies; copy++) out.set(values, copy * values.length);
  return out;
}
