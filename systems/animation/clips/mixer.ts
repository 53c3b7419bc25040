import { Model } from '../../../components/graphics/model.js';
import { Static } from '../../../components/tags/static.js';
import type { Clip, Track } from '../../../engine/assets/clip.js';
import { WindhoverError } from '../../../engine/base/errors.js';
import type { Channel } from '../../../engine/ecs/schema/channel.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { blendValues } from '../../../engine/math/blend.js';
import { advanceOnce, cycle, loopCount, type PlayMode, ROUNDING } from '../../../engine/math/cycle.js';
import { type Curve, Playhead } from '../../../engine/math/keyframes.js';
import type { World } from '../../../engine/world/world.js';
import { type JumpLog, Jumps } from '../../transform/jumps.js';
import { findChild } from '../../transform/world-space.js';
import { Binding } from '../binding.js';
import { generationOf, generationsWith } from './generations.js';
import { ModelMembers } from './model-members.js';

/** Scratch space by field size: the blended value so far, and one layer's sample. Neither is kept across calls. */
const scratch: { readonly value: Float64Array; readonly sample: Float64Array }[] = [];

/** Times that differ by less than this fraction of a clip's duration are equal. */
const SAME_TIME = 1e-6;

/** A field that some clip has animated. */
class PropertyBinding extends Binding {
  /** The field's value before any clip animated it. */
  readonly restValue: Float64Array;
  readonly scratch: (typeof scratch)[number];
  /** The generation of its entity. */
  readonly generation: number;
  private readonly generations: Float64Array;

  constructor(world: World, entity: Entity, channel: Channel) {
    super(world, entity, channel);
    const { size } = channel.field;
    scratch[size] ??= { value: new Float64Array(size), sample: new Float64Array(size) };
    this.restValue = this.read();
    this.scratch = scratch[size];
    this.generations = generationsWith(world, channel.component);
    this.generation = generationOf(world, entity);
  }

  /** False while its entity lacks the component, and for good once that entity is gone. */
  get present(): boolean {
    return this.generations[this.entity] === this.generation;
  }
}

/** A clip that is playing, or fading out. */
export class Layer {
  time = 0;
  /** The time at the start of this step's motion. */
  start = 0;
  /** Whether `start` differs from where the last step ended, or the layer was added with no fade. */
  cut = false;
  /** The sampled time within the clip; NaN before the first step. */
  clipTime = Number.NaN;
  speed = 0;
  mode: PlayMode = 'once';
  /** Its blend weight over the layers below, from 0 to 1. */
  weight: number;
  readonly clip: Clip | null;
  /** By the mixer's slots: the clip's curve for that field, if it has one, and the playhead that it is sampled at. */
  curves: (Curve | undefined)[] = [];
  playheads: Playhead[] = [];
  /** One for each of the clip's timelines. */
  readonly timelines: readonly Playhead[];

  constructor(clip: Clip | null, weight: number) {
    this.clip = clip;
    this.weight = weight;
    this.timelines = clip?.timelines.map((times) => new Playhead(times)) ?? [];
  }

  /** Advances by `delta` seconds. `fade` is the duration of the fade-in. */
  advance(delta: number, fade: number, start: number): void {
    const duration = this.clip?.duration ?? 0;
    const moved = Math.abs(cycle(start, duration, this.mode) - this.clipTime);
    this.cut = Number.isNaN(moved) ? this.weight === 1 : moved > duration * SAME_TIME;
    this.cut ||= this.weight < 1 && fade <= delta / 2;
    this.start = start;
    const by = this.clip ? this.speed * delta : 0;
    this.time = this.mode === 'once' ? advanceOnce(this.time, by, duration) : this.time + by;
    const weight = this.weight + delta / fade;
    this.weight = weight >= 1 - ROUNDING ? 1 : weight;
    this.clipTime = cycle(this.time, duration, this.mode);
    for (const playhead of this.timelines) playhead.seek(this.clipTime);
  }

  /** Whether any of its curves may have jumped in this step. */
  get mayJump(): boolean {
    const { clip, start, time } = this;
    return (
      this.cut ||
      (clip !== null && (clip.stepped || loopCount(start, clip.duration) !== loopCount(time, clip.duration)))
    );
  }

  /** How far its curve for a slot has jumped in this step: 0 for not at all, and NaN if that is not known. */
  jumpOf(slot: number): number {
    const { clip, start, time, mode, clipTime } = this;
    const curve = this.curves[slot];
    if (this.cut) return Number.NaN;
    if (!clip || !curve) return 0;
    const { duration } = clip;
    const { times } = this.playheads[slot];
    const from = cycle(start, duration, mode);
    const lap = loopCount(start, duration);
    const laps = mode === 'once' ? 0 : loopCount(time, duration) - lap;
    if (laps === 0) return curve.jumpBetween(times, from, clipTime);
    // It has reached one end of the clip, and gone on from there or from the other.
    const forwards = laps > 0 === (mode === 'loop' || lap % 2 === 0);
    const end = forwards ? duration : 0;
    const first = curve.jumpBetween(times, from, end);
    if (mode !== 'loop') return first + curve.jumpBetween(times, end, clipTime);
    const rest = curve.jumpBetween(times, duration - end, clipTime);
    const seam = forwards ? curve.seam : -curve.seam;
    return first + seam + rest || (first || seam || rest ? Number.NaN : 0);
  }
}

/** One Animator's layers, oldest first. Each fades in over those below, so a change in the middle of a fade is smooth. */
export class Mixer {
  readonly layers: Layer[] = [];
  /** The time last written. A clip at rest skips writing, so that others can write its fields. */
  writtenTime = Number.NaN;
  private slots: PropertyBinding[] = [];
  private readonly world: World;
  private readonly entity: Entity;
  private readonly statics: Float64Array;
  private readonly jumps: JumpLog;

  constructor(world: World, entity: Entity) {
    this.world = world;
    this.entity = entity;
    this.statics = generationsWith(world, Static);
    this.jumps = world.resource(Jumps);
  }

  /** Starts a layer on top. */
  push(clip: Clip | null): Layer {
    const { world, entity } = this;
    const modelClips = world.has(entity, Model) ? world.store(Model).source[entity]?.clips : undefined;
    const isModelClip = [...(modelClips?.values() ?? [])].some((one) => one === clip);
    const layer = new Layer(clip, this.layers.length === 0 ? 1 : 0);
    clip?.tracks.forEach((track, i) => {
      const target = targetOf(world, entity, track, isModelClip);
      if (target === 0) return;
      const slot = this.slotFor(target, track.channel);
      layer.curves[slot] = track.curve;
      layer.playheads[slot] = layer.timelines[clip.timelineOf[i]];
    });
    if (!isModelClip && clip?.tracks.length && layer.curves.length === 0) throw noTarget(entity, clip.tracks[0].target);
    this.layers.push(layer);
    return layer;
  }

  /** Writes the blend of the layers into the stores. */
  write(): void {
    const { layers, slots, statics } = this;
    // The topmost layer that has faded in hides all below it.
    let base = layers.length - 1;
    while (base > 0 && layers[base].weight !== 1) base--;
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      if (!slot.present) continue;
      const { value, sample } = slot.scratch;
      for (let level = base; level < layers.length; level++) {
        const { curves, playheads, weight } = layers[level];
        const curve = curves[i];
        curve?.sample(playheads[i], level === base ? value : sample);
        if (level > base) blendValues(value, value, curve ? sample : slot.restValue, weight, slot.isRotation);
        else if (!curve) value.set(slot.restValue);
      }
      slot.store(value);
      if (statics[slot.entity] !== 0) slot.publish();
    }
    for (let level = base; level < layers.length; level++) if (layers[level].mayJump) this.reportJumps(layers[level]);
    if (base > 0) this.dropLayers(base);
  }

  private reportJumps(layer: Layer): void {
    const { slots, jumps } = this;
    for (let i = 0; i < slots.length; i++) {
      const by = slots[i].present ? layer.jumpOf(i) : 0;
      if (by !== 0) jumps.report(slots[i].entity, slots[i].channel, by);
    }
  }

  /** Drops the lowest layers, and releases the fields that only they animated. Those are back at their rest values. */
  private dropLayers(count: number): void {
    const { layers, slots } = this;
    layers.splice(0, count);
    const kept = [...slots.keys()].filter((slot) => layers.some(({ curves }) => curves[slot]));
    this.slots = kept.map((slot) => slots[slot]);
    for (const layer of layers) {
      layer.curves = kept.map((slot) => layer.curves[slot]);
      layer.playheads = kept.map((slot) => layer.playheads[slot]);
    }
  }

  private slotFor(target: Entity, channel: Channel): number {
    const { component, key } = channel;
    const generation = generationOf(this.world, target);
    const existing = this.slots.findIndex(
      (slot) =>
        slot.entity === target &&
        slot.channel.component === component &&
        slot.channel.key === key &&
        slot.generation === generation,
    );
    return existing >= 0 ? existing : this.slots.push(new PropertyBinding(this.world, target, channel)) - 1;
  }
}

/**
 * Resolves a track's target. A clip from another model finds entities by name, and gives 0 for those that are missing.
 */
function targetOf(world: World, entity: Entity, { target: name, member }: Track, isModelClip: boolean): Entity {
  if (member !== undefined && isModelClip) return world.resource(ModelMembers).get(entity)?.[member].entity ?? 0;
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
