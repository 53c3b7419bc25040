import { vec3 } from 'gl-matrix';
import { Emitter, MOST_FRAMES, MOST_STOPS } from '../../components/emitter.js';
import type { Texture } from '../../engine/assets/texture.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { fitsAtlas } from '../../engine/gpu/atlas.js';
import { bufferGlsl } from '../../engine/gpu/buffer-glsl.js';
import { bufferUniforms } from '../../engine/gpu/buffer-mirrors.js';
import { ATLAS_GLSL, COLOR_GLSL } from '../../engine/gpu/chunks.js';
import type { ShaderSource } from '../../engine/gpu/program.js';
import { QUADS_AN_INSTANCE, Quads } from '../../engine/gpu/quads.js';
import { AFFINE } from '../../engine/math/affine.js';
import { Interpolation } from '../../engine/simulation.js';
import type { View } from '../camera/view.js';
import type { VisibleList } from '../culling/visible.js';
import { DEFAULT_STYLE, type ShaderPart } from '../drawables/appearance.js';
import { Watched } from '../drawables/watched.js';
import { clearColor, type Feature, type Renderer } from '../render/renderer.js';
import { Poses } from '../transform/poses.js';
import type { Flow } from './flow.js';
import { Particle } from './kernels.js';
import fragmentMain from './particle.fragment.glsl';
import vertexMain from './particle.vertex.glsl';
import type { Ring } from './ring.js';

function particleShader(defines: readonly string[], parts: readonly ShaderPart[]): ShaderSource {
  const all = [
    `MOST_STOPS ${MOST_STOPS}`,
    `MOST_FRAMES ${MOST_FRAMES}`,
    ...defines,
    ...parts.flatMap((part) => part.defines),
  ];
  const head = `${all.map((define) => `#define ${define}`).join('\n')}\n${COLOR_GLSL}`;
  const reading = bufferGlsl([{ name: 'ring', struct: Particle, dimensions: 1 }]);
  const added = parts.map((part) => part.fragment ?? '');
  return {
    name: 'particle',
    vertex: [head, reading, vertexMain].join('\n'),
    fragment: [head, 'uniform vec4 viewAxis;', ATLAS_GLSL, ...added, fragmentMain].join('\n'),
  };
}

/** Draws each emitter's particles in one call, in its turn among the blended objects. */
export class ParticleDrawing implements Feature {
  private readonly world: World;
  private readonly renderer: Renderer;
  private readonly flows: ReadonlyMap<Entity, Flow>;
  private readonly quads: () => Quads;
  private readonly stepLength: number;
  private readonly shaders = new Map<string, ShaderSource>();
  private readonly gradients = new WeakMap<readonly string[], number[]>();

  constructor(world: World, renderer: Renderer, flows: ReadonlyMap<Entity, Flow>) {
    this.world = world;
    this.renderer = renderer;
    this.flows = flows;
    this.quads = renderer.perDevice((device) => new Quads(device));
    this.stepLength = world.time.delta;
  }

  afterCulling(view: View, { guests }: VisibleList): void {
    const { world } = this;
    const { matrices, hierarchy } = world.resource(Poses);
    const { blending } = world.store(Emitter);
    for (const [entity, { ring }] of this.flows) {
      if (ring.live === 0 || (hierarchy.layers[entity] & view.layers) === 0) continue;
      const m = matrices.subarray(entity * AFFINE, (entity + 1) * AFFINE);
      const textures = this.texturesOf(entity);
      guests.push({
        entity,
        depth: vec3.dot(vec3.subtract([], [m[3], m[7], m[11]], view.eye), view.forward),
        style: { ...DEFAULT_STYLE, lit: false, receives: false, side: 'both', blending: blending[entity] },
        atlased: textures.filter(fitsAtlas),
        draw: (uniforms, parts) => {
          const alone = textures.some((texture) => !fitsAtlas(texture));
          const sampling = alone ? 'LONE_TEXTURE' : textures.length > 0 ? 'ATLAS' : 'DOT';
          const shader = this.shaderFor([sampling, blending[entity].toUpperCase()], parts);
          this.draw(ring, shader, { ...uniforms, ...this.looksOf(entity, m, view), ...this.cellsOf(textures) });
        },
      });
      // A texture that the GPU fills must be ready before the view's draws begin.
      for (const texture of textures) if (!fitsAtlas(texture)) this.renderer.painter.textures.alone(texture);
    }
  }

  private texturesOf(entity: Entity): readonly Texture[] {
    const { world } = this;
    const textures = world.store(Emitter).texture[entity];
    for (const texture of textures) world.resource(Watched).add(texture);
    if (textures.length === 1 || textures.every(fitsAtlas)) return textures;
    world.warn(
      'An Emitter shows only its first texture: to have several, each must be plain and at most 512 texels a side.',
    );
    return textures.slice(0, 1);
  }

  private shaderFor(defines: readonly string[], parts: readonly ShaderPart[]): ShaderSource {
    const key = `${defines} ${parts.map(({ name }) => name)}`;
    if (!this.shaders.has(key)) this.shaders.set(key, particleShader(defines, parts));
    return this.shaders.get(key) as ShaderSource;
  }

  private looksOf(entity: Entity, m: Float32Array, { eye, right, up }: View): Record<string, unknown> {
    const { world, gradients } = this;
    const { size, color: colors, frames, space, stretch, intensity, opacity } = world.store(Emitter);
    const stops = colors[entity];
    if (!gradients.has(stops))
      gradients.set(
        stops,
        stops.flatMap((css) => clearColor(css, true)),
      );
    const [x, y, z] = eye;
    const scale = Math.hypot(m[1], m[5], m[9]);
    return {
      placing:
        space[entity] === 'local'
          ? [m[0], m[4], m[8], 0, m[1], m[5], m[9], 0, m[2], m[6], m[10], 0, m[3] - x, m[7] - y, m[11] - z, 1]
          : [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, -z, 1],
      viewRight: right,
      viewUp: up,
      behind: (1 - world.resource(Interpolation).blend) * this.stepLength,
      stretch: stretch[entity],
      counts: [size[entity].length, stops.length, Number(frames[entity] === 'life')],
      sizes: size[entity].map((height) => height * scale),
      colors: gradients.get(stops),
      strength: [intensity[entity], opacity[entity]],
    };
  }

  private cellsOf(textures: readonly Texture[]): Record<string, unknown> {
    const { textures: copies } = this.renderer.painter;
    const cells = new Float32Array(4 * (textures.length || 1)).fill(1);
    let picture: WebGLTexture | null = null;
    for (const [i, texture] of textures.entries()) {
      if (fitsAtlas(texture)) copies.describe({ texture, content: 'color' }, cells, i * 4);
      else picture = copies.alone(texture).handle;
      cells[i * 4 + 3] = texture.width / texture.height;
    }
    return { cells, cellCount: textures.length || 1, picture };
  }

  private draw({ buffer, first, live }: Ring, shader: ShaderSource, uniforms: Record<string, unknown>): void {
    const { device } = this.renderer;
    const program = device.program(shader);
    const instances = Math.ceil(live / QUADS_AN_INSTANCE);
    const each = Math.ceil(live / instances);
    program.use();
    program.set({ ...uniforms, ...bufferUniforms(device, 'ring', buffer), span: [first, live, each] });
    this.quads().draw(each, instances);
    device.counts.triangles += 2 * live;
  }
}
