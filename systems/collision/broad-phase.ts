import { BOX, Bvh, boxesOverlap } from '../../engine/collections/bvh.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { FLOAT_ERROR, type Segment, SlabTest, StaticTree } from '../spatial/static-tree.js';
import { PairList } from './pair-list.js';
import { SUMMARY, type Summaries } from './shapes/summaries.js';

/** A box is padded to cover this many updates at its recent speed, but by no more than its own size. */
const LOOK_AHEAD = 16;

// An entity's state. Two are compared if they add up to 3 or more.
const ABSENT = 0;
const ASLEEP = 1;
const AWAKE = 2;

/**
 * The cost of a tree query, in box comparisons. Once queries have reached a tenth of the boxes, the tree is refitted.
 */
const SEARCH_COST = 300;

/**
 * Finds overlapping AABBs. A BVH holds padded (fat) boxes, and its pairs are cached for as long as the real boxes stay
 * inside them. A box that escapes, or is new, is padded again and queried once. So a step costs about one pass over the
 * boxes and their cached pairs, and a stationary box costs no query. A sleeping box moves to a separate tree and skips
 * even that pass: only awake boxes find it.
 */
export class BroadPhase {
  private readonly tree = new Bvh();
  private readonly sleepers = new StaticTree();
  /** The entities that the tree was fitted to, by its indices. */
  private fitted: readonly Entity[] = [];
  /** By entity: its present box; its padded one; and its box when the tree was last fitted. */
  private readonly latest: Float64Array;
  private readonly padded: Float32Array;
  private readonly fittedAt: Float32Array;
  /** By entity: its state; and 1 if it has a padded box, or 2 if that is newer than the tree. */
  private readonly states: Uint8Array;
  private readonly listed: Uint8Array;
  /** The entities of the last update. */
  private readonly awake: Int32Array;
  private awakeCount = 0;
  /** Every two entities whose padded boxes meet, unless both are asleep, and some whose boxes once did. */
  private readonly near = new PairList();
  private overlapping = new Int32Array(2);
  private boxes = new Float32Array(0);
  private readonly searched = new Float32Array(BOX);
  /** The entities whose padded boxes are newer than the tree. */
  private readonly strays: Entity[] = [];
  /** The updates, and the comparisons that strays have cost, since the tree was last fitted. */
  private age = 0;
  private strayCost = 0;

  constructor(capacity: number, summaries: Summaries) {
    this.states = new Uint8Array(capacity + 1);
    this.awake = new Int32Array(capacity);
    this.listed = new Uint8Array(capacity + 1);
    this.latest = summaries.floats;
    this.padded = new Float32Array((capacity + 1) * BOX);
    this.fittedAt = new Float32Array((capacity + 1) * BOX);
  }

  /** Leaves an entity at the box that it had in the last update. It must be left out of updates until it is woken. */
  sleep(entity: Entity): void {
    this.states[entity] = ASLEEP;
    this.sleepers.put(entity, this.latest, entity * SUMMARY);
  }

  /** Forgets a sleeping entity's box. It is absent until it is in an update. */
  wake(entity: Entity): void {
    this.states[entity] = ABSENT;
    this.sleepers.remove(entity);
  }

  isAsleep(entity: Entity): boolean {
    return this.states[entity] === ASLEEP;
  }

  /** Updates from the current summaries of all awake colliders, given in ascending order. */
  update(entities: readonly Entity[]): void {
    const { padded, states, listed, latest, awake } = this;
    for (let i = 0; i < this.awakeCount; i++) states[awake[i]] &= ~AWAKE;
    this.awakeCount = entities.length;
    const escaped: Entity[] = [];
    // Backwards, since the summaries that were written last are still in the cache.
    for (let i = entities.length - 1; i >= 0; i--) {
      const entity = entities[i];
      awake[i] = entity;
      states[entity] = AWAKE;
      if (listed[entity] === 0 || !containsBox(padded, entity * BOX, latest, entity * SUMMARY)) escaped.push(entity);
    }
    this.age++;
    this.strayCost += escaped.length * (SEARCH_COST + this.strays.length + escaped.length / 2);
    // Once most of the tree has gone or fallen asleep, its stale pairs would outweigh the others.
    if (this.strayCost > (entities.length * SEARCH_COST) / 10 || entities.length * 2 < this.fitted.length)
      this.refit(entities);
    else if (escaped.length > 0) this.reinsert(escaped);
  }

  /** Calls `visit` once with each two entities whose boxes overlap or touch, unless both are asleep: the lower first, in ascending order. */
  pairs(visit: (a: Entity, b: Entity) => void): void {
    const { states, latest, near } = this;
    if (this.overlapping.length <= near.length * 2) this.overlapping = new Int32Array(near.length * 4);
    const { overlapping } = this;
    // With no branch in this loop, the processor fetches the boxes of many pairs at once.
    let end = 0;
    for (let i = 0; i < near.length; i++) {
      const a = near.first(i);
      const b = near.second(i);
      overlapping[end] = a;
      overlapping[end + 1] = b;
      end +=
        2 * (Number(boxesOverlap(latest, a * SUMMARY, latest, b * SUMMARY)) & Number(states[a] + states[b] > AWAKE));
    }
    for (let i = 0; i < end; i += 2) visit(overlapping[i], overlapping[i + 1]);
  }

  /** Calls `visit` with each entity whose box overlaps or touches this one. */
  search(box: Float64Array, visit: (entity: Entity) => void): void {
    const { latest, states, searched } = this;
    const overlaps = (entity: Entity): boolean => boxesOverlap(latest, entity * SUMMARY, box, 0);
    // Rounding keeps the order of two numbers or makes them equal, so a rounded box still meets what the real one does.
    for (let side = 0; side < BOX; side++) searched[side] = box[side];
    this.queryPadded(searched, 0, (entity) => states[entity] === AWAKE && overlaps(entity) && visit(entity));
    this.sleepers.searchBox(searched, 0, (entity) => overlaps(entity) && visit(entity));
  }

  /** Calls `visit` with each entity that a box with these half sizes may meet along a segment. */
  searchSegment(segment: Segment, extent: Readonly<Vec3>, visit: (entity: Entity) => void): void {
    const { fitted, listed, padded, states } = this;
    const slabs = new SlabTest(segment, extent);
    this.sleepers.searchSegment(segment, visit, extent);
    this.tree.search(
      (bounds, at) => slabs.entry(bounds, at) < Infinity,
      (index) => listed[fitted[index]] === 1 && states[fitted[index]] === AWAKE && visit(fitted[index]),
    );
    for (const stray of this.strays)
      if (states[stray] === AWAKE && slabs.entry(padded, stray * BOX) < Infinity) visit(stray);
  }

  /** Calls `visit` once with each entity whose padded box meets this one. */
  private queryPadded(boxes: Float32Array, at: number, visit: (entity: Entity) => void): void {
    const { fitted, listed, padded } = this;
    this.tree.search(
      (bounds, from) => boxesOverlap(bounds, from, boxes, at),
      (index) => listed[fitted[index]] === 1 && visit(fitted[index]),
    );
    for (const stray of this.strays) if (boxesOverlap(padded, stray * BOX, boxes, at)) visit(stray);
  }

  private reinsert(escaped: readonly Entity[]): void {
    const { listed, near } = this;
    for (const entity of escaped) {
      this.pad(entity);
      if (listed[entity] === 0) this.remember(entity);
      if (listed[entity] !== 2) this.strays.push(entity);
      listed[entity] = 2;
      this.queryPadded(this.padded, entity * BOX, (other) => other !== entity && near.add(entity, other));
    }
    this.pairWithSleepers(escaped);
    near.flush();
  }

  private pairWithSleepers(entities: readonly Entity[]): void {
    const { near, padded, sleepers } = this;
    let entity = 0;
    const pair = (sleeper: Entity): void => near.add(entity, sleeper);
    if (!sleepers.isEmpty) for (entity of entities) sleepers.searchBox(padded, entity * BOX, pair);
  }

  private refit(entities: readonly Entity[]): void {
    const { fitted, listed, near, padded } = this;
    const same = entities.length === fitted.length && entities.every((entity, i) => entity === fitted[i]);
    for (let i = 0; i < entities.length; i++) {
      this.pad(entities[i]);
      this.remember(entities[i]);
    }
    if (this.boxes.length < entities.length * BOX) this.boxes = new Float32Array(entities.length * 2 * BOX);
    const { boxes } = this;
    for (const entity of this.strays) listed[entity] = 0;
    if (!same) for (const entity of fitted) listed[entity] = 0;
    for (let i = 0; i < entities.length; i++) {
      listed[entities[i]] = 1;
      for (let k = 0; k < BOX; k++) boxes[i * BOX + k] = padded[entities[i] * BOX + k];
    }
    if (same) this.tree.refit(boxes);
    else {
      this.fitted = [...entities];
      this.tree.build(boxes, entities.length);
    }
    near.clear();
    this.tree.pairs((a, b) => near.add(entities[a], entities[b]));
    this.pairWithSleepers(entities);
    near.flush();
    this.strays.length = this.strayCost = this.age = 0;
  }

  private pad(entity: Entity): void {
    const { latest, fittedAt, padded } = this;
    const lookAhead = this.listed[entity] === 0 ? 0 : LOOK_AHEAD / this.age;
    for (let axis = 0, at = entity * BOX; axis < 3; axis++, at++) {
      const min = latest[entity * SUMMARY + axis];
      const max = latest[entity * SUMMARY + 3 + axis];
      const drift = Math.max(Math.abs(min - fittedAt[at]), Math.abs(max - fittedAt[at + 3]));
      const margin = (Math.abs(min) + Math.abs(max)) * FLOAT_ERROR;
      // An infinite or empty side gets no padding, and one that was so before has no known speed.
      const padding = margin < Infinity ? margin + (Math.min(max - min, drift * lookAhead) || 0) : 0;
      padded[at] = min - padding;
      padded[at + 3] = max + padding;
    }
  }

  private remember(entity: Entity): void {
    for (let k = 0; k < BOX; k++) this.fittedAt[entity * BOX + k] = this.latest[entity * SUMMARY + k];
  }
}

function containsBox(outer: Float32Array, i: number, inner: Float64Array, j: number): boolean {
  return (
    outer[i] <= inner[j] &&
    outer[i + 1] <= inner[j + 1] &&
    outer[i + 2] <= inner[j + 2] &&
    outer[i + 3] >= inner[j + 3] &&
    outer[i + 4] >= inner[j + 4] &&
    outer[i + 5] >= inner[j + 5]
  );
}
