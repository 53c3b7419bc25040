import type { Happening, ReplayEvent } from './format.js';

/** An event this close to its time, in seconds, is due, since time is a sum of step lengths. */
const TIME_EPSILON = 1e-7;

/** The pending events of a replay. Simultaneous events keep their order. */
export class EventQueue {
  /** Both are sorted with the next event last. */
  private readonly byStep: (ReplayEvent & { step: number })[];
  private readonly byTime: (ReplayEvent & { time: number })[];

  constructor(events: readonly ReplayEvent[]) {
    const reversed = [...events].reverse();
    this.byStep = reversed.filter((event) => 'step' in event).sort((a, b) => b.step - a.step);
    this.byTime = reversed.filter((event) => 'time' in event).sort((a, b) => b.time - a.time);
  }

  get empty(): boolean {
    return this.byStep.length + this.byTime.length === 0;
  }

  /** The approximate progress towards the last event, from 0 to 1. */
  share(step: number, time: number): number {
    return Math.min(1, (step + 1) / (this.byStep[0]?.step ?? 0), (time + TIME_EPSILON) / (this.byTime[0]?.time ?? 0));
  }

  add(time: number, happening: Happening): void {
    const index = this.byTime.findIndex((other) => other.time <= time);
    this.byTime.splice(index < 0 ? this.byTime.length : index, 0, { time, ...happening });
  }

  /** Whether an event of this kind is still to come. */
  has(wanted: (happening: Happening) => boolean): boolean {
    return this.byStep.findLast(wanted) !== undefined || this.byTime.findLast(wanted) !== undefined;
  }

  /** Removes and returns the next event that is due, without its timestamp. */
  take(step: number, time: number): Happening | undefined {
    const { byStep, byTime } = this;
    const isDue = (moment: number | undefined, now: number): boolean => (moment ?? Infinity) <= now + TIME_EPSILON;
    const event = isDue(byStep.at(-1)?.step, step) ? byStep.pop() : isDue(byTime.at(-1)?.time, time) && byTime.pop();
    if (!event) return undefined;
    const { step: _step, time: _time, ...happening } = { step, time, ...event };
    return happening as Happening;
  }
}
