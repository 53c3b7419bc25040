import { createBuffer, type TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import type { World } from '../../../engine/world/world.js';
import { runKernel } from '../kernels/run-kernel.js';
import { Particle, UNROLL } from './kernels.js';

/** The particles that were born in one step. */
interface SpawnBatch {
  count: number;
  /** The step by which all of them have died. */
  readonly expiresAt: number;
}

/**
 * An emitter's particles, oldest first, in a ring buffer on the GPU. The CPU counts births, which tells it what range
 * may still be alive, so it never reads them back.
 */
export class ParticleRing {
  buffer: TypedBuffer<typeof Particle.fields> = createBuffer(Particle, 0);
  /** The index of the oldest particle that may be alive, and the length of the live range. */
  first = 0;
  live = 0;
  private readonly batches: SpawnBatch[] = [];
  private steps = 0;

  /** Advances by `steps`, and drops the batches that have expired. */
  age(steps: number): void {
    const { batches } = this;
    this.steps += steps;
    while (batches.length > 0 && batches[0].expiresAt <= this.steps) this.drop(batches[0].count);
  }

  /**
   * Allocates `born` new particles, which die within `lifetimeSteps`, and returns the index of the first. `expected` is
   * the steady-state count, and `limit` the maximum.
   */
  allocate(world: World, born: number, lifetimeSteps: number, expected: number, limit: number): number {
    this.drop(this.live + born - limit);
    const { length } = this.buffer;
    const wanted = Math.min(limit, Math.ceil(Math.max(expected, 1.5 * (this.live + born))));
    if (this.live + born > length || length > 4 * wanted + 1024) this.resize(world, wanted);
    const head = (this.first + this.live) % this.buffer.length;
    if (born > 0) this.batches.push({ count: born, expiresAt: this.steps + lifetimeSteps });
    this.live += born;
    return head;
  }

  /** Drops every particle, and frees the memory. */
  clear(): void {
    this.buffer.discard();
    this.buffer = createBuffer(Particle, 0);
    this.first = this.live = this.batches.length = 0;
  }

  /** Drops the oldest `count` particles. */
  private drop(count: number): void {
    for (let remaining = count; remaining > 0; ) {
      const dropped = Math.min(remaining, this.batches[0].count);
      this.batches[0].count -= dropped;
      if (this.batches[0].count === 0) this.batches.shift();
      this.first = (this.first + dropped) % this.buffer.length;
      this.live -= dropped;
      remaining -= dropped;
    }
  }

  private resize(world: World, length: number): void {
    const { buffer: ring, first, live } = this;
    this.buffer = createBuffer(Particle, length);
    if (live > 0) runKernel(world, UNROLL, this.buffer, { ring, first, live });
    ring.discard();
    this.first = 0;
  }
}
