import type { Texture } from '../../engine/assets/texture.js';
import type { Atlas } from '../../engine/gpu/atlas.js';
import { Growing } from '../../engine/math/growing.js';
import type { DrawPlan } from '../batching/plan.js';
import { CUTOFF, INSTANCE, MATERIAL, STATE } from '../drawables/layout.js';
import type { DrawableList } from '../drawables/list.js';

/**
 * Writes a view's instances. Textures seldom move in the atlas, so it uses the cells that they last had, noting which it meets.
 * Once those are in the atlas, `correct` writes again if any was wrong.
 */
export class InstanceWriter {
  private readonly drawables: DrawableList;
  private readonly atlas: Atlas;
  /** By texture's id: two words for its cell, which pull.glsl unpacks; and whether it is among `met`. */
  private cells = new Int32Array(0);
  private isMet = new Uint8Array(0);
  private readonly met = new Growing(Uint32Array);
  private readonly cell = new Float32Array(3);

  constructor(drawables: DrawableList, atlas: Atlas) {
    this.drawables = drawables;
    this.atlas = atlas;
  }

  /** Also requests their textures of the atlas. */
  write(plan: DrawPlan, out: Int32Array, frame: number): void {
    const { met } = this;
    const { length } = this.drawables.materials.assets.values;
    if (this.isMet.length < length) {
      this.isMet = new Uint8Array(2 * length);
      this.cells = new Int32Array(4 * length);
    }
    // 0 stands for no texture, and its cell stays empty.
    this.isMet[0] = 1;
    for (let i = 0; i < met.length; i++) this.isMet[met.data[i]] = 0;
    met.length = 0;
    this.fill(plan, out);
    for (let i = 0; i < met.length; i++) this.atlas.request(this.textureOf(met.data[i]), frame);
  }

  /** Call it after the atlas has been committed. */
  correct(plan: DrawPlan, out: Int32Array): void {
    const { met, cells, cell } = this;
    let moved = false;
    for (let i = 0; i < met.length; i++) {
      const at = met.data[i] * 2;
      this.atlas.describe(this.textureOf(met.data[i]), cell, 0);
      const low = cell[0] | (cell[2] << 24);
      const high = cell[1] | ((cell[2] >> 8) << 22);
      moved ||= cells[at] !== low || cells[at + 1] !== high;
      cells[at] = low;
      cells[at + 1] = high;
    }
    if (moved) this.fill(plan, out);
  }

  private textureOf(id: number): Texture {
    return this.drawables.materials.assets.values[id]?.asset as Texture;
  }

  private fill({ order, count }: DrawPlan, out: Int32Array): void {
    const { cells, isMet, met } = this;
    const { states } = this.drawables.table;
    const { atlasTextures } = this.drawables.materials;
    for (let i = 0; i < count; i++) {
      const slot = order[i];
      const texture = atlasTextures[states[slot * STATE + MATERIAL]];
      if (isMet[texture] === 0) {
        isMet[texture] = 1;
        met.push(texture);
      }
      out[i * INSTANCE] = slot;
      out[i * INSTANCE + 1] = cells[texture * 2];
      out[i * INSTANCE + 2] = cells[texture * 2 + 1];
      out[i * INSTANCE + 3] = states[slot * STATE + CUTOFF];
    }
  }
}
