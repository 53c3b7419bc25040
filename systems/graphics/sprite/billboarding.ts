import { Backdrop } from '../../../components/drawing/backdrop.js';
import { Billboard } from '../../../components/drawing/billboard.js';
import { Transform } from '../../../components/transform.js';
import { GrowableArray } from '../../../engine/collections/growable.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE } from '../../../engine/math/affine.js';
import { Facing } from '../../../engine/math/facing.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import type { View } from '../../camera/view.js';
import type { VisibleList } from '../../culling/visible.js';
import { onFirstUse } from '../../drawables/inheritance.js';
import { BLOCK_SHIFT, ENTITY, FLAGS, GROUP, KIND, LAYERS, MESH, RECORD, STATE } from '../../drawables/layout.js';
import { type DrawableList, Drawables } from '../../drawables/list.js';
import { setVec4 } from '../../drawables/record-writer.js';
import type { Slots } from '../../drawables/slot-list.js';
import { type Feature, type Renderer, Rendering } from '../../render/renderer.js';
import { Poses } from '../../transform/poses.js';
import { Billboards, type BillboardTable } from './billboards.js';
import { Pins } from './snapping.js';

/** Draws by Billboard. Importing that from index.ts brings this; a plugin that spawns one itself must call it, which is safe to repeat. */
export function billboarding(): Plugin {
  return (world) =>
    onFirstUse(world, Billboard, () => {
      const billboards = world.resource(Billboards);
      world.resource(Rendering)?.add('billboards', (renderer) => new BillboardViews(world, renderer, billboards));
    });
}

/** Turns billboards just before each view tests them, so that they are culled exactly as they are drawn. */
class BillboardViews implements Feature {
  private readonly world: World;
  private readonly drawables: DrawableList;
  private readonly billboards: BillboardTable;
  private readonly matrices: Float32Array;
  private readonly positions: Float32Array;
  private readonly facing = new Facing();
  /** The slots of the quad groups that have been turned for this view. */
  private readonly groups = new GrowableArray(Uint32Array);

  constructor(world: World, { culler }: Renderer, billboards: BillboardTable) {
    this.world = world;
    this.drawables = world.resource(Drawables);
    this.billboards = billboards;
    this.matrices = world.resource(Poses).matrices;
    this.positions = world.store(Transform).position;
    world.resource(Pins).billboards = billboards.inheritance.owners;
    culler.hooks.push((candidates, view, castersOnly) => {
      if (!castersOnly && billboards.inheritance.count > 0) this.turn(candidates, view);
    });
    culler.broadPhase?.hooks.push((slot, box) => this.widen(slot, box));
  }

  afterCulling(view: View, visible: VisibleList): void {
    if (this.billboards.inheritance.count === 0) return;
    this.billboards.restore();
    this.flattenDepths(view, visible);
  }

  private turn({ slots, count }: Slots, view: View): void {
    const { world, drawables, billboards, groups } = this;
    const { states } = drawables.table;
    const facing = this.facing.aim(view);
    const hasBackdrops = world.query(Backdrop).length > 0;
    groups.length = 0;
    for (let i = 0; i < count; i++) {
      const state = slots[i] * STATE;
      const entity = states[state + ENTITY];
      if (this.rootOf(slots[i]) === 0 || (states[state + LAYERS] & view.layers) === 0) continue;
      const matrix = billboards.turn(entity, facing);
      if ((states[state + FLAGS] & KIND) === GROUP) {
        groups.push(slots[i]);
        billboards.stage(entity, matrix);
      } else if (!(hasBackdrops && world.has(entity, Backdrop))) this.writeSprite(slots[i], matrix);
    }
    billboards.apply();
    drawables.writer().write({ slots: groups.data, count: groups.length });
  }

  private writeSprite(slot: number, m: Float64Array): void {
    const { records, rectangles, dirtyBlocks } = this.drawables.table;
    const width = rectangles[slot * 4];
    const height = rectangles[slot * 4 + 1];
    const x = (0.5 - rectangles[slot * 4 + 2]) * width;
    const y = (rectangles[slot * 4 + 3] - 0.5) * height;
    for (let row = 0; row < AFFINE; row += 4) {
      const position = Math.fround(m[row + 3]);
      const offset = Math.fround(m[row] * x + m[row + 1] * y + (m[row + 3] - position));
      const across = Math.fround(m[row] * width);
      if (setVec4(records, slot * RECORD + row, across, Math.fround(m[row + 1] * height), offset, position))
        dirtyBlocks[slot >> BLOCK_SHIFT] = 1;
    }
  }

  /**
   * Gives a billboard's parts the depth of its origin, less their own Z. The depths of their centres differ by rounding or by
   * the view's pitch, which would shuffle a health bar and its frame as the camera moves.
   */
  private flattenDepths({ eye, forward }: View, { slots, depths, count }: VisibleList): void {
    const { matrices: m, positions } = this;
    const { states } = this.drawables.table;
    const { parents } = this.billboards.inheritance.hierarchy;
    for (let i = 0; i < count; i++) {
      const root = this.rootOf(slots[i]);
      if (root === 0) continue;
      let depth = 0;
      for (let axis = 0; axis < 3; axis++) depth += (m[root * AFFINE + axis * 4 + 3] - eye[axis]) * forward[axis];
      for (let part = states[slots[i] * STATE + ENTITY]; part !== root; part = parents[part]) {
        const z = parents[part] * AFFINE + 2;
        depth -= positions[part * 3 + 2] * Math.sqrt(m[z] * m[z] + m[z + 4] * m[z + 4] + m[z + 8] * m[z + 8]);
      }
      depths[i] = depth;
    }
  }

  /** Makes a Static sprite's box hold all that it sweeps as it turns. */
  private widen(slot: number, box: Float32Array): void {
    const at = this.rootOf(slot) * AFFINE;
    if (at === 0) return;
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const centre = this.matrices[at + axis * 4 + 3];
      squared += Math.max(centre - box[axis], box[axis + 3] - centre) ** 2;
    }
    const radius = Math.sqrt(squared);
    for (let axis = 0; axis < 3 && radius < 1e30; axis++) {
      box[axis] = this.matrices[at + axis * 4 + 3] - radius;
      box[axis + 3] = this.matrices[at + axis * 4 + 3] + radius;
    }
  }

  /** The Billboard that a slot turns with; or 0. */
  private rootOf(slot: number): Entity {
    const { states } = this.drawables.table;
    const isMesh = (states[slot * STATE + FLAGS] & KIND) === MESH;
    return isMesh ? 0 : this.billboards.inheritance.owners[states[slot * STATE + ENTITY]];
  }
}
