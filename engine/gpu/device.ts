import { Program, type ShaderSource } from './program.js';

/** Past this many, the program asked for longest ago is freed: a shader that is being edited makes one for each version. */
const MOST_PROGRAMS = 256;

/** What a frame has drawn. Systems that draw add to it. */
export interface Counts {
  visible: number;
  drawCalls: number;
  triangles: number;
}

/** Gives back GPU objects. It may be called more than once, and after the context is lost. */
export type Release = () => void;

/** One life of a WebGL2 context. A loss ends the device and all made from it; restoring makes a new one. */
export class Device {
  readonly gl: WebGL2RenderingContext;
  readonly maxTextureSize: number;
  readonly counts: Counts;
  /** Bytes in the objects that it holds. */
  bytes = 0;
  /** Grows when a program is freed, so that whoever keeps programs knows to ask again. */
  evictions = 0;
  private readonly held = new Set<Release>();
  private readonly programs = new Map<string, Program>();

  constructor(gl: WebGL2RenderingContext, counts: Counts) {
    this.gl = gl;
    this.counts = counts;
    this.maxTextureSize = gl.getParameter(gl.MAX_TEXTURE_SIZE);
    // Metal and Direct3D take flat values from a triangle's first vertex, and emulating GL's last vertex is slow.
    const provoking = gl.getExtension('WEBGL_provoking_vertex');
    provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
  }

  /** Whether it can draw into 16-bit floats. Asking turns that on. */
  get drawsFloats(): boolean {
    return ['float', 'half_float'].some((kind) => this.gl.getExtension(`EXT_color_buffer_${kind}`));
  }

  /** Counts some GPU objects as the device's, and returns the function that deletes them. */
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
    const key = `${source.attributes}\n${source.vertex}\n${source.fragment}`;
    const program = programs.get(key) ?? new Program(this.gl, source);
    programs.delete(key);
    programs.set(key, program);
    program.compile();
    if (programs.size > MOST_PROGRAMS) {
      const [[oldestKey, oldest]] = programs;
      oldest.release();
      programs.delete(oldestKey);
      this.evictions++;
    }
    return program;
  }

  /** Forgets every object, as the context already has. */
  abandon(): void {
    this.held.clear();
    this.programs.clear();
    this.bytes = 0;
  }

  dispose(): void {
    this.gl.useProgram(null);
    for (const release of this.held) release();
    for (const program of this.programs.values()) program.release();
    this.abandon();
  }
}
