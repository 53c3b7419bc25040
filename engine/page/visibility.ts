import { viewOf } from './window.js';

/** Whether a canvas can be seen: its page is shown, and it is on screen. With no canvas element it always can. */
export class Visibility {
  private readonly listening = new AbortController();
  private readonly observer: IntersectionObserver | undefined;
  private readonly page: Document | undefined;
  private onScreen = true;

  constructor(canvas: HTMLCanvasElement | OffscreenCanvas | undefined, onChange: () => void) {
    if (!canvas || !('ownerDocument' in canvas)) return;
    this.page = canvas.ownerDocument;
    this.page.addEventListener('visibilitychange', onChange, { signal: this.listening.signal });
    // A canvas that has never been in the page is drawn for some other use, such as a stream, and counts as seen.
    let placed = canvas.isConnected;
    this.observer = new (viewOf(canvas).IntersectionObserver)((entries) => {
      placed ||= canvas.isConnected;
      this.onScreen = !placed || entries[entries.length - 1].isIntersecting;
      onChange();
    });
    this.observer.observe(canvas);
  }

  get visible(): boolean {
    return this.onScreen && !this.page?.hidden && this.page?.visibilityState !== 'hidden';
  }

  dispose(): void {
    this.listening.abort();
    this.observer?.disconnect();
  }
}
