import { Collider } from '../../components/collider.js';
import { Mesh } from '../../components/mesh.js';
import { Model } from '../../components/model.js';
import { Sprite } from '../../components/sprite.js';
import { Transform } from '../../components/transform.js';
import type { Store } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type Resource, type World } from '../../engine/ecs/world.js';
import { WindhoverError } from '../../engine/errors.js';
import { BOX, Bvh, boxesMeet } from '../../engine/math/bvh.js';
import type { Bounds } from '../../engine/math/vectors.js';
import { localBounds, spriteBounds } from '../drawables/bounds.js';
import { Space, type WorldSpace } from '../transform/world-space.js';
import { Shape } from './shape.js';

/** A world's colliders as shapes, and a tree of their boxes. */
export class ColliderSet {
  /** Set by the plugin. */
  enabled = false;
  readonly tree = new Bvh();
  /** As of the last refresh, in ascending order of entity; valid up to `count`. */
  readonly shapes: Shape[] = [];
  count = 0;
  private readonly world: World;
  private readonly space: WorldSpace;
  private readonly store: Store<typeof Collider.schema>;
  private boxes = new Float64Array(0);
  /** The run of a system in which the tree was last refreshed, and the colliders changed through the world since. */
  private freshIn = 0;
  private readonly moved = new Set<Entity>();
  private readonly ancestors = new Set<Entity>();

  constructor(world: World) {
    this.world = world;
    this.space = world.resource(Space);
    this.store = world.store(Collider);
  }

  /** Says that an entity has moved or changed shape, so that queries later in the same system see it. */
  touch(entity: Entity): void {
    if (this.freshIn === 0 || this.freshIn !== this.world.turn) return;
    if (this.world.has(entity, Collider)) this.moved.add(entity);
    // Each query looks at every moved collider, so past a point a refresh is cheaper.
    if (this.ancestors.has(entity) || this.moved.size ** 2 > 256 + 4 * this.count) this.freshIn = 0;
  }

  /** Whether the layers and masks of two colliders let them meet. */
  accepts(a: Entity, b: Entity): boolean {
    const { layer, mask } = this.store;
    return (layer[a] & mask[b]) !== 0 && (layer[b] & mask[a]) !== 0;
  }

  /** Writes a collider's shape, under its present transform or the one given. */
  shapeOf(entity: Entity, out: Shape, matrix: ArrayLike<number> = this.space.affine(entity), at = 0): Shape {
    const { world } = this;
    const { shape, fit, size, radius, offset } = this.store;
    const v = entity * 3;
    const isPicture = shape[entity] === 'pixels';
    const isSprite = world.has(entity, Sprite) && (isPicture || !world.has(entity, Mesh));
    if (isPicture && !isSprite)
      throw new WindhoverError(
        'missing-component',
        `Entity ${entity} has a 'pixels' Collider, but no Sprite to take them from.`,
      );
    out.entity = entity;
    out.isSphere = shape[entity] === 'sphere';
    out.is2d = isSprite || (!fit[entity] && size[v + 2] === 0);
    out.picture = isPicture ? world.store(Sprite).texture[entity] : null;
    if (!fit[entity] && !isPicture) {
      out.place(
        matrix,
        at,
        offset[v],
        offset[v + 1],
        offset[v + 2],
        out.isSphere ? radius[entity] : size[v] / 2,
        size[v + 1] / 2,
        size[v + 2] / 2,
      );
      return out;
    }
    const { min, max } = isSprite ? spriteBounds(world, entity) : this.drawnBounds(entity);
    const hx = Math.abs(max[0] - min[0]) / 2;
    const hy = Math.abs(max[1] - min[1]) / 2;
    const hz = (max[2] - min[2]) / 2;
    const x = (min[0] + max[0]) / 2 + offset[v];
    const y = (min[1] + max[1]) / 2 + offset[v + 1];
    out.place(
      matrix,
      at,
      x,
      y,
      (min[2] + max[2]) / 2 + offset[v + 2],
      out.isSphere ? Math.max(hx, hy, hz) : hx,
      hy,
      hz,
    );
    // A negative size flips a sprite, as a negative scale does.
    for (let i = 0; i < 6 && isPicture; i++) if (max[i < 3 ? 0 : 1] < min[i < 3 ? 0 : 1]) out.axes[i] *= -1;
    return out;
  }

  /** Brings every shape and the tree up to date. */
  refresh(): void {
    const { world, shapes, ancestors } = this;
    const entities = world.query(Collider);
    const { parent } = world.store(Transform);
    if (this.boxes.length < entities.length * BOX) this.boxes = new Float64Array(entities.length * BOX * 2);
    let same = entities.length === this.count;
    ancestors.clear();
    for (let i = 0; i < entities.length; i++) {
      shapes[i] ??= new Shape();
      same &&= shapes[i].entity === entities[i];
      this.shapeOf(entities[i], shapes[i]).writeBounds(this.boxes, i * BOX);
      for (let above = parent[entities[i]]; above !== 0 && !ancestors.has(above); above = parent[above])
        ancestors.add(above);
    }
    this.count = shapes.length = entities.length;
    if (same) this.tree.refit(this.boxes);
    else this.tree.build(this.boxes, this.count);
    this.moved.clear();
    this.freshIn = world.turn;
  }

  /** The colliders that may reach a box, in ascending order. The tree is refreshed once for each run of a system. */
  near(box: ArrayLike<number>): Entity[] {
    if (this.freshIn === 0 || this.freshIn !== this.world.turn) this.refresh();
    const found = new Set(this.moved);
    this.tree.search(
      (bounds, at) => boxesMeet(bounds, at, box, 0),
      (index) => found.add(this.shapes[index].entity),
    );
    return [...found].filter((entity) => this.world.has(entity, Collider)).sort((a, b) => a - b);
  }

  private drawnBounds(entity: Entity): Bounds {
    const { world } = this;
    const geometry = world.has(entity, Mesh) ? world.store(Mesh).geometry[entity] : null;
    const bounds =
      geometry?.bounds ??
      (world.has(entity, Model) ? world.store(Model).source[entity]?.bounds : localBounds(world, entity)[0]);
    if (bounds) return bounds;
    throw new WindhoverError(
      'invalid-value',
      `The Collider of entity ${entity} has no size: give it a size or a radius, or give the entity a Mesh, a Sprite or a Model.`,
    );
  }
}

/** A world's colliders. */
export const Colliders: Resource<ColliderSet> = defineResource('Colliders', (world) => new ColliderSet(world));

/** A world's colliders, for a function that needs the plugin. Each of `entities` must have a Collider. */
export function requireColliders(world: World, user: string, ...entities: Entity[]): ColliderSet {
  const colliders = world.resource(Colliders);
  if (!colliders.enabled)
    throw new WindhoverError('missing-plugin', `${user} needs the collisions() plugin: add it to the scene's plugins.`);
  for (const entity of entities) if (!world.has(entity, Collider)) world.get(entity, Collider);
  return colliders;
}
