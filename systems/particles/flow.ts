import { mat4, vec3 } from 'gl-matrix';
import { Emitter } from '../../components/emitter.js';
import type { TypedBuffer } from '../../engine/buffers/typed-buffer.js';
import type { Values } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { runKernel } from '../kernels/run-kernel.js';
import { worldMatrix } from '../transform/world-space.js';
import { PASSED_ON, STEP, uniformName } from './kernels.js';
import { Ring } from './ring.js';

type Settings = Values<typeof Emitter.schema>;

const SHAPES = ['point', 'box', 'sphere', 'cone'];

/** The noise repeats after this many swirls, so its drift can wrap with no jump. */
const NOISE_PERIOD = 256;

/** A count this close to a whole particle is one: sums of a sixtieth fall a little short. */
const SNAP = 1e-6;

const IDENTITY = /* @__PURE__ */ [...mat4.create()];

/** One emitter's particles, from step to step. */
export class Flow {
  readonly ring = new Ring();
  /** Where it stood after the last step; null if it did not travel from there. */
  from: number[] | null = null;
  private readonly world: World;
  private readonly entity: Entity;
  private started = false;
  private space: Settings['space'] | undefined;
  /** The share of a particle that the rate has built up. */
  private owed = 0;
  private drift = 0;
  /** The time and the rate of its last step. */
  private last = { time: 0, rate: 0 };

  constructor(world: World, entity: Entity) {
    this.world = world;
    this.entity = entity;
  }

  /** Forgets its particles. It pre-warms again at its next start. */
  reset(): void {
    this.ring.clear();
    this.started = false;
  }

  /** Pre-warms, unless it has started. */
  start(pulls: TypedBuffer): void {
    const { world, entity } = this;
    if (this.started && this.space === world.store(Emitter).space[entity]) return;
    const settings = { ...world.get(entity, Emitter), burst: 0 };
    this.ring.clear();
    this.started = true;
    this.space = settings.space;
    // After one lifetime it looks as it would after any longer.
    const seconds = settings.rate > 0 ? Math.min(settings.prewarm, settings.lifetime[1]) : 0;
    for (let i = Math.round(seconds / world.time.delta); i > 0; i--) this.advance(settings, pulls);
  }

  step(pulls: TypedBuffer): void {
    const { world, entity, ring, last } = this;
    const { elapsed, delta } = world.time;
    this.start(pulls);
    const settings = world.get(entity, Emitter);
    const { rate } = settings;
    // Steps that an on-demand engine slept through.
    const slept = Math.round((elapsed - last.time) / delta) - 1;
    if (slept > 0) {
      this.owed = Math.min(this.owed + last.rate * slept * delta, 1);
      this.from = null;
    }
    this.last = { time: elapsed, rate };
    world.store(Emitter).burst[entity] = 0;
    this.advance(settings, pulls);
    if (ring.live > 0) return;
    if (rate > 0) world.wakeAt(elapsed + (1 - this.owed) / rate);
    else if (settings.despawn) world.despawn(entity);
  }

  private advance(settings: Settings, pulls: TypedBuffer): void {
    const { world, entity, ring, from } = this;
    const { delta } = world.time;
    const { rate, limit, lifetime, update } = settings;
    const due = rate * delta;
    const streamed = Math.min(Math.floor(this.owed + due + SNAP), limit);
    const births = due > 0 ? [(1 - this.owed) / due, 1 / due] : [0, 0];
    this.owed = ((this.owed + due + SNAP) % 1) - SNAP;
    this.drift = (this.drift + settings.noiseSpeed * delta) % NOISE_PERIOD;
    const matrix = worldMatrix(world, entity);
    const position = matrix.slice(12, 15);
    this.from = rate > 0 ? position : null;

    const hadAny = ring.live > 0;
    ring.age();
    const burst = Math.min(settings.burst, limit - streamed);
    const born = burst + streamed;
    if (ring.live + born === 0) {
      if (hadAny) ring.clear();
      return;
    }
    // One step more, for the frame that looks back.
    const lasting = Math.ceil(lifetime[1] / delta) + 1;
    const local = settings.space === 'local';
    const ours = {
      ...Object.fromEntries(PASSED_ON.map((key) => [key, settings[key]])),
      head: ring.admit(world, born, lasting, due * lasting + 1, limit),
      ...{ born, burst, births, mask: settings.attractors, pulls, pullCount: pulls.length },
      shape: SHAPES.indexOf(settings.shape),
      angle: (settings.angle * Math.PI) / 180,
      place: local ? IDENTITY : matrix,
      fromWorld: (local && mat4.invert([], matrix)) || IDENTITY,
      travel: from && !local ? vec3.subtract([], position, from) : [0, 0, 0],
      drift: [0, settings.flat ? 0 : -this.drift, this.drift],
    };
    runKernel(world, update?.kernel ?? STEP, ring.buffer, {
      ...(update && world.has(entity, update.Uniforms) && world.get(entity, update.Uniforms)),
      ...Object.fromEntries(Object.entries(ours).map(([key, value]) => [uniformName(key), value])),
    } as never);
  }
}
