import { Owner, Rendering, splitReasons } from '../../../harness.js';
import type { Engine, World } from '../../../index.js';

/** The rows of each list. */
const MAX_ROWS = 12;

/** Fills a panel with each system's time and the reasons for each draw call. It measures only while it is open. */
export function showProfile(panel: HTMLDetailsElement, engine: Engine): void {
  const [summary, text] = [document.createElement('summary'), document.createElement('div')];
  const reasons = new Map<string, number>();
  let since = 0;
  /** Whether the coming frame's draws are to be explained. */
  let explaining = false;
  const restart = (): void => {
    const simulation = engine.world?.resource(Owner);
    if (simulation) simulation.systems.timings = panel.open ? new Map() : null;
    since = engine.stats.frames;
    explaining = panel.open;
  };
  const watch = (world: World): void => {
    world.resource(Rendering)?.add('profile', ({ plan }) => ({
      refresh: () => explaining && reasons.clear(),
      afterObjects() {
        for (const reason of explaining ? splitReasons(plan) : []) reasons.set(reason, (reasons.get(reason) ?? 0) + 1);
      },
    }));
    restart();
  };
  const rows = (values: Iterable<[string, number]>, format: (value: number) => string): string[] =>
    [...values]
      .sort((a, b) => b[1] - a[1])
      .slice(0, MAX_ROWS)
      .map(([label, value]) => `${format(value).padStart(6)}  ${label}`);
  summary.textContent = 'Profile';
  summary.style.cursor = 'pointer';
  panel.append(summary, text);
  panel.addEventListener('toggle', () => {
    restart();
    engine.world?.invalidate();
  });
  engine.on('load', watch);
  engine.on('frame', () => {
    explaining = false;
  });
  engine.on('fps', () => {
    const frames = engine.stats.frames - since;
    if (!panel.open || frames === 0) return;
    const times = rows(engine.world?.resource(Owner)?.systems.timings ?? [], (sum) => (sum / frames).toFixed(2));
    const splits = reasons.size > 0 ? rows(reasons, String) : ['  none'];
    text.textContent = ['Milliseconds a frame', ...times, 'Draws split by', ...splits].join('\n');
    restart();
  });
}
