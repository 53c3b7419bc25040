import { Emitter, MOST_FRAMES, MOST_STOPS } from '../../components/emitter.js';
import type { Texture } from '../../engine/assets/texture.js';
import type { Store } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { fitsAtlas } from '../../engine/gpu/atlas.js';
import { bufferGlsl } from '../../engine/gpu/buffer-glsl.js';
import { bufferUniforms } from '../../engine/gpu/buffer-mirrors.js';
import { ATLAS_GLSL, COLOR_GLSL } from '../../engine/gpu/chunks.js';
import type { ShaderSource, Uniforms } from '../../engine/gpu/program.js';
import { QUADS_AN_INSTANCE, Quads } from '../../engine/gpu/quads.js';
import { AFFINE } from '../../engine/math/affine.js';
import { Interpolation } from '../../engine/simulation.js';
import type { View } from '../camera/view.js';
import { DEFAULT_STYLE, type ShaderPart, type Style } from '../drawables/appearance.js';
import type { Guest } from '../drawables/guests.js';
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

/** In the order that `draw` gives their values. */
const UNIFORMS =
  'placing viewRight viewUp span behind stretch counts sizes colors strength cells cellCount picture'.split(' ');

/** What the particles of all a world's emitters are drawn with. */
interface Studio {
  readonly world: World;
  readonly renderer: Renderer;
  readonly quads: () => Quads;
  readonly stepLength: number;
  readonly shaders: Map<string, ShaderSource>;
}

/** One emitter, as the view that is being drawn has it. */
class Cloud implements Guest {
  readonly entity: Entity;
  readonly style: Style = { ...DEFAULT_STYLE, lit: false, receives: false, side: 'both' };
  depth = 0;
  atlased: readonly Texture[] = [];
  private readonly studio: Studio;
  private readonly ring: Ring;
  private readonly store: Store<typeof Emitter.schema>;
  private readonly matrix: Float32Array;
  private view!: View;
  /** A texture that does not fit the atlas. */
  private alone: Texture | undefined;
  private gradient = { stops: [] as readonly string[], values: [] as number[] };
  private readonly cells = new Float32Array(4 * MOST_FRAMES).fill(1);

  constructor(studio: Studio, entity: Entity, ring: Ring) {
    this.studio = studio;
    this.entity = entity;
    this.ring = ring;
    this.store = studio.world.store(Emitter);
    this.matrix = studio.world.resource(Poses).matrices.subarray(entity * AFFINE, (entity + 1) * AFFINE);
  }

  /** Gets ready to be drawn in a view. */
  enter(view: View): this {
    const { entity, store, matrix: m } = this;
    const { world, renderer } = this.studio;
    const { eye, forward } = view;
    const textures = store.texture[entity];
    this.view = view;
    this.depth = (m[3] - eye[0]) * forward[0] + (m[7] - eye[1]) * forward[1] + (m[11] - eye[2]) * forward[2];
    this.style.blending = store.blending[entity];
    this.alone = textures.find((texture) => !fitsAtlas(texture));
    this.atlased = this.alone ? [] : textures;
    for (const texture of textures) world.resource(Watched).add(texture);
    // One that the GPU fills must be ready before the view's draws begin.
    if (this.alone) renderer.painter.textures.alone(this.alone);
    if (this.alone && textures.length > 1)
      world.warn(
        'An Emitter shows only one of its textures: to have several, each must be plain and at most 512 texels a side.',
      );
    return this;
  }

  draw(uniforms: readonly Uniforms[], parts: readonly ShaderPart[]): void {
    const { entity, store, matrix: m, alone, atlased, cells } = this;
    const { world, renderer, quads, stepLength } = this.studio;
    const { device, painter } = renderer;
    const { buffer, first, live } = this.ring;
    const { eye, right, up } = this.view;
    const [sizes, stops] = [store.size[entity], store.color[entity]];
    if (this.gradient.stops !== stops) this.gradient = { stops, values: stops.flatMap((css) => clearColor(css, true)) };
    cells[3] = alone ? alone.width / alone.height : 1;
    for (let i = 0; i < atlased.length; i++) {
      painter.textures.describe({ texture: atlased[i], content: 'color' }, cells, i * 4);
      cells[i * 4 + 3] = atlased[i].width / atlased[i].height;
    }
    const scale = Math.hypot(m[1], m[5], m[9]);
    const instances = Math.ceil(live / QUADS_AN_INSTANCE);
    const each = Math.ceil(live / instances);
    const values = [
      store.space[entity] === 'local'
        ? [
            m[0],
            m[4],
            m[8],
            0,
            m[1],
            m[5],
            m[9],
            0,
            m[2],
            m[6],
            m[10],
            0,
            m[3] - eye[0],
            m[7] - eye[1],
            m[11] - eye[2],
            1,
          ]
        : [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -eye[0], -eye[1], -eye[2], 1],
      right,
      up,
      [first, live, each],
      (1 - world.resource(Interpolation).blend) * stepLength,
      store.stretch[entity],
      [sizes.length, stops.length, Number(store.frameMode[entity] === 'life')],
      sizes.map((height) => height * scale),
      this.gradient.values,
      [store.intensity[entity], store.opacity[entity]],
      cells,
      atlased.length || 1,
      alone ? painter.textures.alone(alone).handle : null,
    ];
    const program = device.program(this.shaderFor(parts));
    program.use();
    program.set(uniforms);
    program.set(bufferUniforms(device, 'ring', buffer));
    program.setAll(UNIFORMS, values);
    quads().draw(each, instances);
    device.counts.triangles += 2 * live;
  }

  private shaderFor(parts: readonly ShaderPart[]): ShaderSource {
    const { shaders } = this.studio;
    const { blending } = this.style;
    const sampling = this.alone ? 'LONE_TEXTURE' : this.atlased.length > 0 ? 'ATLAS' : 'DOT';
    const key = parts.reduce((sum, { name }) => sum + name, sampling + blending);
    const shader = shaders.get(key) ?? particleShader([sampling, blending.toUpperCase()], parts);
    shaders.set(key, shader);
    return shader;
  }
}

/** Draws each emitter's particles in one call, in its turn among the blended objects. */
export function particleDrawing(world: World, renderer: Renderer, flows: ReadonlyMap<Entity, Flow>): Feature {
  const quads = renderer.perDevice((device) => new Quads(device));
  const studio: Studio = { world, renderer, quads, stepLength: world.time.delta, shaders: new Map() };
  const clouds = new WeakMap<Ring, Cloud>();
  const { layers } = world.resource(Poses).hierarchy;
  return {
    afterCulling(view, { guests }) {
      for (const [entity, { ring }] of flows) {
        if (ring.live === 0 || (layers[entity] & view.layers) === 0) continue;
        const cloud = clouds.get(ring) ?? new Cloud(studio, entity, ring);
        clouds.set(ring, cloud);
        guests.push(cloud.enter(view));
      }
    },
  };
}
