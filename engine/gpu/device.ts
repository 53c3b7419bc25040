import { createProgramInfo, type ProgramInfo, setUniforms } from 'twgl.js';
import { WindhoverError } from '../errors.js';

/** A shader's two stages, without their `#version` lines. */
export interface ShaderSource {
  readonly name: string;
  readonly vertex: string;
  readonly fragment: string;
}

/** A linked program. */
export interface Program {
  /** Makes it the current program. */
  use(): void;
  /** Sets uniforms by name, textures included. It must be current; names that it does not use are passed over. */
  set(uniforms: Readonly<Record<string, unknown>>): void;
}

/** Gives back GPU objects. It may be called more than once, and after the context is lost. */
export type Release = () => void;

/** One life of a WebGL2 context. A loss ends the device and all made from it; restoring makes a new one. */
export class Device {
  readonly gl: WebGL2RenderingContext;
  readonly maxTextureSize: number;
  /** Bytes in the objects that it holds. */
  bytes = 0;
  private readonly held = new Set<Release>();
  private readonly programs = new Map<string, Program>();

  constructor(gl: WebGL2RenderingContext) {
    this.gl = gl;
    this.maxTextureSize = gl.getParameter(gl.MAX_TEXTURE_SIZE);
    // Metal and Direct3D take flat values from a triangle's first vertex, and emulating GL's last vertex is slow.
    const provoking = gl.getExtension('WEBGL_provoking_vertex');
    provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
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

  /** The program for a shader with these `#define` lines, compiled at first use. */
  program(source: ShaderSource, defines: readonly string[] = []): Program {
    const key = `${source.name} ${defines.join()}`;
    const program = this.programs.get(key) ?? this.compile(source, defines);
    this.programs.set(key, program);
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
    this.abandon();
  }

  private compile({ name, vertex, fragment }: ShaderSource, defines: readonly string[]): Program {
    const { gl } = this;
    const header = `#version 300 es\n${defines.map((define) => `#define ${define}\n`).join('')}precision highp float;\nprecision highp int;\n`;
    let log = '';
    const info: ProgramInfo | null = createProgramInfo(gl, [header + vertex, header + fragment], (message: string) => {
      log += message;
    });
    if (!info) throw new WindhoverError('shader', `The ${name} shader did not compile:\n${log}`);
    // A shader that is deleted while attached goes when its program does.
    for (const shader of gl.getAttachedShaders(info.program) ?? []) gl.deleteShader(shader);
    this.hold(0, () => gl.deleteProgram(info.program));
    return { use: () => gl.useProgram(info.program), set: (uniforms) => setUniforms(info, uniforms) };
  }
}
