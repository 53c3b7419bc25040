import { Flipbook } from '../../components/flipbook.js';
import { Material } from '../../components/material.js';
import { Sprite } from '../../components/sprite.js';
import type { Texture } from '../../engine/assets/texture.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { System, World } from '../../engine/ecs/world.js';
import { advanceOnce, cycle, type PlayMode, ROUNDING } from '../../engine/math/cycle.js';
import { rewindOnChange } from './rewind.js';

/** Shows a flipbook's first frame as soon as it is set, and returns the system that turns its pages. */
export function flipbooks(world: World): System {
  const { frames, holds, fps, mode, played } = world.store(Flipbook);

  function show(entity: Entity): void {
    const pages = frames[entity];
    if (!pages) return;
    const texture = pages[pageAt(played[entity], pages.length, holds[entity], mode[entity])];
    if (world.has(entity, Sprite)) {
      if (world.store(Sprite).texture[entity] !== texture) world.set(entity, Sprite, { texture });
    } else if (world.has(entity, Material) && world.store(Material).texture[entity] !== texture)
      world.set(entity, Material, { texture });
  }

  rewindOnChange(world, Flipbook, frames, 'played', areSame);
  world.observe(Flipbook, { add: show, set: show });

  return function flip({ time }) {
    for (const entity of world.query(Flipbook)) {
      const pages = frames[entity];
      if (!pages?.length) continue;
      const before = played[entity];
      const by = fps[entity] * time.delta;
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
  // Going to and fro, the end frames are shown once and not twice.
  const pageOf = (turn: number): number => cycle(turn, mode === 'loop' ? count : count - 1, mode);
  if (!holds) return pageOf(Math.floor(played + ROUNDING));
  const turns = mode === 'ping-pong' ? Math.max(1, 2 * count - 2) : count;
  let length = 0;
  for (let turn = 0; turn < turns; turn++) length += holds[pageOf(turn)] ?? 1;
  let left = cycle(played, length, mode === 'once' ? mode : 'loop') + ROUNDING;
  let turn = 0;
  for (; turn < turns - 1 && left >= (holds[pageOf(turn)] ?? 1); turn++) left -= holds[pageOf(turn)] ?? 1;
  return pageOf(turn);
}
