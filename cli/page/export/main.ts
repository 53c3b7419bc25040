// What an exported page does round its scene. The top level runs before the scene's module, which may throw as it loads.
import { showError } from '../../../harness.js';
import { onLoadProgress, runWallpaper, type Scene, type WallpaperOptions } from '../../../index.js';
import { shimCanvasColors } from './canvas-colors.js';
import { DOWNLOAD_SHARE } from './markup.js';

/** The exporter defines it. */
declare const WINDHOVER_OPTIONS: WallpaperOptions;

shimCanvasColors();

/** Only a game has one. It is in the markup, so that it shows while the page itself downloads. */
const bar = document.querySelector<HTMLProgressElement>('progress#loading');

if (bar) {
  const stop = (error: unknown): void => {
    bar.hidden = true;
    showError(document.body, error);
  };
  // The browser's own notices, such as a ResizeObserver's, come with no error and harm nothing.
  addEventListener('error', ({ error }) => error && stop(error));
  addEventListener('unhandledrejection', ({ reason }) => stop(reason));
}

/** Runs the page's scene. */
export function start(scene: Scene): void {
  // The style sheet has the poster, so that it shows where this script cannot run. The shell takes it over.
  const root = document.documentElement;
  const [poster] = /data:[^")]+/.exec(getComputedStyle(root).backgroundImage) ?? [];
  const { engine } = runWallpaper(scene, { ...WINDHOVER_OPTIONS, poster });
  root.style.backgroundImage = 'none';
  if (!bar) return;
  let begun = false;
  const show = (share: number): void => {
    bar.value = share;
    bar.style.setProperty('--share', String(share));
  };
  show(DOWNLOAD_SHARE);
  onLoadProgress(({ share, done, total }) => {
    // A set-up may ask for its assets one after another, each of which is a run from 0 to 1.
    if (!begun) return show(Math.max(bar.value, DOWNLOAD_SHARE + (1 - DOWNLOAD_SHARE) * share));
    show(share);
    bar.hidden = done === total;
  });
  engine?.on('load', () => {
    begun = bar.hidden = true;
    bar.classList.add('later');
  });
}
