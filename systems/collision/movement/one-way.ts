import { vec3 } from 'gl-matrix';
import { Collider } from '../../../components/gameplay/collider.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE, invert, transform } from '../../../engine/math/affine.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import { defineResource, type Resource, type World } from '../../../engine/world/world.js';
import { Space } from '../../transform/world-space.js';
import { Colliders } from '../colliders.js';
import type { Shape } from '../shapes/shape.js';
import type { Surface } from './seams.js';

/** Whether a one-way shape is solid where it is met. Any side that faces up is; a corner only from within about 45 degrees. */
export function isSolidSide({ axes, radius }: Shape, { normal, isFace }: Surface): boolean {
  return axes[3] * normal[0] + axes[4] * normal[1] + axes[5] * normal[2] > (isFace || radius > 0 ? 1e-3 : 0.7);
}

/** A mover's fall through one-way platforms. It lasts from step to step, since one step's gravity may not get it inside. */
export class Drop {
  /** Whether it was asked for in this move, so that any platform met gives way. */
  isAsked = true;
  private readonly platforms = new Set<Entity>();
  /** The plane that the mover's centre was on: the other pieces of a long platform lie along it. */
  private normal: Vec3 | undefined;
  private level = 0;

  /** Whether the mover passes a platform that it has just met. */
  passes(platform: Entity, { centre }: Shape, normal: Vec3, skin: number): boolean {
    if (!this.isAsked) return this.platforms.has(platform) || this.distance(centre) < 4 * skin;
    this.platforms.add(platform);
    this.normal = normal;
    this.level = vec3.dot(centre, normal);
    return true;
  }

  /** Whether the mover is well clear of where it dropped, or met nothing to drop through. */
  isOver({ centre, half }: Shape): boolean {
    return this.distance(centre) > 4 * Math.max(...half);
  }

  private distance(centre: Vec3): number {
    return this.normal ? Math.abs(vec3.dot(centre, this.normal) - this.level) : Infinity;
  }
}

/** A platform's world matrices at the last two collide phases in which it was awake, and the number of the later one. */
interface Trail {
  older: Float64Array;
  newer: Float64Array;
  step: number;
}

/** What one-way platforms need from earlier steps: where they were, and who is dropping through them. */
export class OneWayState {
  readonly drops = new Map<Entity, Drop>();
  private readonly world: World;
  private readonly trails = new Map<Entity, Trail>();
  private readonly inverse = new Float64Array(AFFINE);
  private step = 0;

  constructor(world: World) {
    this.world = world;
    const colliders = world.resource(Colliders);
    const { sleep } = colliders;
    // A raw write may have made the first.
    colliders.hasOneWay = true;
    const { oneWay } = world.store(Collider);
    const recordPlatforms = (): void => {
      this.step++;
      for (const entity of sleep.awake.entities()) if (oneWay[entity] && world.alive(entity)) this.record(entity);
    };
    world.addSystem('collide', recordPlatforms, { after: 'collide' });
    world.observe(Collider, {
      values: false,
      remove: (entity) => {
        this.trails.delete(entity);
        this.drops.delete(entity);
      },
    });
  }

  /**
   * How far the point of a platform that was at `point` has since moved. It looks back at least to the previous step's moves,
   * whichever phase they are made in.
   */
  travel(platform: Entity, point: Readonly<Vec3>): Vec3 {
    const { older, newer, step } = this.trailOf(platform);
    const then = step === this.step ? older : newer;
    const now = this.world.resource(Space).affine(platform);
    if (!invert(this.inverse, then)) return [now[3] - then[3], now[7] - then[7], now[11] - then[11]];
    const moved = transform([0, 0, 0], now, transform([0, 0, 0], this.inverse, point, 1), 1);
    return vec3.subtract(moved, moved, point) as Vec3;
  }

  private record(platform: Entity): void {
    const trail = this.trailOf(platform);
    const { older } = trail;
    older.set(this.world.resource(Space).affine(platform));
    trail.older = trail.newer;
    trail.newer = older;
    trail.step = this.step;
  }

  private trailOf(platform: Entity): Trail {
    let trail = this.trails.get(platform);
    if (!trail) {
      const matrix = this.world.resource(Space).affine(platform);
      trail = { older: matrix.slice(), newer: matrix.slice(), step: this.step };
      this.trails.set(platform, trail);
    }
    return trail;
  }
}

/** A world's one-way platforms. It is made by the first move in a world that has one. */
export const OneWays: Resource<OneWayState> = /* @__PURE__ */ defineResource(
  'OneWays',
  (world) => new OneWayState(world),
);
