import { Attractor } from '../../../components/graphics/attractor.js';
import { Emitter } from '../../../components/graphics/emitter.js';
import { Transform } from '../../../components/transform.js';
import { createBuffer, type TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { defineResource, type Plugin, type Resource, type World } from '../../../engine/world/world.js';
import { Rendering } from '../../render/renderer.js';
import { worldPosition } from '../../transform/world-space.js';
import { particleDrawing } from './drawing.js';
import { type Particle, Pull } from './kernels.js';
import { ParticleSimulation } from './simulation.js';

const Flows: Resource<Map<Entity, ParticleSimulation>> = defineResource('Flows', () => new Map());

/** Simulates and draws the particles of each Emitter, on the GPU. */
export function particles(): Plugin {
  return (world) => {
    const simulations = world.resource(Flows);
    const attractorBuffer = createBuffer(Pull, 0);
    const gatherAttractors = (): void => {
      const attractors = world.query(Attractor);
      if (attractorBuffer.length !== attractors.length) attractorBuffer.resize(attractors.length);
      for (const [i, entity] of attractors.entries())
        attractorBuffer.set(i, { ...world.get(entity, Attractor), position: worldPosition(world, entity) });
    };
    const start = (): void => {
      gatherAttractors();
      for (const simulation of simulations.values()) simulation.start(attractorBuffer);
    };
    const forget = (entity: Entity): void => {
      simulations.get(entity)?.reset();
      simulations.delete(entity);
    };
    world.provide(Emitter);
    world.provide(Attractor);
    world.observe(Emitter, {
      values: false,
      add: (entity) => simulations.set(entity, new ParticleSimulation(world, entity)),
      remove: forget,
    });
    world.on('ready', start);
    world.on('contextrestored', () => {
      for (const simulation of simulations.values()) simulation.reset();
      start();
    });
    world.on('teleport', ({ entity }) => {
      for (const [emitter, simulation] of simulations)
        if (descendsFrom(world, emitter, entity)) simulation.previousMatrix = null;
    });
    world.signal.addEventListener('abort', () => {
      for (const entity of simulations.keys()) forget(entity);
      attractorBuffer.discard();
    });
    world.addSystem('endStep', function stepParticles() {
      if (simulations.size > 0) gatherAttractors();
      for (const simulation of simulations.values()) simulation.step(attractorBuffer);
    });
    world.resource(Rendering)?.add('particles', (renderer) => particleDrawing(world, renderer, simulations));
  };
}

/**
 * The buffer that an emitter's particles are in now, for `readBuffer` or a kernel. They are in no set order, and those whose
 * `age` has reached their `lifetime` are dead. The emitter moves to another buffer as it grows.
 */
export function particleBuffer(world: World, emitter: Entity): TypedBuffer<typeof Particle.fields> {
  world.get(emitter, Emitter);
  return (world.resource(Flows).get(emitter) as ParticleSimulation).ring.buffer;
}

function descendsFrom(world: World, entity: Entity, ancestor: Entity): boolean {
  const { parent } = world.store(Transform);
  for (let at = entity, depth = 0; at !== 0 && depth < world.capacity; at = parent[at], depth++)
    if (at === ancestor) return true;
  return false;
}
