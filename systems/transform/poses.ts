import { OnScreen } from '../../components/on-screen.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type Resource, type World } from '../../engine/ecs/world.js';
import { AFFINE, applyParent, compose, setBasis, setIdentity } from '../../engine/math/affine.js';
import { type Hierarchy, SceneGraph } from './hierarchy.js';
import { copyLocal, createLocals, History, type Locals } from './history.js';
import { MovingOrder } from './moving.js';
import { takeRawWrites } from './raw-writes.js';
import { anchorOnScreen } from './screen.js';

/** Where every entity is in the frame: its world matrix, interpolated to the frame's time. Only what has moved is worked out again. */
export class PoseTable {
  /** Affine transforms by entity; the identity for one with no Transform. */
  readonly matrices: Float32Array;
  /** For each entity, 1 if its matrix has a negative determinant, which turns its triangles inside out. */
  readonly mirrored: Uint8Array;
  /** Counts updates. For each moving entity: the last in which its matrix was written. The hierarchy tells of the others. */
  version = 0;
  readonly movedIn: Float64Array;
  readonly hierarchy: Hierarchy;
  readonly history: History;
  private readonly world: World;
  private readonly order: MovingOrder;
  /** The local transform that each moving entity's matrix was made from. An X of NaN says that it must be made again. */
  private readonly shown: Locals;
  private initialised = 0;

  constructor(world: World) {
    const slots = world.capacity + 1;
    this.world = world;
    this.matrices = new Float32Array(slots * AFFINE);
    this.mirrored = new Uint8Array(slots);
    this.movedIn = new Float64Array(slots);
    this.hierarchy = world.resource(SceneGraph);
    this.history = new History(world);
    this.order = new MovingOrder(world);
    this.shown = createLocals(world);
    this.hierarchy.watch((entity) => this.invalidate(entity));
  }

  /** Brings the matrices to `blend` of the way through the last step. */
  update(blend: number): void {
    const { hierarchy, matrices, order, world } = this;
    this.initialise();
    takeRawWrites(world, hierarchy, order);
    this.version++;
    const onScreen = world.query(OnScreen);
    for (const entity of onScreen) this.invalidate(entity);
    this.interpolate(blend, 0, order.roots);
    for (const entity of onScreen) {
      if (!hierarchy.hasTransform(entity)) setIdentity(matrices, entity * AFFINE);
      anchorOnScreen(world, entity, matrices, entity * AFFINE);
    }
    this.interpolate(blend, order.roots, order.count);
  }

  private initialise(): void {
    for (const { extent } = this.world; this.initialised < extent; this.initialised++)
      setIdentity(this.matrices, this.initialised * AFFINE);
  }

  /** What moves gets its matrix in the next update, and anything else gets it now. */
  private invalidate(entity: Entity): void {
    const { hierarchy, matrices } = this;
    if (hierarchy.moving.has(entity)) {
      this.shown.position[entity * 3] = Number.NaN;
      return;
    }
    this.initialise();
    const { position, rotation, scale } = this.history.live;
    const placed = hierarchy.hasTransform(entity);
    if (placed) compose(matrices, entity * AFFINE, position, rotation, scale, entity);
    else setIdentity(matrices, entity * AFFINE);
    this.mirrored[entity] = Number(placed && scale[entity * 3] * scale[entity * 3 + 1] * scale[entity * 3 + 2] < 0);
    this.inherit(entity, hierarchy.parents[entity]);
  }

  private inherit(entity: Entity, parent: Entity): void {
    if (parent === 0) return;
    applyParent(this.matrices, entity * AFFINE, this.matrices, parent * AFFINE);
    this.mirrored[entity] ^= this.mirrored[parent];
  }

  /**
   * Writes the matrices of a range of the moving order. A field that was written since the last step, by a frame system or from
   * outside, is shown as written. This is the engine's largest cost for each moving entity, so it is one loop over plain locals:
   * V8 inlines only so many calls, and boxes the numbers that it passes to the rest.
   */
  private interpolate(blend: number, start: number, end: number): void {
    const { matrices, mirrored, movedIn, version, shown, history } = this;
    const { entities, roots } = this.order;
    const { parents } = this.hierarchy;
    const { position: p, rotation: r, scale: s } = history.live;
    const { position: p0, rotation: r0, scale: s0 } = blend === 1 ? history.live : history.before;
    const { position: p1, rotation: r1, scale: s1 } = history.after;
    const { position: pShown, rotation: rShown, scale: sShown } = shown;
    const rest = 1 - blend;
    for (let i = start; i < end; i++) {
      const entity = entities[i];
      const parent = i < roots ? 0 : parents[entity];
      const v = entity * 3;
      const q = entity * 4;
      let px = p[v];
      let py = p[v + 1];
      let pz = p[v + 2];
      let x = r[q];
      let y = r[q + 1];
      let z = r[q + 2];
      let w = r[q + 3];
      let sx = s[v];
      let sy = s[v + 1];
      let sz = s[v + 2];
      const translates = px !== p0[v] || py !== p0[v + 1] || pz !== p0[v + 2];
      const rotates = x !== r0[q] || y !== r0[q + 1] || z !== r0[q + 2] || w !== r0[q + 3];
      const scales = sx !== s0[v] || sy !== s0[v + 1] || sz !== s0[v + 2];

      if (translates || rotates || scales) pShown[v] = Number.NaN;
      else if (
        px !== pShown[v] ||
        py !== pShown[v + 1] ||
        pz !== pShown[v + 2] ||
        x !== rShown[q] ||
        y !== rShown[q + 1] ||
        z !== rShown[q + 2] ||
        w !== rShown[q + 3] ||
        sx !== sShown[v] ||
        sy !== sShown[v + 1] ||
        sz !== sShown[v + 2]
      )
        copyLocal(shown, history.live, entity);
      else if (movedIn[parent] !== version) continue;

      if (translates && px === p1[v] && py === p1[v + 1] && pz === p1[v + 2]) {
        px += (p0[v] - px) * rest;
        py += (p0[v + 1] - py) * rest;
        pz += (p0[v + 2] - pz) * rest;
      }
      if (rotates && x === r1[q] && y === r1[q + 1] && z === r1[q + 2] && w === r1[q + 3]) {
        // Linear along the shorter way round. Within one step that is as good as a slerp, and `setBasis` normalises.
        const weight = x * r0[q] + y * r0[q + 1] + z * r0[q + 2] + w * r0[q + 3] < 0 ? -rest : rest;
        x = x * blend + r0[q] * weight;
        y = y * blend + r0[q + 1] * weight;
        z = z * blend + r0[q + 2] * weight;
        w = w * blend + r0[q + 3] * weight;
      }
      if (scales && sx === s1[v] && sy === s1[v + 1] && sz === s1[v + 2]) {
        // A change of sign is not blended: a sprite that turns round must not be squeezed flat on the way.
        if (sx * s0[v] >= 0) sx += (s0[v] - sx) * rest;
        if (sy * s0[v + 1] >= 0) sy += (s0[v + 1] - sy) * rest;
        if (sz * s0[v + 2] >= 0) sz += (s0[v + 2] - sz) * rest;
      }
      const at = entity * AFFINE;
      setBasis(matrices, at, x, y, z, w, sx, sy, sz);
      matrices[at + 3] = px;
      matrices[at + 7] = py;
      matrices[at + 11] = pz;
      mirrored[entity] = sx * sy * sz < 0 ? 1 : 0;
      movedIn[entity] = version;
      if (parent !== 0) this.inherit(entity, parent);
    }
  }
}

/** A world's poses. */
export const Poses: Resource<PoseTable> = defineResource('Poses', (world) => new PoseTable(world));
