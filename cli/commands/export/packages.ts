import { existsSync, readFileSync, statSync } from 'node:fs';
import { lively } from './lively.js';
import type { Package } from './package.js';
import { isOurPage } from './page.js';
import { wallpaperEngine } from './wallpaper-engine.js';

/** What `--host` takes. */
export const HOSTS = ['html', 'wallpaper-engine', 'lively'] as const;

/** The output format of each host. */
export const PACKAGES: Readonly<Record<(typeof HOSTS)[number], Package>> = {
  html: {
    extension: /\.html?$/i,
    extensionName: 'a file that ends in .html',
    isOurs: (out) => isOurPage(readFileSync(out, 'utf8')),
    files: (out, { page }) => ({ [out]: page }),
  },
  'wallpaper-engine': wallpaperEngine,
  lively,
};

/** Whether a host's output may be written at a path: nothing is there, or an earlier export for that host. */
export function mayWrite(host: keyof typeof PACKAGES, out: string): boolean {
  try {
    return (
      !existsSync(out) || (statSync(out).isDirectory() === (host === 'wallpaper-engine') && PACKAGES[host].isOurs(out))
    );
  } catch {
    return false;
  }
}
