import { checkBoolean, checkKeys, checkNumber, checkPoint } from '../../engine/base/checks.js';
import { invalid } from '../../engine/base/errors.js';
import { type ComponentType, isComponent } from '../../engine/ecs/schema/component.js';
import type { Entity, VectorInput } from '../../engine/ecs/schema/field.js';
import { DEGREE } from '../../engine/math/rotation.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { requireColliders } from './colliders.js';
import { Body } from './movement/body.js';
import { Drop, OneWays } from './movement/one-way.js';
import { Riders } from './movement/riders.js';
import { Slide, type SlideRules } from './movement/slide.js';
import type { MoveHit } from './movement/sweep.js';

/** How `moveAndSlide` responds to obstacles. */
export interface MoveOptions {
  /**
   * Restitution: the fraction of its speed into a surface that it rebounds with. 0 (the default) slides, and 1
   * reflects.
   */
  readonly bounce?: number;
  /** The steepest slope that counts as ground, and that it can rest on, in degrees from +Y. 45 by default. */
  readonly maxSlope?: number;
  /** The distance within which it snaps down to the ground while falling, to stay on stairs and lifts. 0 by default. */
  readonly snap?: number;
  /** The tallest ledge that it walks up and down without leaving the ground. 0 by default. */
  readonly stepHeight?: number;
  /** Whether the ground that it ends on carries it, until its next move. */
  readonly carry?: boolean;
  /** Drops through the one-way platform that it stands on. Once is enough. */
  readonly drop?: boolean;
  /** It pushes the entities that have this component. They push nothing in turn. */
  readonly push?: ComponentType | undefined;
  /** Whether its hits also send collision events, which end when the two part. */
  readonly events?: boolean;
  /**
   * Treats colliders that abut as one surface. That is always so with a two-number velocity, with `stepHeight`, `carry`, `drop`,
   * `push` or `events`, and around capsules, polygons, segments and one-way colliders.
   */
  readonly seamless?: boolean;
}

/** How a move ended. */
export interface MoveResult<Velocity = Vec3> {
  /** The velocity after collisions, in as many numbers as it was given: keep it for the next step. */
  readonly velocity: Velocity;
  /** In the order that they were hit. */
  readonly hits: readonly MoveHit[];
  /** The entity that it stands on; 0 if none. */
  readonly ground: Entity;
}

const OPTIONS = ['bounce', 'maxSlope', 'snap', 'stepHeight', 'carry', 'drop', 'push', 'events', 'seamless'];

/**
 * Moves an entity at a world-space velocity for one step, sliding along or bouncing off the colliders in its way. The whole
 * path is swept, so it cannot pass through a wall at any speed. If something has moved into it, it is first pushed out.
 */
export function moveAndSlide(
  world: World,
  entity: Entity,
  velocity: Readonly<Vec2>,
  options?: MoveOptions,
): MoveResult<Vec2>;
/** The same in 3D. */
export function moveAndSlide(
  world: World,
  entity: Entity,
  velocity: VectorInput<Vec3>,
  options?: MoveOptions,
): MoveResult;
export function moveAndSlide(
  world: World,
  entity: Entity,
  velocity: VectorInput<Vec2 | Vec3>,
  options: MoveOptions = {},
): MoveResult<Vec2 | Vec3> {
  const colliders = requireColliders(world, 'moveAndSlide', entity);
  checkKeys('moveAndSlide', options, OPTIONS);
  const rules = checkRules(options);
  const carry = checkBoolean('carry', options.carry ?? false);
  const drop = checkBoolean('drop', options.drop ?? false);
  const events = checkBoolean('events', options.events ?? false);
  const remaining = checkPoint('The velocity', velocity);
  const is2d = velocity.length === 2;
  // Mending a seam changes the path, so a plain move of a box or sphere in 3D must ask for it: its hashes are a promise.
  const seamless =
    checkBoolean('seamless', options.seamless ?? false) ||
    is2d ||
    colliders.settings.seamless ||
    (options.stepHeight ?? options.carry ?? options.drop ?? options.push ?? options.events) !== undefined;

  const riders = world.resource(Riders);
  riders.catchUp(entity);
  const body = new Body(world, colliders, entity, seamless);
  const { sweep } = body;
  const drops = colliders.hasOneWay ? world.resource(OneWays).drops : undefined;
  sweep.drop = drops?.get(entity) ?? (drop ? new Drop() : undefined);
  if (sweep.drop) sweep.drop.isAsked = drop;
  const rising = remaining[1] > 0;
  const slide = new Slide(body, remaining, rules);
  const ground = slide.run(world.time.delta);
  if (sweep.drop && !ground && !rising && !sweep.drop.isOver(sweep.mover)) drops?.set(entity, sweep.drop);
  else drops?.delete(entity);
  body.commit();

  const { hits } = slide;
  riders.seat(entity, carry ? ground : undefined);
  if (events) for (const hit of hits) colliders.touches.add(entity, hit.entity, hit.normal);
  return { velocity: is2d ? [remaining[0], remaining[1]] : remaining, hits, ground: ground?.entity ?? 0 };
}

function checkRules({ bounce, maxSlope, snap, stepHeight, push }: MoveOptions): SlideRules {
  if (push !== undefined && !isComponent(push))
    throw invalid('push', 'the component that marks what may be pushed', push);
  return {
    bounce: checkNumber('bounce', bounce ?? 0, { min: 0 }),
    maxSlope: checkNumber('maxSlope', maxSlope ?? 45, { min: 0, max: 89 }) * DEGREE,
    snap: checkNumber('snap', snap ?? 0, { min: 0 }),
    stepHeight: checkNumber('stepHeight', stepHeight ?? 0, { min: 0 }),
    push,
  };
}
