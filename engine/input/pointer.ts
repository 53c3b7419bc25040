import type { PointerKind } from './events.js';
import { Button, Movement, type Span } from './signals.js';

/** A mouse, a pen or a finger. Positions are CSS pixels from the canvas's top left. */
export interface Pointer {
  readonly id: number;
  readonly kind: PointerKind;
  readonly x: number;
  readonly y: number;
  /** How far it moved in this step. */
  readonly dx: number;
  readonly dy: number;
  /** Where it last went down. */
  readonly startX: number;
  readonly startY: number;
  readonly pressure: number;
  /** The state of its main button, or of the touch. */
  readonly down: boolean;
  readonly pressed: boolean;
  readonly released: boolean;
  /** Whether it is over the canvas, or dragging from it. */
  readonly present: boolean;
  /** Whether its release came from the browser or a loss of focus, and so is not a click. */
  readonly cancelled: boolean;
  /** Whether it is a locked mouse, which moves without changing its position. */
  readonly locked: boolean;
}

/** The live form of a pointer. */
export class PointerState implements Pointer {
  readonly id: number;
  readonly kind: PointerKind;
  x = 0;
  y = 0;
  startX = 0;
  startY = 0;
  pressure = 0;
  present = false;
  cancelled = false;
  locked = false;
  readonly buttons = [new Button(), new Button(), new Button()];
  readonly movementX: Movement;
  readonly movementY: Movement;
  private readonly span: Span;

  constructor(id: number, kind: PointerKind, span: Span) {
    this.id = id;
    this.kind = kind;
    this.span = span;
    this.movementX = new Movement(span);
    this.movementY = new Movement(span);
  }

  get dx(): number {
    return this.movementX.value;
  }

  get dy(): number {
    return this.movementY.value;
  }

  get down(): boolean {
    return this.buttons[0].down;
  }

  get pressed(): boolean {
    return this.span.includes(this.buttons[0].pressedAt);
  }

  get released(): boolean {
    return this.span.includes(this.buttons[0].releasedAt);
  }

  moveTo(x: number, y: number): void {
    if (x !== this.x || y !== this.y) this.locked = false;
    if (this.present) this.moveBy(x - this.x, y - this.y);
    this.x = x;
    this.y = y;
    this.present = true;
  }

  moveBy(x: number, y: number): void {
    this.movementX.add(x);
    this.movementY.add(y);
  }
}
