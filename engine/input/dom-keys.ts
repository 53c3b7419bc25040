import type { InputEvent } from './events.js';

const MODIFIER = /^(Shift|Control|Alt|Meta)/;

/** Tracks the keys that are held, and detects releases that had no keyup event. */
export class HeldKeys {
  private readonly send: (event: InputEvent) => void;
  /** Each by its code, with the modifier that it turned on, if any. A remapped key or AltGr may turn on none. */
  private readonly held = new Map<string, string | undefined>();
  private underMeta = false;

  constructor(send: (event: InputEvent) => void) {
    this.send = send;
  }

  press(event: KeyboardEvent): void {
    const { code } = event;
    if (event.repeat) return;
    if (event.metaKey) this.release((other) => other === code);
    if (this.held.has(code)) return;
    const modifier = MODIFIER.exec(code)?.[0];
    this.held.set(code, modifier && event.getModifierState(modifier) ? modifier : undefined);
    this.send({ type: 'key', code, down: true });
    // On macOS it stays down for as long as its light is on.
    if (code === 'CapsLock' && /^(Mac|iP)/.test(navigator.platform)) this.release((other) => other === code);
  }

  /** Releases all of them, or those that pass a test. */
  release(test: (code: string) => boolean = () => true): void {
    for (const code of this.held.keys())
      if (test(code) && this.held.delete(code)) this.send({ type: 'key', code, down: false });
  }

  /** Every key and mouse event says which modifiers are down. */
  reconcile(event: KeyboardEvent | MouseEvent): void {
    // macOS sends no keyup for keys that come up while Command is held.
    const metaEnded =
      (this.underMeta && !event.metaKey) || (event.type === 'keyup' && /^Meta/.test((event as KeyboardEvent).code));
    this.underMeta = event.metaKey;
    // Autofill sends key events that are plain Events.
    if (this.held.size === 0 || !event.getModifierState) return;
    this.release((code) => {
      const modifier = this.held.get(code);
      return modifier ? !event.getModifierState(modifier) : metaEnded;
    });
  }

  /** Forgets them, for when their release is announced in another way. */
  clear(): void {
    this.held.clear();
  }
}
