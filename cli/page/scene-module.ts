import type { ModelSource, Scene, Vec2, World } from '../../index.js';

/** How a driver takes a tile map's picture at one pixel a texel, in parts that fit a canvas. */
export interface MapViewer {
  /** The size of the picture, given the `level` setting. */
  measure(level: unknown): Promise<Vec2>;
  /** Makes the scene show only so many pixels. Call it before the scene loads. */
  showPart(size: Readonly<Vec2>): void;
  /** Moves that part's top left corner. */
  moveTo(world: World, corner: Readonly<Vec2>): void;
}

/** A scene module. One made for a model file also has the model, and one for a tile map its viewer. */
export interface SceneModule {
  readonly default?: unknown;
  readonly windhoverModel?: ModelSource;
  readonly windhoverMap?: MapViewer;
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
