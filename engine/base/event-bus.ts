import { checkFunction, checkString } from './checks.js';

type Listener = (payload: never) => void;

/** Named events, delivered at once and in the order of subscription. */
export class EventBus {
  // Lists are copy-on-write, so a listener may subscribe or unsubscribe during delivery.
  private readonly listeners = new Map<string, readonly { listener: Listener | null }[]>();

  /** Subscribes, and returns the function that unsubscribes. */
  on(event: string, listener: Listener): () => void {
    checkString('The event name', event);
    checkFunction(`The listener for '${event}'`, listener);
    const entry: { listener: Listener | null } = { listener };
    this.listeners.set(event, [...(this.listeners.get(event) ?? []), entry]);
    return () => {
      entry.listener = null;
      this.listeners.set(event, this.listeners.get(event)?.filter((other) => other !== entry) ?? []);
    };
  }

  /** Returns whether anyone was listening. */
  emit(event: string, payload?: unknown): boolean {
    const entries = this.listeners.get(event);
    if (!entries) return false;
    for (const entry of entries) entry.listener?.(payload as never);
    return entries.length > 0;
  }

  clear(): void {
    this.listeners.clear();
  }
}
