import { Sprite } from '../../../components/graphics/sprite.js';
import type { Texture } from '../../../engine/assets/textures/texture.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Plugin } from '../../../engine/world/world.js';
import { snapToPixels } from './snapping.js';

/** The size that a texture gives its sprites, and how many of them follow it. */
interface TextureSize {
  /** In world units, as a store holds them. */
  width: number;
  height: number;
  followers: number;
  /** Its cost in texels while no sprite follows it. */
  texels: number;
  stop: (() => void) | undefined;
}

/** A flipbook soon comes back to a frame, so textures that no sprite follows stay watched, up to this many texels in all. */
const MAX_IDLE_TEXELS = 2 ** 22;

/** Gives a sprite its texture's size and pivot, until it is given its own; and snaps it to a view's pixels. */
export function spriteSizes(): Plugin {
  return (world) => {
    const { texture, size, anchor } = world.store(Sprite);
    const fits = new Map<Texture | null, TextureSize>();
    /** By entity. */
    const following: (TextureSize | null)[] = [];
    /** 1 for a sprite that was given an anchor, which then wins over a texture's pivot. */
    const anchored = new Uint8Array(world.capacity + 1);
    let idleTexels = 0;

    function pivot(entity: Entity): void {
      const point = texture[entity]?.pivot;
      if (!point || anchored[entity]) return;
      anchor[entity * 2] = point[0];
      anchor[entity * 2 + 1] = point[1];
    }

    function hasSize(entity: Entity, { width, height }: TextureSize): boolean {
      return size[entity * 2] === width && size[entity * 2 + 1] === height;
    }

    /** Makes an entity follow a texture's size, or none. */
    function follow(entity: Entity, fit: TextureSize | null): void {
      while (following.length <= entity) following.push(null);
      const old = following[entity];
      following[entity] = fit;
      if (fit) {
        if (fit.followers++ === 0) idleTexels -= fit.texels;
        size[entity * 2] = fit.width;
        size[entity * 2 + 1] = fit.height;
      }
      if (old && --old.followers === 0) idleTexels += old.texels;
      if (idleTexels > MAX_IDLE_TEXELS) dropIdle();
    }

    function createFit(source: Texture | null): TextureSize {
      const fit: TextureSize = { width: 1, height: 1, followers: 0, texels: 0, stop: undefined };
      fits.set(source, fit);
      if (source) {
        fit.stop = source.watch(() => measure(source, fit));
        measure(source, fit);
      }
      return fit;
    }

    /** Takes a texture's present size. A sprite whose size has had a raw write stops following. */
    function measure(source: Texture, fit: TextureSize): void {
      const old = { ...fit };
      fit.width = Math.fround(source.width / source.density);
      fit.height = Math.fround(source.height / source.density);
      // The smallest textures take more memory than their texels do.
      fit.texels = source.width * source.height + 256;
      if (fit.followers === 0) idleTexels += fit.texels - old.texels;
      else if (fit.width !== old.width || fit.height !== old.height) {
        for (let entity = following.indexOf(fit); entity >= 0; entity = following.indexOf(fit, entity + 1))
          follow(entity, hasSize(entity, old) ? fit : null);
      }
    }

    function dropIdle(): void {
      for (const [source, { followers, stop }] of fits) {
        if (followers > 0) continue;
        stop?.();
        fits.delete(source);
      }
      idleTexels = 0;
    }

    const fitOf = (entity: Entity): TextureSize => fits.get(texture[entity]) ?? createFit(texture[entity]);

    world.observe(Sprite, {
      add(entity, given) {
        if (given.anchor) anchored[entity] = 1;
        if (given.texture) pivot(entity);
        if (!given.size) follow(entity, fitOf(entity));
      },
      remove(entity) {
        anchored[entity] = 0;
        follow(entity, null);
      },
    });
    world.observe(Sprite, {
      values: false,
      fields: ['anchor'],
      set(entity) {
        anchored[entity] = 1;
      },
    });
    world.observe(Sprite, { values: false, fields: ['size'], set: (entity) => follow(entity, null) });
    world.observe(Sprite, {
      values: false,
      fields: ['texture'],
      set(entity) {
        pivot(entity);
        const fit = following[entity];
        if (fit) follow(entity, hasSize(entity, fit) ? fitOf(entity) : null);
      },
    });
    world.signal.addEventListener('abort', () => {
      for (const { stop } of fits.values()) stop?.();
    });
    snapToPixels(world);
  };
}
