import type { Sound } from '../../../engine/assets/sound.js';
import { viewsOf } from '../../../engine/page/window.js';
import type { EngineInfo } from '../../../engine/world/engine-info.js';

/** More voices than this at once are only noise, so further ones are dropped. */
const MAX_VOICES = 48;

/** Seconds that a change of volume is smoothed over, so that it does not click. */
const VOLUME_RAMP = 0.01;

/** Milliseconds that a sound effect may wait for the context to resume. Any later, it would be out of sync. */
const MAX_START_DELAY = 500;

/** A voice's volume, pitch and looping. */
export interface VoiceSettings {
  readonly volume: number;
  readonly pitch: number;
  readonly loop: boolean;
}

/** A playing instance of a sound. */
export interface Voice {
  adjust(settings: VoiceSettings): void;
  stop(): void;
}

/** An engine's Web Audio context. It outlasts a level, since a new one might need a new gesture. */
export class AudioOutput {
  /** Called when the browser has allowed audio. */
  onUnlock: () => void = () => {};
  private readonly host: EngineInfo;
  private readonly buffers = new WeakMap<Sound, AudioBuffer>();
  private context: AudioContext | null = null;
  private master: GainNode | null = null;
  private level = 1;
  private voices = 0;
  /** Whether the context has been asked to start since the page's first gesture. */
  private activated = false;
  /** When it was last asked to start, unless it has since. */
  private resumeRequestedAt = -Infinity;
  private pending: { readonly at: number; readonly sound: Sound; readonly settings: VoiceSettings }[] = [];
  /** False where there is no Web Audio, or no device. */
  private available: boolean;

  constructor(host: EngineInfo) {
    this.host = host;
    this.available = host.canvas !== null && typeof AudioContext === 'function';
    if (!host.canvas || !this.available) return;
    const { signal } = host;
    for (const view of viewsOf(host.canvas)) {
      for (const gesture of ['pointerdown', 'pointerup', 'keydown', 'touchend'])
        view.addEventListener(gesture, () => this.unlock(), { signal, capture: true });
    }
    signal.addEventListener('abort', () => void this.context?.close().catch(() => {}));
    if (navigator.userActivation?.hasBeenActive) this.unlock();
  }

  get volume(): number {
    return this.level;
  }

  set volume(volume: number) {
    this.level = volume;
    this.master?.gain.setTargetAtTime(volume, this.master.context.currentTime, VOLUME_RAMP);
  }

  /** Suspends or resumes the context to match the engine. */
  sync(): void {
    const { context } = this;
    if (this.host.running && context?.state !== 'running') this.resumeRequestedAt = performance.now();
    if (!this.host.running) this.pending = [];
    (this.host.running ? context?.resume() : context?.suspend())?.catch(() => {});
  }

  /**
   * Plays a one-shot sound, now or not at all. A suspended context would queue every sound, and play them in one burst.
   */
  playEffect(sound: Sound, settings: VoiceSettings): void {
    if (this.start(sound, settings, 0) || !this.host.running || !this.context || this.context.state === 'running')
      return;
    const at = performance.now();
    if (at - this.resumeRequestedAt < MAX_START_DELAY && this.pending.length < MAX_VOICES)
      this.pending.push({ at, sound, settings });
  }

  /**
   * Starts a sound at an offset in seconds. Returns null while audio is blocked, or the engine is not running in real
   * time.
   */
  start(sound: Sound, settings: VoiceSettings, offset: number): Voice | null {
    if (!this.host.running || !this.available) return null;
    // A gamepad's button is a gesture that sends no event. And only trying tells whether a host allows sound without one.
    if (!this.activated && navigator.userActivation?.hasBeenActive) this.unlock();
    else if (!this.context) this.open();
    const { context } = this;
    if (context?.state !== 'running' || (this.voices >= MAX_VOICES && !settings.loop)) return null;
    const source = new AudioBufferSourceNode(context, {
      buffer: this.bufferOf(sound),
      playbackRate: settings.pitch,
      loop: settings.loop,
    });
    const gain = new GainNode(context, { gain: settings.volume });
    let { volume } = settings;
    source.connect(gain).connect(this.masterOf(context));
    source.addEventListener('ended', () => {
      this.voices--;
      gain.disconnect();
    });
    source.start(0, offset);
    this.voices++;
    return {
      adjust(next) {
        if (next.volume !== volume) gain.gain.setTargetAtTime(next.volume, context.currentTime, VOLUME_RAMP);
        if (Math.fround(next.pitch) !== source.playbackRate.value) source.playbackRate.value = next.pitch;
        source.loop = next.loop;
        volume = next.volume;
      },
      stop() {
        gain.gain.setTargetAtTime(0, context.currentTime, VOLUME_RAMP);
        source.stop(context.currentTime + 5 * VOLUME_RAMP);
      },
    };
  }

  private unlock(): void {
    // The start of a touch is not yet a gesture.
    if (navigator.userActivation?.hasBeenActive !== false) {
      if (!this.activated) this.pending = [];
      this.activated = true;
      if (!this.context) this.open();
      if (this.context) this.masterOf(this.context);
    }
    this.sync();
  }

  private open(): void {
    try {
      this.context = new AudioContext();
    } catch {
      // With no audio device, the game is silent until a gesture finds one.
      this.available = false;
      return;
    }
    this.available = true;
    this.resumeRequestedAt = performance.now();
    this.context.addEventListener('statechange', () => this.onStateChange());
    this.onStateChange();
  }

  private onStateChange(): void {
    if (this.context?.state !== 'running') return;
    this.resumeRequestedAt = -Infinity;
    for (const { at, sound, settings } of this.pending.splice(0))
      if (performance.now() - at < MAX_START_DELAY) this.start(sound, settings, 0);
    this.onUnlock();
  }

  private masterOf(context: AudioContext): GainNode {
    if (this.master) return this.master;
    this.master = new GainNode(context, { gain: this.level });
    this.master.connect(context.destination);
    return this.master;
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
