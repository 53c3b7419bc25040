import { type EngineCore, Recorder } from '../../../harness.js';
import { createEngine, type Engine, onLoadProgress } from '../../../index.js';
import { loads } from '../loads.js';
import type { SourceNotes } from '../mistakes/source-notes.js';
import { watchForMistakes } from '../mistakes/watch.js';
import { type SceneModule, sceneOf, serializeError } from '../scene-module.js';
import { showControls } from './controls.js';
import { showProfile } from './profile.js';
import { saveOnClick } from './record-button.js';
import { CHANGES_URL, TRACE_URL } from './routes.js';

const PANEL =
  'position: fixed; margin: 0; font: 12px/1.5 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap;';

/** The page of `windhover dev`: the scene at full size, with stats, warnings and errors over it. */
export async function run(name: string, open: () => Promise<SceneModule>): Promise<void> {
  const loadedAt = String((globalThis as { windhoverRevision?: number }).windhoverRevision);
  new EventSource(CHANGES_URL).addEventListener('message', ({ data }) => data !== loadedAt && location.reload());
  addEventListener('error', ({ error, message }) => showError(error ?? message));
  addEventListener('unhandledrejection', ({ reason }) => showError(reason));

  document.title = name;
  const canvas = element('canvas', 'display: block; width: 100%; height: 100%');
  const bar = element('progress', 'position: fixed; inset: auto 0 0; width: 100%; height: 6px', 'loading');
  bar.hidden = true;
  onLoadProgress(({ share, done, total }) => Object.assign(bar, { value: share, hidden: done === total }));
  const scene = sceneOf(name, await open());
  document.title = scene.title ?? name;
  const { seed = '1', render = 'continuous', ...settings } = Object.fromEntries(new URLSearchParams(location.search));
  const engine = createEngine({ canvas, render: render as Engine['render'] });
  const options = { seed: Number(seed), settings };
  showStats(engine);
  showProfile(
    element(
      'details',
      `${PANEL} top: 44px; left: 8px; max-width: 40%; padding: 4px 8px; border-radius: 4px; color: #dde; background: #000c`,
      'profile',
    ),
    engine,
  );
  showWarnings(engine);
  const { windhoverNotes } = globalThis as unknown as { windhoverNotes: SourceNotes };
  watchForMistakes(engine as EngineCore, windhoverNotes);
  // It stays above an error, which is when a replay is most wanted.
  const style = `${PANEL} top: 8px; right: 8px; z-index: 1; padding: 4px 8px; border: 1px solid #dde6; border-radius: 4px; color: #dde; background: #000a; cursor: pointer`;
  saveOnClick(element('button', style, 'save'), new Recorder(engine as EngineCore, loads, options), name);
  // The clock is set, so that a replay has the time of day that it was recorded at.
  const now = new Date();
  engine.setHost({ timeOfDay: now.getHours() + now.getMinutes() / 60 });
  await engine.load(scene, options);
  showControls(
    element(
      'details',
      `${PANEL} top: 44px; right: 8px; padding: 4px 8px; border-radius: 4px; color: #dde; background: #000c; max-height: 80%; overflow: auto`,
      'controls',
    ),
    engine,
    scene,
  );
  engine.start();
}

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  style: string,
  id = '',
): HTMLElementTagNameMap[Tag] {
  const made = document.body.appendChild(document.createElement(tag));
  made.style.cssText = style;
  if (id) made.id = id;
  return made;
}

function showStats(engine: Engine): void {
  const panel = element(
    'pre',
    `${PANEL} top: 8px; left: 8px; max-width: calc(100% - 140px); overflow: hidden; white-space: pre; padding: 4px 8px; border-radius: 4px; color: #dde; background: #000a; pointer-events: none`,
    'stats',
  );
  const update = (): void => {
    const { fps, entities, visible, drawCalls, triangles, gpuBytes } = engine.stats;
    const counts = Object.entries({ entities, visible, draws: drawCalls, triangles }).map(
      ([label, count]) => `${count.toLocaleString('en')} ${label}`,
    );
    panel.textContent = [`${fps.toFixed(0)} fps`, ...counts, `${(gpuBytes / 2 ** 20).toFixed(1)} MB`].join('  ·  ');
  };
  const stop = engine.on('frame', () => {
    stop();
    update();
  });
  engine.on('fps', update);
}

function showWarnings(engine: Engine): void {
  let panel: HTMLElement | undefined;
  engine.on('warning', (warning) => {
    console.warn(warning);
    panel ??= element(
      'pre',
      `${PANEL} inset: auto 0 0; max-height: 30%; overflow: auto; padding: 8px 12px; color: #ffd479; background: #221a00e0`,
      'warnings',
    );
    panel.append(`${warning}\n`);
  });
}

async function showError(thrown: unknown): Promise<void> {
  if (document.getElementById('error')) return;
  const { message, stack } = serializeError(thrown);
  const panel = element(
    'pre',
    `${PANEL} inset: 0; overflow: auto; padding: 32px; font-size: 14px; color: #ffb4ab; background: #1c0a0af0`,
    'error',
  );
  panel.textContent = message;
  panel.append(
    await fetch(TRACE_URL, { method: 'POST', body: stack }).then(
      (response) => response.text(),
      () => '',
    ),
  );
}
