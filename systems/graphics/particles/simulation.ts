import { mat4 } from 'gl-matrix';
import { Emitter } from '../../../components/graphics/emitter.js';
import type { TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import type { Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { World } from '../../../engine/world/world.js';
import { JumpWatch } from '../../transform/jumps.js';
import { worldMatrix } from '../../transform/world-space.js';
import { runKernelVariants } from '../kernels/run-kernel.js';
import { STEP } from './kernels.js';
import { ParticleRing } from './ring.js';
import { stepVariants } from './step-variants.js';

const SHAPES = ['point', 'box', 'sphere', 'cone'];

/** The noise repeats after this many swirls, so its drift can wrap with no jump. */
const NOISE_PERIOD = 256;

/** A count this close to a whole particle is one: sums of a sixtieth fall a little short. */
const COUNT_EPSILON = 1e-6;

/** A longer pre-warming is done in longer steps. */
const MAX_PREWARM_RUNS = 900;

/** The ring buffer starts with room for at most this many seconds of particles, and grows from there. */
const MAX_RESERVED_SECONDS = 15;

const IDENTITY = /* @__PURE__ */ [...mat4.create()];

/** Simulates one emitter's particles on the GPU. */
export class ParticleSimulation {
  readonly ring = new ParticleRing();
  /** The emitter's world matrix after the last step; null if it did not move continuously from there. */
  previousMatrix: number[] | null = null;
  private readonly world: World;
  private readonly entity: Entity;
  private readonly jumps: JumpWatch;
  private started = false;
  private readonly store: Store<typeof Emitter.schema>;
  private space: string | undefined;
  /** The fraction of a particle that the rate has accumulated. */
  private spawnRemainder = 0;
  private drift = 0;
  /** The time and the rate of its last step. */
  private readonly last = { time: 0, rate: 0 };

  constructor(world: World, entity: Entity) {
    this.world = world;
    this.entity = entity;
    this.store = world.store(Emitter);
    this.jumps = new JumpWatch(world);
  }

  /** Clears its particles. It pre-warms again at its next start. */
  reset(): void {
    this.ring.clear();
    this.started = false;
  }

  /** Pre-warms, unless it has started. */
  start(attractors: TypedBuffer): void {
    const { entity } = this;
    const { space, rate, prewarm, lifetime } = this.store;
    if (this.started && this.space === space[entity]) return;
    this.ring.clear();
    this.started = true;
    this.space = space[entity];
    // After one lifetime it looks as it would after any longer.
    const seconds = rate[entity] > 0 ? Math.min(prewarm[entity], lifetime[entity * 2 + 1]) : 0;
    const steps = Math.round(seconds / this.world.time.delta);
    const stride = Math.ceil(steps / MAX_PREWARM_RUNS);
    for (let remaining = steps; remaining > 0; remaining -= stride)
      this.advance(0, attractors, Math.min(stride, remaining));
  }

  step(attractors: TypedBuffer): void {
    const { world, entity, last, store } = this;
    const { elapsed, delta } = world.time;
    const [rate, burst] = [store.rate[entity], store.burst[entity]];
    this.start(attractors);
    // Steps that an on-demand engine slept through.
    const slept = Math.round((elapsed - last.time) / delta) - 1;
    if (slept > 0) {
      this.spawnRemainder = Math.min(this.spawnRemainder + last.rate * slept * delta, 1);
      this.previousMatrix = null;
    }
    last.time = elapsed;
    last.rate = rate;
    store.burst[entity] = 0;
    this.advance(burst, attractors);
    if (this.ring.live > 0) return;
    if (rate > 0) world.wakeAt(elapsed + (1 - this.spawnRemainder) / rate);
    else if (store.despawn[entity]) world.despawn(entity);
  }

  private advance(wanted: number, attractors: TypedBuffer, steps = 1): void {
    const { world, entity: e, ring, store: s, spawnRemainder } = this;
    const delta = steps * world.time.delta;
    // A raw write may have left anything here.
    const due = s.rate[e] > 0 ? s.rate[e] * delta : 0;
    const streamed = Math.min(Math.floor(spawnRemainder + due + COUNT_EPSILON), s.limit[e]);
    const burst = wanted > 0 ? Math.min(Math.floor(wanted), s.limit[e] - streamed) : 0;
    const born = burst + streamed;
    const matrix = worldMatrix(world, e);
    const local = this.space === 'local';
    if (this.jumps.take(e)) this.previousMatrix = null;
    const from = (!local && this.previousMatrix) || matrix;
    this.previousMatrix = due > 0 ? matrix : null;
    this.spawnRemainder = ((spawnRemainder + due + COUNT_EPSILON) % 1) - COUNT_EPSILON;
    this.drift = (this.drift + s.noiseSpeed[e] * delta) % NOISE_PERIOD;

    const hadAny = ring.live > 0;
    ring.age(steps);
    if (ring.live + born === 0) {
      if (hadAny) ring.clear();
      return;
    }
    const [pair, vector, drift] = [e * 2, e * 3, this.drift];
    // One step more, since a frame is drawn up to a step behind.
    const lifetimeSteps = Math.ceil(s.lifetime[pair + 1] / world.time.delta) + 1;
    const head = ring.allocate(
      world,
      born,
      lifetimeSteps,
      due * Math.min(lifetimeSteps / steps, MAX_RESERVED_SECONDS / delta) + 1,
      s.limit[e],
    );
    const spacing = due > 0 ? 1 / due : 0;
    // biome-ignore format: a row for each column of simulate.glsl's matrices
    const values = {
      emitterShape: [
        SHAPES.indexOf(s.shape[e]), s.flat[e], s.radius[e], s.angle[e],
        s.extent[vector], s.extent[vector + 1], s.extent[vector + 2], head,
        s.velocity[vector], s.velocity[vector + 1], s.velocity[vector + 2], born,
        s.spread[vector], s.spread[vector + 1], s.spread[vector + 2], burst,
      ],
      emitterBirth: [
        s.lifetime[pair], s.lifetime[pair + 1], s.speed[pair], s.speed[pair + 1],
        s.scale[pair], s.scale[pair + 1], s.rotation[pair], s.rotation[pair + 1],
        s.spin[pair], s.spin[pair + 1], (1 - spawnRemainder) * spacing, spacing,
        matrix[12] - from[12], matrix[13] - from[13], matrix[14] - from[14], ring.live - born,
      ],
      emitterForces: [
        s.gravity[vector], s.gravity[vector + 1], s.gravity[vector + 2], s.drag[e],
        s.noise[e], s.noiseSize[e], s.flat[e] ? 0 : -drift, drift,
        s.floor[e], s.floorHeight[e], s.bounce[e], s.friction[e],
        delta, 0, 0, 0,
      ],
      emitterPlace: local ? IDENTITY : matrix,
      emitterFromWorld: (local && mat4.invert([], matrix)) || IDENTITY,
      emitterMask: s.attractors[e],
      emitterPulls: attractors,
    };
    const update = s.update[e];
    if (update && world.has(e, update.Uniforms)) Object.assign(values, world.get(e, update.Uniforms));
    const forces = { noise: s.noise[e] !== 0, attractors: attractors.length > 0, floor: s.floor[e] !== 0 };
    const variants = stepVariants(forces, ring.buffer.length, head, born);
    runKernelVariants(world, update?.kernel ?? STEP, ring.buffer, values, variants);
  }
}
