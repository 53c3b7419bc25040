import { Collider } from '../../components/collider.js';
import { Mesh } from '../../components/mesh.js';
import { Model } from '../../components/model.js';
import { OnScreen } from '../../components/on-screen.js';
import { Sprite } from '../../components/sprite.js';
import { Transform } from '../../components/transform.js';
import type { ComponentType, Store } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { WindhoverError } from '../../engine/errors.js';
import { AFFINE, compose } from '../../engine/math/affine.js';
import { localBounds } from '../drawables/bounds.js';
import { Space, type WorldSpace } from '../transform/world-space.js';
import { Shape } from './shape.js';
import { ALIGNED, BOUNDED, ROUND, SUMMARY, type Summaries } from './summaries.js';

// What is known of a collider's entity from its components.
const KNOWN = 1;
const SPHERE = 2;
const PICTURE = 4;
const SPRITE = 8;
const MESH = 16;
/** Its Transform alone says where it is, if it has no parent. */
const PLAIN = 32;

/** Reads colliders out of the stores, as shapes or as boxes. */
export class ShapeReader {
  private readonly world: World;
  private readonly space: WorldSpace;
  private readonly colliders: Store<typeof Collider.schema>;
  private readonly transforms: Store<typeof Transform.schema>;
  private readonly sprites: Store<typeof Sprite.schema>;
  private readonly meshes: Store<typeof Mesh.schema>;
  private readonly traits: Uint8Array;
  /** The centre and the half sizes of the last collider measured, in its entity's space. */
  private readonly local = new Float64Array(6);
  private readonly matrix = new Float64Array(AFFINE);
  private readonly spare = new Shape();

  constructor(world: World) {
    this.world = world;
    this.space = world.resource(Space);
    this.colliders = world.store(Collider);
    this.transforms = world.store(Transform);
    this.sprites = world.store(Sprite);
    this.meshes = world.store(Mesh);
    this.traits = new Uint8Array(world.capacity + 1);
    const forget = (entity: Entity): void => {
      this.traits[entity] = 0;
    };
    for (const component of [Transform, OnScreen, Sprite, Mesh] as ComponentType[])
      world.observe(component, { add: forget, remove: forget });
    world.observe(Collider, { add: forget, set: forget });
  }

  /** Writes a collider's shape, under its present transform or the one given. */
  read(entity: Entity, out: Shape, given?: ArrayLike<number>): Shape {
    const traits = this.traitsOf(entity);
    out.entity = entity;
    out.isSphere = (traits & SPHERE) !== 0;
    out.picture = traits & PICTURE ? this.sprites.texture[entity] : null;
    out.is2d = this.measure(entity, traits);
    out.place(given ?? (this.isPlain(entity, traits) ? this.composed(entity) : this.space.affine(entity)), this.local);
    // A negative size flips a sprite, as a negative scale does.
    for (let i = 0; i < 6 && out.picture; i++)
      if (this.sprites.size[entity * 2 + (i < 3 ? 0 : 1)] < 0) out.axes[i] *= -1;
    return out;
  }

  /** Writes the summary of each collider. This runs for all of them in every step, so most skip making a shape. */
  summarise(entities: readonly Entity[], summaries: Summaries): void {
    const { floats: out } = summaries;
    const { layer, mask } = this.colliders;
    const { local, spare } = this;
    const { rotation, scale } = this.transforms;
    for (let i = 0; i < entities.length; i++) {
      const entity = entities[i];
      const traits = this.traitsOf(entity);
      const flat = this.measure(entity, traits);
      const at = entity * SUMMARY;
      if (this.isPlain(entity, traits) && !(flat && (rotation[entity * 4] !== 0 || rotation[entity * 4 + 1] !== 0))) {
        const m = this.composed(entity);
        const largest =
          traits & SPHERE
            ? Math.max(
                Math.abs(scale[entity * 3]),
                Math.abs(scale[entity * 3 + 1]),
                flat ? 0 : Math.abs(scale[entity * 3 + 2]),
              )
            : 0;
        let sum = 0;
        for (let axis = 0, row = 0; axis < 3; axis++, row += 4) {
          const centre = m[row] * local[0] + m[row + 1] * local[1] + m[row + 2] * local[2] + m[row + 3];
          const reach =
            traits & SPHERE
              ? local[3] * largest
              : Math.abs(m[row]) * local[3] + Math.abs(m[row + 1]) * local[4] + Math.abs(m[row + 2]) * local[5];
          out[at + axis] = flat && axis === 2 ? -Infinity : centre - reach;
          out[at + 3 + axis] = flat && axis === 2 ? Infinity : centre + reach;
          sum += centre + reach;
        }
        // What has no thickness, or no size at all, needs the care that shapes take.
        const solid = m[0] * m[5] * local[3] * local[4] * (flat ? 1 : m[10] * local[5]) !== 0;
        const upright = m[1] === 0 && m[2] === 0 && m[6] === 0 && !(traits & PICTURE);
        const form = !solid ? BOUNDED : traits & SPHERE ? ROUND : upright ? ALIGNED : BOUNDED;
        summaries.label(entity, form, layer[entity], mask[entity]);
        if (Number.isFinite(sum)) continue;
      }
      this.read(entity, spare).writeBounds(out, at);
      summaries.label(entity, BOUNDED, layer[entity], mask[entity]);
    }
  }

  private traitsOf(entity: Entity): number {
    if (this.traits[entity] === 0) this.traits[entity] = this.findTraits(entity);
    return this.traits[entity];
  }

  private findTraits(entity: Entity): number {
    const { has } = this.world;
    const shape = this.colliders.shape[entity];
    const isPicture = shape === 'pixels';
    if (isPicture && !has(entity, Sprite)) {
      throw new WindhoverError(
        'missing-component',
        `Entity ${entity} has a 'pixels' Collider, but no Sprite to take them from.`,
      );
    }
    const source = has(entity, Mesh) && !isPicture ? MESH : has(entity, Sprite) ? SPRITE : 0;
    const plain = has(entity, Transform) && !has(entity, OnScreen) ? PLAIN : 0;
    return KNOWN | source | plain | (isPicture ? PICTURE : shape === 'sphere' ? SPHERE : 0);
  }

  private isPlain(entity: Entity, traits: number): boolean {
    return (traits & PLAIN) !== 0 && this.transforms.parent[entity] === 0;
  }

  private composed(entity: Entity): Float64Array {
    const { position, rotation, scale } = this.transforms;
    compose(this.matrix, 0, position, rotation, scale, entity);
    return this.matrix;
  }

  /** Fills `local`, and returns whether the collider is 2D. */
  private measure(entity: Entity, traits: number): boolean {
    const { local } = this;
    const { fit, size, radius, offset } = this.colliders;
    const v = entity * 3;
    local[0] = offset[v];
    local[1] = offset[v + 1];
    local[2] = offset[v + 2];
    if (fit[entity] || traits & PICTURE) {
      this.fit(entity, traits);
      return (traits & SPRITE) !== 0;
    }
    local[3] = traits & SPHERE ? radius[entity] : size[v] / 2;
    local[4] = size[v + 1] / 2;
    local[5] = size[v + 2] / 2;
    return (traits & SPRITE) !== 0 || size[v + 2] === 0;
  }

  private fit(entity: Entity, traits: number): void {
    const { local, world } = this;
    if (traits & SPRITE) {
      const { size, anchor } = this.sprites;
      local[0] += (0.5 - anchor[entity * 2]) * size[entity * 2];
      local[1] += (anchor[entity * 2 + 1] - 0.5) * size[entity * 2 + 1];
      local[3] = Math.abs(size[entity * 2]) / 2;
      local[4] = Math.abs(size[entity * 2 + 1]) / 2;
      local[5] = 0;
    } else {
      const geometry = traits & MESH ? this.meshes.geometry[entity] : null;
      const bounds =
        geometry?.bounds ??
        (world.has(entity, Model) ? world.store(Model).source[entity]?.bounds : localBounds(world, entity)[0]);
      if (!bounds) {
        throw new WindhoverError(
          'invalid-value',
          `The Collider of entity ${entity} has no size: give it a size or a radius, or give the entity a Mesh, a Sprite or a Model.`,
        );
      }
      for (let axis = 0; axis < 3; axis++) {
        local[axis] += (bounds.min[axis] + bounds.max[axis]) / 2;
        local[3 + axis] = (bounds.max[axis] - bounds.min[axis]) / 2;
      }
    }
    if (traits & SPHERE) local[3] = Math.max(local[3], local[4], local[5]);
  }
}
