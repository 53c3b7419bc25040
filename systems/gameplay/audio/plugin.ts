import { Speaker } from '../../../components/gameplay/speaker.js';
import { isSound, type Sound } from '../../../engine/assets/sound.js';
import { checkKeys, checkNumber } from '../../../engine/base/checks.js';
import { invalid, missingPlugin } from '../../../engine/base/errors.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { ROUNDING } from '../../../engine/math/cycle.js';
import { CurrentEngine, type EngineInfo } from '../../../engine/world/engine-info.js';
import { defineResource, type Plugin, type Resource, type World } from '../../../engine/world/world.js';
import { AudioOutput, type Voice } from './output.js';

/** How a one-off sound plays. */
export interface SoundOptions {
  /** 1 by default. */
  readonly volume?: number;
  /** The playback rate; 1 by default. */
  readonly pitch?: number;
}

declare module '../../../engine/world/world.js' {
  interface WorldEvents {
    /** A sound started, whether or not it could be heard: for tests and captions. */
    sound: { readonly sound: Sound; readonly volume: number; readonly pitch: number };
  }
}

/** A Speaker's progress, in simulated time, so that game state never depends on the audio device. */
interface Playing {
  readonly sound: Sound;
  position: number;
  at: number;
  voice: Voice | null;
  /** Whether it has ended in simulated time. Its voice runs in real time, and may not have. */
  ended: boolean;
}

const outputs = new WeakMap<EngineInfo, AudioOutput>();

const Mixer: Resource<{ output: AudioOutput | null }> = defineResource('Mixer', () => ({ output: null }));

function outputOf(world: World, user: string): AudioOutput {
  const { output } = world.resource(Mixer);
  if (output) return output;
  throw missingPlugin(user, 'audio');
}

/** Plays sounds through Web Audio, once the browser allows it and only while the engine runs in real time. */
export function audio(): Plugin {
  return (world) => {
    const host = world.resource(CurrentEngine);
    const output = outputs.get(host) ?? new AudioOutput(host);
    outputs.set(host, output);
    world.resource(Mixer).output = output;
    world.provide(Speaker);
    const { sound, volume, pitch, loop, playing } = world.store(Speaker);
    const speakers = new Map<Entity, Playing>();

    function silence(entity: Entity): void {
      speakers.get(entity)?.voice?.stop();
      speakers.delete(entity);
    }

    /** Starts or stops a Speaker as its fields now say, and returns it if it is playing. */
    function current(entity: Entity): Playing | undefined {
      const existing = speakers.get(entity);
      const source = playing[entity] ? sound[entity] : null;
      if (existing?.ended && !source) return undefined;
      if (existing?.sound === source && !existing.ended) return existing;
      silence(entity);
      if (!source) return undefined;
      speakers.set(entity, { sound: source, position: 0, at: Number.NaN, voice: null, ended: false });
      world.emit('sound', { sound: source, volume: volume[entity], pitch: pitch[entity] });
      return speakers.get(entity);
    }

    world.observe(Speaker, { set: (entity, given) => given.playing === 0 && silence(entity), remove: silence });
    world.on('pause', () => output.sync());
    world.on('resume', () => output.sync());
    world.signal.addEventListener('abort', () => {
      for (const entity of speakers.keys()) silence(entity);
    });

    world.addSystem('endStep', function timeSpeakers({ time }) {
      for (const entity of world.query(Speaker)) {
        const speaker = current(entity);
        if (!speaker) continue;
        const source = speaker.sound;
        speaker.position += (time.elapsed - speaker.at) * pitch[entity] || 0;
        speaker.at = time.elapsed;
        if (loop[entity]) speaker.position %= source.duration;
        else if (speaker.position < source.duration - ROUNDING)
          world.wakeAt(time.elapsed + (source.duration - speaker.position) / pitch[entity]);
        else {
          playing[entity] = 0;
          speaker.ended = true;
        }
      }
    });

    // In a frame phase, so that a pause menu can play and change sounds while time is stopped.
    world.addSystem('frame', function soundSpeakers() {
      output.onUnlock = world.invalidate;
      for (const entity of world.query(Speaker)) {
        const speaker = current(entity);
        const settings = { volume: volume[entity], pitch: pitch[entity], loop: loop[entity] !== 0 };
        if (speaker?.voice) speaker.voice.adjust(settings);
        else if (speaker) speaker.voice = output.start(speaker.sound, settings, speaker.position);
      }
    });
  };
}

/** Plays a sound once, to its end, even if the level changes. */
export function playSound(world: World, sound: Sound, options: SoundOptions = {}): void {
  const output = outputOf(world, 'playSound');
  if (!isSound(sound)) throw invalid('What is played', 'a sound from loadSound, createSound or createTone', sound);
  checkKeys('playSound', options, ['volume', 'pitch']);
  const volume = checkNumber('The volume', options.volume ?? 1, { min: 0 });
  const pitch = checkNumber('The pitch', options.pitch ?? 1, { above: 0 });
  output.playEffect(sound, { volume, pitch, loop: false });
  world.emit('sound', { sound, volume, pitch });
}

/** Sets the volume of all of an engine's sound, for this level and the next; 0 mutes it. */
export function setMasterVolume(world: World, volume: number): void {
  outputOf(world, 'setMasterVolume').volume = checkNumber('The volume', volume, { min: 0 });
}
