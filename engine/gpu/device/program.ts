import { WindhoverError } from '../../base/errors.js';
import { createUniformSetters, setUniforms } from './twgl.js';

/** A shader's two stages, without their `#version` lines. */
export interface ShaderSource {
  readonly name: string;
  readonly vertex: string;
  readonly fragment: string;
  /** The names of its vertex inputs, by location. */
  readonly attributes?: readonly string[];
  /** Whether its vertex stage reads `gl_DrawID`. */
  readonly multiDraw?: boolean;
}

/** Values by their names in a shader. */
export type Uniforms = Readonly<Record<string, unknown>>;

type Setters = Record<string, (value: unknown) => void>;

/** Samplers are lowp by default, which cannot hold HDR values above 2. */
const PRECISION = 'precision highp float;precision highp int;precision highp sampler2D;precision highp samplerCube;\n';

/** A shader program. It starts compiling when made, and nothing waits for that until it is used. */
export class Program {
  private readonly gl: WebGL2RenderingContext;
  private readonly source: ShaderSource;
  private handle: WebGLProgram | null = null;
  private shaders: WebGLShader[] = [];
  /** By uniform. Null until it has been used. */
  private setters: Setters | null = null;
  private shared: { readonly list: readonly Uniforms[]; textures: Uniforms | null } | null = null;
  private lists = new WeakMap<readonly string[], (((value: unknown) => void) | undefined)[]>();

  constructor(gl: WebGL2RenderingContext, source: ShaderSource) {
    this.gl = gl;
    this.source = source;
  }

  /** Starts compiling, unless that has been done. */
  compile(): WebGLProgram {
    const { gl, source } = this;
    if (this.handle) return this.handle;
    const handle = gl.createProgram();
    this.handle = handle;
    this.shaders = [source.vertex, source.fragment].map((text, stage) => {
      const shader = gl.createShader(stage === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER) as WebGLShader;
      const extension = stage === 0 && source.multiDraw ? '#extension GL_ANGLE_multi_draw : require\n' : '';
      gl.shaderSource(shader, `#version 300 es\n${extension}${PRECISION}${text}`);
      gl.compileShader(shader);
      gl.attachShader(handle, shader);
      return shader;
    });
    for (const [location, name] of source.attributes?.entries() ?? []) gl.bindAttribLocation(handle, location, name);
    gl.linkProgram(handle);
    return handle;
  }

  /** If it does not compile: the logs of its vertex stage, its fragment stage and their linking. */
  faults(): string[] | null {
    const { gl } = this;
    const handle = this.compile();
    if (this.setters || gl.getProgramParameter(handle, gl.LINK_STATUS) || gl.isContextLost()) return null;
    const logs = this.shaders.map((shader) =>
      gl.getShaderParameter(shader, gl.COMPILE_STATUS) ? '' : gl.getShaderInfoLog(shader),
    );
    return [...logs, logs.join('') ? '' : gl.getProgramInfoLog(handle)].map(
      (log) => log?.replaceAll('\0', '').trim() ?? '',
    );
  }

  /** Makes it the current program. */
  use(): void {
    if (!this.setters) {
      const faults = this.faults();
      if (faults)
        throw new WindhoverError(
          'shader',
          `The ${this.source.name} shader did not compile:\n${faults.join('\n').trim()}`,
        );
      const setters: Setters = createUniformSetters(this.gl, this.compile());
      this.setters = setters;
      for (const name in setters) setters[name] = skippingRepeats(setters[name]);
    }
    this.gl.useProgram(this.handle);
  }

  /** Sets uniforms by name, textures included. The program must be current; names that it does not use are ignored. */
  set(uniforms: Uniforms | readonly Uniforms[]): void {
    setUniforms(this.setters as Setters, uniforms);
  }

  /**
   * As `set`, for a list that is given again and again with the same values. The program remembers those, so after the first time
   * only the textures are bound again.
   */
  setShared(list: readonly Uniforms[]): void {
    if (this.shared?.list !== list) {
      this.set(list);
      this.shared = { list, textures: null };
      return;
    }
    this.shared.textures ??= Object.fromEntries(
      list.flatMap(Object.entries).filter(([, value]) => typeof value === 'object' && typeof value?.[0] !== 'number'),
    );
    this.set(this.shared.textures);
  }

  /** As `set`, for a list of names that is kept and their values: they are then looked up only once. */
  setAll(names: readonly string[], values: readonly unknown[]): void {
    const setters = this.lists.get(names) ?? names.map((name) => this.setters?.[name]);
    this.lists.set(names, setters);
    for (let i = 0; i < setters.length; i++) setters[i]?.(values[i]);
  }

  /** Frees it. */
  release(): void {
    this.gl.deleteProgram(this.handle);
    for (const shader of this.shaders.splice(0)) this.gl.deleteShader(shader);
    this.handle = this.setters = this.shared = null;
    this.lists = new WeakMap();
  }
}

/** A program remembers its uniforms, and most are the same in every frame. Textures are bound to the context, so they are always set. */
function skippingRepeats(set: (value: unknown) => void): (value: unknown) => void {
  let last: unknown;
  const parts: number[] = [];
  return (value) => {
    if (typeof value !== 'object') {
      if (value !== last || value === undefined) set(value);
      last = value;
      return;
    }
    const list = value as ArrayLike<number> | null;
    let same = list?.length === parts.length;
    for (let i = 0; list && i < list.length; i++) {
      same &&= list[i] === parts[i];
      parts[i] = list[i];
    }
    if (!same) set(value);
  };
}
