import { Static } from '../../components/static.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { AFFINE, setBasis } from '../../engine/math/affine.js';

/** The three arrays of a local transform. */
interface Locals {
  readonly position: Float32Array;
  readonly rotation: Float32Array;
  readonly scale: Float32Array;
}

/** Local transforms from both ends of the last step, which frames are interpolated between. */
export class History {
  private readonly live: Locals;
  private readonly before: Locals;
  private readonly after: Locals;
  /** Entities that arrived at their place in this step, and did not travel to it. */
  private readonly jumped: Entity[] = [];
  private inStep = false;
  /** The ids that hold every entity which is not Static. Copying a range is far faster than picking entities out. */
  private first = Infinity;
  private end = 0;
  /** The live arrays within that range, once they have been asked for. */
  private range: Locals | null = null;

  constructor(world: World) {
    const slots = world.capacity + 1;
    const locals = (): Locals => ({
      position: new Float32Array(slots * 3),
      rotation: new Float32Array(slots * 4),
      scale: new Float32Array(slots * 3),
    });
    this.live = world.store(Transform);
    this.before = locals();
    this.after = locals();
    const include = (entity: Entity): void => {
      if (entity < this.first || entity >= this.end) this.range = null;
      this.first = Math.min(this.first, entity);
      this.end = Math.max(this.end, entity + 1);
      this.jump(entity);
    };
    world.observe(Transform, {
      add: (entity) => (world.has(entity, Static) ? this.jump(entity) : include(entity)),
    });
    world.observe(Static, { remove: include });
  }

  /** Makes frames show an entity where it is at the end of this step, with no travel. */
  jump(entity: Entity): void {
    if (this.inStep) this.jumped.push(entity);
    else this.hold(entity);
  }

  beginStep(): void {
    this.inStep = true;
    this.copyRange(this.before);
  }

  endStep(): void {
    this.inStep = false;
    this.copyRange(this.after);
    for (const entity of this.jumped) this.hold(entity);
    this.jumped.length = 0;
  }

  /**
   * Writes the local matrices of some entities at `blend` of the way through the last step, and whether each is mirrored.
   * A field that was written since that step, by a frame system or from outside, is shown as written.
   */
  interpolate(blend: number, entities: Uint32Array, count: number, matrices: Float32Array, mirrored: Uint8Array): void {
    // One loop over plain locals: this is the engine's largest cost for each moving entity.
    const { position: p, rotation: r, scale: s } = this.live;
    const { position: p0, rotation: r0, scale: s0 } = blend === 1 ? this.live : this.before;
    const { position: p1, rotation: r1, scale: s1 } = this.after;
    const rest = 1 - blend;
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      const at = entity * AFFINE;
      const v = entity * 3;
      const q = entity * 4;

      let px = p[v];
      let py = p[v + 1];
      let pz = p[v + 2];
      if (
        (px !== p0[v] || py !== p0[v + 1] || pz !== p0[v + 2]) &&
        px === p1[v] &&
        py === p1[v + 1] &&
        pz === p1[v + 2]
      ) {
        px += (p0[v] - px) * rest;
        py += (p0[v + 1] - py) * rest;
        pz += (p0[v + 2] - pz) * rest;
      }
      matrices[at + 3] = px;
      matrices[at + 7] = py;
      matrices[at + 11] = pz;

      let x = r[q];
      let y = r[q + 1];
      let z = r[q + 2];
      let w = r[q + 3];
      if (x === r1[q] && y === r1[q + 1] && z === r1[q + 2] && w === r1[q + 3]) {
        // Linear along the shorter way round. Within one step that is as good as a slerp, and `setBasis` normalises.
        const weight = x * r0[q] + y * r0[q + 1] + z * r0[q + 2] + w * r0[q + 3] < 0 ? -rest : rest;
        x = x * blend + r0[q] * weight;
        y = y * blend + r0[q + 1] * weight;
        z = z * blend + r0[q + 2] * weight;
        w = w * blend + r0[q + 3] * weight;
      }

      let sx = s[v];
      let sy = s[v + 1];
      let sz = s[v + 2];
      if (
        (sx !== s0[v] || sy !== s0[v + 1] || sz !== s0[v + 2]) &&
        sx === s1[v] &&
        sy === s1[v + 1] &&
        sz === s1[v + 2]
      ) {
        // A change of sign is not blended: a sprite that turns round must not be squeezed flat on the way.
        if (sx * s0[v] >= 0) sx += (s0[v] - sx) * rest;
        if (sy * s0[v + 1] >= 0) sy += (s0[v + 1] - sy) * rest;
        if (sz * s0[v + 2] >= 0) sz += (s0[v + 2] - sz) * rest;
      }
      setBasis(matrices, at, x, y, z, w, sx, sy, sz);
      mirrored[entity] = sx * sy * sz < 0 ? 1 : 0;
    }
  }

  private hold(entity: Entity): void {
    const { live, before, after } = this;
    for (let i = entity * 3; i < entity * 3 + 3; i++) {
      before.position[i] = after.position[i] = live.position[i];
      before.scale[i] = after.scale[i] = live.scale[i];
    }
    for (let i = entity * 4; i < entity * 4 + 4; i++) before.rotation[i] = after.rotation[i] = live.rotation[i];
  }

  private copyRange(to: Locals): void {
    const { live, first, end } = this;
    if (end === 0) return;
    this.range ??= {
      position: live.position.subarray(first * 3, end * 3),
      rotation: live.rotation.subarray(first * 4, end * 4),
      scale: live.scale.subarray(first * 3, end * 3),
    };
    to.position.set(this.range.position, first * 3);
    to.rotation.set(this.range.rotation, first * 4);
    to.scale.set(this.range.scale, first * 3);
  }
}
