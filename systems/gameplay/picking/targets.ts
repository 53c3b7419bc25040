import { Backdrop } from '../../../components/drawing/backdrop.js';
import { Sprite } from '../../../components/graphics/sprite.js';
import { Mesh } from '../../../components/mesh.js';
import { BOX } from '../../../engine/collections/bvh.js';
import type { Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Bounds } from '../../../engine/math/vectors.js';
import { defineResource, type Resource, type World } from '../../../engine/world/world.js';
import { spriteBounds } from '../../drawables/bounds.js';
import { type QuadGroup, QuadGroups } from '../../drawables/quad-groups.js';
import { DeformedMeshes, type Deformer } from '../../graphics/skinning/deformer.js';
import { Billboards } from '../../graphics/sprite/billboards.js';
import { EntityList } from '../../spatial/entity-list.js';
import { type Mobility, StaticTracker } from '../../spatial/static-tracker.js';
import { FLOAT_ERROR, type Segment, StaticTree } from '../../spatial/static-tree.js';
import { Space } from '../../transform/world-space.js';
import { boundingRadius, writeSpriteRadii } from './bounding-radius.js';
import { SkinBounds } from './skin-bounds.js';
import { SphereTest } from './sphere-test.js';
import { invertible, Surfaces } from './surfaces.js';
import { TextRadii } from './text-radii.js';

/** What of an entity a ray may hit. Ties are settled in this order. */
export const MESH = 0;
export const SPRITE = 1;
export const TEXT = 2;

/** Something that a ray may hit. */
export interface Candidate {
  readonly entity: Entity;
  readonly kind: number;
  /** Its order among those of its kind. */
  readonly order: number;
  /** The ray cannot hit it before this distance. */
  readonly entry: number;
}

/** The meshes or the sprites of a world. */
interface TargetSet {
  readonly tracker: StaticTracker;
  readonly tree: StaticTree;
  readonly moving: EntityList;
  /** By entity, for the moving. */
  readonly radii: Float32Array;
}

/** The broad phase of rays. Static meshes and sprites are found through trees, and all else by a pass over its spheres. */
export class TargetIndex {
  readonly surfaces: Surfaces;
  private readonly world: World;
  private readonly meshStore: Store<typeof Mesh.schema>;
  private readonly spriteStore: Store<typeof Sprite.schema>;
  private readonly meshes: TargetSet;
  private readonly sprites: TargetSet;
  /** The sprites that no sphere about their own origin holds: backdrops, and those that turn with an ancestor. */
  private readonly unbounded: EntityList;
  /** By entity: the Billboard that it turns with. */
  private readonly billboards: Uint32Array;
  private readonly deformers: ReadonlyMap<Entity, Deformer>;
  private readonly groups: ReadonlyMap<Entity, QuadGroup>;
  private readonly spheres: SphereTest;
  /** Made at the first skin and the first text. */
  private skins: SkinBounds | undefined;
  private texts: TextRadii | undefined;
  private readonly box = new Float64Array(BOX);

  constructor(world: World) {
    const createSet = (tracker: StaticTracker): TargetSet => ({
      tracker,
      tree: new StaticTree(),
      moving: new EntityList(world),
      radii: new Float32Array(world.capacity + 1),
    });
    this.surfaces = new Surfaces(world);
    this.world = world;
    this.meshStore = world.store(Mesh);
    this.spriteStore = world.store(Sprite);
    this.meshes = createSet(
      new StaticTracker(world, Mesh, [], (entity, mobility) => this.classifyMesh(entity, mobility)),
    );
    this.sprites = createSet(
      new StaticTracker(world, Sprite, [Backdrop], (entity, mobility) => this.classifySprite(entity, mobility)),
    );
    this.unbounded = new EntityList(world);
    this.billboards = world.resource(Billboards).inheritance.owners;
    this.deformers = world.resource(DeformedMeshes);
    this.groups = world.resource(QuadGroups).groups;
    this.spheres = new SphereTest(world);
    // A moving mesh's radius is cached too, so a change of geometry must update it.
    world.observe(Mesh, { values: false, set: this.meshes.tracker.mark });
  }

  /** Calls `visit` with all that a segment may hit, roughly nearest first. `visit` may shorten the segment, or cast another. */
  search(segment: Segment, visit: (candidate: Candidate) => void): void {
    const { meshes, sprites } = this;
    meshes.tracker.update();
    sprites.tracker.update();
    meshes.tree.searchSegment(segment, (entity) => visit({ entity, kind: MESH, order: entity, entry: 0 }));
    sprites.tree.searchSegment(segment, (entity) => visit({ entity, kind: SPRITE, order: entity, entry: 0 }));
    for (const candidate of this.findMoving(segment)) {
      if (candidate.entry > segment.limit) break;
      const deformer = candidate.kind === MESH ? this.deformerOf(candidate.entity) : undefined;
      if (!deformer || this.skins?.intersects(deformer, segment) !== false) visit(candidate);
    }
  }

  private findMoving(segment: Segment): Candidate[] {
    const { sprites, spriteStore } = this;
    const found: Candidate[] = [];
    this.spheres.aim(segment);
    writeSpriteRadii(sprites.radii, sprites.moving.entities(), spriteStore.size, spriteStore.anchor);
    this.findAmong(this.meshes, MESH, found);
    this.findAmong(sprites, SPRITE, found);
    for (const entity of this.unbounded.entities()) found.push({ entity, kind: SPRITE, order: entity, entry: 0 });
    if (this.deformers.size > 0) this.findSkins(found);
    if (this.groups.size > 0) this.findTexts(found);
    return found.sort((a, b) => a.entry - b.entry);
  }

  private findAmong({ moving, radii }: TargetSet, kind: number, found: Candidate[]): void {
    const { spheres } = this;
    const entities = moving.entities();
    for (let i = spheres.next(entities, 0, radii); i < entities.length; i = spheres.next(entities, i + 1, radii))
      found.push({ entity: entities[i], kind, order: entities[i], entry: spheres.entry });
  }

  private findSkins(found: Candidate[]): void {
    this.skins ??= new SkinBounds(this.world, this.spheres);
    for (const [entity, deformer] of this.deformers) {
      const entry = deformer.geometry === this.meshStore.geometry[entity] ? this.skins.entry(entity, deformer) : -1;
      if (entry >= 0) found.push({ entity, kind: MESH, order: entity, entry });
    }
  }

  private findTexts(found: Candidate[]): void {
    const { spheres } = this;
    this.texts ??= new TextRadii(this.world);
    let order = 0;
    for (const [entity, group] of this.groups) {
      if (!group.shown()) continue;
      this.texts.measure(entity, group);
      if (this.turnsWithAncestor(entity)) found.push({ entity, kind: TEXT, order: order++, entry: 0 });
      else if (spheres.intersects(entity, this.texts.radii))
        found.push({ entity, kind: TEXT, order: order++, entry: spheres.entry });
    }
  }

  private turnsWithAncestor(entity: Entity): boolean {
    return this.billboards[entity] !== 0 && this.billboards[entity] !== entity;
  }

  /** A deformer applies only to the geometry that it was made for. */
  private deformerOf(entity: Entity): Deformer | undefined {
    const deformer = this.deformers.get(entity);
    return deformer?.geometry === this.meshStore.geometry[entity] ? deformer : undefined;
  }

  private classifyMesh(entity: Entity, mobility: Mobility): void {
    const { meshes } = this;
    const geometry = mobility === 'absent' || this.deformerOf(entity) ? null : this.meshStore.geometry[entity];
    const bounds = geometry?.triangles ? geometry.bounds : null;
    meshes.tracker.assets.set(entity, geometry);
    meshes.moving.include(entity, bounds !== null && mobility === 'moving');
    if (bounds && mobility === 'moving') meshes.radii[entity] = boundingRadius(bounds);
    this.updateTree(meshes.tree, entity, mobility === 'static' ? bounds : null);
  }

  private classifySprite(entity: Entity, mobility: Mobility): void {
    const { sprites } = this;
    const isPresent = mobility !== 'absent';
    const isUnbounded = isPresent && (this.turnsWithAncestor(entity) || this.world.has(entity, Backdrop));
    // A sphere holds a billboard however it turns, and a box in the tree would not.
    const isStatic = mobility === 'static' && !isUnbounded && this.billboards[entity] === 0;
    this.unbounded.include(entity, isUnbounded);
    sprites.tracker.textureSizes.set(entity, isStatic ? this.spriteStore.texture[entity] : null);
    sprites.moving.include(entity, isPresent && !isStatic && !isUnbounded);
    this.updateTree(sprites.tree, entity, isStatic ? spriteBounds(this.world, entity) : null);
  }

  /** Puts an entity in a tree by its box in its own space, or with none takes it out. */
  private updateTree(tree: StaticTree, entity: Entity, bounds: Bounds | null): void {
    if (!bounds) {
      tree.remove(entity);
      return;
    }
    const { box } = this;
    const m = invertible(this.world.resource(Space).affine(entity));
    let extent = 0;
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = box[3 + axis] = m[axis * 4 + 3];
      for (let column = 0; column < 3; column++) {
        const low = m[axis * 4 + column] * bounds.min[column];
        const high = m[axis * 4 + column] * bounds.max[column];
        box[axis] += Math.min(low, high);
        box[3 + axis] += Math.max(low, high);
        extent += Math.abs(low) + Math.abs(high);
      }
    }
    // The exact test rounds in the entity's own space, so a flat box needs some depth too.
    for (let side = 0; side < BOX; side++) box[side] += (side < 3 ? -extent : extent) * FLOAT_ERROR;
    tree.put(entity, box, 0);
  }
}

/** What a world's rays may hit. It is made at the first ray, so a scene with none keeps no index. */
export const Targets: Resource<TargetIndex> = defineResource('Targets', (world) => new TargetIndex(world));
