import type { ModelSource, Scene } from '../../index.js';

/** A scene module. One made for a model file also has the model. */
export interface SceneModule {
  readonly default?: unknown;
  readonly windhoverModel?: ModelSource;
}

/** The scene that a module exports. */
export function sceneOf(name: string, module: SceneModule): Scene {
  if (typeof (module.default as Partial<Scene> | undefined)?.setup === 'function') return module.default as Scene;
  throw new Error(
    `${name} has no scene as its default export. Write: export default defineScene({ setup(world) { ... } }).`,
  );
}

/** A thrown value, as text that can leave the page. */
export interface SerializedError {
  readonly message: string;
  readonly stack: string;
}

/** Serialises a thrown value. For a failed system, the stack is that of the original error. */
export function serializeError(thrown: unknown): SerializedError {
  if (!(thrown instanceof Error)) return { message: String(thrown), stack: '' };
  const origin =
    'code' in thrown && thrown.code === 'system-failed' && thrown.cause instanceof Error ? thrown.cause : thrown;
  return { message: thrown.message, stack: origin.stack ?? '' };
}
