import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Input } from '../../../engine/input/input.js';
import type { Pointer } from '../../../engine/input/pointer.js';
import type { Vec2 } from '../../../engine/math/vectors.js';

/** One step of a drag, in CSS pixels of the canvas. */
export interface Drag {
  readonly from: Vec2;
  readonly to: Vec2;
}

const BUTTONS = ['MouseRight', 'MouseMiddle'];

/** Recognises the drags that pan: with two fingers, with Shift, or with the right or middle button. */
export class PanGestures {
  private readonly input: Input;
  /** The entities in whose view such a button went down. */
  private readonly held = new Set<Entity>();

  constructor(input: Input) {
    this.input = input;
  }

  /** This step's drag, if there is one. `fingers` are the pointers that are down in the entity's view. */
  dragOf(entity: Entity, fingers: readonly Pointer[], owns: (x: number, y: number) => boolean): Drag | undefined {
    const { input, held } = this;
    const mouse = input.pointers.find(({ kind }) => kind !== 'touch');
    // Every control is read in each step, which claims it from the page before its first use.
    const down = BUTTONS.filter((button) => input.down(button)).length > 0;
    const shift = input.value('ShiftLeft') + input.value('ShiftRight') > 0;
    const wasHeld = held.has(entity);
    if (!down) held.delete(entity);
    else if (mouse && BUTTONS.some((button) => input.pressed(button)) && owns(mouse.x, mouse.y)) held.add(entity);
    if (fingers.length >= 2) return dragBy(fingers.slice(0, 2));
    if (wasHeld && mouse) return dragBy([mouse]);
    return shift && fingers.length === 1 ? dragBy(fingers) : undefined;
  }

  forget(entity: Entity): void {
    this.held.delete(entity);
  }
}

/** The movement of the point midway between some pointers. What one did before its press is no part of it. */
function dragBy(pointers: readonly Pointer[]): Drag {
  const mean = (of: (pointer: Pointer) => number): number =>
    pointers.reduce((sum, pointer) => sum + of(pointer), 0) / pointers.length;
  return {
    from: [mean(({ x, dx, pressed }) => (pressed ? x : x - dx)), mean(({ y, dy, pressed }) => (pressed ? y : y - dy))],
    to: [mean(({ x }) => x), mean(({ y }) => y)],
  };
}
