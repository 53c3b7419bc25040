import type { Entity } from '../../engine/ecs/field.js';
import { BOX, Bvh, boxesMeet } from '../../engine/math/bvh.js';
import { Growing } from '../../engine/math/growing.js';
import { SUMMARY, type Summaries } from './summaries.js';

/** A box is padded to hold this many updates at its recent speed, but by no more than its own size. */
const LOOK_AHEAD = 12;

/**
 * Finds which boxes overlap. The tree holds padded boxes, and the pairs that it gives are kept for as long as the real boxes
 * stay inside them. The few that stray meanwhile, or are new, are looked up one by one. So a step costs about one pass over
 * the boxes and their near pairs, and what stands still costs no search at all.
 */
export class BroadPhase {
  private readonly tree = new Bvh();
  /** By entity: its place in the tree, plus 1; its present box; and that box when the tree was last fitted. */
  private readonly places: Int32Array;
  private readonly latest: Float64Array;
  private readonly fittedAt: Float64Array;
  /** By place: the entity, and its padded box. */
  private entities: Entity[] = [];
  private padded = new Float64Array(0);
  /** By entity: 1 if its present box is inside its padded one. */
  private readonly settled: Uint8Array;
  private readonly nearPairs = new Growing(Int32Array);
  private meeting = new Int32Array(1);
  private readonly strays: Entity[] = [];
  /** The updates, and the lookups that strays have cost, since the tree was last fitted. */
  private age = 0;
  private spent = 0;

  constructor(capacity: number, summaries: Summaries) {
    this.places = new Int32Array(capacity + 1);
    this.settled = new Uint8Array(capacity + 1);
    this.latest = summaries.floats;
    this.fittedAt = new Float64Array((capacity + 1) * BOX);
  }

  /** Takes in the present summaries of these entities, which are in ascending order. */
  update(entities: readonly Entity[]): void {
    const { places, padded, settled, strays, latest } = this;
    settled.fill(0, 0, (this.entities.at(-1) ?? 0) + 1);
    strays.length = 0;
    for (let i = 0; i < entities.length; i++) {
      const place = places[entities[i]] - 1;
      if (place >= 0 && holds(padded, place * BOX, latest, entities[i] * SUMMARY)) settled[entities[i]] = 1;
      else strays.push(entities[i]);
    }
    this.age++;
    this.spent += strays.length;
    // Strays are compared with each other pair by pair, so there may be only about the root of the count.
    if (strays.length ** 2 > 4 * entities.length || this.spent > entities.length / 8) this.refit(entities);
  }

  /** Calls `visit` once with each two entities whose boxes overlap or touch, the lower first. */
  pairs(visit: (a: Entity, b: Entity) => void): void {
    const { settled, latest, strays, meeting } = this;
    const { data, length } = this.nearPairs;
    // With no branch in this loop, the processor fetches the boxes of many pairs at once.
    let count = 0;
    for (let i = 0; i < length; i += 2) {
      const a = data[i];
      const b = data[i + 1];
      meeting[count] = i;
      count += Number(boxesMeet(latest, a * SUMMARY, latest, b * SUMMARY)) & settled[a] & settled[b];
    }
    for (let i = 0; i < count; i++) visit(data[meeting[i]], data[meeting[i] + 1]);
    for (const [i, stray] of strays.entries())
      this.lookUp(latest, stray * SUMMARY, i, (other) => visit(Math.min(stray, other), Math.max(stray, other)));
  }

  /** Calls `visit` with each entity whose box overlaps or touches this one. */
  search(box: Float64Array, visit: (entity: Entity) => void): void {
    this.lookUp(box, 0, this.strays.length, visit);
  }

  /** Looks among the settled, and the first so many strays. */
  private lookUp(boxes: Float64Array, at: number, strayCount: number, visit: (entity: Entity) => void): void {
    const { entities, settled, latest, strays } = this;
    this.tree.search(
      (bounds, from) => boxesMeet(bounds, from, boxes, at),
      (place) =>
        settled[entities[place]] && boxesMeet(latest, entities[place] * SUMMARY, boxes, at) && visit(entities[place]),
    );
    for (let i = 0; i < strayCount; i++) if (boxesMeet(latest, strays[i] * SUMMARY, boxes, at)) visit(strays[i]);
  }

  private refit(entities: readonly Entity[]): void {
    const { places, nearPairs } = this;
    const same = entities.length === this.entities.length && entities.every((entity, i) => entity === this.entities[i]);
    if (this.padded.length < entities.length * BOX) this.padded = new Float64Array(entities.length * 2 * BOX);
    this.pad(entities);
    if (!same) {
      for (const entity of this.entities) if (entities[places[entity] - 1] !== entity) places[entity] = 0;
      this.entities = [...entities];
    }
    const { padded } = this;
    if (same) this.tree.refit(padded);
    else this.tree.build(padded, entities.length);
    nearPairs.length = 0;
    this.tree.pairs((a, b) => {
      nearPairs.push(entities[Math.min(a, b)]);
      nearPairs.push(entities[Math.max(a, b)]);
    });
    if (this.meeting.length <= nearPairs.length / 2) this.meeting = new Int32Array(nearPairs.length);
    for (const entity of entities) this.settled[entity] = 1;
    this.strays.length = this.spent = this.age = 0;
  }

  private pad(entities: readonly Entity[]): void {
    const { places, latest, fittedAt, padded } = this;
    const reach = LOOK_AHEAD / this.age;
    for (let i = 0; i < entities.length; i++) {
      const entity = entities[i];
      const known = places[entity] !== 0;
      places[entity] = i + 1;
      for (let axis = 0; axis < 3; axis++) {
        const least = latest[entity * SUMMARY + axis];
        const most = latest[entity * SUMMARY + 3 + axis];
        const at = entity * BOX + axis;
        const drift = Math.max(Math.abs(least - fittedAt[at]), Math.abs(most - fittedAt[at + 3]));
        // An endless or empty side gives NaN, and no padding.
        const padding = known ? Math.min(most - least, drift * reach) || 0 : 0;
        fittedAt[at] = least;
        fittedAt[at + 3] = most;
        padded[i * BOX + axis] = least - padding;
        padded[i * BOX + 3 + axis] = most + padding;
      }
    }
  }
}

function holds(outer: Float64Array, i: number, inner: Float64Array, j: number): boolean {
  return (
    outer[i] <= inner[j] &&
    outer[i + 1] <= inner[j + 1] &&
    outer[i + 2] <= inner[j + 2] &&
    outer[i + 3] >= inner[j + 3] &&
    outer[i + 4] >= inner[j + 4] &&
    outer[i + 5] >= inner[j + 5]
  );
}
