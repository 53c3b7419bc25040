import { Attractor } from '../../../components/graphics/attractor.js';
import { Emitter } from '../../../components/graphics/emitter.js';
import { Transform } from '../../../components/transform.js';
import { createBuffer, type TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { defineResource, type Plugin, type Resource, type World } from '../../../engine/world/world.js';
import { Rendering } from '../../render/renderer.js';
import { worldPosition } from '../../transform/world-space.js';
import { particleDrawing } from './drawing.js';
import { Flow } from './flow.js';
import { type Particle, Pull } from './kernels.js';

const Flows: Resource<Map<Entity, Flow>> = defineResource('Flows', () => new Map());

/** Simulates and draws the particles of each Emitter, on the GPU. */
export function particles(): Plugin {
  return (world) => {
    const flows = world.resource(Flows);
    const pulls = createBuffer(Pull, 0);
    const gatherPulls = (): void => {
      const attractors = world.query(Attractor);
      if (pulls.length !== attractors.length) pulls.resize(attractors.length);
      for (const [i, entity] of attractors.entries())
        pulls.set(i, { ...world.get(entity, Attractor), position: worldPosition(world, entity) });
    };
    const start = (): void => {
      gatherPulls();
      for (const flow of flows.values()) flow.start(pulls);
    };
    const forget = (entity: Entity): void => {
      flows.get(entity)?.reset();
      flows.delete(entity);
    };
    world.provide(Emitter);
    world.provide(Attractor);
    world.observe(Emitter, {
      values: false,
      add: (entity) => flows.set(entity, new Flow(world, entity)),
      remove: forget,
    });
    world.on('ready', start);
    world.on('contextrestored', () => {
      for (const flow of flows.values()) flow.reset();
      start();
    });
    world.on('teleport', ({ entity }) => {
      for (const [emitter, flow] of flows) if (descendsFrom(world, emitter, entity)) flow.from = null;
    });
    world.signal.addEventListener('abort', () => {
      for (const entity of flows.keys()) forget(entity);
      pulls.discard();
    });
    world.addSystem('endStep', function stepParticles() {
      if (flows.size > 0) gatherPulls();
      for (const flow of flows.values()) flow.step(pulls);
    });
    world.resource(Rendering)?.add('particles', (renderer) => particleDrawing(world, renderer, flows));
  };
}

/**
 * The buffer that an emitter's particles are in now, for `readBuffer` or a kernel. They are in no set order, and those whose
 * `age` has reached their `lifetime` are dead. The emitter moves to another buffer as it grows.
 */
export function particleBuffer(world: World, emitter: Entity): TypedBuffer<typeof Particle.fields> {
  world.get(emitter, Emitter);
  return (world.resource(Flows).get(emitter) as Flow).ring.buffer;
}

function descendsFrom(world: World, entity: Entity, ancestor: Entity): boolean {
  const { parent } = world.store(Transform);
  for (let at = entity, depth = 0; at !== 0 && depth < world.capacity; at = parent[at], depth++)
    if (at === ancestor) return true;
  return false;
}
