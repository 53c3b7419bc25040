import { Emitter, MAX_FRAMES } from '../../../components/graphics/emitter.js';
import type { Texture } from '../../../engine/assets/textures/texture.js';
import { Interpolation } from '../../../engine/core/simulation.js';
import type { Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { bufferUniforms } from '../../../engine/gpu/buffers/buffer-mirrors.js';
import type { Uniforms } from '../../../engine/gpu/device/program.js';
import { QUADS_AN_INSTANCE, Quads } from '../../../engine/gpu/meshes/quads.js';
import { fitsAtlas } from '../../../engine/gpu/textures/atlas.js';
import { AFFINE } from '../../../engine/math/affine.js';
import type { World } from '../../../engine/world/world.js';
import type { View } from '../../camera/view.js';
import { DEFAULT_STYLE, type ShaderPart, type Style } from '../../drawables/appearance.js';
import type { CustomDraw } from '../../drawables/custom-draw.js';
import { Watched } from '../../drawables/watched.js';
import type { Feature, Renderer } from '../../render/renderer.js';
import { Poses } from '../../transform/poses.js';
import { Tints, type TintTable } from '../sprite/tints.js';
import { type Gradient, gradientOf, withEnd } from './gradient.js';
import type { ParticleRing } from './ring.js';
import { ParticleShaders } from './shaders.js';
import type { ParticleSimulation } from './simulation.js';
import { emitterViewUniforms } from './view-uniforms.js';

/** In the order that `draw` gives their values. */
const UNIFORMS = `origin eyeFromLocal clipFromLocal lens viewRight viewUp span behind stretch
  counts sizes colors hue strength cells cellCount picture`.split(/\s+/);

/** The drawing state that all of a world's emitters share. */
interface DrawContext {
  readonly world: World;
  readonly renderer: Renderer;
  readonly quads: () => Quads;
  readonly stepLength: number;
  readonly shaders: ParticleShaders;
  readonly tints: TintTable;
}

/** One emitter's custom draw, for the view that is being drawn. */
class EmitterDraw implements CustomDraw {
  readonly entity: Entity;
  readonly style: Style = { ...DEFAULT_STYLE, lit: false, receives: false, side: 'both' };
  depth = 0;
  atlased: readonly Texture[] = [];
  private readonly context: DrawContext;
  private readonly ring: ParticleRing;
  private readonly store: Store<typeof Emitter.schema>;
  private readonly matrix: Float32Array;
  private view!: View;
  /** Its only texture, or one that does not fit the atlas. */
  private standalone: Texture | undefined;
  private gradient: Gradient | undefined;
  private readonly cells = new Float32Array(4 * MAX_FRAMES).fill(1);
  private readonly strength = new Float32Array(4);

  constructor(context: DrawContext, entity: Entity, ring: ParticleRing) {
    this.context = context;
    this.entity = entity;
    this.ring = ring;
    this.store = context.world.store(Emitter);
    this.matrix = context.world.resource(Poses).matrices.subarray(entity * AFFINE, (entity + 1) * AFFINE);
  }

  /** Gets ready to be drawn in a view. */
  prepare(view: View): this {
    const { entity, store, matrix: m } = this;
    const { world, renderer } = this.context;
    const { eye, forward } = view;
    const textures = store.texture[entity];
    this.view = view;
    this.depth = (m[3] - eye[0]) * forward[0] + (m[7] - eye[1]) * forward[1] + (m[11] - eye[2]) * forward[2];
    this.style.blending = store.blending[entity];
    // An emitter has its own draw call, so the atlas is only for choosing among textures. A standalone texture samples
    // faster.
    this.standalone = textures.length === 1 ? textures[0] : textures.find((texture) => !fitsAtlas(texture));
    this.atlased = this.standalone ? [] : textures;
    for (const texture of textures) world.resource(Watched).add(texture);
    // One that the GPU fills must be ready before the view's draws begin.
    if (this.standalone) renderer.submitter.textures.standalone(this.standalone);
    if (this.standalone && textures.length > 1)
      world.warn(
        'An Emitter shows only one of its textures: to have several, each must be plain and at most 512 texels a side.',
      );
    return this;
  }

  draw(uniforms: readonly Uniforms[], parts: readonly ShaderPart[]): void {
    const { entity, store, matrix: m, standalone, atlased, cells, strength } = this;
    const { world, renderer, quads, stepLength, shaders, tints } = this.context;
    const { device, submitter } = renderer;
    const { buffer, first, live } = this.ring;
    const { right, up } = this.view;
    const { origin, eyeFromLocal, clipFromLocal, lens } = emitterViewUniforms(
      this.view,
      store.space[entity] === 'local' ? m : undefined,
    );
    const [sizes, stops] = [store.size[entity], store.color[entity]];
    if (this.gradient?.stops !== stops) this.gradient = gradientOf(stops);
    const { colors, hue } = this.gradient;
    cells[3] = standalone ? standalone.width / standalone.height : 1;
    for (let i = 0; i < atlased.length; i++) {
      submitter.textures.describe({ texture: atlased[i], content: 'color' }, cells, i * 4);
      cells[i * 4 + 3] = atlased[i].width / atlased[i].height;
    }
    const scale = Math.hypot(m[1], m[5], m[9]);
    const instances = Math.ceil(live / QUADS_AN_INSTANCE);
    const quadsPerInstance = Math.ceil(live / instances);
    const tint = tints.indexOf(entity);
    for (let i = 0; i < 4; i++)
      strength[i] = tints.values[tint + i] * (i < 3 ? store.intensity : store.opacity)[entity];
    const values = [
      origin,
      eyeFromLocal,
      clipFromLocal,
      lens,
      right,
      up,
      [first, live, quadsPerInstance],
      (1 - world.resource(Interpolation).blend) * stepLength,
      store.stretch[entity],
      [sizes.length, stops.length, Number(store.frameMode[entity] === 'life')],
      withEnd(sizes).map((height) => height * scale),
      colors,
      hue,
      strength,
      cells,
      atlased.length || 1,
      standalone ? submitter.textures.standalone(standalone).handle : null,
    ];
    const variant = {
      sampling: standalone ? 'STANDALONE_TEXTURE' : atlased.length > 0 ? 'ATLAS' : 'DOT',
      blending: this.style.blending,
      stops: Math.max(sizes.length, stops.length),
      oneHue: hue !== undefined,
      stretched: store.stretch[entity] !== 0,
    } as const;
    const program = device.program(shaders.get(variant, parts));
    program.use();
    program.set(uniforms);
    program.set(bufferUniforms(device, 'ring', buffer));
    program.setAll(UNIFORMS, values);
    quads().draw(quadsPerInstance, instances);
    device.counts.triangles += 2 * live;
  }
}

/** Draws each emitter's particles in one call, sorted among the blended objects. */
export function particleDrawing(
  world: World,
  renderer: Renderer,
  simulations: ReadonlyMap<Entity, ParticleSimulation>,
): Feature {
  const quads = renderer.perDevice((device) => new Quads(device));
  const context: DrawContext = {
    world,
    renderer,
    quads,
    stepLength: world.time.delta,
    shaders: new ParticleShaders(),
    tints: world.resource(Tints),
  };
  const emitterDraws = new WeakMap<ParticleRing, EmitterDraw>();
  const { layers } = world.resource(Poses).hierarchy;
  return {
    afterCulling(view, { customDraws }) {
      for (const [entity, { ring }] of simulations) {
        if (ring.live === 0 || (layers[entity] & view.layers) === 0) continue;
        const emitterDraw = emitterDraws.get(ring) ?? new EmitterDraw(context, entity, ring);
        emitterDraws.set(ring, emitterDraw);
        customDraws.push(emitterDraw.prepare(view));
      }
    },
  };
}
