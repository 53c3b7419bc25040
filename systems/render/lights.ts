import { Light } from '../../components/light.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { AFFINE } from '../../engine/math/affine.js';
import { DEGREE } from '../../engine/math/rotation.js';
import type { World } from '../../engine/world/world.js';
import type { View } from '../camera/view.js';
import { Poses } from '../transform/poses.js';

const MAX_DIRECTIONAL = 8;
const MAX_LOCAL = 32;

/** A frame's lights, as the uniforms of lighting.glsl. */
export class Lights {
  readonly uniforms = {
    ambient: new Float32Array(3),
    hemisphere: new Float32Array(9),
    directional: new Float32Array(MAX_DIRECTIONAL * 8),
    local: new Float32Array(MAX_LOCAL * 12),
    localCount: 0,
  };
  /** The active lights, in the order of their uniforms: shadow casters come first. */
  readonly directional: Entity[] = [];
  readonly local: Entity[] = [];
  /** What the shader is compiled for. The slots only grow, in doublings, so a flickering count compiles nothing. */
  defines: readonly string[] = definesFor(0, 0, false);
  private directionalSlots = 0;
  private localSlots = 0;
  private hasHemisphere = false;
  private readonly world: World;

  constructor(world: World) {
    this.world = world;
  }

  gather(view: View): void {
    const { world, directional, local, uniforms } = this;
    const { type, shadow } = world.store(Light);
    const { layers } = world.resource(Poses).hierarchy;
    // Hidden lights have slots too, so that showing one compiles nothing.
    const needed = { directional: 0, local: 0, hemisphere: false };
    directional.length = local.length = 0;
    for (const values of [uniforms.ambient, uniforms.hemisphere, uniforms.directional, uniforms.local]) values.fill(0);
    for (const entity of world.query(Light)) {
      const kind = type[entity];
      if (kind === 'hemisphere') needed.hemisphere = true;
      else if (kind !== 'ambient') needed[kind === 'directional' ? kind : 'local']++;
      if (layers[entity] === 0) continue;
      if (kind === 'ambient') this.addColor(entity, uniforms.ambient, 0);
      else if (kind === 'hemisphere') this.addHemisphere(entity);
      else (kind === 'directional' ? directional : local).push(entity);
    }
    if (directional.length > MAX_DIRECTIONAL) {
      directional.length = MAX_DIRECTIONAL;
      world.warn(`The scene has more than ${MAX_DIRECTIONAL} directional lights. The rest are ignored.`);
    }
    if (local.length > MAX_LOCAL) this.keepNearest(view);
    for (const list of [directional, local]) list.sort((a, b) => shadow[b] - shadow[a]);
    for (const [i, entity] of directional.entries()) {
      this.writeAxis(entity, uniforms.directional, i * 8);
      this.addColor(entity, uniforms.directional, i * 8 + 4);
    }
    for (const [i, entity] of local.entries()) this.writeLocal(entity, i * 12, view);
    uniforms.localCount = local.length;
    this.reserveSlots(
      Math.min(needed.directional, MAX_DIRECTIONAL),
      Math.min(needed.local, MAX_LOCAL),
      needed.hemisphere,
    );
  }

  private reserveSlots(directional: number, local: number, hemisphere: boolean): void {
    if (directional <= this.directionalSlots && local <= this.localSlots && (this.hasHemisphere || !hemisphere)) return;
    while (this.directionalSlots < directional) this.directionalSlots = this.directionalSlots * 2 || 1;
    while (this.localSlots < local) this.localSlots = this.localSlots * 2 || 4;
    this.hasHemisphere ||= hemisphere;
    this.defines = definesFor(this.directionalSlots, this.localSlots, this.hasHemisphere);
  }

  /** Its light is a constant plus a term that is linear in the normal, so any number of them add up to one of each. */
  private addHemisphere(entity: Entity): void {
    const { color, groundColor, intensity } = this.world.store(Light);
    const { ambient, hemisphere } = this.uniforms;
    const up = new Float32Array(3);
    this.writeAxis(entity, up, 0, 1);
    for (let i = 0; i < 3; i++) {
      const [above, below] = [color, groundColor].map((side) => (side[entity * 3 + i] * intensity[entity]) / 2);
      ambient[i] += above + below;
      for (let axis = 0; axis < 3; axis++) hemisphere[axis * 3 + i] += (above - below) * up[axis];
    }
  }

  /** In an orthographic view, nearest is to the view's axis, since it makes no difference where on that the camera is. */
  private keepNearest({ eye, forward, slope }: View): void {
    const { matrices: m } = this.world.resource(Poses);
    const distance = (e: Entity): number => {
      const x = m[e * AFFINE + 3] - eye[0];
      const y = m[e * AFFINE + 7] - eye[1];
      const z = m[e * AFFINE + 11] - eye[2];
      return x * x + y * y + z * z - (slope > 0 ? 0 : (x * forward[0] + y * forward[1] + z * forward[2]) ** 2);
    };
    this.local.sort((a, b) => distance(a) - distance(b)).length = MAX_LOCAL;
    this.world.warn(`The scene has more than ${MAX_LOCAL} point and spot lights. Only those nearest the camera shine.`);
  }

  private addColor(entity: Entity, out: Float32Array, at: number): void {
    const { color, intensity } = this.world.store(Light);
    for (let i = 0; i < 3; i++) out[at + i] += color[entity * 3 + i] * intensity[entity];
  }

  /** One of the entity's axes: by default +Z, which points back at the light from what it shines on. */
  private writeAxis(entity: Entity, out: Float32Array, at: number, axis = 2): void {
    const { matrices: m } = this.world.resource(Poses);
    const from = entity * AFFINE + axis;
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
    const coneScale = type[entity] === 'spot' ? 1 / Math.max(inner - outer, 1e-5) : 0;
    out[at + 7] = coneScale;
    out[at + 11] = type[entity] === 'spot' ? -outer * coneScale : 1;
  }
}

function definesFor(directional: number, local: number, hemisphere: boolean): string[] {
  const counts = [`DIRECTIONAL_LIGHTS ${directional}`, `LOCAL_LIGHTS ${local}`];
  return [...counts, ...(local > 0 ? ['PLACED'] : []), ...(hemisphere ? ['HEMISPHERE'] : [])];
}
