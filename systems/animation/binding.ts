import { Static } from '../../components/static.js';
import type { Channel } from '../../engine/ecs/channel.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';

/** One animated field of one entity. */
export class Binding {
  readonly entity: Entity;
  readonly channel: Channel;
  readonly isRotation: boolean;
  private readonly world: World;
  private readonly data: Float32Array | Float64Array;

  /** Throws unless the entity is alive and has the component. */
  constructor(world: World, entity: Entity, channel: Channel) {
    if (!world.has(entity, channel.component)) world.get(entity, channel.component);
    this.world = world;
    this.entity = entity;
    this.channel = channel;
    this.isRotation = channel.field.kind === 'quat';
    this.data = world.store(channel.component)[channel.key] as Float32Array | Float64Array;
  }

  read(): number[] {
    const { size } = this.channel.field;
    return [...this.data.subarray(this.entity * size, (this.entity + 1) * size)];
  }

  /** Writes a value, brought within the field's limits, since some easings and curves overshoot. */
  write(value: readonly number[]): void {
    const { size, kind, range } = this.channel.field;
    const least = kind === 'color' ? 0 : (range?.min ?? (range?.above === undefined ? -Infinity : range.above + 1e-9));
    const length = this.isRotation ? Math.hypot(value[0], value[1], value[2], value[3]) : 1;
    for (let i = 0; i < size; i++) {
      const limited = Math.min(range?.max ?? Infinity, Math.max(least, value[i] / length));
      this.data[this.entity * size + i] = range?.integer ? Math.round(limited) : limited;
    }
    publish(this.world, this.entity, this.channel.component);
  }
}

/** Makes a raw write show on a Static entity too, which is never scanned for one. */
export function publish(world: World, entity: Entity, component: Channel['component']): void {
  if (world.has(entity, Static)) world.set(entity, component, {});
}
