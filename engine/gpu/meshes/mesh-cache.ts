import type { Geometry } from '../../assets/geometry/geometry.js';
import type { MeshData } from '../../assets/geometry/mesh-data.js';
import type { Reshaping } from '../../assets/geometry/reshape.js';
import type { Device } from '../device/device.js';
import { type Cached, evict, IDLE_FRAMES, SWEEP_FRAMES } from '../device/lifetime.js';
import { type GpuMesh, MeshBuffers } from './mesh-buffers.js';

/**
 * The most vertices that the copies of a geometry may add up to. A software rasteriser pays about 30 microseconds an
 * instance, and GPUs fill their waves badly with tiny ones, so one instance draws many copies of a small geometry.
 */
const VERTEX_BUDGET = 16_384;

/** The shared buffers stop growing at about this many vertices, which is half of what every device can index. */
const MAX_SHARED_VERTICES = 2 ** 23;

interface Entry extends GpuMesh, Cached {
  readonly version: number;
  readonly uploaded: number;
  /** The most copies that it may come to have. */
  readonly maxCopies: number;
}

/** The GPU copies of geometries of one vertex layout. Small ones share their buffers, so that one call can draw many. */
export class MeshCache {
  private readonly device: Device;
  private readonly reshapings: readonly Reshaping[];
  private readonly owned = new Map<Geometry, Entry>();
  private readonly shared = new Map<Geometry, Entry>();
  private buffers: MeshBuffers | null = null;

  /** Each mesh goes through the reshapings, in order. */
  constructor(device: Device, reshapings: readonly Reshaping[]) {
    this.device = device;
    this.reshapings = reshapings;
  }

  /** At least `objects` copies in the shared buffers, valid until the next sweep. Undefined if they are large or often edited. */
  share(geometry: Geometry, objects: number, frame: number): GpuMesh | undefined {
    const { version } = geometry;
    let entry = this.shared.get(geometry);
    if (entry?.version !== version || entry.copies < objects) {
      // A reshaping may make several times as many vertices.
      if (objects * vertexCost(geometry.mesh) > VERTEX_BUDGET >> (1 + 2 * this.reshapings.length)) return undefined;
      const own = this.owned.get(geometry);
      const isStable = own?.version === version && own.uploaded < frame - SWEEP_FRAMES;
      if ((entry && entry.version !== version && !isStable) || Number(this.buffers?.vertices) > MAX_SHARED_VERTICES)
        return undefined;
      const mesh = this.reshape(geometry);
      this.buffers ??= new MeshBuffers(this.device, mesh.primitive, Infinity);
      entry = entryOf(this.buffers.append(mesh, nextPowerOfTwo(objects)), version, frame, 0, leaveGap);
      this.shared.set(geometry, entry);
    }
    entry.used = frame;
    return entry;
  }

  /** Copies in dedicated buffers, enough for `objects` in one instance if the budget allows. They are valid until the next call. */
  own(geometry: Geometry, objects: number, frame: number): GpuMesh {
    const { version } = geometry;
    let entry = this.owned.get(geometry);
    if (entry?.version !== version || entry.copies < Math.min(entry.maxCopies, objects)) {
      const mesh = this.reshape(geometry);
      const maxCopies = Math.max(1, Math.floor(VERTEX_BUDGET / vertexCost(mesh)));
      const copies = Math.min(maxCopies, nextPowerOfTwo(objects));
      const vertices = mesh.positions.length / 3;
      // An edit that keeps its size is written over the old one.
      const fits = entry?.copies === copies && entry.vertices === vertices && entry.indices === mesh.indices.length;
      if (!fits) entry?.release();
      const buffers =
        entry && fits ? entry.buffers.rewind() : new MeshBuffers(this.device, mesh.primitive, copies * vertices);
      entry = entryOf(buffers.append(mesh, copies), version, frame, maxCopies, () => buffers.release());
      this.owned.set(geometry, entry);
    }
    entry.used = frame;
    return entry;
  }

  /** Frees what is idle. That fragments the shared buffers, which are rebuilt if little is left or most is gaps. */
  sweep(frame: number): void {
    evict(this.owned, frame - IDLE_FRAMES);
    const { size } = this.shared;
    evict(this.shared, frame - IDLE_FRAMES);
    let live = 0;
    for (const { copies, vertices } of this.shared.values()) live += copies * vertices;
    const isCheap = live < VERTEX_BUDGET && this.shared.size < size;
    if (isCheap || live < Number(this.buffers?.vertices) / 3) this.dropShared();
  }

  dispose(): void {
    evict(this.owned);
    this.dropShared();
  }

  private dropShared(): void {
    this.shared.clear();
    this.buffers?.release();
    this.buffers = null;
  }

  private reshape({ mesh }: Geometry): MeshData {
    return this.reshapings.reduce((shaped, next) => next.apply(shaped), mesh);
  }
}

function entryOf(mesh: GpuMesh, version: number, frame: number, maxCopies: number, release: () => void): Entry {
  const { buffers, copies, vertices, indices, firstVertex, offset } = mesh;
  return {
    version,
    copies,
    used: frame,
    buffers,
    vertices,
    indices,
    firstVertex,
    offset,
    uploaded: frame,
    maxCopies,
    release,
  };
}

function leaveGap(): void {}

/** What one copy counts for against the budget. */
function vertexCost({ positions, indices }: MeshData): number {
  return Math.max(positions.length / 3, indices.length / 6);
}

function nextPowerOfTwo(min: number): number {
  return 2 ** Math.ceil(Math.log2(min));
}
