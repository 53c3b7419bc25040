import { createEngine, createSettingsPanel, type Engine, onLoadProgress, type Scene } from 'windhover';

/** Plays a scene on its gallery page, with live stats. */
export async function play(scene: Scene, render: Engine['render'] = 'continuous'): Promise<void> {
  const canvas = document.querySelector('canvas') as HTMLCanvasElement;
  const notice = document.querySelector('.notice') as HTMLElement;
  const toggle = document.querySelector('.toggle') as HTMLButtonElement;
  const bar = document.querySelector('progress') as HTMLProgressElement;
  onLoadProgress(({ share, done, total }) => Object.assign(bar, { value: share, hidden: done === total }));
  const report = (error: Error): void => {
    notice.textContent = error.message;
  };
  try {
    const engine = createEngine({ canvas, render, maxPixels: 2560 * 1440 });
    const showStats = (): void => {
      const { stats } = engine;
      const values: Record<string, number> = {
        ...stats,
        gpuMegabytes: Math.round(stats.gpuBytes / 1e5) / 10,
        fps: Math.round(stats.fps),
      };
      for (const cell of document.querySelectorAll<HTMLElement>('[data-stat]')) {
        cell.textContent = values[cell.dataset.stat as string].toLocaleString('en');
      }
    };
    engine.on('error', report);
    engine.on('fps', showStats);
    engine.on('pause', () => toggle.replaceChildren('Play'));
    engine.on('resume', () => toggle.replaceChildren('Pause'));
    toggle.addEventListener('click', ({ detail }) => {
      if (engine.paused) engine.resume();
      else engine.pause();
      // After a click, Space belongs to the game again.
      if (detail > 0) toggle.blur();
    });
    await engine.load(scene, { settings: Object.fromEntries(new URLSearchParams(location.search)) });
    if (scene.settings) document.querySelector('.player')?.append(createSettingsPanel(engine, scene.settings));
    engine.advance(0);
    showStats();
    engine.start();
  } catch (error) {
    report(error as Error);
  }
}
