import { Follow } from '../../components/gameplay/follow.js';
import { Transform } from '../../components/transform.js';
import type { Store } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { Poses, type PoseTable } from '../transform/poses.js';
import type { View } from './view.js';

/** One of the twelve numbers of an entity's world matrix. */
export type MatrixReader = (entity: Entity, index: number) => number;

/**
 * A bias in pixels. It moves rounding ties off whole and half pixels, where objects often lie and float32 error puts
 * them on either side.
 */
export const ROUNDING_BIAS = 2 ** -10;

/** An upper bound on the relative error of a world position that is computed in 32 bits. */
const POSITION_ERROR = 2 ** -21;

/** The maximum length of a chain of Follow targets, since they may form a cycle. */
const MAX_FOLLOW_DEPTH = 4;

/** Along one axis, as of the last frame: a following camera's pixel, its position, and the grid that the pixel was on. */
interface RigMemory {
  pixel: number;
  position: number;
  scale: number;
}

/**
 * Snaps entities to the pixels of a view that has a grid. Each offset from a parent or a followed target is rounded
 * separately, so entities that move together stay together. Axes are the world's: 0 for X and 1 for Y.
 */
export class PixelGrid {
  /** Pixels per unit. */
  readonly scale: Vec2 = [1, 1];
  /** 0.5 where the view is an odd number of pixels across, and so has its eye in the middle of one. */
  private readonly phase: Vec2 = [0, 0];
  /** The camera or its nearest ancestor that has a target to follow, and its pixel. */
  private rig: Entity = 0;
  private readonly rigPixel: Vec2 = [0, 0];
  private readonly world: World;
  /** It gives matrices with no shift, since a shift is whole pixels that are added last. */
  private read: MatrixReader;
  private readonly last: Map<Entity, RigMemory[]> | undefined;
  private readonly poses: PoseTable | undefined;
  private readonly transforms: Store<typeof Transform.schema>;
  private readonly follows: Store<typeof Follow.schema>;

  /**
   * `last` remembers each camera's pixel from frame to frame, and says that `read` gives the poses, which may be shifted. Game
   * logic must do without it.
   */
  constructor(world: World, read: MatrixReader, last?: Map<Entity, RigMemory[]>) {
    this.world = world;
    this.poses = last && world.resource(Poses);
    this.read = read;
    this.last = last;
    this.transforms = world.store(Transform);
    this.follows = world.store(Follow);
  }

  /** Adopts a view's grid, and snaps the view's eye to it. */
  align(view: View): this {
    this.adopt(view).snapEye(view);
    return this;
  }

  adopt({ camera, rect, right, grid }: View): this {
    const { world, scale, phase, rigPixel } = this;
    this.read = this.poses?.shifts?.readResting ?? this.read;
    let rig = camera;
    for (let depth = 0; rig !== 0 && this.targetOf(rig) === 0; depth++)
      rig = depth < world.capacity ? this.transforms.parent[rig] : 0;
    this.rig = 0;
    for (let axis = 0; axis < 2; axis++) {
      scale[axis] = grid[axis];
      phase[axis] = camera === 0 ? 0 : ((Math.abs(right[axis]) > 0.5 ? rect.width : rect.height) % 2) / 2;
      if (rig !== 0) rigPixel[axis] = this.pixelOfRig(camera, rig, axis);
    }
    this.rig = rig;
    return this;
  }

  /** Snaps the eye of the view that it has adopted. */
  snapEye({ camera, eye }: View): void {
    if (camera !== 0)
      for (const axis of [0, 1]) eye[axis] = (this.pixelOf(camera, axis) + this.phase[axis]) / this.scale[axis];
  }

  /** The whole pixels from the world's origin to an entity's. */
  pixelOf(entity: Entity, axis: number): number {
    const shift = this.poses?.shifts?.totalOf(entity, axis) ?? 0;
    return this.restingPixelOf(entity, axis) + Math.round(shift * this.scale[axis]);
  }

  /** A length in whole pixels. It is rounded up, so that tiles leave no gaps. */
  pixelsIn(length: number, axis: number): number {
    return Math.ceil(length * this.scale[axis] - 16 * ROUNDING_BIAS);
  }

  /**
   * The world-space centre of a span of whole pixels, given its offset from its entity. Ties round down, while an
   * entity's round up, so a span that is already on the grid stays there.
   */
  centreOf(entity: Entity, axis: number, offset: number, pixels: number): number {
    const scale = this.scale[axis];
    const start = Math.ceil(this.phase[axis] + offset * scale - pixels / 2 - 0.5 - ROUNDING_BIAS);
    return (this.pixelOf(entity, axis) + start + pixels / 2) / scale;
  }

  /** Whether a rectangle's sides lie along the grid, given the X and Y of one side, and then of the other. */
  isAxisAligned(acrossX: number, acrossY: number, upX: number, upY: number): boolean {
    const slant = Math.min(Math.abs(acrossY) + Math.abs(upX), Math.abs(acrossX) + Math.abs(upY));
    return slant * this.scale[0] < 16 * ROUNDING_BIAS;
  }

  private restingPixelOf(entity: Entity, axis: number): number {
    const { parent } = this.transforms;
    const { lag, offset } = this.follows;
    let pixel = 0;
    for (let at = entity, depth = 0, followed = 0; at !== 0 && depth < parent.length; depth++) {
      if (at === this.rig) return pixel + this.rigPixel[axis];
      const target = this.targetOf(at);
      const rigid = target !== 0 && lag[at] === 0 && !this.isLoose(at, axis) && followed++ < MAX_FOLLOW_DEPTH;
      if (rigid) pixel += this.round(offset[at * 3 + axis], axis) + this.lagOf(at, axis);
      else pixel += this.round(this.offsetOf(at, axis), axis);
      at = rigid ? target : parent[at];
    }
    return pixel;
  }

  /** The target and the lag cross pixels at different times, which must not send the camera a pixel back. */
  private pixelOfRig(camera: Entity, rig: Entity, axis: number): number {
    const lag = this.lagOf(rig, axis);
    const offset = this.follows.offset[rig * 3 + axis];
    let pixel = this.restingPixelOf(this.targetOf(rig), axis) + this.round(offset, axis) + lag;
    if (!this.last) return pixel;
    const memory = this.last.get(camera) ?? [];
    const last: RigMemory | undefined = memory[axis];
    const position = this.read(rig, axis * 4 + 3);
    const scale = this.scale[axis];
    // A loose follower may be still, or ahead of its target, so only its own motion says which way is back.
    const goesBack = this.isLoose(rig, axis)
      ? last?.scale === scale && Math.sign(pixel - last.pixel) !== Math.sign(position - last.position)
      : last?.pixel === pixel - Math.sign(lag);
    if (goesBack) pixel = last.pixel;
    memory[axis] = { pixel, position, scale };
    this.last.set(camera, memory);
    return pixel;
  }

  /** Whether a follower has a dead zone or looks ahead. */
  private isLoose(entity: Entity, axis: number): boolean {
    const { deadZone, lookAhead } = this.follows;
    return deadZone[entity * 3 + axis] > 0 || lookAhead[entity * 3 + axis] > 0;
  }

  private round(length: number, axis: number): number {
    return Math.round(length * this.scale[axis] - this.phase[axis] + ROUNDING_BIAS);
  }

  private targetOf(entity: Entity): Entity {
    const target = this.follows.target[entity];
    return target !== 0 && this.world.has(entity, Follow) && this.world.alive(target) ? target : 0;
  }

  /** The whole pixels by which a follower is past where it is heading. */
  private lagOf(entity: Entity, axis: number): number {
    const { target, offset } = this.follows;
    const goal = this.read(target[entity], axis * 4 + 3) + offset[entity * 3 + axis];
    return Math.round((this.read(entity, axis * 4 + 3) - goal) * this.scale[axis] + ROUNDING_BIAS);
  }

  /** How far an entity is from its parent, or from the world's origin. */
  private offsetOf(entity: Entity, axis: number): number {
    const { read } = this;
    const { parent, position } = this.transforms;
    const row = axis * 4;
    const here = read(entity, row + 3);
    if (parent[entity] === 0) return here;
    const measured = here - read(parent[entity], row + 3);
    // That difference jitters as the parent moves. The local position does not, and is valid unless it is being
    // interpolated.
    let stored = 0;
    for (let i = 0; i < 3; i++) stored += read(parent[entity], row + i) * position[entity * 3 + i];
    return Math.abs(stored - measured) <= (Math.abs(here) + Math.abs(stored)) * POSITION_ERROR ? stored : measured;
  }
}

/** A shift in world space, rounded to the whole pixels of a view that has a grid. */
export function snapShift({ grid }: View, shift: Readonly<Vec3>): Vec3 {
  return shift.map((part, axis) =>
    grid[axis] ? Math.round(part * grid[axis] + ROUNDING_BIAS) / grid[axis] : part,
  ) as Vec3;
}
