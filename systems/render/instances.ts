import type { Texture } from '../../engine/assets/textures/texture.js';
import { inChunks } from '../../engine/collections/chunks.js';
import type { Atlas } from '../../engine/gpu/textures/atlas.js';
import type { DrawPlan } from '../batching/plan.js';
import { CUTOFF, INSTANCE, MATERIAL, STATE } from '../drawables/layout.js';
import type { DrawableList } from '../drawables/list.js';

/**
 * Writes a view's instance data. Textures seldom move in the atlas, so it uses their cached cells and records which it
 * used. Once those are in the atlas, `correct` writes again if any cell changed.
 */
export class InstanceWriter {
  private readonly drawables: DrawableList;
  private readonly atlas: Atlas;
  /** By texture's id: two words for its cell, which pull.glsl unpacks; and 1 if the view has it. */
  private cells = new Int32Array(0);
  private used = new Uint8Array(0);
  private readonly cell = new Float32Array(3);
  private order: Uint32Array = new Uint32Array(0);
  private out: Int32Array = new Int32Array(0);

  constructor(drawables: DrawableList, atlas: Atlas) {
    this.drawables = drawables;
    this.atlas = atlas;
  }

  /** Also requests their textures of the atlas. */
  write({ order, count }: DrawPlan, out: Int32Array, frame: number): void {
    const { values } = this.drawables.materials.assets;
    if (this.used.length < values.length) {
      this.used = new Uint8Array(2 * values.length);
      this.cells = new Int32Array(4 * values.length);
    }
    const used = this.used.fill(0);
    this.order = order;
    this.out = out;
    inChunks(0, count, this.fill);
    // 0 stands for no texture, and its cell stays empty.
    for (let id = used.indexOf(1, 1); id > 0; id = used.indexOf(1, id + 1))
      this.atlas.request(values[id]?.asset as Texture, frame);
  }

  /** Call it after the atlas has been committed. */
  correct({ count }: DrawPlan): void {
    const { used, cells, cell } = this;
    const { values } = this.drawables.materials.assets;
    let moved = false;
    for (let id = used.indexOf(1, 1); id > 0; id = used.indexOf(1, id + 1)) {
      this.atlas.describe(values[id]?.asset as Texture, cell, 0);
      const low = cell[0] | (cell[2] << 24);
      const high = cell[1] | ((cell[2] >> 8) << 22);
      moved ||= cells[id * 2] !== low || cells[id * 2 + 1] !== high;
      cells[id * 2] = low;
      cells[id * 2 + 1] = high;
    }
    if (moved) inChunks(0, count, this.fill);
  }

  private readonly fill = (start: number, end: number): void => {
    const { cells, used, order, out } = this;
    const { states } = this.drawables.table;
    const { atlasTextures } = this.drawables.materials;
    for (let i = start; i < end; i++) {
      const slot = order[i];
      const texture = atlasTextures[states[slot * STATE + MATERIAL]];
      used[texture] = 1;
      out[i * INSTANCE] = slot;
      out[i * INSTANCE + 1] = cells[texture * 2];
      out[i * INSTANCE + 2] = cells[texture * 2 + 1];
      out[i * INSTANCE + 3] = states[slot * STATE + CUTOFF];
    }
  };
}
