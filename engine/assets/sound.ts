import { checkChoice, checkKeys, checkNumber } from '../base/checks.js';
import { invalid, isList, WindhoverError } from '../base/errors.js';
import type { LoadedFile } from './loading/files.js';
import { type AssetOptions, type AssetSource, loadAsset } from './loading/load-asset.js';

const SAMPLE_RATE = 44_100;

/** Samples from -1 to 1, for each channel. */
export class Sound {
  readonly channels: readonly Float32Array<ArrayBuffer>[];
  readonly sampleRate: number;
  /** In seconds. */
  readonly duration: number;

  /** @internal */
  constructor(channels: readonly Float32Array<ArrayBuffer>[], sampleRate: number) {
    this.channels = channels;
    this.sampleRate = sampleRate;
    this.duration = channels[0].length / sampleRate;
  }
}

/** Whether a value is a sound. */
export function isSound(value: unknown): value is Sound {
  return value instanceof Sound;
}

/** Makes a sound from one channel of samples. */
export function createSound(samples: ArrayLike<number>, options: { readonly sampleRate?: number } = {}): Sound {
  checkKeys('createSound', options, ['sampleRate']);
  const copy = isList(samples) ? new Float32Array(samples) : new Float32Array(0);
  if (copy.length === 0 || !copy.every(Number.isFinite))
    throw invalid("A sound's samples", 'a list of finite numbers', samples);
  return new Sound(
    [copy],
    checkNumber("A sound's sampleRate", options.sampleRate ?? SAMPLE_RATE, { min: 8000, max: 96_000 }),
  );
}

/** Loads any audio file that the browser decodes. Where there is no Web Audio, the result is a moment of silence. */
export function loadSound(from: AssetSource, options: AssetOptions = {}): Promise<Sound> {
  return loadAsset('loadSound', from, options, [], decodeSound);
}

async function decodeSound({ name, bytes }: LoadedFile): Promise<Sound> {
  if (typeof OfflineAudioContext !== 'function') return createSound([0]);
  // An offline context needs neither a gesture nor an audio device.
  const buffer = await new OfflineAudioContext(1, 1, 48_000)
    .decodeAudioData(bytes.slice().buffer)
    .catch((cause: unknown) => {
      throw new WindhoverError(
        'asset-decode',
        `Cannot decode ${name}: it is damaged, or not a sound in a format that this browser reads.`,
        { cause },
      );
    });
  return new Sound(
    Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel)),
    buffer.sampleRate,
  );
}

/** A synthesised effect. */
export interface ToneOptions {
  /** In hertz, played one after another. 0 is a rest. */
  readonly notes: readonly number[];
  /** Seconds for all of them; 0.2 by default. */
  readonly duration?: number;
  /** 'triangle' by default. */
  readonly wave?: 'sine' | 'triangle' | 'square' | 'noise';
  /** What each note's pitch is multiplied by over its length; 1 by default. */
  readonly slide?: number;
  /** 0.3 by default. */
  readonly volume?: number;
}

/** Each wave at a phase counted in cycles. Noise holds a hashed value for each cycle, so it has a pitch and is always the same. */
const WAVES = {
  sine: (phase: number): number => Math.sin(2 * Math.PI * phase),
  triangle: (phase: number): number => Math.abs(4 * ((phase + 0.75) % 1) - 2) - 1,
  square: (phase: number): number => (phase % 1 < 0.5 ? 0.5 : -0.5),
  noise: (phase: number): number =>
    Math.imul(Math.imul(phase + 1, 0x9e3779b1) ^ (Math.imul(phase + 1, 0x9e3779b1) >>> 15), 0x85ebca6b) / 2 ** 31,
};

/** Makes a plucked blip, jingle or crash with no file. */
export function createTone(options: ToneOptions): Sound {
  checkKeys('createTone', options, ['notes', 'duration', 'wave', 'slide', 'volume']);
  const { notes, duration = 0.2, wave = 'triangle', slide = 1, volume = 0.3 } = options;
  if (!Array.isArray(notes) || notes.length === 0) throw invalid("A tone's notes", 'a list of frequencies', notes);
  for (const note of notes) checkNumber("Each of a tone's notes", note, { min: 0 });
  checkNumber("A tone's duration", duration, { above: 0, max: 600 });
  checkNumber("A tone's slide", slide, { above: 0 });
  checkNumber("A tone's volume", volume, { min: 0 });
  const shape = WAVES[checkChoice("A tone's wave", wave, ['sine', 'triangle', 'square', 'noise'])];
  const length = Math.ceil((duration * SAMPLE_RATE) / notes.length);
  const samples = new Float32Array(length * notes.length);
  for (const [n, note] of notes.entries()) {
    for (let i = 0, phase = 0; i < length && note > 0; i++) {
      const t = i / length;
      // An attack of a few milliseconds and a decay to zero, so that no note clicks.
      samples[n * length + i] = shape(phase) * volume * Math.min(1, i / 150) * (1 - t) ** 1.5;
      phase += (note * slide ** t) / SAMPLE_RATE;
    }
  }
  return new Sound([samples], SAMPLE_RATE);
}
