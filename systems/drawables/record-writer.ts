import { Sprite } from '../../components/graphics/sprite.js';
import { Material } from '../../components/material.js';
import { inChunks } from '../../engine/collections/chunks.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { AFFINE } from '../../engine/math/affine.js';
import type { World } from '../../engine/world/world.js';
import { Poses } from '../transform/poses.js';
import {
  BLENDED,
  BLOCK_SHIFT,
  COLOR,
  CUTOFF,
  ENTITY,
  FLAGS,
  GROUP,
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
export interface RecordWriter {
  /** Brings some slots up to date, and marks those whose records changed. With `override`, meshes take that entity's Material. */
  write(slots: Slots, override?: Entity): void;
  /** Marks every slot as up to date with the current poses. */
  catchUp(): void;
  /** Makes a temporary slot draw one of a group's quads. */
  writeQuad(slot: number, quad: Quad): void;
}

/** Creates a record writer. It captures the table's arrays, so a table that has grown needs a new one. */
export function createRecordWriter(world: World, table: ObjectTable, materials: MaterialKeys): RecordWriter {
  const { records, recordDoubles, states, stateFloats, rectangles, dirtyBlocks } = table;
  const arrays = { records, recordDoubles, states, stateFloats, rectangles, dirtyBlocks };
  const poses = world.resource(Poses);
  const meshStore = world.store(Material);
  const spriteStore = world.store(Sprite);
  const { groups } = world.resource(QuadGroups);
  /** The arguments of the call in progress, and the version of the poses that the slots have. */
  const job = { slots: new Uint32Array(0) as Uint32Array, override: 0, since: 0 };

  function writeRange(start: number, end: number): void {
    const { slots, override, since } = job;
    const { records, recordDoubles, states, stateFloats, rectangles, dirtyBlocks } = arrays;
    const { matrices, matrixDoubles, mirrored, movedIn } = poses;
    const { color, opacity, alphaCutoff, pointSize } = meshStore;
    const { color: spriteColor, opacity: spriteOpacity, size, anchor, flipX, flipY } = spriteStore;
    const { sortKeys, traits } = materials;
    for (let i = start; i < end; i++) {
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
        const width = size[entity * 2] * (1 - 2 * flipX[entity]);
        const height = size[entity * 2 + 1] * (1 - 2 * flipY[entity]);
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
        writeGroup(at, entity);
        continue;
      }

      if (cutoff > 0) key = withCutoff(key, traits[material]);
      else if (!(alpha >= 1)) key |= BLENDED;
      states[state + SORT_KEY] = alpha > 0 || !isOrdered(key) ? key : UNSEEN;
      if (changed) dirtyBlocks[slot >> BLOCK_SHIFT] = 1;
    }
  }

  function writeGroup(at: number, entity: Entity): void {
    const group = groups.get(entity) as QuadGroup;
    const { min, max } = group.bounds();
    const margin = 2 * group.overhang();
    const x = (min[0] + max[0]) / 2;
    const y = (min[1] + max[1]) / 2;
    setQuad(records, at, poses.matrices, entity * AFFINE, x, y, max[0] - min[0] + margin, max[1] - min[1] + margin);
  }

  return {
    write({ slots, count }, override = 0) {
      job.slots = slots;
      job.override = override;
      inChunks(0, count, writeRange);
    },
    catchUp() {
      job.since = poses.version;
    },
    writeQuad(slot, { entity, material, x, y, width, height, color: tint }) {
      const state = slot * STATE;
      setQuad(records, slot * RECORD, poses.matrices, entity * AFFINE, x, y, width, height);
      setVec4(records, slot * RECORD + COLOR, tint[0], tint[1], tint[2], tint[3]);
      states[state + ENTITY] = entity;
      states[state + FLAGS] = GROUP;
      states[state + MATERIAL] = material;
      states[state + SORT_KEY] = tint[3] > 0 ? materials.sortKeys[material] : UNSEEN;
      states[state + CUTOFF] = 0;
      dirtyBlocks[slot >> BLOCK_SHIFT] = 1;
    },
  };
}

/** The sort key of an object that has an alpha cut-off. */
export function withCutoff(key: number, traits: number): number {
  return (key & ~PASS) | (traits & MUST_BLEND ? BLENDED : MASKED);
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
  const across0 = matrices[from];
  const up0 = matrices[from + 1];
  out[at] = across0 * width;
  out[at + 1] = up0 * height;
  out[at + 2] = across0 * x + up0 * y;
  out[at + 3] = matrices[from + 3];
  const across1 = matrices[from + 4];
  const up1 = matrices[from + 5];
  out[at + 4] = across1 * width;
  out[at + 5] = up1 * height;
  out[at + 6] = across1 * x + up1 * y;
  out[at + 7] = matrices[from + 7];
  const across2 = matrices[from + 8];
  const up2 = matrices[from + 9];
  out[at + 8] = across2 * width;
  out[at + 9] = up2 * height;
  out[at + 10] = across2 * x + up2 * y;
  out[at + 11] = matrices[from + 11];
}

/** Writes four floats, and returns whether they differ from what was there. */
export function setVec4(out: Float32Array, at: number, x: number, y: number, z: number, w: number): boolean {
  if (out[at] === x && out[at + 1] === y && out[at + 2] === z && out[at + 3] === w) return false;
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = z;
  out[at + 3] = w;
  return true;
}
