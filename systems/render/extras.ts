import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Device } from '../../engine/gpu/device/device.js';
import { TexelStream } from '../../engine/gpu/textures/data-texture.js';
import type { DrawPlan } from '../batching/plan.js';
import { ENTITY, MATERIAL, STATE } from '../drawables/layout.js';
import type { DrawableList } from '../drawables/list.js';
import type { MaterialKey } from '../drawables/material-keys.js';
import type { DrawCalls } from './draw-calls.js';
import type { Textures } from './textures.js';

/** Per-object data that only some objects have, in a separate texture, so that plain objects pay nothing for it. */
export class Extras {
  /** By draw call: its first texel. */
  readonly firsts: number[] = [];
  readonly stream: TexelStream<Float32Array>;
  private readonly drawables: DrawableList;
  private readonly textures: Textures;

  constructor(device: Device, drawables: DrawableList, textures: Textures) {
    this.stream = new TexelStream(device, Float32Array);
    this.drawables = drawables;
    this.textures = textures;
  }

  /** Requests the maps that belong in an atlas, and returns how many texels the calls need. */
  request({ runs, order }: DrawPlan, { list, count }: DrawCalls): number {
    let total = 0;
    for (let i = 0; i < count; i++) {
      const { firstRun, objects } = list[i];
      const { batch, first } = runs[firstRun];
      this.firsts[i] = total;
      for (const part of batch.parts) total += (part.extras?.texels ?? 0) * objects;
      for (let k = 0; k < batch.maps.length; k++) {
        if (batch.maps[k].texture) continue;
        total += objects;
        for (let index = first; index < first + objects; index++) {
          const { texture, content } = this.materialOf(order[index]).maps[k];
          this.textures.request(texture, content);
        }
      }
    }
    return total;
  }

  /** Writes and uploads them, once the atlases have been committed. */
  upload({ runs, order }: DrawPlan, { list, count }: DrawCalls, texels: number, override: Entity, frame: number): void {
    const { states } = this.drawables.table;
    const out = this.stream.reserve(texels);
    for (let i = 0, at = 0; i < count; i++) {
      const { batch, first } = runs[list[i].firstRun];
      const { maps, parts } = batch;
      for (let index = first; index < first + list[i].objects && maps.length + parts.length > 0; index++) {
        for (let k = 0; k < maps.length; k++) {
          if (maps[k].texture) continue;
          this.textures.describe(this.materialOf(order[index]).maps[k], out, at);
          at += 4;
        }
        for (let k = 0; k < parts.length; k++) {
          const { extras, ofMesh } = parts[k];
          if (!extras) continue;
          extras.write((!ofMesh && override) || states[order[index] * STATE + ENTITY], out, at);
          at += 4 * extras.texels;
        }
      }
    }
    this.stream.upload(texels, frame);
  }

  private materialOf(slot: number): MaterialKey {
    const { materials, table } = this.drawables;
    return materials.pool.values[table.states[slot * STATE + MATERIAL]] as MaterialKey;
  }
}
