import { Collider } from '../../components/collider.js';
import { Transform } from '../../components/transform.js';
import type { Store } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type Resource, type World } from '../../engine/ecs/world.js';
import { missingPlugin } from '../../engine/errors.js';
import { BroadPhase } from './broad-phase.js';
import { ShapeReader } from './shape-reader.js';
import { Summaries } from './summaries.js';

/** A world's colliders, and the means to find those near a place. */
export class ColliderSet {
  /** Set by the plugin. */
  enabled = false;
  readonly shapes: ShapeReader;
  readonly summaries: Summaries;
  readonly broadPhase: BroadPhase;
  private readonly world: World;
  private readonly store: Store<typeof Collider.schema>;
  /** The run of a system in which the broad phase was last refreshed, and the colliders changed through the world since. */
  private freshIn = 0;
  private readonly moved = new Set<Entity>();
  /** The entities above colliders, found when first needed after a refresh. */
  private ancestors: Set<Entity> | null = null;

  constructor(world: World) {
    this.world = world;
    this.store = world.store(Collider);
    this.shapes = new ShapeReader(world);
    this.summaries = new Summaries(world.capacity);
    this.broadPhase = new BroadPhase(world.capacity, this.summaries);
  }

  /** Says that an entity has moved or changed shape, so that queries later in the same system see it. */
  touch(entity: Entity): void {
    if (this.freshIn === 0 || this.freshIn !== this.world.turn) return;
    if (this.world.has(entity, Collider)) this.moved.add(entity);
    // Each query looks at every moved collider, so past a point a refresh is cheaper.
    if (this.carriesColliders(entity) || this.moved.size ** 2 > 256 + 4 * this.world.extent) this.freshIn = 0;
  }

  /** Whether the layers and masks of two colliders let them meet. */
  accepts(a: Entity, b: Entity): boolean {
    const { layer, mask } = this.store;
    return (layer[a] & mask[b]) !== 0 && (layer[b] & mask[a]) !== 0;
  }

  /** Brings the broad phase up to date. */
  refresh(): void {
    const entities = this.world.query(Collider);
    this.shapes.summarise(entities, this.summaries);
    this.broadPhase.update(entities);
    this.moved.clear();
    this.ancestors = null;
    this.freshIn = this.world.turn;
  }

  private carriesColliders(entity: Entity): boolean {
    if (!this.ancestors) {
      const { parent } = this.world.store(Transform);
      const found = new Set<Entity>();
      for (const collider of this.world.query(Collider))
        for (let above = parent[collider]; above !== 0 && !found.has(above); above = parent[above]) found.add(above);
      this.ancestors = found;
    }
    return this.ancestors.has(entity);
  }

  /** The colliders that may reach a box, in ascending order. The broad phase is refreshed once for each run of a system. */
  near(box: Float64Array): Entity[] {
    if (this.freshIn === 0 || this.freshIn !== this.world.turn) this.refresh();
    const found = new Set(this.moved);
    this.broadPhase.search(box, (entity) => found.add(entity));
    return [...found].filter((entity) => this.world.has(entity, Collider)).sort((a, b) => a - b);
  }
}

/** A world's colliders. */
export const Colliders: Resource<ColliderSet> = defineResource('Colliders', (world) => new ColliderSet(world));

/** A world's colliders, for a function that needs the plugin. Each of `entities` must have a Collider. */
export function requireColliders(world: World, user: string, ...entities: Entity[]): ColliderSet {
  const colliders = world.resource(Colliders);
  if (!colliders.enabled) throw missingPlugin(user, 'collisions');
  for (const entity of entities) if (!world.has(entity, Collider)) world.get(entity, Collider);
  return colliders;
}
