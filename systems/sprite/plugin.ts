import { Sprite } from '../../components/sprite.js';
import type { Texture } from '../../engine/assets/texture.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { Plugin } from '../../engine/ecs/world.js';

/** The sprites that take their size from one texture. */
interface Followers {
  readonly entities: Set<Entity>;
  readonly stop: () => void;
  width: number;
  height: number;
}

/** As a store holds it. */
function unitsOf(texture: Texture | null, side: 'width' | 'height'): number {
  return texture ? Math.fround(texture[side] / texture.density) : 1;
}

/** Gives a sprite its texture's size and pivot, until it is given its own. */
export function spriteSizes(): Plugin {
  return (world) => {
    const { texture, size, anchor } = world.store(Sprite);
    const byTexture = new Map<Texture | null, Followers>();
    const following = new Map<Entity, Texture | null>();

    /** The sprites that were given an anchor, which then wins over a texture's pivot. */
    const anchored = new Set<Entity>();

    function pin(entity: Entity, given: { readonly anchor?: unknown; readonly texture?: unknown }): void {
      if (given.anchor !== undefined) anchored.add(entity);
      const pivot = given.texture ? texture[entity]?.pivot : undefined;
      if (pivot && !anchored.has(entity)) anchor.set(pivot, entity * 2);
    }

    /** Stops an entity following, and returns whether it still had the size that it was given here. */
    function leave(entity: Entity): boolean {
      const source = following.get(entity);
      const followers = source === undefined ? undefined : byTexture.get(source);
      if (source === undefined || !followers) return false;
      following.delete(entity);
      followers.entities.delete(entity);
      if (followers.entities.size === 0) {
        followers.stop();
        byTexture.delete(source);
      }
      return size[entity * 2] === followers.width && size[entity * 2 + 1] === followers.height;
    }

    function follow(entity: Entity): void {
      const source = texture[entity];
      const followers = byTexture.get(source) ?? {
        entities: new Set(),
        stop: source?.watch(() => refit(source)) ?? (() => {}),
        width: unitsOf(source, 'width'),
        height: unitsOf(source, 'height'),
      };
      byTexture.set(source, followers);
      following.set(entity, source);
      followers.entities.add(entity);
      size[entity * 2] = followers.width;
      size[entity * 2 + 1] = followers.height;
    }

    function refit(source: Texture): void {
      const followers = byTexture.get(source);
      if (
        !followers ||
        (followers.width === unitsOf(source, 'width') && followers.height === unitsOf(source, 'height'))
      )
        return;
      for (const entity of [...followers.entities].filter(leave)) follow(entity);
    }

    world.observe(Sprite, { add: pin, set: pin, remove: (entity) => anchored.delete(entity) });
    world.observe(Sprite, {
      add: (entity, given) => given.size === undefined && follow(entity),
      set(entity, given) {
        if (given.size !== undefined) leave(entity);
        else if (given.texture !== undefined && leave(entity)) follow(entity);
      },
      remove: leave,
    });
    world.signal.addEventListener('abort', () => {
      for (const followers of byTexture.values()) followers.stop();
    });
  };
}
