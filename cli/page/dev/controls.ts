import { Installed } from '../../../harness.js';
import { createSettingsPanel, type Engine, type Scene, Wallpaper } from '../../../index.js';

const STYLE = `#controls { color-scheme: dark }
#controls summary { cursor: pointer }
#controls form { margin-top: 6px; padding-top: 6px; border-top: 1px solid #dde4 }
#controls label { display: grid; grid-template-columns: 110px 130px 36px; gap: 6px; align-items: center; min-height: 24px }
#controls input, #controls select { width: 100%; box-sizing: border-box; margin: 0; font: inherit }
#controls [type=checkbox] { width: auto; justify-self: start }`;

/** Fills a panel with the scene's settings, and with controls that stand in for a wallpaper's host. */
export function showControls(panel: HTMLDetailsElement, engine: Engine, { settings = {} }: Scene): void {
  const form = createSettingsPanel(engine, settings);
  // Settings go in the URL, so that they survive a reload. An image would make it too long.
  form.addEventListener('setting', (event) => {
    const url = new URL(location.href);
    for (const [name, value] of Object.entries((event as CustomEvent).detail))
      if (settings[name].type !== 'image') url.searchParams.set(name, String(value));
    history.replaceState(null, '', url);
  });
  const [style, summary] = [document.createElement('style'), document.createElement('summary')];
  style.textContent = STYLE;
  summary.textContent = 'Settings';
  panel.append(summary, style, ...(form.length > 0 ? [form] : []), hostControls(engine));
  panel.open = form.length > 0;
}

function hostControls(engine: Engine): HTMLFormElement {
  const form = Object.assign(document.createElement('form'), { id: 'host' });
  const add = (name: string, text: string, kind: object, act: (input: HTMLInputElement) => void): void => {
    const label = form.appendChild(document.createElement('label'));
    const input = Object.assign(document.createElement('input'), { name, ...kind });
    label.append(text, input);
    input.addEventListener('input', () => act(input));
  };
  const box = { type: 'checkbox' };
  add('pause', 'Pause', box, ({ checked }) => (checked ? engine.pause() : engine.resume()));
  const surroundings = engine.world?.resource(Installed).surroundings;
  if (!engine.world || !surroundings) return form;
  const slider = (max: number, value: number): object => ({ type: 'range', step: 'any', max, value });
  add('offset', 'Home screen', slider(1, 0.5), ({ value }) => engine.setHost({ offset: [Number(value), 0.5] }));
  add('clock', 'Time of day', slider(24, engine.world.resource(Wallpaper).timeOfDay), ({ value }) =>
    engine.setHost({ timeOfDay: Number(value) }),
  );
  add('preview', 'Preview', box, ({ checked }) => engine.setHost({ preview: checked }));
  let timer: ReturnType<typeof setInterval> | undefined;
  const play = (): unknown => engine.paused || engine.setHost({ spectrum: music(performance.now() / 1000) });
  if (surroundings.listens) {
    add('audio', 'Music', box, ({ checked }) => {
      clearInterval(timer);
      if (checked) timer = setInterval(play, 1000 / 30);
    });
  }
  return form;
}

/** A drum on the beat, a cymbal between, and a tune. Levels are rounded, since a replay holds them all. */
function music(seconds: number): number[] {
  const beat = seconds * 2;
  const note = 14 + ((Math.floor(beat * 2) * 7) % 17);
  const peak = (band: number, centre: number, width: number, age: number): number =>
    Math.exp(-(((band - centre) / width) ** 2) - 5 * (age % 1));
  return Array.from({ length: 64 }, (_, band) => {
    const level =
      0.9 * peak(band, 2, 6, beat) + 0.7 * peak(band, note, 2.5, beat * 2) + 0.4 * peak(band, 50, 12, beat + 0.5);
    return Math.round(100 * level * (0.75 + 0.25 * Math.sin(band * 2.4 + beat))) / 100;
  });
}
