import { IDLE_FRAMES, SWEEP_FRAMES } from './lifetime.js';
import { Program, type ShaderSource } from './program.js';
import { filterState } from './state-filter.js';

/** The size of the LRU program cache. It needs a limit, since a shader that is being edited makes a program for each version. */
const MAX_PROGRAMS = 256;

/** Cache keys by source object, so that a retained source is concatenated and hashed only once. */
const keys = new WeakMap<ShaderSource, string>();

/** What a frame has drawn. Systems that draw add to it. */
export interface Counts {
  visible: number;
  drawCalls: number;
  triangles: number;
}

/** Frees GPU objects. It may be called more than once, and after the context is lost. */
export type Release = () => void;

/** What a device keeps for all the worlds that use it. */
export interface DeviceCache {
  /** Frees what was last used before this frame. */
  sweep(since: number): void;
  /** The context is lost, or the device is about to be disposed. */
  end(): void;
}

/** One life of a WebGL2 context. A loss ends the device and all made from it; restoring makes a new one. */
export class Device {
  readonly gl: WebGL2RenderingContext;
  readonly maxTextureSize: number;
  readonly counts: Counts;
  /** Draws many ranges of one vertex array in one call, where the browser has that. */
  readonly multiDraw: WEBGL_multi_draw | null;
  /** Warnings about missing device features. The next frame passes these on to its world. */
  readonly warnings: string[] = [];
  /** Bytes in the objects that it holds. */
  bytes = 0;
  /** Incremented when a program is evicted, so that code that keeps programs knows to request them again. */
  evictions = 0;
  /** Counts the frames that it has begun. */
  frame = 0;
  /** Whether a frame is being drawn. Between frames, nothing relies on what is bound. */
  drawing = false;
  private readonly caches = new Map<unknown, DeviceCache>();
  private readonly held = new Set<Release>();
  private readonly stopFiltering: () => void;
  private readonly programs = new Map<string, Program>();

  constructor(gl: WebGL2RenderingContext, counts: Counts) {
    this.gl = gl;
    this.counts = counts;
    this.stopFiltering = filterState(gl);
    this.maxTextureSize = gl.getParameter(gl.MAX_TEXTURE_SIZE);
    this.multiDraw = gl.getExtension('WEBGL_multi_draw');
    // Metal and Direct3D take flat values from a triangle's first vertex, and emulating GL's last vertex is slow.
    const provoking = gl.getExtension('WEBGL_provoking_vertex');
    provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
  }

  /** Whether it can render to half floats. Reading this enables the extensions. */
  get drawsFloats(): boolean {
    return ['float', 'half_float'].some((kind) => this.gl.getExtension(`EXT_color_buffer_${kind}`));
  }

  /** Its one cache of a kind, made at first use. */
  cache<T extends DeviceCache>(Kind: new (device: Device) => T): T {
    if (!this.caches.has(Kind)) this.caches.set(Kind, new Kind(this));
    return this.caches.get(Kind) as T;
  }

  /** Starts a frame. Once in `every` frames, frees what its caches have not used in the last `idle`. */
  beginFrame(every = SWEEP_FRAMES, idle = IDLE_FRAMES): void {
    if (++this.frame % every === 0) for (const cache of this.caches.values()) cache.sweep(this.frame - idle);
  }

  /** Tracks some GPU objects and their bytes, and returns the function that deletes them. */
  hold(bytes: number, destroy: () => void): Release {
    const release = (): void => {
      if (!this.held.delete(release)) return;
      this.bytes -= bytes;
      destroy();
    };
    this.held.add(release);
    this.bytes += bytes;
    return release;
  }

  /** The program for a shader. Asking starts it compiling. */
  program(source: ShaderSource): Program {
    const { programs } = this;
    const key = keys.get(source) ?? `${source.attributes}\n${source.vertex}\n${source.fragment}`;
    keys.set(source, key);
    const program = programs.get(key) ?? new Program(this.gl, source);
    programs.delete(key);
    programs.set(key, program);
    program.compile();
    if (programs.size > MAX_PROGRAMS) {
      const [[oldestKey, oldest]] = programs;
      oldest.release();
      programs.delete(oldestKey);
      this.evictions++;
    }
    return program;
  }

  /** Forgets every object, as the context already has. */
  abandon(): void {
    this.endCaches();
    this.held.clear();
    this.programs.clear();
    this.bytes = 0;
    this.stopFiltering();
  }

  dispose(): void {
    this.endCaches();
    this.gl.useProgram(null);
    for (const release of this.held) release();
    for (const program of this.programs.values()) program.release();
    this.abandon();
  }

  private endCaches(): void {
    for (const cache of this.caches.values()) cache.end();
    this.caches.clear();
  }
}
