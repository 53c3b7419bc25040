import { Flipbook } from '../../components/flipbook.js';
import { Material } from '../../components/material.js';
import { Sprite } from '../../components/sprite.js';
import type { Texture } from '../../engine/assets/texture.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { System, World } from '../../engine/ecs/world.js';
import { advanceOnce, cycle, type PlayMode, ROUNDING } from '../../engine/math/cycle.js';

/** Shows a flipbook's first frame as soon as it is set, and returns the system that turns its pages. */
export function flipbooks(world: World): System {
  const { frames, holds, fps, mode, played } = world.store(Flipbook);
  const playing = new Map<Entity, readonly Texture[] | null>();

  function show(entity: Entity): void {
    const pages = frames[entity];
    if (!pages) return;
    const texture = pages[pageAt(played[entity], pages.length, holds[entity], mode[entity])];
    if (world.has(entity, Sprite)) {
      if (world.store(Sprite).texture[entity] !== texture) world.set(entity, Sprite, { texture });
    } else if (world.has(entity, Material) && world.store(Material).texture[entity] !== texture)
      world.set(entity, Material, { texture });
  }

  function restart(entity: Entity, given: { readonly played?: unknown }): void {
    const [before, now] = [playing.get(entity), frames[entity]];
    const same = before?.length === now?.length && before?.every((texture, i) => texture === now?.[i]);
    if (!same && given.played === undefined) played[entity] = 0;
    playing.set(entity, now);
    show(entity);
  }

  world.observe(Flipbook, { add: restart, set: restart, remove: (entity) => playing.delete(entity) });

  return function flip({ time }) {
    for (const entity of world.query(Flipbook)) {
      const length = frames[entity]?.reduce((sum, _, page) => sum + (holds[entity]?.[page] ?? 1), 0);
      if (!length) continue;
      const before = played[entity];
      const once = mode[entity] === 'once';
      played[entity] = once ? advanceOnce(before, fps[entity] * time.delta, length) : before + fps[entity] * time.delta;
      show(entity);
      if (once && before !== length && played[entity] === length)
        world.emit('animationend', { kind: 'flipbook', entity });
    }
  };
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
