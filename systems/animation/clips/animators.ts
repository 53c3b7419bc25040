import { Animator } from '../../../components/animation/animator.js';
import { Model } from '../../../components/graphics/model.js';
import type { Clip } from '../../../engine/assets/clip.js';
import { checkKeys } from '../../../engine/base/checks.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { System, World } from '../../../engine/world/world.js';
import { rewindOnChange } from '../rewind.js';
import { SeekDetector } from '../seek-detector.js';
import { Mixer } from './mixer.js';

/** Returns the system that plays Animators. A clip finds its targets in the first step, so they may be spawned after it. */
export function clips(world: World): System {
  const { clip, speed, time, mode, fade } = world.store(Animator);
  const mixers = new Map<Entity, Mixer>();
  const seeks = new SeekDetector(world, Animator, 'time');
  const forget = (entity: Entity): boolean => mixers.delete(entity);
  const start = (entity: Entity): Mixer => {
    const mixer = new Mixer(world, entity);
    mixers.set(entity, mixer);
    return mixer;
  };
  rewindOnChange(world, Animator, clip, 'time');
  world.observe(Animator, { remove: forget });
  // Another model has other entities to animate.
  world.observe(Model, { values: false, add: forget, set: forget });

  return function playClips({ time: { delta } }) {
    for (const entity of world.query(Animator)) {
      if (!world.has(entity, Animator)) continue;
      const mixer = mixers.get(entity) ?? start(entity);
      const last = mixer.layers.at(-1);
      const wanted = clipOf(world, entity, clip[entity]);
      const top = last?.clip === wanted ? last : mixer.push(wanted);
      const before = time[entity];
      top.time = before;
      top.speed = speed[entity];
      top.mode = mode[entity];
      const from = seeks.startOf(entity, before);
      for (const layer of mixer.layers)
        layer.advance(delta, fade[entity], layer === top && top === last ? from : layer.time);
      time[entity] = top.time;
      seeks.record(entity, top.time);
      if (mixer.layers.length === 1 && mixer.writtenTime === top.time) continue;
      mixer.writtenTime = top.time;
      mixer.write();
      world.keepAwake();
      // A clip of zero duration ends as soon as it starts.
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
  const clipsByName = model?.clips;
  // The model has not been assigned yet.
  if (!clipsByName) return null;
  if (!clipsByName.has(given))
    checkKeys(`The Model of entity ${entity}`, { [given]: 0 }, [...clipsByName.keys()], 'clip');
  return clipsByName.get(given) as Clip;
}
