import { Parallax } from '../../components/gameplay/parallax.js';
import { Transform } from '../../components/transform.js';
import { checkBoolean, checkKeys } from '../../engine/base/checks.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Plugin } from '../../engine/world/world.js';
import { Installed, WallpaperState } from './state.js';

/** Gives a scene the `Wallpaper` resource and `Parallax`. With `audio`, its exports ask their host for the system's sound. */
export function wallpaper(options: { readonly audio?: boolean } = {}): Plugin {
  checkKeys('wallpaper', options, ['audio']);
  const wantsAudio = checkBoolean("wallpaper's audio", options.audio ?? false);
  return (world) => {
    const surroundings = new WallpaperState(world, wantsAudio);
    const { position } = world.store(Transform);
    const { amount } = world.store(Parallax);
    // For each axis, the position with no offset and the position last written. Accumulating shifts would drift over
    // weeks.
    const layers = new Map<Entity, { base: number; written: number }[]>();
    world.resource(Installed).surroundings = surroundings;
    world.provide(Parallax);
    world.observe(Parallax, {
      values: false,
      add: (entity) =>
        layers.set(
          entity,
          [0, 1].map(() => ({ base: 0, written: Number.NaN })),
        ),
      remove(entity) {
        for (const [axis, { base, written }] of layers.get(entity)?.entries() ?? [])
          if (position[entity * 3 + axis] === written) position[entity * 3 + axis] = base;
        layers.delete(entity);
      },
    });
    world.addSystem('beforeStep', function followHost() {
      surroundings.step();
    });
    world.addSystem('afterStep', function shiftLayers() {
      for (const [entity, axes] of layers) {
        for (const [axis, state] of axes.entries()) {
          const at = entity * 3 + axis;
          if (amount[entity * 2 + axis] === 0 && Number.isNaN(state.written)) continue;
          // The scene has moved it since.
          if (position[at] !== state.written) state.base = position[at];
          position[at] = state.base + (axis === 0 ? -1 : 1) * amount[entity * 2 + axis] * surroundings.offset[axis];
          state.written = position[at];
        }
      }
    });
  };
}
