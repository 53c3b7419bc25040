import { Pacer } from './pacer.js';
import type { Pump } from './pump.js';

/** The most lost time that one frame catches up, in milliseconds, which prevents the spiral of death. */
const MAX_CATCH_UP = 250;

/** The span that frames a second are measured over, in milliseconds. */
const FPS_WINDOW = 1000;

/** A longer delay overflows setTimeout, which then fires at once. */
const MAX_TIMEOUT = 2 ** 31 - 1;

/** What a loop drives. */
export interface LoopClient {
  /** Runs the steps for this many seconds and draws. Returns the seconds that it can then sleep for. Must not throw. */
  frame(seconds: number): number;
  /** Advances time with no systems run, and returns the remainder in seconds, which is less than a step. */
  skip(seconds: number): number;
  /** Reports the measured frame rate; 0 when frames stop. */
  measured(fps: number): void;
}

/** One engine's real-time loop. While stopped it holds no animation frame and no timer; asleep, at most one timer. */
export class Loop {
  private readonly pump: Pump;
  private readonly client: LoopClient;
  private readonly pacer = new Pacer();
  private state: 'stopped' | 'awake' | 'asleep' = 'stopped';
  private cancelTimer: (() => void) | null = null;
  /** The time that the simulation has been given; NaN when the next frame should give it none. */
  private last = Number.NaN;
  private windowStart = Number.NaN;
  private windowFrames = 0;

  constructor(pump: Pump, client: LoopClient) {
    this.pump = pump;
    this.client = client;
  }

  /** Sets the frame cap; Infinity for none. */
  setCap(fps: number): void {
    this.pacer.setCap(fps);
    if (this.state === 'awake') this.listen();
  }

  /** Starts or stops the loop. Time stands still while it is stopped. */
  setRunning(running: boolean): void {
    if (running === (this.state !== 'stopped')) return;
    if (running) {
      this.state = 'awake';
      this.last = Number.NaN;
      this.listen();
    } else {
      if (this.state === 'asleep') this.passSleptTime();
      this.halt('stopped');
    }
  }

  /** Ends a sleep. The time slept passes at once, so whatever woke the loop sees the present time. */
  wake(): void {
    if (this.state !== 'asleep') return;
    this.state = 'awake';
    this.passSleptTime();
    this.listen();
  }

  /** Gives the next frame no time, so that the wait for a new scene is not charged to it. */
  dropElapsed(): void {
    this.last = Number.NaN;
  }

  private passSleptTime(): void {
    const now = this.pump.now();
    if (now > this.last) this.last = now - 1000 * this.client.skip((now - this.last) / 1000);
  }

  private readonly listen = (): void => {
    this.clearTimer();
    this.pump.add(this.refresh);
  };

  private clearTimer(): void {
    this.cancelTimer?.();
    this.cancelTimer = null;
  }

  private stopListening(): void {
    this.clearTimer();
    this.pump.remove(this.refresh);
    this.pacer.interrupt();
  }

  private sleep(milliseconds: number): void {
    this.halt('asleep');
    if (milliseconds === Infinity || this.state !== 'asleep') return;
    this.cancelTimer = this.pump.delay(() => this.wake(), Math.min(milliseconds, MAX_TIMEOUT));
  }

  private halt(state: 'stopped' | 'asleep'): void {
    this.state = state;
    this.stopListening();
    this.windowStart = Number.NaN;
    this.client.measured(0);
  }

  private readonly refresh = (time: number): void => {
    if (this.pacer.admit(time)) {
      const elapsed = time > this.last ? Math.min(time - this.last, this.pacer.interval + MAX_CATCH_UP) : 0;
      this.last = time;
      this.count(time);
      // Listeners and systems can stop the loop at any point.
      const idle = this.state === 'awake' ? this.client.frame(elapsed / 1000) : 0;
      if (idle > 0 && this.state === 'awake') this.sleep(idle * 1000);
    }
    const rest = this.state === 'awake' ? this.pacer.rest(this.pump.now()) : 0;
    if (rest === 0) return;
    this.stopListening();
    this.cancelTimer = this.pump.delay(this.listen, rest);
  };

  private count(time: number): void {
    const span = time - this.windowStart;
    const frames = ++this.windowFrames;
    if (span < FPS_WINDOW) return;
    this.windowStart = time;
    this.windowFrames = 0;
    if (span > 0) this.client.measured((frames * 1000) / span);
  }
}
