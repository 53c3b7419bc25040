import { vec3 } from 'gl-matrix';
import { Interactive } from '../../../components/gameplay/interactive.js';
import { Transform } from '../../../components/transform.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Pointer } from '../../../engine/input/pointer.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import { CurrentEngine } from '../../../engine/world/engine-info.js';
import type { EntityRef, Plugin, World } from '../../../engine/world/world.js';
import { liveViews } from '../../camera/live-view.js';
import { intersectPlane, pickWithView } from './pick.js';

/** What a pointer did to an Interactive entity. */
export interface EntityPointerEvent {
  readonly entity: Entity;
  readonly pointer: Pointer;
  /** In world space. During a drag it is on the plane that faces the camera, through the point that was grabbed. */
  readonly point: Vec3;
  /** For 'drag', how far that point has moved since the last one; otherwise zero. */
  readonly delta: Vec3;
}

type Name = 'pointerenter' | 'pointerleave' | 'pointerdown' | 'pointerup' | 'click' | 'dragstart' | 'drag' | 'dragend';

declare module '../../../engine/world/world.js' {
  interface WorldEvents extends Record<Name, EntityPointerEvent> {}
}

/** CSS pixels that a press may wander and still be a click. Fingers are less steady. */
const CLICK_SLOP = { mouse: 4, pen: 6, touch: 10 };

/** An Interactive entity, and where on it a pointer is. */
interface Target {
  readonly ref: EntityRef;
  readonly camera: Entity;
  point: Vec3;
}

/** What one pointer is doing. */
interface Gesture {
  over: Target | undefined;
  held: Target | undefined;
  dragging: boolean;
}

/** Sends hover, click and drag events for Interactive entities. They come in the 'input' phase, so they work while time is stopped. */
export function pointerEvents(): Plugin {
  return (world) => {
    world.provide(Interactive);
    const { hovered, held, cursor, draggable } = world.store(Interactive);
    const gestures = new Map<Pointer, Gesture>();

    function send(name: Name, target: Target | undefined, pointer: Pointer, delta: Vec3 = [0, 0, 0]): void {
      if (target?.ref.alive) world.emit(name, { entity: target.ref.entity, pointer, point: [...target.point], delta });
    }

    function hover(gesture: Gesture, pointer: Pointer, target: Target | undefined): void {
      const last = gesture.over;
      gesture.over = target;
      if (last?.ref.entity === target?.ref.entity) return;
      send('pointerleave', last, pointer);
      send('pointerenter', target, pointer);
    }

    function drag(gesture: Gesture, target: Target, pointer: Pointer): void {
      if (
        !gesture.dragging &&
        Math.hypot(pointer.x - pointer.startX, pointer.y - pointer.startY) <= CLICK_SLOP[pointer.kind]
      )
        return;
      if (!draggable[target.ref.entity] && !gesture.dragging) {
        gesture.held = undefined;
        send('pointerup', target, pointer);
        return;
      }
      if (!gesture.dragging) send('dragstart', target, pointer);
      gesture.dragging = true;
      const view = liveViews(world).find(({ camera }) => camera === target.camera);
      const point =
        view && intersectPlane(view.ray(pointer.x, pointer.y), { point: target.point, normal: view.forward });
      if (!point || vec3.equals(point, target.point)) return;
      const delta = vec3.subtract([0, 0, 0], point, target.point) as Vec3;
      target.point = point;
      send('drag', target, pointer, delta);
    }

    function track(gesture: Gesture, pointer: Pointer): void {
      const target = pointer.present || (pointer.released && !pointer.cancelled) ? targetAt(world, pointer) : undefined;
      hover(gesture, pointer, target);
      if (pointer.pressed) {
        Object.assign(gesture, { held: target, dragging: false });
        send('pointerdown', target, pointer);
      }
      const grabbed = gesture.held;
      if (grabbed && !pointer.cancelled) drag(gesture, grabbed, pointer);
      if (grabbed && gesture.held && !pointer.down) {
        gesture.held = undefined;
        send('pointerup', grabbed, pointer);
        if (gesture.dragging) send('dragend', grabbed, pointer);
        else if (!pointer.cancelled && grabbed.ref.entity === target?.ref.entity) send('click', target, pointer);
      }
      if (pointer.present) return;
      hover(gesture, pointer, undefined);
      gestures.delete(pointer);
    }

    world.addSystem('input', function sendPointerEvents() {
      const interactive = world.query(Interactive);
      if (interactive.length === 0 && gestures.size === 0) return;
      for (const pointer of world.input.pointers) {
        if (!gestures.has(pointer) && pointer.present)
          gestures.set(pointer, { over: undefined, held: undefined, dragging: false });
      }
      for (const [pointer, gesture] of gestures) track(gesture, pointer);
      for (const entity of interactive) hovered[entity] = held[entity] = 0;
      for (const gesture of gestures.values()) {
        if (gesture.over) hovered[gesture.over.ref.entity] = 1;
        if (gesture.held) held[gesture.held.ref.entity] = 1;
      }
    });

    const { canvas } = world.resource(CurrentEngine);
    if (!canvas || !('style' in canvas)) return;
    let showing = '';
    let original = '';
    const show = (wanted: string): void => {
      if (wanted === showing) return;
      if (showing === '') original = canvas.style.cursor;
      showing = wanted;
      canvas.style.cursor = wanted || original;
    };
    world.addSystem('frame', function showCursor() {
      const [entity] = [...gestures.values()].flatMap(({ over, held: grabbed }) => (grabbed ?? over)?.ref.entity || []);
      show(entity ? cursor[entity] : '');
    });
    world.signal.addEventListener('abort', () => show(''));
  };
}

/**
 * The picked entity under a pointer if it is Interactive, or else its nearest Interactive ancestor. Anything in front
 * blocks it.
 */
function targetAt(world: World, { x, y }: Pointer): Target | undefined {
  const found = pickWithView(world, x, y);
  const { parent } = world.store(Transform);
  let entity = found?.hit.entity ?? 0;
  while (entity !== 0 && !world.has(entity, Interactive)) entity = parent[entity];
  return found && entity !== 0
    ? { ref: world.ref(entity), camera: found.view.camera, point: found.hit.point }
    : undefined;
}
