import { Backdrop } from '../../../components/drawing/backdrop.js';
import { Flash } from '../../../components/drawing/flash.js';
import { NineSlice } from '../../../components/drawing/nine-slice.js';
import { Tiling } from '../../../components/drawing/tiling.js';
import type { ComponentType, Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { toDisplay } from '../../../engine/math/srgb.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import type { View } from '../../camera/view.js';
import type { VisibleList } from '../../culling/visible.js';
import { onFirstUse } from '../../drawables/inheritance.js';
import {
  BLOCK_SHIFT,
  CUTOFF,
  ENTITY,
  FLAGS,
  GROUP,
  KIND,
  RECORD,
  SORT_KEY,
  SPRITE,
  STATE,
  UNSEEN,
} from '../../drawables/layout.js';
import { Drawables } from '../../drawables/list.js';
import type { ObjectTable } from '../../drawables/object-table.js';
import type { Slots } from '../../drawables/slot-list.js';
import type { ViewPart } from '../../render/object-shader/source.js';
import { type Feature, type Renderer, Rendering } from '../../render/renderer.js';
import { SceneGraph } from '../../transform/hierarchy.js';
import fragment from './details.fragment.glsl';
import shared from './details.glsl';
import vertex from './details.vertex.glsl';
import patternFragment from './patterns/pattern.fragment.glsl';
import { PatternWriter } from './patterns/writer.js';
import { copySlot, snapToPixels } from './snapping.js';

/** An entity has a bit for each of these. */
const COMPONENTS: readonly ComponentType[] = [Flash, Backdrop, NineSlice, Tiling];
const FLASH = 1;
const BACKDROP = 2;
const PATTERN = 14;

/**
 * Draws by Flash, NineSlice, Tiling and Backdrop. Importing one from index.ts brings this; a plugin that spawns one itself must
 * call it, which is safe to repeat.
 */
export function spriteDetails(): Plugin {
  return (world) => {
    const start = (): void => {
      // It must come first, since a pattern is snapped as it is laid out.
      snapToPixels(world);
      world.resource(Rendering)?.add('spriteDetails', (renderer) => new SpriteDetails(world, renderer));
    };
    for (const component of COMPONENTS) onFirstUse(world, component, start);
  };
}

/** All the quads of a view that has details get one shader, so that no batch is split. The details go in spare records. */
class SpriteDetails implements Feature {
  readonly onScreen = true;
  private readonly world: World;
  private readonly table: ObjectTable;
  private readonly flashes: Store<typeof Flash.schema>;
  private readonly patterns: PatternWriter;
  private readonly bits: Uint8Array;
  /** By the bits that they serve. */
  private readonly parts: ViewPart[] = [];

  constructor(world: World, { culler }: Renderer) {
    this.world = world;
    this.table = world.resource(Drawables).table;
    this.flashes = world.store(Flash);
    this.patterns = new PatternWriter(world);
    this.bits = new Uint8Array(world.capacity + 1);
    for (const [index, component] of COMPONENTS.entries()) this.track(component, 1 << index);
    culler.hooks.push((candidates, view, castersOnly) => {
      if (!castersOnly && world.query(Backdrop).length > 0) this.extendBackdrops(candidates, view);
    });
    culler.broadPhase?.hooks.push((slot, box) => {
      if (this.isBackdrop(slot)) box.fill(-1e30, 0, 3).fill(1e30, 3);
    });
  }

  part(view: View): ViewPart | undefined {
    const used = this.usedIn(view);
    if (used === 0) return undefined;
    this.parts[used] ??= {
      name: `sprite details ${used}`,
      defines: ['DEFORM', ...(used & FLASH ? ['FLASH', 'CHANGE_COLOR'] : []), ...(used & PATTERN ? ['PATTERN'] : [])],
      shared,
      vertex,
      fragment: `${fragment}\n${patternFragment}`,
      uniforms: {},
      suits: ({ quad }) => quad,
    };
    return this.parts[used];
  }

  afterCulling(view: View, { slots, depths, count }: VisibleList): void {
    if (this.usedIn(view) === 0) return;
    const { table, bits, patterns } = this;
    const { amount } = this.flashes;
    patterns.aim(view);
    for (let i = 0; i < count; i++) {
      const entity = table.states[slots[i] * STATE + ENTITY];
      if (bits[entity] === 0) continue;
      const kind = table.states[slots[i] * STATE + FLAGS] & KIND;
      const isPatterned = kind === SPRITE && (bits[entity] & PATTERN) !== 0;
      const flashes = (kind === SPRITE || kind === GROUP) && (bits[entity] & FLASH) !== 0 && amount[entity] > 0;
      if (!isPatterned && !flashes) continue;
      // A glyph's record is this view's already.
      if (kind === SPRITE) slots[i] = copySlot(table, slots[i]);
      const details = this.spareRecord();
      table.stateFloats[slots[i] * STATE + CUTOFF] = -details;
      if (flashes) this.writeFlash(entity, details);
      if (isPatterned && !patterns.write(entity, slots[i], details, this.spareRecord()))
        table.states[slots[i] * STATE + SORT_KEY] = UNSEEN;
      else if (isPatterned && bits[entity] & BACKDROP) depths[i] = farthestDepth(table, slots[i], view) ?? depths[i];
    }
  }

  private track(component: ComponentType, bit: number): void {
    const { world, bits } = this;
    const update = (entity: Entity, has: boolean): void => {
      bits[entity] = has ? bits[entity] | bit : bits[entity] & ~bit;
      // Its own record, and its box in the index, must be written again.
      if (bit === BACKDROP) world.resource(SceneGraph).mark(entity);
    };
    for (const entity of world.query(component)) update(entity, true);
    world.observe(component, {
      values: false,
      add: (entity) => update(entity, true),
      remove: (entity) => update(entity, false),
    });
  }

  /** `FLASH` and `PATTERN`, for what is on a view's layers. So a HUD's panels cost the scene's sprites nothing. */
  private usedIn(view: View): number {
    const { world } = this;
    const { layers } = world.resource(SceneGraph);
    let used = 0;
    for (const component of COMPONENTS)
      if (world.query(component).some((entity) => layers[entity] & view.layers))
        used |= component === Flash ? FLASH : PATTERN;
    return used;
  }

  private isBackdrop(slot: number): boolean {
    const { states } = this.table;
    return (
      (this.bits[states[slot * STATE + ENTITY]] & BACKDROP) !== 0 && (states[slot * STATE + FLAGS] & KIND) === SPRITE
    );
  }

  private extendBackdrops({ slots, count }: Slots, view: View): void {
    const { patterns, table } = this;
    patterns.aim(view);
    for (let i = 0; i < count; i++)
      if (this.isBackdrop(slots[i])) patterns.extend(slots[i], table.states[slots[i] * STATE + ENTITY]);
  }

  /** A slot of this frame whose record is all zeros. */
  private spareRecord(): number {
    const { table } = this;
    const slot = table.temporary();
    table.records.fill(0, slot * RECORD, (slot + 1) * RECORD);
    table.dirtyBlocks[slot >> BLOCK_SHIFT] = 1;
    return slot;
  }

  private writeFlash(entity: Entity, slot: number): void {
    const { records } = this.table;
    const { color, amount } = this.flashes;
    for (let i = 0; i < 3; i++) records[slot * RECORD + i] = toDisplay(color[entity * 3 + i]);
    records[slot * RECORD + 3] = Math.min(amount[entity], 1);
  }
}

/**
 * The depth of a quad's farthest corner, unless it is square to the view. An endless floor has no centre, and must be drawn
 * before all that stands on it.
 */
function farthestDepth({ records: m }: ObjectTable, slot: number, { eye, forward }: View): number | undefined {
  let [across, up, centre] = [0, 0, 0];
  for (let axis = 0, row = slot * RECORD; axis < 3; axis++, row += 4) {
    across += m[row] * forward[axis];
    up += m[row + 1] * forward[axis];
    centre += (m[row + 3] - eye[axis] + m[row + 2]) * forward[axis];
  }
  return across === 0 && up === 0 ? undefined : centre + (Math.abs(across) + Math.abs(up)) / 2;
}
