import { vec3 } from 'gl-matrix';
import { checkFunction, checkKeys, checkNumber, checkVector } from '../../../engine/base/checks.js';
import { invalid } from '../../../engine/base/errors.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import { DrawOrders } from '../../batching/draw-order.js';
import { type LiveView, type Ray, shiftedRoot } from '../../camera/live-view.js';
import type { PixelGrid } from '../../camera/pixel-grid.js';
import { isFadedOut } from '../../graphics/sprite/tints.js';
import { SCREEN_LAYER } from '../../transform/hierarchy.js';
import { Space } from '../../transform/world-space.js';
import type { Intersection, Sight } from './surfaces.js';
import { type Candidate, MESH, SPRITE, type TargetIndex, Targets } from './targets.js';

/** The result of a raycast or a pick. */
export interface Hit {
  readonly entity: Entity;
  readonly point: Vec3;
  /** The normal of the triangle or the sprite, on the side that the ray came from. */
  readonly normal: Vec3;
  readonly distance: number;
}

/** What a ray may hit. */
export interface RaycastOptions {
  readonly maxDistance?: number;
  /** Only what is on these Layers. By default all of them, but nothing that is OnScreen. */
  readonly layers?: number;
  /** Entities for which this returns false are passed through. */
  readonly filter?: (entity: Entity) => boolean;
}

/** The nearest mesh, sprite or text along a ray, exact to the triangle and the opaque texel. What is hidden is not hit. */
export function raycast(
  world: World,
  origin: Readonly<Vec3>,
  direction: Readonly<Vec3>,
  options: RaycastOptions = {},
): Hit | undefined {
  checkKeys('raycast', options, ['maxDistance', 'layers', 'filter']);
  const ray = {
    origin: checkVector("The ray's origin", origin, 3) as Vec3,
    direction: checkVector("The ray's direction", direction, 3) as Vec3,
  };
  if (vec3.length(ray.direction) === 0) throw invalid("The ray's direction", 'of some length', direction);
  vec3.normalize(ray.direction, ray.direction);
  const { maxDistance = Infinity, layers = ~SCREEN_LAYER, filter } = options;
  if (maxDistance !== Infinity) checkNumber('maxDistance', maxDistance, { min: 0 });
  return new RayQuery(world, ray, maxDistance, checkNumber('layers', layers, { integer: true }), filter).run();
}

/** A candidate that the ray does hit. */
interface CandidateHit {
  readonly candidate: Candidate;
  readonly intersection: Intersection;
}

/** Hits that are closer together than this are coplanar. */
function marginAt(distance: number): number {
  return 1e-7 * Math.max(1, distance);
}

/** Ties can chain, so the search keeps hits up to this many margins past the nearest. */
const TIE_MARGINS = 64;

/** One ray's search through a world. */
export class RayQuery implements Sight {
  origin: Readonly<Vec3>;
  readonly direction: Readonly<Vec3>;
  limit: number;
  readonly viewer: Sight['viewer'];
  private readonly world: World;
  private readonly targets: TargetIndex;
  private readonly layers: number;
  private readonly filter: RaycastOptions['filter'];
  private readonly hits: CandidateHit[] = [];

  constructor(
    world: World,
    ray: Ray & Pick<Sight, 'viewer'>,
    limit: number,
    layers: number,
    filter: RaycastOptions['filter'],
  ) {
    if (filter !== undefined) checkFunction('The filter', filter);
    this.origin = ray.origin;
    this.direction = ray.direction;
    this.limit = limit;
    this.viewer = ray.viewer;
    this.world = world;
    this.targets = world.resource(Targets);
    this.layers = layers;
    this.filter = filter;
  }

  /** With a grid, sprites and text are hit where they are snapped to. `shifts` are those of the view that the ray is in. */
  run(grid?: PixelGrid, shifts?: LiveView['shifts']): Hit | undefined {
    const { origin } = this;
    // What a view shows shifted, as it does a parallax layer, is found by a ray that is shifted the other way.
    for (const [root, shift] of shifts ?? []) {
      this.origin = vec3.subtract([0, 0, 0], origin, shift) as Vec3;
      this.search(grid, shifts, root);
    }
    this.origin = origin;
    this.search(grid, shifts, 0);
    const winner = topmostHit(this.world, this.hits);
    if (!winner) return undefined;
    const { distance, normal } = winner.intersection;
    const sign = vec3.dot(normal, this.direction) > 0 ? -1 : 1;
    return {
      entity: winner.candidate.entity,
      point: vec3.scaleAndAdd([0, 0, 0], this.origin, this.direction, distance) as Vec3,
      normal: normal.map((part) => part * sign + 0) as Vec3,
      distance,
    };
  }

  /** Tests what has `root` as its nearest shifted ancestor. */
  private search(grid: PixelGrid | undefined, shifts: LiveView['shifts'], root: Entity): void {
    const test = (candidate: Candidate): void => {
      if (!shifts?.size || shiftedRoot(this.world, shifts, candidate.entity) === root) this.test(candidate, grid);
    };
    if (grid) for (const candidate of this.candidatesAround(grid)) test(candidate);
    else this.targets.search(this, test);
  }

  /** Snapping moves a thing by about a pixel, so this searches through the eight pixels around the ray as well. */
  private candidatesAround({ scale }: PixelGrid): Iterable<Candidate> {
    const { direction, limit } = this;
    const [x, y, z] = this.origin;
    const found = new Map<number, Candidate>();
    const add = (candidate: Candidate): void => void found.set(candidate.entity * 4 + candidate.kind, candidate);
    for (const across of [-1, 0, 1])
      for (const up of [-1, 0, 1])
        this.targets.search({ origin: [x + across / scale[0], y + up / scale[1], z], direction, limit }, add);
    return found.values();
  }

  private test(candidate: Candidate, grid?: PixelGrid): void {
    const { world } = this;
    const { surfaces } = this.targets;
    const { entity, kind } = candidate;
    const intersection =
      kind === MESH
        ? surfaces.mesh(entity, this)
        : kind === SPRITE
          ? surfaces.sprite(entity, this, grid)
          : surfaces.text(entity, this, grid);
    if (!intersection || isFadedOut(world, entity)) return;
    if ((world.resource(Space).layers(entity) & this.layers) === 0 || this.filter?.(entity) === false) return;
    const { distance } = intersection;
    this.hits.push({ candidate, intersection });
    this.limit = Math.min(this.limit, distance + TIE_MARGINS * marginAt(distance));
  }
}

/** The hit that is on top. They are compared in a fixed order, so that the answer does not depend on how they were found. */
function topmostHit(world: World, hits: CandidateHit[]): CandidateHit | undefined {
  hits.sort(({ candidate: a }, { candidate: b }) => a.kind - b.kind || a.order - b.order);
  let best: CandidateHit | undefined;
  let limit = Infinity;
  for (const hit of hits) {
    const { distance } = hit.intersection;
    const margin = marginAt(distance);
    if (distance > limit || (best && distance > best.intersection.distance - margin && isBeneath(world, hit, best)))
      continue;
    best = hit;
    limit = Math.min(limit, distance + margin);
  }
  return best;
}

/** Of coplanar hits, the one drawn last is on top: blended over opaque, and then by DrawOrder and spawn order. */
function isBeneath(world: World, a: CandidateHit, b: CandidateHit): boolean {
  if (a.intersection.blended !== b.intersection.blended) return b.intersection.blended;
  const groups = world.resource(DrawOrders);
  const heightOf = (entity: Entity): number => Math.fround(world.resource(Space).affine(entity)[7]);
  groups.inheritance.hierarchy.flush();
  return groups.compare(a.candidate.entity, b.candidate.entity, heightOf) < 0;
}
