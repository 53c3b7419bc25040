import { vec3 } from 'gl-matrix';
import { Camera } from '../../components/camera.js';
import { Transform } from '../../components/transform.js';
import { Owner, type Simulation } from '../../engine/core/simulation.js';
import type { ComponentType } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { AFFINE } from '../../engine/math/affine.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { Poses } from '../transform/poses.js';
import { PoseShifts } from '../transform/shifts.js';
import { Space } from '../transform/world-space.js';
import type { MatrixReader } from './pixel-grid.js';
import { Cameras, sizeOf } from './plugin.js';
import { View } from './view.js';

/** Entities' own shifts, in world space. */
export type Shifts = Map<Entity, Readonly<Vec3>>;

/**
 * Shifts what is shown without changing Transforms: first cameras, and then the layers that scroll with a view. The same rules
 * serve the poses of a frame and the live views of game logic, so that what is picked is what is drawn.
 */
export class ViewShifter {
  /** A camera's shift, given its view with none, `rewind` seconds before the end of the last step. */
  cameraShift: ((view: View, rewind: number) => Vec3) | undefined;
  /** Puts the layers' shifts for a view into `shifts`. `read` gives matrices with none. */
  layerShifts: ((view: View, read: MatrixReader, shifts: Shifts) => void) | undefined;
  private readonly world: World;
  private readonly shifts: PoseShifts;
  private readonly components: ComponentType[] = [];
  private readonly view = new View();

  constructor(world: World) {
    const poses = world.resource(Poses);
    this.world = world;
    this.shifts = new PoseShifts(world, poses, () => this.shiftPoses());
    poses.shifts = this.shifts;
    world.resource(Cameras).shifter = this;
  }

  /** Names a component whose entities may be shifted. */
  allow(component: ComponentType): void {
    this.components.push(component);
    this.shifts.allow(component);
  }

  /** Shifts the poses of the layers for a view that is about to be drawn, and returns whether any moved. */
  scrollFor(view: View): boolean {
    const wanted: Shifts = new Map(this.shifts.own);
    this.layerShifts?.(view, this.shifts.readResting, wanted);
    let moved = false;
    for (const [entity, shift] of wanted) if (this.shifts.set(entity, shift)) moved = true;
    return moved;
  }

  /** Shifts a live view's eye. Returns the entities that the view shows shifted, each with its ancestors' shifts added. */
  shiftLive(view: View): Shifts {
    const space = this.world.resource(Space);
    const own: Shifts = new Map();
    const shift = this.isFramed(view.camera) && this.cameraShift?.(view, 0);
    if (shift) {
      own.set(view.camera, shift);
      vec3.add(view.eye, view.eye, shift);
    }
    this.layerShifts?.(view, (entity, index) => space.affine(entity)[index], own);
    return new Map([...own.keys()].map((entity) => [entity, totalShift(this.world, own, entity)]));
  }

  private shiftPoses(): void {
    const { world, view, cameraShift } = this;
    if (!this.components.some((component) => world.query(component).length > 0)) return;
    const cameras = world.resource(Cameras);
    const store = world.store(Camera);
    const { blend, rate } = (world.resource(Owner) as Simulation).clock;
    for (const camera of world.query(Camera)) {
      if (!cameraShift || !store.active[camera] || !this.isFramed(camera)) continue;
      const target = store.target[camera];
      view.aim(
        camera,
        store,
        world.resource(Poses).matrices,
        camera * AFFINE,
        target ? sizeOf(target) : cameras.canvas(),
      );
      if (view.grid[0]) cameras.align?.(view);
      if (view.valid) this.shifts.set(camera, cameraShift(view, (1 - blend) / rate));
    }
    // With one camera, the layers are then in place before any record is written.
    const [first] = this.layerShifts ? cameras.drawnInto(null, cameras.canvas()) : [];
    if (first?.valid) this.scrollFor(first);
  }

  private isFramed(camera: Entity): boolean {
    const { world } = this;
    return world.has(camera, Transform) && this.components.some((component) => world.has(camera, component));
  }
}

/** The sum of the shifts of an entity and its ancestors. */
export function totalShift(world: World, shifts: Shifts, entity: Entity): Vec3 {
  const { parent } = world.store(Transform);
  const total: Vec3 = [0, 0, 0];
  for (let at = entity, depth = 0; at !== 0 && depth < world.capacity; at = parent[at], depth++) {
    const shift = shifts.get(at);
    if (shift) vec3.add(total, total, shift);
  }
  return total;
}

/** A world's shifter. */
export const Shifter: Resource<ViewShifter> = /* @__PURE__ */ defineResource(
  'Shifter',
  (world) => new ViewShifter(world),
);
