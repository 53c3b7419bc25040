import { Animator } from '../../components/animator.js';
import { Model } from '../../components/model.js';
import type { Clip, Track } from '../../engine/assets/clip.js';
import { checkKeys } from '../../engine/checks.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { EntityRef, System, World } from '../../engine/ecs/world.js';
import { WindhoverError } from '../../engine/errors.js';
import { blendValues } from '../../engine/math/blend.js';
import { advanceOnce, cycle, type PlayMode, ROUNDING } from '../../engine/math/cycle.js';
import { ModelMembers } from '../model/plugin.js';
import { findChild } from '../transform/world-space.js';
import { Binding } from './binding.js';
import { rewindOnChange } from './rewind.js';

/** A field that some clip has animated, and its value from before. */
interface Slot {
  readonly binding: Binding;
  readonly target: EntityRef;
  readonly rest: readonly number[];
}

/** A clip that is playing, or fading out. */
interface Layer {
  readonly clip: Clip | null;
  readonly tracks: ReadonlyMap<Slot | undefined, Track>;
  time: number;
  speed: number;
  mode: PlayMode;
  /** How much it covers the layers below, from 0 to 1. */
  weight: number;
}

/** One Animator's layers, oldest first. Each fades in over those below, so a change in the middle of a fade is smooth. */
class Mixer {
  readonly layers: Layer[] = [];
  /** The time last shown, so that a clip at rest leaves its fields to others. */
  shown = Number.NaN;
  private slots: Slot[] = [];
  private readonly value: number[] = [];
  private readonly sampled: number[] = [];

  push(world: World, entity: Entity, clip: Clip | null): Layer {
    const own = world.has(entity, Model) ? world.store(Model).source[entity]?.clips : undefined;
    const isOwn = [...(own?.values() ?? [])].some((one) => one === clip);
    const tracks = new Map((clip?.tracks ?? []).map((track) => [this.slotFor(world, entity, track, isOwn), track]));
    if (!isOwn && tracks.size === 1 && tracks.has(undefined)) throw noTarget(entity, clip?.tracks[0].target);
    const layer: Layer = { clip, tracks, time: 0, speed: 0, mode: 'once', weight: this.layers.length === 0 ? 1 : 0 };
    this.layers.push(layer);
    return layer;
  }

  write(world: World): void {
    const { layers, value, sampled } = this;
    for (const slot of this.slots) {
      const { binding, target, rest } = slot;
      if (!world.has(target.entity, binding.channel.component)) continue;
      blendValues(value, rest, rest, 0, false);
      value.length = rest.length;
      for (const { clip, tracks, time, mode, weight } of layers) {
        const track = tracks.get(slot);
        track?.sample(cycle(time, clip?.duration ?? 0, mode), sampled);
        blendValues(value, value, track ? sampled : rest, weight, binding.isRotation);
      }
      binding.write(value);
    }
    const covered = layers.findLastIndex(({ weight }) => weight === 1);
    if (covered <= 0) return;
    layers.splice(0, covered);
    // Fields that only the faded clips had are back at rest now, and are let go.
    this.slots = this.slots.filter((slot) => layers.some(({ tracks }) => tracks.has(slot)));
  }

  private slotFor(world: World, entity: Entity, track: Track, isOwn: boolean): Slot | undefined {
    const { channel } = track;
    const target = targetOf(world, entity, track, isOwn);
    if (target === 0) return undefined;
    const isSame = ({ binding, target: ref }: Slot): boolean =>
      ref.entity === target && binding.channel.component === channel.component && binding.channel.key === channel.key;
    const known = this.slots.find(isSame);
    if (known) return known;
    const binding = new Binding(world, target, channel);
    this.slots.push({ binding, target: world.ref(target), rest: binding.read() });
    return this.slots[this.slots.length - 1];
  }
}

/** A model's clip finds another model's entities by name. It passes over those that are not there, as 0. */
function targetOf(world: World, entity: Entity, { target: name, member }: Track, isOwn: boolean): Entity {
  if (member !== undefined && isOwn) return world.resource(ModelMembers).get(entity)?.[member].entity ?? 0;
  if (name === '') return member === undefined ? entity : 0;
  const found = findChild(world, entity, name);
  if (found === 0 && member === undefined) throw noTarget(entity, name);
  return found;
}

function noTarget(entity: Entity, name = ''): WindhoverError {
  return new WindhoverError(
    'invalid-value',
    `A clip animates "${name}", but entity ${entity} has no descendant with that Name.`,
  );
}

/** Returns the system that plays Animators. A clip finds its targets in the first step, so they may be spawned after it. */
export function clips(world: World): System {
  const { clip, speed, time, mode, fade } = world.store(Animator);
  const mixers = new Map<Entity, Mixer>();
  const forget = (entity: Entity): boolean => mixers.delete(entity);
  rewindOnChange(world, Animator, clip, 'time');
  world.observe(Animator, { remove: forget });
  // Another model has other entities to animate.
  world.observe(Model, { add: forget, set: forget });

  return function playClips({ time: { delta } }) {
    for (const entity of world.query(Animator)) {
      if (!world.has(entity, Animator)) continue;
      const mixer = mixers.get(entity) ?? new Mixer();
      mixers.set(entity, mixer);
      const last = mixer.layers.at(-1);
      const wanted = clipOf(world, entity, clip[entity]);
      const top = last?.clip === wanted ? last : mixer.push(world, entity, wanted);
      const before = time[entity];
      top.time = before;
      top.speed = speed[entity];
      top.mode = mode[entity];
      for (const layer of mixer.layers) {
        const by = layer.clip ? layer.speed * delta : 0;
        layer.time = layer.mode === 'once' ? advanceOnce(layer.time, by, layer.clip?.duration ?? 0) : layer.time + by;
        const weight = layer.weight + delta / fade[entity];
        layer.weight = weight >= 1 - ROUNDING ? 1 : weight;
      }
      time[entity] = top.time;
      if (mixer.layers.length === 1 && mixer.shown === top.time) continue;
      mixer.shown = top.time;
      mixer.write(world);
      world.keepAwake();
      // A single pose ends as it starts.
      const moved = top.time !== before || (top !== last && top.clip?.duration === 0);
      const ended = top.mode === 'once' && moved && top.time === (top.speed > 0 ? top.clip?.duration : 0);
      if (ended) world.emit('animationend', { kind: 'clip', entity });
    }
  };
}

function clipOf(world: World, entity: Entity, given: Clip | string | null): Clip | null {
  if (typeof given !== 'string') return given;
  // With no Model, `get` throws the usual error.
  const model = world.has(entity, Model) ? world.store(Model).source[entity] : world.get(entity, Model).source;
  const named = model?.clips;
  // Its model is still to come.
  if (!named) return null;
  if (!named.has(given)) checkKeys(`The Model of entity ${entity}`, { [given]: 0 }, [...named.keys()], 'clip');
  return named.get(given) as Clip;
}
