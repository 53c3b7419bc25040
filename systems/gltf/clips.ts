import type { Animation, AnimationChannel } from '@gltf-transform/core';
import { MorphWeight } from '../../components/morph-weight.js';
import { Transform } from '../../components/transform.js';
import { type Clip, createClip, type TrackOptions } from '../../engine/assets/clip.js';
import { floatsOf } from './accessors.js';
import type { Rig } from './rig.js';

const FIELDS = { translation: 'position', rotation: 'rotation', scale: 'scale' } as const;
const INTERPOLATIONS = { STEP: 'step', LINEAR: 'linear', CUBICSPLINE: 'cubic' } as const;

/** A file's animations by name. One with no name, or with one that is taken, is known by its number. */
export function clipsOf(animations: readonly Animation[], rig: Rig): Map<string, Clip> {
  const clips = new Map<string, Clip>();
  for (const [index, animation] of animations.entries()) {
    const tracks = animation.listChannels().flatMap((channel) => tracksOf(channel, rig));
    const name = String(animation.getName());
    if (tracks.length > 0) clips.set(name === '' || clips.has(name) ? `${name}${index}` : name, createClip(tracks));
  }
  return clips;
}

function tracksOf(channel: AnimationChannel, rig: Rig): TrackOptions[] {
  const [node, path, sampler] = [channel.getTargetNode(), channel.getTargetPath(), channel.getSampler()];
  const [input, output] = [sampler?.getInput(), sampler?.getOutput()];
  const place = node && rig.places.get(node);
  if (!place || !path || !sampler || !input || !output || !(path === 'weights' || path in FIELDS)) return [];
  const interpolation = INTERPOLATIONS[sampler.getInterpolation()];
  const [allTimes, numbers] = [floatsOf(input), floatsOf(output)];
  const size = path === 'weights' ? place.weights.length : path === 'rotation' ? 4 : 3;
  const slots = interpolation === 'cubic' ? 3 : 1;
  if (numbers.length < allTimes.length * slots * size)
    throw new Error(`an animation of "${node.getName()}" has fewer values than times.`);
  // Some exporters repeat a time, or start before 0. Of keys at one time, the last holds.
  const keys = [...allTimes.keys()].filter(
    (key) => key === allTimes.length - 1 || allTimes[key + 1] > Math.max(0, allTimes[key]),
  );
  const times = keys.map((key) => Math.max(0, allTimes[key]));
  const track = (
    first: number,
    width: number,
  ): Pick<TrackOptions, 'times' | 'values' | 'interpolation' | 'tangents'> => {
    const read = (key: number, slot: number): number[] => [
      ...numbers.subarray((key * slots + slot) * size + first).subarray(0, width),
    ];
    const values = keys.map((key) => (width === 1 ? read(key, slots >> 1)[0] : read(key, slots >> 1)));
    return {
      times,
      values,
      interpolation,
      ...(slots === 3 && { tangents: keys.map((key) => [read(key, 0), read(key, 2)] as const) }),
    };
  };
  if (keys.length === 0) return [];
  if (path === 'weights')
    return place.weights.map((target, i) => ({ target, component: MorphWeight, field: 'value', ...track(i, 1) }));
  return [{ target: place.member, component: Transform, field: FIELDS[path], ...track(0, size) }];
}
