import type { Sound } from '../../engine/assets/sound.js';
import type { EngineInfo } from '../../engine/hosts/engine-info.js';

/** More voices than this at once are only noise, so further ones are dropped. */
const MOST_VOICES = 48;

/** Seconds that a change of volume is smoothed over, so that it does not click. */
const GLIDE = 0.01;

/** How loud and how high a sound plays. */
export interface VoiceSettings {
  readonly volume: number;
  readonly pitch: number;
  readonly loop: boolean;
}

/** A sound that can be heard. */
export interface Voice {
  adjust(settings: VoiceSettings): void;
  stop(): void;
}

/** An engine's Web Audio context. It outlasts a level, since a new one might need a new gesture. */
export class Output {
  /** Told when sound has become possible. */
  onUnlock: () => void = () => {};
  private readonly host: EngineInfo;
  private readonly buffers = new WeakMap<Sound, AudioBuffer>();
  private context: AudioContext | null = null;
  private master: GainNode | null = null;
  private level = 1;
  private voices = 0;

  constructor(host: EngineInfo) {
    this.host = host;
    if (!host.canvas || typeof AudioContext !== 'function') return;
    const { signal } = host;
    for (const gesture of ['pointerdown', 'pointerup', 'keydown', 'touchend'])
      addEventListener(gesture, () => this.unlock(), { signal, capture: true });
    signal.addEventListener('abort', () => void this.context?.close().catch(() => {}));
    if (navigator.userActivation?.hasBeenActive) this.unlock();
  }

  get volume(): number {
    return this.level;
  }

  set volume(volume: number) {
    this.level = volume;
    this.master?.gain.setTargetAtTime(volume, this.master.context.currentTime, GLIDE);
  }

  /** Follows the engine into a pause and out of it. */
  sync(): void {
    (this.host.running ? this.context?.resume() : this.context?.suspend())?.catch(() => {});
  }

  /** Starts a sound some seconds in. Returns null if nothing can be heard: before a gesture, or outside real time. */
  start(sound: Sound, settings: VoiceSettings, offset: number): Voice | null {
    const { context, master } = this;
    if (!context || !master || !this.host.running || (this.voices >= MOST_VOICES && !settings.loop)) return null;
    const source = new AudioBufferSourceNode(context, {
      buffer: this.bufferOf(sound),
      playbackRate: settings.pitch,
      loop: settings.loop,
    });
    const gain = new GainNode(context, { gain: settings.volume });
    let { volume } = settings;
    source.connect(gain).connect(master);
    source.addEventListener('ended', () => {
      this.voices--;
      gain.disconnect();
    });
    source.start(0, offset);
    this.voices++;
    return {
      adjust(next) {
        if (next.volume !== volume) gain.gain.setTargetAtTime(next.volume, context.currentTime, GLIDE);
        if (Math.fround(next.pitch) !== source.playbackRate.value) source.playbackRate.value = next.pitch;
        source.loop = next.loop;
        volume = next.volume;
      },
      stop() {
        gain.gain.setTargetAtTime(0, context.currentTime, GLIDE);
        source.stop(context.currentTime + 5 * GLIDE);
      },
    };
  }

  private unlock(): void {
    if (!this.context && navigator.userActivation?.hasBeenActive !== false) {
      try {
        this.context = new AudioContext();
      } catch {
        // With no audio device, the game is silent.
        return;
      }
      this.master = new GainNode(this.context, { gain: this.level });
      this.master.connect(this.context.destination);
      this.onUnlock();
    }
    this.sync();
  }

  private bufferOf(sound: Sound): AudioBuffer {
    let buffer = this.buffers.get(sound);
    if (buffer) return buffer;
    const { channels, sampleRate } = sound;
    buffer = new AudioBuffer({ numberOfChannels: channels.length, length: channels[0].length, sampleRate });
    for (const [i, samples] of channels.entries()) buffer.copyToChannel(samples, i);
    this.buffers.set(sound, buffer);
    return buffer;
  }
}
