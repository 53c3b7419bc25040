import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';
import type { View } from '../camera/view.js';
import { CASTS, ENTITY, GROUPED, HAS_ELEMENTS, MATERIAL, POSED, STATE } from '../drawables/layout.js';
import { type DrawableList, Drawables } from '../drawables/list.js';
import type { MaterialKey } from '../drawables/material-keys.js';
import { type Quad, type QuadGroup, QuadGroups } from '../drawables/quad-groups.js';
import type { Slots } from '../drawables/slot-list.js';
import { createFrustumTest, type FrustumTest } from './frustum-test.js';
import { VisibleList } from './visible.js';

/** Narrows down the objects that a view must test. Its lists are in spawn order, and valid until the next call. */
export interface BroadPhase {
  /** Each may enlarge the world-space box of a Static slot, as that is indexed. */
  readonly hooks: ((slot: number, box: Float32Array) => void)[];
  all(): Slots;
  /** All that a view may see, and some that it may not. */
  near(view: View): Slots;
}

/** Frustum culling. Each list that it returns is valid until the next call. */
export class Culler {
  /** How many objects the last view had to test one by one. */
  tested = 0;
  /** Without one, every object is among the table's dynamics. */
  broadPhase: BroadPhase | null = null;
  /** Each may rewrite the slots that a view is about to test. A shadow map's view has `castersOnly`. */
  readonly hooks: ((candidates: Slots, view: View, castersOnly: boolean) => void)[] = [];
  private readonly drawables: DrawableList;
  private readonly groups: ReadonlyMap<Entity, QuadGroup>;
  private readonly keepAll: boolean;
  private readonly test: () => FrustumTest;
  private readonly found = new VisibleList();
  private readonly refined = new VisibleList();

  constructor(world: World, keepAll: boolean) {
    this.drawables = world.resource(Drawables);
    this.groups = world.resource(QuadGroups).groups;
    this.keepAll = keepAll;
    this.test = this.drawables.table.bind(() => createFrustumTest(this.drawables, keepAll, this.found));
  }

  cull(view: View, castersOnly: boolean): VisibleList {
    const { drawables, broadPhase, found, keepAll } = this;
    const candidates = (keepAll ? broadPhase?.all() : broadPhase?.near(view)) ?? drawables.table.dynamics;
    this.tested = candidates.count;
    for (const hook of this.hooks) hook(candidates, view, castersOnly);
    found.clear();
    const traits = this.test()(candidates, view, HAS_ELEMENTS | (castersOnly ? CASTS : 0));
    return traits & (POSED | GROUPED) ? this.refine(view) : found;
  }

  /** Every mesh and sprite, wherever it is and even if it is hidden. */
  listAll(castersOnly: boolean): VisibleList {
    const { refined: all } = this;
    const { table, materials } = this.drawables;
    const { slots, count } = this.broadPhase?.all() ?? table.dynamics;
    all.clear();
    for (let i = 0; i < count; i++) {
      const traits = materials.traits[table.states[slots[i] * STATE + MATERIAL]];
      if (!(traits & GROUPED) && (!castersOnly || traits & CASTS)) all.push(slots[i], 0);
    }
    return all;
  }

  /**
   * Culls skinned and morphed meshes by their posed bounds, and replaces each group with its quads, all at its depth.
   */
  private refine(view: View): VisibleList {
    const { refined } = this;
    const { slots, depths, count, broken } = this.found;
    const { table, materials } = this.drawables;
    refined.clear();
    refined.broken = broken;
    let depth = 0;
    const addQuad = (quad: Quad): void => {
      const slot = table.temporary();
      this.drawables.writer().writeQuad(slot, quad);
      refined.push(slot, depth);
    };
    for (let i = 0; i < count; i++) {
      const material = table.states[slots[i] * STATE + MATERIAL];
      const traits = materials.traits[material];
      if (traits & GROUPED) {
        const group = this.groups.get(table.states[slots[i] * STATE + ENTITY]) as QuadGroup;
        depth = depths[i];
        group.eachQuad(view, addQuad);
      } else if (!(traits & POSED) || this.keepAll || this.isPosedInView(slots[i], material, view))
        refined.push(slots[i], depths[i]);
    }
    return refined;
  }

  private isPosedInView(slot: number, material: number, view: View): boolean {
    const { table, materials } = this.drawables;
    const { parts, style } = materials.pool.values[material] as MaterialKey;
    return parts.some((part) => part.isInView?.(table.states[slot * STATE + ENTITY], view, style.reach));
  }
}
