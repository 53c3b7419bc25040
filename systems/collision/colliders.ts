import { Collider } from '../../components/gameplay/collider.js';
import { Transform } from '../../components/transform.js';
import { missingPlugin } from '../../engine/base/errors.js';
import { boxesOverlap } from '../../engine/collections/bvh.js';
import type { Store } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { type Segment, SlabTest } from '../spatial/static-tree.js';
import { type Hierarchy, SceneGraph } from '../transform/hierarchy.js';
import { BroadPhase } from './broad-phase.js';
import { type CollisionSettings, Collisions } from './settings.js';
import { ShapeReader } from './shapes/shape-reader.js';
import { SUMMARY, Summaries } from './shapes/summaries.js';
import { Sleep } from './sleep.js';
import { Touches } from './touches.js';

/** A world's colliders, with spatial queries over them. */
export class ColliderSet {
  /** Whether any collider has ever been one-way. */
  hasOneWay = false;
  readonly settings: CollisionSettings;
  readonly store: Store<typeof Collider.schema>;
  readonly touches: Touches;
  readonly shapes: ShapeReader;
  readonly summaries: Summaries;
  readonly broadPhase: BroadPhase;
  readonly sleep: Sleep;
  private readonly world: World;
  private readonly hierarchy: Hierarchy;
  /** The `world.turn` of the last broad-phase refresh, and the colliders changed through the world since. */
  private refreshedInTurn = 0;
  private readonly moved = new Set<Entity>();
  /** Those colliders as of the last `prepare`: the ones whose summaries it renewed, and the ones that it could not measure. */
  private measured: Entity[] = [];
  private unmeasured: Entity[] = [];
  /** The ancestors of awake colliders, computed lazily after a refresh. */
  private ancestors: Set<Entity> | null = null;

  constructor(world: World) {
    this.world = world;
    this.settings = world.resource(Collisions);
    this.store = world.store(Collider);
    this.shapes = new ShapeReader(world);
    this.touches = new Touches(world, this.shapes);
    this.summaries = new Summaries(world.capacity);
    this.broadPhase = new BroadPhase(world.capacity, this.summaries);
    this.sleep = new Sleep(world, this.shapes, this.broadPhase);
    this.hierarchy = world.resource(SceneGraph);
    const { parents } = this.hierarchy;
    // A sleeping collider that its parent has moved is not among `moved`.
    this.hierarchy.watch((entity) => {
      if (parents[entity] !== 0 && this.broadPhase.isAsleep(entity)) this.refreshedInTurn = 0;
    });
  }

  /** Marks an entity as moved or reshaped, so that queries later in the same system see it. */
  touch(entity: Entity): void {
    if (this.refreshedInTurn === 0 || this.refreshedInTurn !== this.world.turn) return;
    if (this.world.has(entity, Collider)) this.moved.add(entity);
    // Each query looks at every moved collider, so past a point a refresh is cheaper.
    if (this.hasColliderDescendants(entity) || this.moved.size ** 2 > 256 + 4 * this.world.extent)
      this.refreshedInTurn = 0;
  }

  /** Whether the layers and masks of two colliders let them collide. */
  accepts(a: Entity, b: Entity): boolean {
    const { layer, mask } = this.store;
    return (layer[a] & mask[b]) !== 0 && (layer[b] & mask[a]) !== 0;
  }

  /** Brings the broad phase up to date, for a step's pairs or for queries. */
  refresh(isStep: boolean): void {
    const entities = this.sleep.update();
    this.shapes.summarise(entities, this.summaries);
    this.broadPhase.update(entities);
    this.sleep.count(isStep);
    if (this.moved.size > 0) this.moved.clear();
    this.ancestors = null;
    this.refreshedInTurn = this.world.turn;
  }

  private hasColliderDescendants(entity: Entity): boolean {
    if (!this.ancestors) {
      const { parent } = this.world.store(Transform);
      const found = new Set<Entity>();
      for (const collider of [...this.sleep.awake.entities(), ...this.moved])
        for (let ancestor = parent[collider]; ancestor !== 0 && !found.has(ancestor); ancestor = parent[ancestor])
          found.add(ancestor);
      this.ancestors = found;
    }
    return this.ancestors.has(entity);
  }

  /** Call before `near`, and again after any change. The broad phase is refreshed only once for each run of a system. */
  prepare(): void {
    const { world, shapes } = this;
    this.hierarchy.flush();
    if (this.refreshedInTurn === 0 || this.refreshedInTurn !== world.turn) this.refresh(false);
    this.measured = [];
    this.unmeasured = [];
    for (const entity of this.moved)
      if (world.has(entity, Collider)) (shapes.hasFixedSize(entity) ? this.measured : this.unmeasured).push(entity);
    shapes.summarise(this.measured, this.summaries);
  }

  /** The colliders that may overlap a box, in ascending order. */
  near(box: Float64Array): Entity[] {
    const { world, moved } = this;
    const { floats } = this.summaries;
    const found = [...this.unmeasured];
    for (const entity of this.measured) if (boxesOverlap(floats, entity * SUMMARY, box, 0)) found.push(entity);
    this.broadPhase.search(box, (entity) => !moved.has(entity) && world.has(entity, Collider) && found.push(entity));
    return found.sort((a, b) => a - b);
  }

  /** Calls `visit` with each collider that a box with these half sizes may meet along a segment. `visit` may shorten that. */
  along(segment: Segment, extent: Readonly<Vec3>, visit: (entity: Entity) => void): void {
    const { world, moved } = this;
    const slabs = new SlabTest(segment, extent);
    for (const entity of this.unmeasured) visit(entity);
    for (const entity of this.measured)
      if (slabs.entry(this.summaries.floats, entity * SUMMARY) < Infinity) visit(entity);
    this.broadPhase.searchSegment(
      segment,
      extent,
      (entity) => !moved.has(entity) && world.has(entity, Collider) && visit(entity),
    );
  }
}

/** A world's colliders. */
export const Colliders: Resource<ColliderSet> = defineResource('Colliders', (world) => new ColliderSet(world));

/** A world's colliders, for a function that needs the plugin. Each of `entities` must have a Collider. */
export function requireColliders(world: World, user: string, ...entities: Entity[]): ColliderSet {
  const colliders = world.resource(Colliders);
  if (!colliders.settings.enabled) throw missingPlugin(user, 'collisions');
  for (const entity of entities) if (!world.has(entity, Collider)) world.get(entity, Collider);
  return colliders;
}
