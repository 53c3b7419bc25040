import { Material } from '../../components/material.js';
import { Sprite } from '../../components/sprite.js';
import type { Store } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { AFFINE } from '../../engine/math/affine.js';
import { Poses, type PoseTable } from '../transform/poses.js';
import {
  BLENDED,
  BLOCK_SHIFT,
  COLOR,
  CUTOFF,
  ENTITY,
  FLAGS,
  HIDDEN,
  isOrdered,
  KIND,
  MASKED,
  MATERIAL,
  MESH,
  MIRRORED,
  MUST_BLEND,
  NO_MATERIAL,
  PASS,
  POINTS,
  RECORD,
  SORT_KEY,
  SPRITE,
  STALE,
  STATE,
  UNSEEN,
} from './layout.js';
import type { MaterialKeys } from './material-keys.js';
import type { ObjectTable } from './object-table.js';
import { type Quad, type QuadGroup, QuadGroups } from './quad-groups.js';
import type { Slots } from './slot-list.js';

/** Fills objects' slots from their components and their poses. */
export class RecordWriter {
  /** The version of the poses that the slots have. */
  since = 0;
  private readonly materials: MaterialKeys;
  private readonly poses: PoseTable;
  private readonly matrixDoubles: Float64Array;
  private readonly meshStore: Store<typeof Material.schema>;
  private readonly spriteStore: Store<typeof Sprite.schema>;
  private readonly groups: ReadonlyMap<Entity, QuadGroup>;

  constructor(world: World, materials: MaterialKeys) {
    this.materials = materials;
    this.poses = world.resource(Poses);
    this.matrixDoubles = new Float64Array(this.poses.matrices.buffer);
    this.meshStore = world.store(Material);
    this.spriteStore = world.store(Sprite);
    this.groups = world.resource(QuadGroups).groups;
  }

  /** Brings some slots up to date, and marks those whose records changed. With `override`, meshes take that entity's Material. */
  write(table: ObjectTable, { slots, count }: Slots, override: Entity = 0): void {
    const { records, recordDoubles, states, stateFloats, rectangles, dirtyBlocks } = table;
    const { matrixDoubles, since } = this;
    const { matrices, mirrored, movedIn } = this.poses;
    const { sortKeys, traits } = this.materials;
    const { color, opacity, alphaCutoff, pointSize } = this.meshStore;
    const { color: spriteColor, opacity: spriteOpacity, size, anchor } = this.spriteStore;
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      const state = slot * STATE;
      const at = slot * RECORD;
      const entity = states[state + ENTITY];
      const flags = states[state + FLAGS];
      if (flags & STALE) states[state + FLAGS] = flags ^ STALE;
      else if (flags & HIDDEN) continue;
      const material = states[state + MATERIAL];
      let changed = (flags & STALE) !== 0 || movedIn[entity] > since;
      let key = sortKeys[material];
      let alpha = 1;
      let cutoff = 0;

      if ((flags & KIND) === MESH) {
        if (changed) copyMatrix(recordDoubles, at >> 1, matrixDoubles, entity * (AFFINE / 2));
        const owner = override || entity;
        if (flags & NO_MATERIAL) {
          if (flags & STALE) setVec4(records, at + COLOR, 1, 1, 1, 1);
          stateFloats[state + CUTOFF] = flags & POINTS ? 1 : 0;
        } else {
          const c = owner * 3;
          alpha = opacity[owner];
          cutoff = alphaCutoff[owner];
          if (setVec4(records, at + COLOR, color[c], color[c + 1], color[c + 2], Math.fround(alpha))) changed = true;
          stateFloats[state + CUTOFF] = flags & POINTS ? pointSize[owner] : cutoff;
        }
        // A sprite has no back and no normals, so a flipped one stays in its neighbours' draw.
        key += mirrored[entity] * MIRRORED;
      } else if ((flags & KIND) === SPRITE) {
        const c = entity * 3;
        const width = size[entity * 2];
        const height = size[entity * 2 + 1];
        const x = anchor[entity * 2];
        const y = anchor[entity * 2 + 1];
        alpha = spriteOpacity[entity];
        if (setVec4(rectangles, slot * 4, width, height, x, y)) changed = true;
        if (changed)
          setQuad(records, at, matrices, entity * AFFINE, (0.5 - x) * width, (y - 0.5) * height, width, height);
        if (setVec4(records, at + COLOR, spriteColor[c], spriteColor[c + 1], spriteColor[c + 2], Math.fround(alpha)))
          changed = true;
      } else {
        // Only culling reads a group's own record.
        this.writeGroup(records, at, entity);
        continue;
      }

      if (cutoff > 0) key = (key & ~PASS) | (traits[material] & MUST_BLEND ? BLENDED : MASKED);
      else if (!(alpha >= 1)) key |= BLENDED;
      states[state + SORT_KEY] = alpha > 0 || !isOrdered(key) ? key : UNSEEN;
      if (changed) dirtyBlocks[slot >> BLOCK_SHIFT] = 1;
    }
  }

  /** Returns a temporary slot that draws one of a group's quads. */
  writeQuad(table: ObjectTable, { entity, material, x, y, width, height, color }: Quad): number {
    const slot = table.temporary();
    const { records, states } = table;
    const state = slot * STATE;
    setQuad(records, slot * RECORD, this.poses.matrices, entity * AFFINE, x, y, width, height);
    setVec4(records, slot * RECORD + COLOR, color[0], color[1], color[2], color[3]);
    states[state + ENTITY] = entity;
    states[state + FLAGS] = SPRITE;
    states[state + MATERIAL] = material;
    states[state + SORT_KEY] = color[3] > 0 ? this.materials.sortKeys[material] : UNSEEN;
    states[state + CUTOFF] = 0;
    table.dirtyBlocks[slot >> BLOCK_SHIFT] = 1;
    return slot;
  }

  private writeGroup(records: Float32Array, at: number, entity: Entity): void {
    const group = this.groups.get(entity) as QuadGroup;
    const { min, max } = group.bounds();
    const margin = 2 * group.overhang();
    const x = (min[0] + max[0]) / 2;
    const y = (min[1] + max[1]) / 2;
    setQuad(
      records,
      at,
      this.poses.matrices,
      entity * AFFINE,
      x,
      y,
      max[0] - min[0] + margin,
      max[1] - min[1] + margin,
    );
  }
}

/** Moves the floats two at a time. */
function copyMatrix(out: Float64Array, at: number, matrices: Float64Array, from: number): void {
  out[at] = matrices[from];
  out[at + 1] = matrices[from + 1];
  out[at + 2] = matrices[from + 2];
  out[at + 3] = matrices[from + 3];
  out[at + 4] = matrices[from + 4];
  out[at + 5] = matrices[from + 5];
}

/** Writes the matrix that takes the unit quad to a rectangle with this centre and size, in an entity's XY plane. */
function setQuad(
  out: Float32Array,
  at: number,
  matrices: Float32Array,
  from: number,
  x: number,
  y: number,
  width: number,
  height: number,
): void {
  for (let row = 0; row < AFFINE; row += 4) {
    const across = matrices[from + row];
    const up = matrices[from + row + 1];
    out[at + row] = across * width;
    out[at + row + 1] = up * height;
    out[at + row + 2] = across * x + up * y;
    out[at + row + 3] = matrices[from + row + 3];
  }
}

/** Writes four floats, and returns whether they differ from what was there. */
function setVec4(out: Float32Array, at: number, x: number, y: number, z: number, w: number): boolean {
  if (out[at] === x && out[at + 1] === y && out[at + 2] === z && out[at + 3] === w) return false;
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = z;
  out[at + 3] = w;
  return true;
}
