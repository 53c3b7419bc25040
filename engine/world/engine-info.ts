import type { HostState } from '../page/host-state.js';
import { defineResource, type Resource, type World } from './world.js';

/** The engine that a world runs in. It is one object for all of that engine's worlds, so it can key what outlasts a level. */
export interface EngineInfo {
  readonly canvas: HTMLCanvasElement | OffscreenCanvas | null;
  /** Whether the engine is running in real time. The world's 'pause' and 'resume' events report changes. */
  readonly running: boolean;
  /** Its current world. */
  readonly world: World | null;
  /** The latest of all that `engine.setHost` has been given. */
  readonly state: HostState;
  /** Aborts when the engine is disposed. */
  readonly signal: AbortSignal;
}

/** The engine that a world runs in: for plugins that reach outside the world, as audio does. */
export const CurrentEngine: Resource<EngineInfo> = defineResource('CurrentEngine', ({ signal }) => ({
  canvas: null,
  running: false,
  world: null,
  state: {},
  signal,
}));
