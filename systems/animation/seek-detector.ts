import type { ComponentType } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { SURGE } from '../../engine/math/discontinuity.js';
import type { World } from '../../engine/world/world.js';
import { Jumps } from '../transform/jumps.js';
import { Playbacks, type Player } from './player.js';

/**
 * Sorts outside changes to a component's progress, such as an Animator's time, into seeks and motion. A tween says which it is
 * making. Any other write is a seek, unless it keeps up the pace of one in the step before.
 */
export class SeekDetector {
  private readonly player: Player;
  private readonly component: ComponentType;
  private readonly key: string;
  /** By entity: the progress that it was left at, how far animations have made that jump since, and the size of the last change. */
  private readonly lastProgress: Float64Array;
  private readonly jumps: Float64Array;
  private readonly lastChanges: Float64Array;

  constructor(world: World, component: ComponentType, key: string) {
    this.player = world.resource(Playbacks);
    this.component = component;
    this.key = key;
    this.lastProgress = new Float64Array(world.capacity + 1);
    this.jumps = new Float64Array(world.capacity + 1);
    this.lastChanges = new Float64Array(world.capacity + 1);
    world.resource(Jumps).listen(component, (entity, jumped, by) => {
      if (jumped === key) this.jumps[entity] += by;
    });
  }

  /** The progress that this step's motion sets out from, given the present one. Call it once a step. */
  startOf(entity: Entity, progress: number): number {
    const start = this.lastProgress[entity] + this.jumps[entity];
    const change = Math.abs(progress - start);
    const lastChange = this.lastChanges[entity];
    this.jumps[entity] = 0;
    this.lastChanges[entity] = change;
    const moved =
      change <= SURGE * lastChange || (change > 0 && this.player.animates(entity, this.component, this.key));
    return moved ? start : progress;
  }

  /** Notes the progress at the end of a step's motion. */
  record(entity: Entity, progress: number): void {
    this.lastProgress[entity] = progress;
  }
}
