import { Flipbook } from '../../components/animation/flipbook.js';
import { Sprite } from '../../components/graphics/sprite.js';
import { Material } from '../../components/material.js';
import type { Texture } from '../../engine/assets/textures/texture.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { advanceOnce, cycle, type PlayMode, ROUNDING } from '../../engine/math/cycle.js';
import type { System, World } from '../../engine/world/world.js';

/** Shows a flipbook's first frame as soon as it is set, and returns the system that advances its frames. */
export function flipbooks(world: World): System {
  const { frames, holds, fps, mode, played } = world.store(Flipbook);
  const { texture: shown } = world.store(Sprite);
  /** By entity, the frames that `played` counts through. */
  const playing: (readonly Texture[] | null)[] = [];

  function show(entity: Entity): void {
    const textures = frames[entity];
    if (!textures) return;
    const texture = textures[frameAt(played[entity], textures.length, holds[entity], mode[entity])];
    // An entity with no Sprite has no texture there, so most steps end here.
    if (shown[entity] === texture) return;
    if (world.has(entity, Sprite)) world.set(entity, Sprite, { texture });
    else if (world.has(entity, Material) && world.store(Material).texture[entity] !== texture)
      world.set(entity, Material, { texture });
  }

  function setPlaying(entity: Entity, textures: readonly Texture[] | null): void {
    while (playing.length <= entity) playing.push(null);
    playing[entity] = textures;
  }

  // A new list of frames starts from the beginning, unless the same call gives `played` too.
  world.observe(Flipbook, {
    add: (entity) => setPlaying(entity, frames[entity]),
    set(entity, given) {
      if (given.played === undefined && !areSame(playing[entity], frames[entity])) played[entity] = 0;
      setPlaying(entity, frames[entity]);
    },
    remove: (entity) => setPlaying(entity, null),
  });
  world.observe(Flipbook, { values: false, add: show, set: show });

  return function flip({ time: { delta } }) {
    const entities = world.query(Flipbook);
    for (let i = 0; i < entities.length; i++) {
      const entity = entities[i];
      const textures = frames[entity];
      if (!textures?.length) continue;
      const before = played[entity];
      const by = fps[entity] * delta;
      const end = mode[entity] === 'once' ? lengthOf(textures.length, holds[entity]) : Infinity;
      played[entity] = end === Infinity ? before + by : advanceOnce(before, by, end);
      show(entity);
      if (before !== end && played[entity] === end) world.emit('animationend', { kind: 'flipbook', entity });
    }
  };
}

/** Compares by content: a scene may build a new list for each `set`, and that must not restart the flipbook. */
function areSame(before: readonly Texture[] | null | undefined, now: readonly Texture[] | null): boolean {
  return now !== null && before?.length === now.length && before.every((texture, i) => texture === now[i]);
}

/** The length of one pass in frames, including holds. */
function lengthOf(count: number, holds: readonly number[] | null): number {
  if (!holds) return count;
  let length = 0;
  for (let frame = 0; frame < count; frame++) length += holds[frame] ?? 1;
  return length;
}

function frameAt(played: number, count: number, holds: readonly number[] | null, mode: PlayMode): number {
  return frameOf(holds ? heldStepAt(played, count, holds, mode) : Math.floor(played + ROUNDING), count, mode);
}

/** The frame shown after a number of steps. In ping-pong mode, the end frames are shown once and not twice. */
function frameOf(steps: number, count: number, mode: PlayMode): number {
  return cycle(steps, mode === 'loop' ? count : count - 1, mode);
}

/** How many steps have been taken in this pass, when some frames are held. */
function heldStepAt(played: number, count: number, holds: readonly number[], mode: PlayMode): number {
  const steps = mode === 'ping-pong' ? Math.max(1, 2 * count - 2) : count;
  let length = 0;
  for (let step = 0; step < steps; step++) length += holds[frameOf(step, count, mode)] ?? 1;
  let remaining = cycle(played, length, mode === 'once' ? mode : 'loop') + ROUNDING;
  let step = 0;
  for (; step < steps - 1; step++) {
    const hold = holds[frameOf(step, count, mode)] ?? 1;
    if (!(remaining >= hold)) break;
    remaining -= hold;
  }
  return step;
}
