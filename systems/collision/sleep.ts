import { Collider } from '../../components/gameplay/collider.js';
import { Model } from '../../components/graphics/model.js';
import { Sprite } from '../../components/graphics/sprite.js';
import { Mesh } from '../../components/mesh.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';
import { EntityList } from '../spatial/entity-list.js';
import { type Mobility, StaticTracker } from '../spatial/static-tracker.js';
import type { BroadPhase } from './broad-phase.js';
import type { ShapeReader } from './shapes/shape-reader.js';

/**
 * A Static collider falls asleep after this many ticks with no change. A refresh is 1 tick, or `STEP_TICKS` in a step.
 */
const SLEEP_DELAY = 8;
const STEP_TICKS = 4;

/**
 * Decides which colliders are read at all. A Static one sleeps, and any change wakes it: for a little while it is then treated as
 * any moving one is, so a lift that is `set` in every step never churns the tree of sleepers.
 */
export class Sleep {
  readonly awake: EntityList;
  /** The Static colliders that have changed since the last step, and so may have other contacts. The step clears it. */
  readonly disturbed = new Set<Entity>();
  /** Whether any has fallen asleep since the last step, which clears it. */
  anyFellAsleep = false;
  private readonly tracker: StaticTracker;
  private readonly shapes: ShapeReader;
  private readonly broadPhase: BroadPhase;
  /** The Static colliders that are awake, and the time of each one's last change by `clock`. */
  private readonly sleepCandidates = new Map<Entity, number>();
  private clock = 0;

  constructor(world: World, shapes: ShapeReader, broadPhase: BroadPhase) {
    this.awake = new EntityList(world);
    this.tracker = new StaticTracker(world, Collider, [Sprite, Mesh, Model], (entity, mobility) =>
      this.classify(entity, mobility),
    );
    this.shapes = shapes;
    this.broadPhase = broadPhase;
  }

  /** Wakes a collider in the next update. */
  wake(entity: Entity): void {
    this.tracker.mark(entity);
  }

  /** Applies pending changes, and returns the colliders that are awake, in ascending order. */
  update(): readonly Entity[] {
    this.tracker.update();
    // They are in the order of their changes.
    for (const [entity, changedAt] of this.sleepCandidates) {
      if (this.clock - changedAt < SLEEP_DELAY) break;
      this.sleepCandidates.delete(entity);
      this.awake.include(entity, false);
      this.broadPhase.sleep(entity);
      this.anyFellAsleep = true;
    }
    return this.awake.entities();
  }

  /** Advances the clock, after a refresh in which the broad phase was updated with all awake colliders. */
  count(isStep: boolean): void {
    this.clock += isStep ? STEP_TICKS : 1;
  }

  private classify(entity: Entity, mobility: Mobility): void {
    const { broadPhase, shapes, tracker } = this;
    const canSleep = mobility === 'static' && shapes.hasFixedSize(entity);
    if (canSleep || broadPhase.isAsleep(entity)) this.disturbed.add(entity);
    if (broadPhase.isAsleep(entity)) broadPhase.wake(entity);
    this.awake.include(entity, mobility !== 'absent');
    this.sleepCandidates.delete(entity);
    if (canSleep) this.sleepCandidates.set(entity, this.clock);
    tracker.assets.set(entity, canSleep ? shapes.assetOf(entity) : null);
    tracker.textureSizes.set(entity, canSleep ? shapes.textureOf(entity) : null);
  }
}
