import { Transform } from '../../components/transform.js';
import type { Asset } from '../../engine/assets/asset.js';
import type { Texture } from '../../engine/assets/textures/texture.js';
import type { ComponentType } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';
import { type Hierarchy, SceneGraph } from '../transform/hierarchy.js';
import { AssetUsers } from './asset-users.js';

/** A 'static' entity is reported again whenever it changes. A 'moving' one must be read afresh each time. */
export type Mobility = 'absent' | 'moving' | 'static';

/**
 * Static entities count as moving until there are this many, and again once there are fewer than that. Reading so few costs little,
 * and a raw write to one still shows. The gap keeps a count that hovers from building a tree over and over.
 */
const [INDEX_FROM, INDEX_UNTIL] = [1024, 960];

// An entity's flags.
const MEMBER = 1;
const STATIC = 2;
const MARKED = 4;

/** Sorts the entities that have a component into moving and static, and reports only those that have changed. */
export class StaticTracker {
  /** An entity that is given an asset here is reported after any edit of it; or, for `textureSizes`, after a resize. */
  readonly assets: AssetUsers<Asset>;
  readonly textureSizes: AssetUsers<Texture>;
  private readonly world: World;
  private readonly hierarchy: Hierarchy;
  private readonly components: readonly ComponentType[];
  private readonly report: (entity: Entity, mobility: Mobility) => void;
  private readonly flags: Uint8Array;
  /** By entity, a bit for each of `components` whose removal has been announced, and may not have happened yet. */
  private readonly removing: Uint8Array;
  private readonly marked: Entity[] = [];
  /** Those that were still losing a component at the last update. Nothing tells when that is done, so the next one looks. */
  private readonly pendingRemovals: Entity[] = [];
  private statics = 0;
  private indexing = false;

  /** `inputs` are the other components, besides Transform, that a static entity's shape is read from. */
  constructor(
    world: World,
    component: ComponentType,
    inputs: readonly ComponentType[],
    report: (entity: Entity, mobility: Mobility) => void,
  ) {
    this.assets = new AssetUsers(world, ({ version }) => version);
    this.textureSizes = new AssetUsers<Texture>(world, ({ width, height }) => width * 2 ** 24 + height);
    this.world = world;
    this.hierarchy = world.resource(SceneGraph);
    this.components = [component, Transform, ...inputs];
    this.report = report;
    this.flags = new Uint8Array(world.capacity + 1);
    this.removing = new Uint8Array(world.capacity + 1);
    for (const [index, observed] of this.components.entries()) this.observe(observed, index);
    this.hierarchy.watch(this.mark);
    for (const entity of world.query(component)) {
      this.flags[entity] = MEMBER;
      this.mark(entity);
    }
  }

  /** Queues an entity for the next update, if it has the component. */
  readonly mark = (entity: Entity): void => {
    if ((this.flags[entity] & (MEMBER | MARKED)) !== MEMBER) return;
    this.flags[entity] |= MARKED;
    this.marked.push(entity);
  };

  /** Reports each entity that has changed since the last update. */
  update(): void {
    const { flags, marked, pendingRemovals } = this;
    this.hierarchy.flush();
    this.assets.takeEdits(this.mark);
    this.textureSizes.takeEdits(this.mark);
    while (pendingRemovals.length > 0) this.mark(pendingRemovals.pop() as Entity);
    if (marked.length === 0) return;
    for (const entity of marked) this.classify(entity);
    if (this.indexing !== this.statics >= (this.indexing ? INDEX_UNTIL : INDEX_FROM)) {
      this.indexing = !this.indexing;
      for (let entity = 1; entity < this.world.extent; entity++) if (flags[entity] & STATIC) this.mark(entity);
    }
    // An entity stays marked until its report has returned, so one that throws is not lost.
    for (; marked.length > 0; marked.pop()) {
      const entity = marked[marked.length - 1];
      const mobility = flags[entity] & STATIC && this.indexing ? 'static' : 'moving';
      this.report(entity, flags[entity] & MEMBER ? mobility : 'absent');
      flags[entity] &= ~MARKED;
    }
  }

  private observe(component: ComponentType, index: number): void {
    const { flags, removing, mark } = this;
    this.world.observe(component, {
      values: false,
      add(entity) {
        if (index === 0) flags[entity] |= MEMBER;
        removing[entity] &= ~(1 << index);
        mark(entity);
      },
      remove(entity) {
        if (flags[entity] & MEMBER) removing[entity] |= 1 << index;
        mark(entity);
      },
      // The hierarchy reports changes to a Static entity's Transform.
      ...(component !== Transform && { set: (entity: Entity) => flags[entity] & STATIC && mark(entity) }),
    });
  }

  private classify(entity: Entity): void {
    const { world, components, flags, removing } = this;
    const isMember = world.has(entity, components[0]);
    for (let index = 0; removing[entity] >> index !== 0; index++)
      if (!isMember || !world.has(entity, components[index])) removing[entity] &= ~(1 << index);
    if (removing[entity] !== 0) this.pendingRemovals.push(entity);
    const isStatic = isMember && removing[entity] === 0 && this.hierarchy.isStatic(entity);
    this.statics += Number(isStatic) - Number((flags[entity] & STATIC) !== 0);
    flags[entity] = MARKED | (isMember ? MEMBER : 0) | (isStatic ? STATIC : 0);
  }
}
