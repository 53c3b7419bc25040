/** Characters in the bar. */
const BAR = 24;

/** Milliseconds between updates of a bar, and between plain lines. A job that is quick shows neither. */
const INTERVAL = { bar: 100, lines: 2000 };

/** Shows a long job's progress: a bar on a terminal, and plain lines elsewhere. */
export class Progress {
  private readonly stream: NodeJS.WriteStream;
  private readonly onTerminal: boolean;
  private last: number | undefined;
  private showing = false;

  constructor(stream: NodeJS.WriteStream) {
    this.stream = stream;
    this.onTerminal = stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  /** `fraction` is from 0 to 1. */
  show(label: string, fraction: number): void {
    this.last ??= performance.now();
    if (performance.now() - this.last < INTERVAL[this.onTerminal ? 'bar' : 'lines']) return;
    this.last = performance.now();
    const percent = `${Math.floor(fraction * 100)}%`;
    const bar = '█'.repeat(Math.floor(fraction * BAR)).padEnd(BAR, '░');
    // A line that wraps could not be written over.
    const line = `${bar} ${percent.padStart(4)}  ${label}`.slice(0, (this.stream.columns || 80) - 1);
    this.stream.write(this.onTerminal ? `\r${line}\x1b[K` : `${label} (${percent})\n`);
    this.showing = this.onTerminal;
  }

  /** Takes the bar away. */
  clear(): void {
    if (this.showing) this.stream.write('\r\x1b[K');
    this.showing = false;
  }
}
