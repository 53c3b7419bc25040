import { Transform } from '../../components/transform.js';
import type { Channel } from '../../engine/ecs/schema/channel.js';
import type { ComponentType } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { ALL_FIELDS, type History, POSITION, ROTATION, SCALE } from './history.js';
import { Poses } from './poses.js';

const FIELDS: Readonly<Record<string, number>> = { position: POSITION, rotation: ROTATION, scale: SCALE };

/** Called when an animated field has jumped. For a scalar field, `by` is how far, or NaN if that is not known. */
export type JumpListener = (entity: Entity, key: string, by: number) => void;

/** Records discontinuities, so that frames do not interpolate them and what is derived from them can jump too. */
export class JumpLog {
  /** Counts jumps. By entity: the count at the last jump of its position, and of any field of its Transform. */
  count = 0;
  readonly ofPosition: Float64Array;
  readonly ofAnyField: Float64Array;
  readonly parents: Uint32Array;
  private readonly history: History;
  private readonly listeners = new Map<ComponentType, JumpListener[]>();

  constructor(world: World) {
    this.ofPosition = new Float64Array(world.capacity + 1);
    this.ofAnyField = new Float64Array(world.capacity + 1);
    this.parents = world.store(Transform).parent;
    this.history = world.resource(Poses).history;
    // The history finds new Transforms by itself.
    world.observe(Transform, { values: false, add: (entity) => this.record(entity, ALL_FIELDS) });
  }

  /** Marks fields of a Transform as jumping in this step. */
  cut(entity: Entity, fields: number): void {
    this.history.jump(entity, fields);
    this.record(entity, fields);
  }

  /** Reports a jump in an animated field of any component. */
  report(entity: Entity, { component, key }: Channel, by: number): void {
    if (component === Transform) this.cut(entity, FIELDS[key]);
    else for (const listener of this.listeners.get(component) ?? []) listener(entity, key, by);
  }

  listen(component: ComponentType, listener: JumpListener): void {
    this.listeners.set(component, [...(this.listeners.get(component) ?? []), listener]);
  }

  private record(entity: Entity, fields: number): void {
    this.ofAnyField[entity] = ++this.count;
    if (fields & POSITION) this.ofPosition[entity] = this.count;
  }
}

/** A world's jumps. */
export const Jumps: Resource<JumpLog> = /* @__PURE__ */ defineResource('Jumps', (world) => new JumpLog(world));

/** Detects jumps (teleports) in one entity's world position, for something that follows it. */
export class JumpWatch {
  /** The entity and its ancestors, as of the last call. */
  readonly chain: Entity[] = [];
  private readonly log: JumpLog;
  private seen = 0;

  constructor(world: World) {
    this.log = world.resource(Jumps);
  }

  /** Whether it has jumped since the last call, by itself or with an ancestor. Another entity or another parent is a jump. */
  take(entity: Entity): boolean {
    const { chain, seen } = this;
    const { ofPosition, ofAnyField, parents, count } = this.log;
    let jumped = false;
    let depth = 0;
    for (let at = entity; at !== 0 && depth < parents.length; at = parents[at], depth++) {
      jumped ||= chain[depth] !== at || (depth === 0 ? ofPosition : ofAnyField)[at] > seen;
      chain[depth] = at;
    }
    this.seen = count;
    if (chain.length === depth) return jumped;
    chain.length = depth;
    return true;
  }
}
