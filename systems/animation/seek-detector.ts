import type { ComponentType } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { JUMP_RATIO } from '../../engine/math/discontinuity.js';
import type { World } from '../../engine/world/world.js';
import { Jumps } from '../transform/jumps.js';
import { Playbacks, type Player } from './player.js';

/**
 * Classifies outside writes to a component's progress, such as an Animator's time, as seeks or as motion. A tween
 * reports which it is. Any other write is a seek, unless it continues at the rate of a write in the previous step.
 */
export class SeekDetector {
  private readonly player: Player;
  private readonly component: ComponentType;
  private readonly key: string;
  /**
   * By entity: the progress after the last step, how far animations have made it jump since, and the size of the last
   * change.
   */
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

  /** The progress at the start of this step's motion, given the current one. Call it once a step. */
  startOf(entity: Entity, progress: number): number {
    const start = this.lastProgress[entity] + this.jumps[entity];
    const change = Math.abs(progress - start);
    const lastChange = this.lastChanges[entity];
    this.jumps[entity] = 0;
    this.lastChanges[entity] = change;
    const moved =
      change <= JUMP_RATIO * lastChange || (change > 0 && this.player.animates(entity, this.component, this.key));
    return moved ? start : progress;
  }

  /** Records the progress at the end of a step's motion. */
  record(entity: Entity, progress: number): void {
    this.lastProgress[entity] = progress;
  }
}
