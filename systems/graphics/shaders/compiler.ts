import type { AnyShader } from '../../../components/asset-fields.js';
import type { ShaderCode } from '../../../engine/assets/shaders/shader.js';
import { WindhoverError } from '../../../engine/base/errors.js';
import type { ShaderSource } from '../../../engine/gpu/device/program.js';
import { defineResource, type Resource, type World } from '../../../engine/world/world.js';
import { Watched } from '../../drawables/watched.js';
import { type Renderer, Rendering } from '../../render/renderer.js';
import { type UniformBlock, uniformBlock } from './uniforms.js';
import { parseCompileErrors } from './user-text.js';

/** A version of a shader that has compiled. */
export interface CompiledShader {
  readonly shader: AnyShader;
  readonly code: ShaderCode;
  readonly block: UniformBlock;
  /** Differs for each. */
  readonly id: number;
}

/** One use of user shaders, such as a Material: the kinds that it accepts, and the source that it test-compiles. */
export interface ShaderUsage {
  /** The error message for a shader of another kind, and the accepted kinds. */
  readonly user: string;
  readonly kinds: readonly ShaderCode['kind'][];
  source(candidate: CompiledShader): ShaderSource;
}

/** Compiles each version of the user's shaders once, and remembers the last that succeeded. */
export class Compiler {
  private readonly world: World;
  private readonly tried = new Map<
    ShaderUsage,
    WeakMap<AnyShader, { code: ShaderCode; compiled: CompiledShader | undefined }>
  >();
  private count = 0;

  constructor(world: World) {
    this.world = world;
  }

  /**
   * The shader's last good version, or else `previous`. An error with nothing to fall back on fails a scene that is
   * starting.
   */
  compile(shader: AnyShader, usage: ShaderUsage, previous: CompiledShader | undefined): CompiledShader | undefined {
    const { world } = this;
    const { code } = shader;
    const results = this.tried.get(usage) ?? new WeakMap();
    this.tried.set(usage, results);
    if (results.get(shader)?.code !== code) {
      const { device, submitter } = world.resource(Rendering) as Renderer;
      const candidate = { shader, code, block: uniformBlock(world, shader), id: ++this.count };
      const misuse = usage.kinds.includes(code.kind) ? missingHook(code) : usage.user;
      const errors = misuse ? ['', '', misuse] : device.program(usage.source(candidate)).faults();
      // With the context lost the result is unknown, so it is tried again after a restore.
      if (device.gl.isContextLost()) return previous;
      const compiled = errors ? results.get(shader)?.compiled : candidate;
      const message = errors && formatErrors(shader.name, code, errors);
      if (message && !compiled && !previous && submitter.frame <= 1) throw new WindhoverError('shader', message);
      results.set(shader, { code, compiled });
      if (message) {
        world.warn(message);
        world.emit('shadererror', { shader, message });
      }
    }
    const found = results.get(shader)?.compiled ?? previous;
    world.resource(Watched).add(shader);
    // A shader that is animated by time changes no component, so it must keep the world awake.
    if (found && ['time', 'cycle', 'iTime', 'iFrame'].some(found.code.mentions)) world.keepAwake();
    return found;
  }
}

/** A world's compiler of the user's shaders. */
export const UserShaders: Resource<Compiler> = defineResource('UserShaders', (world) => new Compiler(world));

/** Detects a misspelt hook, which would compile and never be called. */
function missingHook({ kind, mentions }: ShaderCode): string | undefined {
  if (kind !== 'hooks') return undefined;
  const [moves, changes] = [mentions('moveVertex'), mentions('changeSurface') || mentions('changeColor')];
  if (!moves && mentions('Vertex')) return 'It has a function of a Vertex, but none is named moveVertex.';
  if (!changes && mentions('Surface'))
    return 'It has a function of a Surface, but none is named changeSurface or changeColor.';
  return undefined;
}

function formatErrors(name: string, code: ShaderCode, errors: readonly string[]): string {
  const [vertex, fragment, linking] = errors;
  const lines = [
    ...parseCompileErrors(vertex, code.vertex, 'vertex'),
    ...parseCompileErrors(fragment, code.fragment, 'fragment'),
    ...parseCompileErrors(linking, ''),
  ];
  return `The shader ${name} did not compile.\n${[...new Set(lines)].slice(0, 4).join('\n')}`;
}
