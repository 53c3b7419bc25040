import { Static } from '../../components/tags/static.js';
import type { Channel } from '../../engine/ecs/schema/channel.js';
import type { Entity, Field } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';

type Floats = Float32Array | Float64Array;

/** An upper bound on the relative difference between two ways of computing a quaternion's length. */
const LENGTH_ERROR = 2 ** -48;

/** One animated field of one entity. */
export class Binding {
  readonly entity: Entity;
  readonly channel: Channel;
  readonly isRotation: boolean;
  private readonly world: World;
  private readonly data: Floats;

  /** Throws unless the entity is alive and has the component. */
  constructor(world: World, entity: Entity, channel: Channel) {
    if (!world.has(entity, channel.component)) world.get(entity, channel.component);
    this.world = world;
    this.entity = entity;
    this.channel = channel;
    this.isRotation = channel.field.kind === 'quat';
    this.data = world.store(channel.component)[channel.key] as Floats;
  }

  read(out: Float64Array = new Float64Array(this.channel.field.size)): Float64Array {
    for (let i = 0; i < out.length; i++) out[i] = this.data[this.entity * out.length + i];
    return out;
  }

  write(value: Float64Array, parts: number): void {
    this.store(value, parts);
    this.publish();
  }

  /**
   * Writes a value straight to the store, clamped to the field's range, since some easings and curves overshoot. `parts` has a bit
   * for each number to write.
   */
  store(value: Float64Array, parts = -1): void {
    if (this.isRotation) storeNormalized(this.data, this.entity * 4, value);
    else storeClamped(this.data, this.entity, value, this.channel.field, parts);
  }

  publish(): void {
    publish(this.world, this.entity, this.channel.component);
  }
}

/** A bit for each of a field's numbers. */
export function allParts(size: number): number {
  return size < 31 ? (1 << size) - 1 : -1;
}

function storeClamped(
  data: Floats,
  entity: Entity,
  value: Float64Array,
  { size, kind, range }: Field,
  parts: number,
): void {
  const min = kind === 'color' ? 0 : (range?.min ?? (range?.above === undefined ? -Infinity : range.above + 1e-9));
  const max = range?.max ?? Infinity;
  for (let i = 0; i < size; i++) {
    if (!(parts & (1 << i))) continue;
    const clamped = Math.min(max, Math.max(min, value[i]));
    data[entity * size + i] = range?.integer ? Math.round(clamped) : clamped;
  }
}

/**
 * Stores a quaternion divided by its `Math.hypot`, whose exact bits recorded hashes depend on. That call is slow and
 * allocates, so a square root is used wherever the difference cannot change the rounding to 32 bits.
 */
function storeNormalized(data: Floats, at: number, q: Float64Array): void {
  const inverse = 1 / Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  const low = inverse * (1 - LENGTH_ERROR);
  const high = inverse * (1 + LENGTH_ERROR);
  for (let i = 0; i < 4; i++) {
    const rounded = Math.fround(q[i] * low);
    data[at + i] = rounded === Math.fround(q[i] * high) ? rounded : q[i] / Math.hypot(q[0], q[1], q[2], q[3]);
  }
}

/** Notifies observers of a raw write to a Static entity, which is never scanned for changes. */
export function publish(world: World, entity: Entity, component: Channel['component']): void {
  if (world.has(entity, Static)) world.set(entity, component, {});
}
