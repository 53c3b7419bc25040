import { createBuffer, type TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import type { World } from '../../../engine/world/world.js';
import { runKernel } from '../kernels/run-kernel.js';
import { Particle, UNROLL } from './kernels.js';

/** The particles that were born in one step. */
interface Brood {
  count: number;
  /** The step by which all of them have died. */
  readonly ends: number;
}

/**
 * An emitter's particles, oldest first, in a buffer that wraps round. The CPU knows only how many were born when, which is
 * enough to tell which part may still be alive with no reading back.
 */
export class Ring {
  buffer: TypedBuffer<typeof Particle.fields> = createBuffer(Particle, 0);
  /** The place of the oldest that may be alive, and how many follow it. */
  first = 0;
  live = 0;
  private readonly broods: Brood[] = [];
  private steps = 0;

  /** Lets so many steps pass, and forgets the broods that have died. */
  age(steps: number): void {
    const { broods } = this;
    this.steps += steps;
    while (broods.length > 0 && broods[0].ends <= this.steps) this.drop(broods[0].count);
  }

  /**
   * Makes room for so many new particles, which die within `lasting` steps, and returns the place of the first. `expected` is
   * how many there will be in time, and `limit` the most there may be.
   */
  admit(world: World, born: number, lasting: number, expected: number, limit: number): number {
    this.drop(this.live + born - limit);
    const { length } = this.buffer;
    const wanted = Math.min(limit, Math.ceil(Math.max(expected, 1.5 * (this.live + born))));
    if (this.live + born > length || length > 4 * wanted + 1024) this.move(world, wanted);
    const head = (this.first + this.live) % this.buffer.length;
    if (born > 0) this.broods.push({ count: born, ends: this.steps + lasting });
    this.live += born;
    return head;
  }

  /** Forgets every particle, and frees the memory. */
  clear(): void {
    this.buffer.discard();
    this.buffer = createBuffer(Particle, 0);
    this.first = this.live = this.broods.length = 0;
  }

  /** Forgets so many of the oldest. */
  private drop(count: number): void {
    for (let left = count; left > 0; ) {
      const dropped = Math.min(left, this.broods[0].count);
      this.broods[0].count -= dropped;
      if (this.broods[0].count === 0) this.broods.shift();
      this.first = (this.first + dropped) % this.buffer.length;
      this.live -= dropped;
      left -= dropped;
    }
  }

  private move(world: World, length: number): void {
    const { buffer: ring, first, live } = this;
    this.buffer = createBuffer(Particle, length);
    if (live > 0) runKernel(world, UNROLL, this.buffer, { ring, first, live });
    ring.discard();
    this.first = 0;
  }
}
