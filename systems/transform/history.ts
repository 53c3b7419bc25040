import { Static } from '../../components/static.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';

/** The three arrays of a local transform. */
export interface Locals {
  readonly position: Float32Array;
  readonly rotation: Float32Array;
  readonly scale: Float32Array;
}

/** Local transforms from both ends of the last step, which frames are interpolated between. */
export class History {
  private readonly live: Locals;
  private readonly before: Locals;
  private readonly after: Locals;
  private readonly blended: Locals;
  /** Entities that arrived at their place in this step, and did not travel to it. */
  private readonly jumped: Entity[] = [];
  private inStep = false;
  /** The ids that hold every entity which is not Static. Copying a range is far faster than picking entities out. */
  private first = Infinity;
  private end = 0;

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
    this.blended = locals();
    const include = (entity: Entity): void => {
      this.first = Math.min(this.first, entity);
      this.end = Math.max(this.end, entity + 1);
      this.jump(entity);
    };
    world.observe(Transform, {
      add: (entity) => (world.has(entity, Static) ? this.jump(entity) : include(entity)),
      // Under a new parent, the old place is in another space.
      set: (entity, given) => given.parent !== undefined && this.jump(entity),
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
   * The local transforms of some entities at `blend` of the way through the last step. A field that was written since
   * that step, by a frame system or from outside, is shown as written.
   */
  at(blend: number, entities: Uint32Array, count: number): Locals {
    const { live, before, after, blended } = this;
    if (blend === 1) return live;
    blendVectors(blended.position, live.position, before.position, after.position, blend, entities, count);
    blendRotations(blended.rotation, live.rotation, before.rotation, after.rotation, blend, entities, count);
    blendVectors(blended.scale, live.scale, before.scale, after.scale, blend, entities, count, true);
    return blended;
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
    to.position.set(live.position.subarray(first * 3, end * 3), first * 3);
    to.rotation.set(live.rotation.subarray(first * 4, end * 4), first * 4);
    to.scale.set(live.scale.subarray(first * 3, end * 3), first * 3);
  }
}

/** With `keepSign`, a change of sign is not blended: a sprite that turns round must not be squeezed flat on the way. */
function blendVectors(
  out: Float32Array,
  live: Float32Array,
  before: Float32Array,
  after: Float32Array,
  blend: number,
  entities: Uint32Array,
  count: number,
  keepSign = false,
): void {
  for (let i = 0; i < count; i++) {
    const at = entities[i] * 3;
    const x = live[at];
    const y = live[at + 1];
    const z = live[at + 2];
    const x0 = before[at];
    const y0 = before[at + 1];
    const z0 = before[at + 2];
    const still = x === x0 && y === y0 && z === z0;
    if (
      still ||
      x !== after[at] ||
      y !== after[at + 1] ||
      z !== after[at + 2] ||
      (keepSign && (x * x0 < 0 || y * y0 < 0 || z * z0 < 0))
    ) {
      out[at] = x;
      out[at + 1] = y;
      out[at + 2] = z;
    } else {
      out[at] = x0 + (x - x0) * blend;
      out[at + 1] = y0 + (y - y0) * blend;
      out[at + 2] = z0 + (z - z0) * blend;
    }
  }
}

/** Linear along the shorter way round. Within one step that is as good as a slerp, and `compose` normalises. */
function blendRotations(
  out: Float32Array,
  live: Float32Array,
  before: Float32Array,
  after: Float32Array,
  blend: number,
  entities: Uint32Array,
  count: number,
): void {
  for (let i = 0; i < count; i++) {
    const at = entities[i] * 4;
    const x = live[at];
    const y = live[at + 1];
    const z = live[at + 2];
    const w = live[at + 3];
    const stepped = x === after[at] && y === after[at + 1] && z === after[at + 2] && w === after[at + 3];
    const from = stepped ? before : live;
    const x0 = from[at];
    const y0 = from[at + 1];
    const z0 = from[at + 2];
    const w0 = from[at + 3];
    const rest = x * x0 + y * y0 + z * z0 + w * w0 < 0 ? blend - 1 : 1 - blend;
    out[at] = x0 * rest + x * blend;
    out[at + 1] = y0 * rest + y * blend;
    out[at + 2] = z0 * rest + z * blend;
    out[at + 3] = w0 * rest + w * blend;
  }
}
