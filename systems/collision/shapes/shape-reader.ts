import { Collider } from '../../../components/gameplay/collider.js';
import type { Points } from '../../../components/gameplay/collider-fields.js';
import { Model } from '../../../components/graphics/model.js';
import { OnScreen } from '../../../components/graphics/on-screen.js';
import { Sprite } from '../../../components/graphics/sprite.js';
import { Mesh } from '../../../components/mesh.js';
import { Transform } from '../../../components/transform.js';
import type { Asset } from '../../../engine/assets/asset.js';
import type { Texture } from '../../../engine/assets/textures/texture.js';
import { WindhoverError } from '../../../engine/base/errors.js';
import type { ComponentType, Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE, compose } from '../../../engine/math/affine.js';
import type { World } from '../../../engine/world/world.js';
import { localBounds } from '../../drawables/bounds.js';
import { Space, type WorldSpace } from '../../transform/world-space.js';
import { Shape } from './shape.js';
import { ALIGNED, BOUNDED, ROUND, SUMMARY, type Summaries } from './summaries.js';

// What is known of a collider's entity from its components.
const KNOWN = 1;
const SPHERE = 2;
const PIXEL_MASK = 4;
const SPRITE = 8;
const MESH = 16;
/** If it has no parent, its Transform is its world transform. */
const PLAIN = 32;
const CAPSULE = 64;
const OUTLINE = 128;

const SHAPE_TRAITS = {
  box: 0,
  sphere: SPHERE,
  pixels: PIXEL_MASK,
  capsule: CAPSULE,
  polygon: OUTLINE,
  segment: OUTLINE,
};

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
  private readonly scratchShape = new Shape();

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
      world.observe(component, { values: false, add: forget, remove: forget });
    world.observe(Collider, { values: false, add: forget, set: forget });
  }

  /** Writes a collider's shape, under its present transform or the one given. `flatten` makes any collider 2D. */
  read(entity: Entity, out: Shape, given?: ArrayLike<number>, flatten = false): Shape {
    const traits = this.traitsOf(entity);
    out.entity = entity;
    out.isSphere = (traits & SPHERE) !== 0;
    out.maskTexture = traits & PIXEL_MASK ? this.sprites.texture[entity] : null;
    out.is2d = this.measure(entity, traits) || flatten;
    const plain = traits & PLAIN && this.transforms.parent[entity] === 0;
    const matrix = given ?? (plain ? this.composed(entity) : this.space.affine(entity));
    out.setFromMatrix(matrix, this.local);
    if (traits & CAPSULE) out.roundToCapsule();
    if (traits & OUTLINE) out.setOutline(matrix, this.colliders.points[entity] as Points);
    // A negative size flips a sprite, as a negative scale does, and as `flipX` and `flipY` do.
    for (let i = 0; i < 6 && out.maskTexture; i++) {
      const { size, flipX, flipY } = this.sprites;
      if (size[entity * 2 + (i < 3 ? 0 : 1)] < 0 !== ((i < 3 ? flipX : flipY)[entity] !== 0)) out.axes[i] *= -1;
    }
    return out;
  }

  /** Writes the summary of each collider. This runs for all that are awake in every step, so most skip making a shape. */
  summarise(entities: readonly Entity[], summaries: Summaries): void {
    const { floats: out } = summaries;
    const { layer, mask } = this.colliders;
    const { local, matrix: m } = this;
    const { position, rotation, scale, parent } = this.transforms;
    for (let i = 0; i < entities.length; i++) {
      const entity = entities[i];
      const traits = this.traitsOf(entity);
      const flat = this.measure(entity, traits);
      const at = entity * SUMMARY;
      const v = entity * 3;
      const tilted = rotation[entity * 4] !== 0 || rotation[entity * 4 + 1] !== 0;
      if ((traits & (PLAIN | CAPSULE | OUTLINE)) === PLAIN && parent[entity] === 0 && !(flat && tilted)) {
        const rotated = tilted || rotation[entity * 4 + 2] !== 0;
        let x = local[0] * scale[v];
        let y = local[1] * scale[v + 1];
        let z = local[2] * scale[v + 2];
        let halfWidth = local[3] * Math.abs(scale[v]);
        let halfHeight = local[4] * Math.abs(scale[v + 1]);
        let halfDepth = flat ? 0 : local[5] * Math.abs(scale[v + 2]);
        // A box with no thickness, or no size at all, takes the slow path through `Shape`.
        const solid = halfWidth > 0 && halfHeight > 0 && (flat || halfDepth > 0);
        if (rotated) {
          this.composed(entity);
          x = m[0] * local[0] + m[1] * local[1] + m[2] * local[2];
          y = m[4] * local[0] + m[5] * local[1] + m[6] * local[2];
          z = m[8] * local[0] + m[9] * local[1] + m[10] * local[2];
          halfWidth = Math.abs(m[0]) * local[3] + Math.abs(m[1]) * local[4] + Math.abs(m[2]) * local[5];
          halfHeight = Math.abs(m[4]) * local[3] + Math.abs(m[5]) * local[4] + Math.abs(m[6]) * local[5];
          halfDepth = Math.abs(m[8]) * local[3] + Math.abs(m[9]) * local[4] + Math.abs(m[10]) * local[5];
        }
        if (traits & SPHERE) {
          const largest = Math.max(Math.abs(scale[v]), Math.abs(scale[v + 1]), flat ? 0 : Math.abs(scale[v + 2]));
          halfWidth = halfHeight = halfDepth = local[3] * largest;
        }
        x += position[v];
        y += position[v + 1];
        z += position[v + 2];
        out[at] = x - halfWidth;
        out[at + 1] = y - halfHeight;
        out[at + 2] = flat ? -Infinity : z - halfDepth;
        out[at + 3] = x + halfWidth;
        out[at + 4] = y + halfHeight;
        out[at + 5] = flat ? Infinity : z + halfDepth;
        const form = !solid ? BOUNDED : traits & SPHERE ? ROUND : rotated || traits & PIXEL_MASK ? BOUNDED : ALIGNED;
        summaries.label(entity, form, layer[entity], mask[entity]);
        if (Number.isFinite(x + y + z + halfWidth + halfHeight + halfDepth + rotation[entity * 4 + 3])) continue;
      }
      this.read(entity, this.scratchShape).writeBounds(out, at);
      summaries.label(entity, BOUNDED, layer[entity], mask[entity]);
    }
  }

  /** Whether a collider has a size that only the stores and its assets give. One that is fitted to text, or to nothing, has not. */
  hasFixedSize(entity: Entity): boolean {
    const { world } = this;
    if (this.colliders.shape[entity] === 'pixels') return world.has(entity, Sprite);
    if (!this.colliders.fit[entity]) return true;
    const traits = this.traitsOf(entity);
    if (traits & (SPRITE | OUTLINE) || (traits & MESH && this.meshes.geometry[entity])) return true;
    return world.has(entity, Model) && world.store(Model).source[entity] !== null;
  }

  /** The texture whose texels count, or else the geometry that a collider is fitted to. */
  assetOf(entity: Entity): Asset | null {
    const traits = this.traitsOf(entity);
    if (traits & PIXEL_MASK) return this.sprites.texture[entity];
    return traits & MESH && this.colliders.fit[entity] ? this.meshes.geometry[entity] : null;
  }

  /** The texture whose size a collider may follow. */
  textureOf(entity: Entity): Texture | null {
    return this.traitsOf(entity) & SPRITE && this.colliders.fit[entity] ? this.sprites.texture[entity] : null;
  }

  private traitsOf(entity: Entity): number {
    if (this.traits[entity] === 0) this.traits[entity] = this.findTraits(entity);
    return this.traits[entity];
  }

  private findTraits(entity: Entity): number {
    const { has } = this.world;
    const shape = this.colliders.shape[entity];
    const isPixelMask = shape === 'pixels';
    if (isPixelMask && !has(entity, Sprite)) {
      throw new WindhoverError(
        'missing-component',
        `Entity ${entity} has a 'pixels' Collider, but no Sprite to take them from.`,
      );
    }
    const source = has(entity, Mesh) && !isPixelMask ? MESH : has(entity, Sprite) ? SPRITE : 0;
    const plain = has(entity, Transform) && !has(entity, OnScreen) ? PLAIN : 0;
    return KNOWN | source | plain | SHAPE_TRAITS[shape];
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
    if ((fit[entity] && !(traits & OUTLINE)) || traits & PIXEL_MASK) {
      this.fit(entity, traits);
      return (traits & SPRITE) !== 0;
    }
    local[3] = traits & SPHERE ? radius[entity] : size[v] / 2;
    local[4] = size[v + 1] / 2;
    local[5] = size[v + 2] / 2;
    if (traits & CAPSULE) {
      local[3] = local[5] = radius[entity];
      local[4] = this.colliders.height[entity] / 2;
    }
    return (traits & (SPRITE | OUTLINE)) !== 0 || size[v + 2] === 0;
  }

  private fit(entity: Entity, traits: number): void {
    const { local, world } = this;
    if (traits & SPRITE) {
      const { size, anchor, flipX, flipY } = this.sprites;
      // Only a mask follows a flip. A box that moved as its sprite turned round could end up inside a wall.
      const isMask = (traits & PIXEL_MASK) !== 0;
      local[0] += (0.5 - anchor[entity * 2]) * size[entity * 2] * (isMask && flipX[entity] ? -1 : 1);
      local[1] += (anchor[entity * 2 + 1] - 0.5) * size[entity * 2 + 1] * (isMask && flipY[entity] ? -1 : 1);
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
