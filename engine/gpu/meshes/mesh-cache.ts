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
const MOST_SHARED = 2 ** 23;

interface Entry extends GpuMesh, Cached {
  readonly version: number;
  readonly uploaded: number;
  /** The most copies that it may come to have. */
  readonly room: number;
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

  /** At least so many copies in the shared buffers, which hold until the next sweep; unless they are large or often edited. */
  share(geometry: Geometry, objects: number, frame: number): GpuMesh | undefined {
    const { version } = geometry;
    let entry = this.shared.get(geometry);
    if (entry?.version !== version || entry.copies < objects) {
      // A reshaping may make several times as many vertices.
      if (objects * weigh(geometry.mesh) > VERTEX_BUDGET >> (1 + 2 * this.reshapings.length)) return undefined;
      const own = this.owned.get(geometry);
      const isCalm = own?.version === version && own.uploaded < frame - SWEEP_FRAMES;
      if ((entry && entry.version !== version && !isCalm) || Number(this.buffers?.vertices) > MOST_SHARED)
        return undefined;
      const mesh = this.reshape(geometry);
      this.buffers ??= new MeshBuffers(this.device, mesh.primitive, Infinity);
      entry = entryOf(this.buffers.append(mesh, powerOfTwo(objects)), version, frame, 0, leaveGap);
      this.shared.set(geometry, entry);
    }
    entry.used = frame;
    return entry;
  }

  /** Copies in buffers of their own, enough for `objects` in one instance if the budget allows. They hold until the next call. */
  own(geometry: Geometry, objects: number, frame: number): GpuMesh {
    const { version } = geometry;
    let entry = this.owned.get(geometry);
    if (entry?.version !== version || entry.copies < Math.min(entry.room, objects)) {
      const mesh = this.reshape(geometry);
      const room = Math.max(1, Math.floor(VERTEX_BUDGET / weigh(mesh)));
      const copies = Math.min(room, powerOfTwo(objects));
      const vertices = mesh.positions.length / 3;
      // An edit that keeps its size is written over the old one.
      const fits = entry?.copies === copies && entry.vertices === vertices && entry.indices === mesh.indices.length;
      if (!fits) entry?.release();
      const buffers =
        entry && fits ? entry.buffers.rewind() : new MeshBuffers(this.device, mesh.primitive, copies * vertices);
      entry = entryOf(buffers.append(mesh, copies), version, frame, room, () => buffers.release());
      this.owned.set(geometry, entry);
    }
    entry.used = frame;
    return entry;
  }

  /** Frees what is idle. That leaves gaps in the shared buffers, which start again if little is left or most is gaps. */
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

function entryOf(mesh: GpuMesh, version: number, frame: number, room: number, release: () => void): Entry {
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
    room,
    release,
  };
}

function leaveGap(): void {}

/** What one copy counts for against the budget. */
function weigh({ positions, indices }: MeshData): number {
  return Math.max(positions.length / 3, indices.length / 6);
}

function powerOfTwo(least: number): number {
  return 2 ** Math.ceil(Math.log2(least));
}
