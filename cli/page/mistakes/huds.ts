import * as W from '../../../index.js';
import { type Inspection, rounded } from './inspection.js';
import { cornersOf, rangeOf } from './shapes.js';

/** How many OnScreen entities, and how many descendants of each, are looked at. */
const SAMPLE = 64;

const MOVERS = [W.Velocity, W.FollowPath, W.Follow, W.Parallax, W.Animator, W.Spin];

/** Warns of OnScreen entities that are permanently off the canvas. `checked` holds the spawn orders of those already examined. */
export function checkHuds(inspection: Inspection, checked: Set<number>): void {
  const { world } = inspection;
  const { width, height } = world.viewport;
  if (width * height === 0 || checked.size >= 4 * SAMPLE) return;
  for (const entity of inspection.find(SAMPLE, [W.OnScreen], MOVERS)) {
    if (checked.has(world.spawnOrder(entity)) || !isFixed(inspection, entity)) continue;
    const own = cornersOf(world, entity);
    const [x, y] = W.worldPosition(world, entity);
    const outside = x < 0 || x > width || y > 0 || y < -height;
    const corners = outside ? subtreeOf(world, entity).flatMap((member) => cornersOf(world, member)) : own;
    const [left, right] = rangeOf(corners, 0);
    const [bottom, top] = rangeOf(corners, 1);
    // It is hidden, or has no text yet.
    if (!(right > left)) continue;
    checked.add(world.spawnOrder(entity));
    const shown = fractionWithin(left, right, width) * fractionWithin(-top, -bottom, height);
    const anchor = world.get(entity, W.OnScreen).anchor.map(rounded);
    if (shown === 0) {
      const at = `${Math.round(x)} across and ${Math.round(-y)} down`;
      inspection.warn(
        'hud',
        `Entity ${entity} is OnScreen, but off the ${width}x${height} canvas, at ${at}. ${hintFor(world, entity, anchor)}`,
      );
    } else if (
      shown < 0.7 &&
      inspection.has(entity, W.Text) &&
      world.get(entity, W.Text).anchor.every((fraction) => fraction === 0.5) &&
      anchor.some((fraction) => fraction === 0 || fraction === 1)
    ) {
      inspection.warn(
        'cut text',
        `The Text of entity ${entity} is centred on a point at the canvas's edge, so part of it is cut off. Give it the anchor of its OnScreen: Text({ anchor: [${anchor.join(', ')}] }).`,
      );
    }
  }
}

function isFixed({ world, notes: { fixedHuds } }: Inspection, entity: W.Entity): boolean {
  const { parent, position } = world.store(W.Transform);
  if (parent[entity] !== 0) return false;
  return (
    fixedHuds === 'all' || fixedHuds.some((at) => at.every((part, i) => Math.fround(part) === position[entity * 3 + i]))
  );
}

/** `world.referrers` would take in raw writes, which a check must leave to the world. */
function subtreeOf(world: W.World, root: W.Entity): W.Entity[] {
  const parents = world.store(W.Transform).parent.subarray(0, world.extent);
  const subtree = [root];
  for (const member of subtree) {
    for (let at = parents.indexOf(member); at > 0 && subtree.length < SAMPLE; at = parents.indexOf(member, at + 1))
      subtree.push(at);
  }
  return subtree;
}

/** How much of a range lies between 0 and `size`. */
function fractionWithin(min: number, max: number, size: number): number {
  return Math.max(0, Math.min(max, size) - Math.max(min, 0)) / (max - min || 1);
}

function hintFor(world: W.World, entity: W.Entity, anchor: readonly number[]): string {
  if (anchor.some((fraction) => fraction < 0 || fraction > 1))
    return "OnScreen's anchor is in shares of the canvas, from [0, 0] to [1, 1]: put the pixels in its Transform's position.";
  const [x, y] = world.store(W.Transform).position.subarray(entity * 3);
  const inward = (offset: number, fraction: number): number =>
    fraction === 0.5 ? 0 : (fraction < 0.5 ? 1 : -1) * Math.min(Math.abs(offset), 100);
  const position = [inward(x, anchor[0]), -inward(y, anchor[1]), 0].map(rounded).join(', ');
  const example = anchor.every((fraction) => fraction === 0.5)
    ? 'For the top left, write OnScreen({ anchor: [0, 0] }) and position: [16, -16, 0]'
    : `Try position: [${position}]`;
  return `Its position is in pixels from the anchor [${anchor.join(', ')}], with +Y up. ${example}.`;
}
