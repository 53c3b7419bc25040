import { Light } from '../../components/light.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { AFFINE } from '../../engine/math/affine.js';
import { DEGREE } from '../../engine/math/rotation.js';
import type { View } from '../camera/view.js';
import { Poses } from '../transform/poses.js';

const MOST_DIRECTIONAL = 8;
const MOST_LOCAL = 32;

/** A frame's lights, as the uniforms of lighting.glsl. */
export class Lights {
  readonly uniforms = {
    ambient: new Float32Array(3),
    directional: new Float32Array(MOST_DIRECTIONAL * 8),
    local: new Float32Array(MOST_LOCAL * 12),
    localCount: 0,
  };
  /** The sizes that the shader is compiled for. They only grow, in doublings, so a flickering count compiles nothing. */
  directionalSlots = 0;
  localSlots = 0;
  private readonly world: World;
  private readonly local: Entity[] = [];

  constructor(world: World) {
    this.world = world;
  }

  gather(view: View): void {
    const { world, local, uniforms } = this;
    const { type } = world.store(Light);
    const { layers } = world.resource(Poses).hierarchy;
    let directional = 0;
    local.length = 0;
    uniforms.ambient.fill(0);
    uniforms.directional.fill(0);
    for (const entity of world.query(Light)) {
      if (layers[entity] === 0) continue;
      if (type[entity] === 'ambient') this.addColor(entity, uniforms.ambient, 0);
      else if (type[entity] !== 'directional') local.push(entity);
      else if (directional < MOST_DIRECTIONAL) {
        this.writeAxis(entity, uniforms.directional, directional * 8);
        this.addColor(entity, uniforms.directional, directional++ * 8 + 4);
      } else world.warn(`The scene has more than ${MOST_DIRECTIONAL} directional lights. The rest are ignored.`);
    }
    if (local.length > MOST_LOCAL) this.keepNearest(view);
    uniforms.local.fill(0);
    for (let i = 0; i < local.length; i++) this.writeLocal(local[i], i * 12, view);
    uniforms.localCount = local.length;
    while (this.directionalSlots < directional) this.directionalSlots = this.directionalSlots * 2 || 1;
    while (this.localSlots < local.length) this.localSlots = this.localSlots * 2 || 4;
  }

  private keepNearest({ eye }: View): void {
    const { matrices: m } = this.world.resource(Poses);
    const distance = (e: Entity): number =>
      Math.hypot(m[e * AFFINE + 3] - eye[0], m[e * AFFINE + 7] - eye[1], m[e * AFFINE + 11] - eye[2]);
    this.local.sort((a, b) => distance(a) - distance(b)).length = MOST_LOCAL;
    this.world.warn(
      `The scene has more than ${MOST_LOCAL} point and spot lights. Only those nearest the camera shine.`,
    );
  }

  private addColor(entity: Entity, out: Float32Array, at: number): void {
    const { color, intensity } = this.world.store(Light);
    for (let i = 0; i < 3; i++) out[at + i] += color[entity * 3 + i] * intensity[entity];
  }

  /** The entity's +Z axis, which points back at the light from what it shines on. */
  private writeAxis(entity: Entity, out: Float32Array, at: number): void {
    const { matrices: m } = this.world.resource(Poses);
    const from = entity * AFFINE + 2;
    const length = Math.hypot(m[from], m[from + 4], m[from + 8]) || 1;
    for (let i = 0; i < 3; i++) out[at + i] = m[from + i * 4] / length;
  }

  private writeLocal(entity: Entity, at: number, { eye }: View): void {
    const { matrices } = this.world.resource(Poses);
    const { type, range, angle, softness } = this.world.store(Light);
    const out = this.uniforms.local;
    for (let i = 0; i < 3; i++) out[at + i] = matrices[entity * AFFINE + i * 4 + 3] - eye[i];
    out[at + 3] = range[entity] > 0 ? 1 / range[entity] ** 2 : 0;
    this.addColor(entity, out, at + 4);
    this.writeAxis(entity, out, at + 8);
    const outer = Math.cos(angle[entity] * DEGREE);
    const inner = Math.cos(angle[entity] * (1 - softness[entity]) * DEGREE);
    const steepness = type[entity] === 'spot' ? 1 / Math.max(inner - outer, 1e-5) : 0;
    out[at + 7] = steepness;
    out[at + 11] = type[entity] === 'spot' ? -outer * steepness : 1;
  }
}
