import type { Animation, AnimationChannel } from '@gltf-transform/core';
import { MorphWeight } from '../../../../components/animation/morph-weight.js';
import { Transform } from '../../../../components/transform.js';
import { type Clip, createClip, type TrackOptions } from '../../../../engine/assets/clip.js';
import { floatsOf } from './accessors.js';
import type { Prefab } from './prefab.js';

const FIELDS = { translation: 'position', rotation: 'rotation', scale: 'scale' } as const;
const INTERPOLATIONS = { STEP: 'step', LINEAR: 'linear', CUBICSPLINE: 'cubic' } as const;

/** A file's animations by name. One with no name, or with one that is taken, is known by its number. */
export function clipsOf(animations: readonly Animation[], prefab: Prefab): Map<string, Clip> {
  const clips = new Map<string, Clip>();
  const given = new Set(animations.map((animation) => animation.getName()));
  for (const [index, animation] of animations.entries()) {
    const tracks = animation.listChannels().flatMap((channel) => tracksOf(channel, prefab));
    let name = String(animation.getName());
    if (name === '' || clips.has(name))
      do name += index;
      while (given.has(name) || clips.has(name));
    if (tracks.length > 0) clips.set(name, createClip(tracks));
  }
  return clips;
}

function tracksOf(channel: AnimationChannel, prefab: Prefab): TrackOptions[] {
  const [node, path, sampler] = [channel.getTargetNode(), channel.getTargetPath(), channel.getSampler()];
  const [input, output] = [sampler?.getInput(), sampler?.getOutput()];
  const nodeMembers = node && prefab.nodeMembers.get(node);
  if (!nodeMembers || !path || !sampler || !input || !output || !(path === 'weights' || path in FIELDS)) return [];
  const interpolation = INTERPOLATIONS[sampler.getInterpolation()];
  const [allTimes, numbers] = [floatsOf(input), floatsOf(output)];
  const size = path === 'weights' ? nodeMembers.weights.length : path === 'rotation' ? 4 : 3;
  const slots = interpolation === 'cubic' ? 3 : 1;
  if (numbers.length < allTimes.length * slots * size)
    throw new Error(`an animation of "${node.getName()}" has fewer values than times.`);
  // Some exporters start before 0, or repeat a time to make a jump. Of keys at one time, the first is taken a moment early.
  const timeOf = (key: number): number =>
    Math.max(0, allTimes[key]) * (allTimes[key + 1] === allTimes[key] ? 1 - 1e-9 : 1);
  const keys = [...allTimes.keys()].filter((key) => key === allTimes.length - 1 || timeOf(key + 1) > timeOf(key));
  const times = keys.map(timeOf);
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
  const targetOf = (member: number): Pick<TrackOptions, 'target' | 'member'> => ({
    target: prefab.members[member].name,
    member,
  });
  if (path === 'weights')
    return nodeMembers.weights.map((member, i) => ({
      ...targetOf(member),
      component: MorphWeight,
      field: 'value',
      ...track(i, 1),
    }));
  return [{ ...targetOf(nodeMembers.member), component: Transform, field: FIELDS[path], ...track(0, size) }];
}
