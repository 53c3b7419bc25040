import { TargetPool } from '../../engine/gpu/passes/targets.js';
import { defineResource, type Resource } from '../../engine/world/world.js';
import { type Renderer, Rendering } from './renderer.js';

/** Gets the pool of targets that a world's passes share. Only a world with a renderer has one. */
export const Scratch: Resource<() => TargetPool> = defineResource('Scratch', (world) => {
  const renderer = world.resource(Rendering) as Renderer;
  const pool = renderer.perDevice((device) => new TargetPool(device));
  renderer.add('scratch', () => ({ refresh: () => pool().beginFrame() }));
  return pool;
});
