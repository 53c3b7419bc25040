import { vec3 } from 'gl-matrix';
import { Camera } from '../../../components/camera.js';
import { Interactive } from '../../../components/gameplay/interactive.js';
import { Orbit } from '../../../components/gameplay/orbit.js';
import { Transform } from '../../../components/transform.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Pointer } from '../../../engine/input/pointer.js';
import { euler } from '../../../engine/math/rotation.js';
import type { Vec2, Vec3 } from '../../../engine/math/vectors.js';
import type { System, World } from '../../../engine/world/world.js';
import { boundsShift } from '../../camera/bounds.js';
import { cameraView, liveViews, restingView } from '../../camera/live-view.js';
import { POSITION, ROTATION } from '../../transform/history.js';
import { Space } from '../../transform/world-space.js';
import { CameraCuts } from './cuts.js';
import { type Drag, PanGestures } from './pan-gestures.js';
import { AimTargets } from './targets.js';

/** The zoom for each CSS pixel of the wheel. */
const WHEEL_ZOOM = 1.001;

/** Seconds that a drag's speed is averaged over, since a step may get two of a device's events or none. */
const FLING_WINDOW = 0.05;

/** Degrees a second below which a fling is over, so that an on-demand engine can sleep. */
const MIN_FLING_SPEED = 0.5;

/** Positions an Orbit as soon as it is set, and returns the system that steers it. */
export function orbits(world: World): System {
  const orbit = world.store(Orbit);
  const { yaw, pitch, distance, sensitivity, inertia } = orbit;
  const targets = new AimTargets(world, orbit.target, orbit.center);
  const cuts = new CameraCuts(world, Orbit, ['center', 'distance', 'yaw', 'pitch']);
  /** For each Orbit, its angular velocities, and its angles after the last step. */
  const flings = new Map<Entity, { readonly speeds: Vec2; readonly angles: Vec2 }>();
  /** Pointers whose press went to an Interactive entity. */
  const captured = new WeakSet<Pointer>();
  const gestures = new PanGestures(world.input);

  function updateTransform(entity: Entity): void {
    if (!world.has(entity, Transform)) return;
    pitch[entity] = Math.min(orbit.maxPitch[entity], Math.max(orbit.minPitch[entity], pitch[entity]));
    distance[entity] = Math.min(orbit.maxDistance[entity], Math.max(orbit.minDistance[entity], distance[entity]));
    const rotation = euler(pitch[entity], yaw[entity], 0);
    const position = vec3.transformQuat([0, 0, 0], [0, 0, distance[entity]], rotation) as Vec3;
    vec3.add(position, position, world.resource(Space).toParentSpace(entity, targets.pointOf(entity), 1));
    world.set(entity, Transform, { position, rotation });
    cuts.propagate(entity, orbit.target[entity], POSITION, POSITION | ROTATION);
  }

  function zoom(entity: Entity, factor: number): void {
    const before = distance[entity];
    distance[entity] = Math.min(orbit.maxDistance[entity], Math.max(orbit.minDistance[entity], before * factor));
    // Distance does nothing to an orthographic view, so its size follows instead.
    if (
      distance[entity] === before ||
      !world.has(entity, Camera) ||
      world.store(Camera).projection[entity] !== 'orthographic'
    )
      return;
    const { width, height } = world.store(Camera);
    for (const side of [width, height]) side[entity] *= distance[entity] / before;
  }

  /** The point of the world that is under a point of the canvas, at the pivot's depth. */
  function pointUnder(entity: Entity, camera: Entity, [x, y]: Vec2): Vec3 {
    const view = cameraView(world, camera);
    return view.pointUnder(x, y, vec3.dot(vec3.subtract([0, 0, 0], targets.pointOf(entity), view.eye), view.forward));
  }

  /** Zooms by `factor`, and moves the pivot so that the point under a drag's start comes under its end. */
  function pan(entity: Entity, { from, to }: Drag, factor: number): void {
    // An Orbit that is no camera may carry one.
    const camera = world.has(entity, Camera)
      ? entity
      : liveViews(world).findLast((view) => view.clear && view.contains(...to))?.camera;
    const center = orbit.center.subarray(entity * 3, entity * 3 + 3);
    const grabbed = camera && pointUnder(entity, camera, from);
    zoom(entity, factor);
    if (!grabbed) return;
    updateTransform(entity);
    const move = vec3.subtract(grabbed, grabbed, pointUnder(entity, camera, to)) as Vec3;
    if (!move.every(Number.isFinite)) return;
    vec3.add(center, center, move);
    updateTransform(entity);
    // The pivot stays with a view that its bounds hold back, so a drag the other way moves it at once.
    vec3.add(center, center, boundsShift(world, restingView(world, camera), [0, 0, 0]));
  }

  function steer(entity: Entity, delta: number): void {
    const { input } = world;
    const views = world.has(entity, Camera) ? liveViews(world) : null;
    const owns = (x: number, y: number): boolean =>
      !views ||
      views.findLast((view) => (view.clear || view.camera === entity) && view.contains(x, y))?.camera === entity;
    const { held, draggable } = world.store(Interactive);
    const { pointers } = input;
    for (const pointer of pointers)
      if (pointer.pressed)
        captured[world.query(Interactive).some((other) => held[other] && draggable[other]) ? 'add' : 'delete'](pointer);
    const fingers = pointers.filter(
      (pointer) => (pointer.down || pointer.released) && !captured.has(pointer) && owns(pointer.startX, pointer.startY),
    );
    const { y: scrolled } = input.wheel;
    if (owns(input.pointer.x, input.pointer.y)) zoom(entity, WHEEL_ZOOM ** scrolled);
    const pinched = fingers.length >= 2 ? pinch(fingers[0], fingers[1]) : 1;
    const drag = orbit.pan[entity] ? gestures.dragOf(entity, fingers, owns) : undefined;
    if (drag) pan(entity, drag, pinched);
    else if (fingers.length >= 2) zoom(entity, pinched);

    // A fling ends when anything else rotates it, such as a tween.
    const last = flings.get(entity);
    const fling: Vec2 =
      !drag && last?.angles[0] === yaw[entity] && last.angles[1] === pitch[entity] ? last.speeds : [0, 0];
    const dragged = fingers.length === 1 && !drag && !fingers[0].pressed ? [fingers[0].dx, fingers[0].dy] : [0, 0];
    for (const [i, angle] of [yaw, pitch].entries()) {
      if (fingers.length > 0) {
        angle[entity] -= dragged[i] * sensitivity[entity];
        const speed = (-dragged[i] * sensitivity[entity]) / delta;
        fling[i] = fingers[0].pressed ? 0 : speed + (fling[i] - speed) * Math.exp(-delta / FLING_WINDOW);
      } else {
        fling[i] = Math.abs(fling[i]) < MIN_FLING_SPEED ? 0 : fling[i] * Math.exp(-delta / inertia[entity]);
        angle[entity] += fling[i] * delta;
      }
    }
    updateTransform(entity);
    flings.set(entity, { speeds: fling, angles: [yaw[entity], pitch[entity]] });
  }

  world.observe(Orbit, {
    add: updateTransform,
    set: updateTransform,
    remove(entity) {
      flings.delete(entity);
      targets.forget(entity);
      gestures.forget(entity);
    },
  });
  return function orbitCameras({ time }) {
    for (const entity of world.query(Orbit)) {
      if (orbit.enabled[entity]) steer(entity, time.delta);
      else {
        flings.delete(entity);
        updateTransform(entity);
      }
    }
  };
}

/** How much nearer together two fingers have come in this step. */
function pinch(a: Pointer, b: Pointer): number {
  const now = Math.hypot(a.x - b.x, a.y - b.y);
  const before = Math.hypot(a.x - a.dx - b.x + b.dx, a.y - a.dy - b.y + b.dy);
  return now > 0 && before > 0 ? before / now : 1;
}
