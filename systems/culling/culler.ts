import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { BOX } from '../../engine/math/bvh.js';
import type { View } from '../camera/view.js';
import { CASTS, ENTITY, GROUPED, HAS_ELEMENTS, MATERIAL, POSED, STATE } from '../drawables/layout.js';
import { type DrawableList, Drawables } from '../drawables/list.js';
import type { MaterialKey } from '../drawables/material-keys.js';
import { type QuadGroup, QuadGroups } from '../drawables/quad-groups.js';
import { writeWorldBox } from '../drawables/world-box.js';
import { Candidates } from './candidates.js';
import { Frustum } from './frustum.js';
import { testBoxes } from './frustum-test.js';
import { VisibleList } from './visible.js';

/** Finds what views see. Each list that it returns holds until the next call. */
export class Culler {
  /** How many objects the last view had to test one by one. */
  tested = 0;
  private readonly drawables: DrawableList;
  private readonly groups: ReadonlyMap<Entity, QuadGroup>;
  private readonly keepAll: boolean;
  private readonly frustum = new Frustum();
  private readonly candidates = new Candidates();
  private readonly found = new VisibleList();
  private readonly refined = new VisibleList();
  private readonly posedBox = new Float32Array(BOX);
  private readonly worldBox = new Float32Array(BOX);

  constructor(world: World, keepAll: boolean) {
    this.drawables = world.resource(Drawables);
    this.groups = world.resource(QuadGroups).groups;
    this.keepAll = keepAll;
  }

  cull(view: View, castersOnly: boolean): VisibleList {
    const { drawables, frustum, found, keepAll } = this;
    const { table } = drawables;
    frustum.aim(view);
    const candidates = keepAll ? this.candidates.all(table) : this.candidates.near(table, frustum, view.layers);
    this.tested = candidates.count;
    found.clear();
    const traits = testBoxes(drawables, candidates, view, HAS_ELEMENTS | (castersOnly ? CASTS : 0), keepAll, found);
    return traits & (POSED | GROUPED) ? this.refine(view) : found;
  }

  /** Every mesh and sprite, wherever it is and even if it is hidden. */
  listAll(castersOnly: boolean): VisibleList {
    const { found } = this;
    const { table, materials } = this.drawables;
    const { slots, count } = this.candidates.all(table);
    found.clear();
    for (let i = 0; i < count; i++) {
      const traits = materials.traits[table.states[slots[i] * STATE + MATERIAL]];
      if (!(traits & GROUPED) && (!castersOnly || traits & CASTS)) found.push(slots[i], 0);
    }
    return found;
  }

  /** Drops what is posed out of view, and replaces each group with its quads, all at its depth. */
  private refine(view: View): VisibleList {
    const { refined } = this;
    const { slots, depths, count, broken } = this.found;
    const { table, materials, writer } = this.drawables;
    refined.clear();
    refined.broken = broken;
    for (let i = 0; i < count; i++) {
      const material = table.states[slots[i] * STATE + MATERIAL];
      const traits = materials.traits[material];
      if (traits & GROUPED) {
        const group = this.groups.get(table.states[slots[i] * STATE + ENTITY]) as QuadGroup;
        for (const quad of group.quads(view)) refined.push(writer.writeQuad(table, quad), depths[i]);
      } else if (!(traits & POSED) || this.keepAll || this.reachesPosed(slots[i], material))
        refined.push(slots[i], depths[i]);
    }
    return refined;
  }

  private reachesPosed(slot: number, material: number): boolean {
    const { posedBox } = this;
    const { table, materials } = this.drawables;
    const { parts, style } = materials.pool.values[material] as MaterialKey;
    for (const part of parts) part.bounds?.(table.states[slot * STATE + ENTITY], posedBox);
    for (let axis = 3; axis < 6; axis++) posedBox[axis] += style.reach;
    return this.frustum.reaches(writeWorldBox(this.worldBox, table.records, slot, posedBox, 0), 0);
  }
}
