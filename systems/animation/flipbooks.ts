import { Flipbook } from '../../components/animation/flipbook.js';
import { Sprite } from '../../components/graphics/sprite.js';
import { Material } from '../../components/material.js';
import type { Texture } from '../../engine/assets/textures/texture.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { advanceOnce, cycle, type PlayMode, ROUNDING } from '../../engine/math/cycle.js';
import type { System, World } from '../../engine/world/world.js';

/** Shows a flipbook's first frame as soon as it is set, and returns the system that turns its pages. */
export function flipbooks(world: World): System {
  const { frames, holds, fps, mode, played } = world.store(Flipbook);
  const { texture: shown } = world.store(Sprite);
  /** By entity, the frames that `played` counts through. */
  const playing: (readonly Texture[] | null)[] = [];

  function show(entity: Entity): void {
    const pages = frames[entity];
    if (!pages) return;
    const texture = pages[pageAt(played[entity], pages.length, holds[entity], mode[entity])];
    // An entity with no Sprite has no texture there, so most steps end here.
    if (shown[entity] === texture) return;
    if (world.has(entity, Sprite)) world.set(entity, Sprite, { texture });
    else if (world.has(entity, Material) && world.store(Material).texture[entity] !== texture)
      world.set(entity, Material, { texture });
  }

  function note(entity: Entity, pages: readonly Texture[] | null): void {
    while (playing.length <= entity) playing.push(null);
    playing[entity] = pages;
  }

  // Other frames start from the beginning, unless the same call gives `played` too.
  world.observe(Flipbook, {
    add: (entity) => note(entity, frames[entity]),
    set(entity, given) {
      if (given.played === undefined && !areSame(playing[entity], frames[entity])) played[entity] = 0;
      note(entity, frames[entity]);
    },
    remove: (entity) => note(entity, null),
  });
  world.observe(Flipbook, { values: false, add: show, set: show });

  return function flip({ time: { delta } }) {
    const entities = world.query(Flipbook);
    for (let i = 0; i < entities.length; i++) {
      const entity = entities[i];
      const pages = frames[entity];
      if (!pages?.length) continue;
      const before = played[entity];
      const by = fps[entity] * delta;
      const end = mode[entity] === 'once' ? lengthOf(pages.length, holds[entity]) : Infinity;
      played[entity] = end === Infinity ? before + by : advanceOnce(before, by, end);
      show(entity);
      if (before !== end && played[entity] === end) world.emit('animationend', { kind: 'flipbook', entity });
    }
  };
}

/** A scene may make its list afresh for each `set`, and that must not start it again. */
function areSame(before: readonly Texture[] | null | undefined, now: readonly Texture[] | null): boolean {
  return now !== null && before?.length === now.length && before.every((texture, i) => texture === now[i]);
}

/** The frames that one pass lasts, with one that is held counting as many. */
function lengthOf(count: number, holds: readonly number[] | null): number {
  if (!holds) return count;
  let length = 0;
  for (let page = 0; page < count; page++) length += holds[page] ?? 1;
  return length;
}

function pageAt(played: number, count: number, holds: readonly number[] | null, mode: PlayMode): number {
  return pageOf(holds ? heldTurnAt(played, count, holds, mode) : Math.floor(played + ROUNDING), count, mode);
}

/** The page shown after so many turns. Going to and fro, the end frames are shown once and not twice. */
function pageOf(turns: number, count: number, mode: PlayMode): number {
  return cycle(turns, mode === 'loop' ? count : count - 1, mode);
}

/** How many pages have been turned in this pass, when some are held. */
function heldTurnAt(played: number, count: number, holds: readonly number[], mode: PlayMode): number {
  const turns = mode === 'ping-pong' ? Math.max(1, 2 * count - 2) : count;
  let length = 0;
  for (let turn = 0; turn < turns; turn++) length += holds[pageOf(turn, count, mode)] ?? 1;
  let left = cycle(played, length, mode === 'once' ? mode : 'loop') + ROUNDING;
  let turn = 0;
  for (; turn < turns - 1; turn++) {
    const hold = holds[pageOf(turn, count, mode)] ?? 1;
    if (!(left >= hold)) break;
    left -= hold;
  }
  return turn;
}
