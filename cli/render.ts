import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type BuildFailure, build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { launchBrowser } from './browser.js';
import { type Bundle, bundleOf, bundleOptions, describeBuildErrors, userFrames } from './bundle.js';
import { CommandFailure } from './failure.js';
import type { Rendering, RenderPage, RenderReport, RenderRequest } from './page/render.js';
import { pageRoutes } from './page-shell.js';
import { serve } from './server.js';
import type { Target } from './target.js';

/** What to render, and where to. */
export interface RenderOptions extends RenderRequest {
  readonly out: string;
  /** Seconds of real time to wait for the scene. */
  readonly timeout: number;
}

/** Renders one frame of a scene or a model to a PNG file, which is written whole or not at all. */
export async function render(target: Target, { out, timeout, ...request }: RenderOptions): Promise<RenderReport> {
  const bundle = await build(bundleOptions(target, 'render')).then(bundleOf, async (failure: BuildFailure) => {
    throw failure.errors
      ? new CommandFailure(`${target.name} did not build.\n${await describeBuildErrors(failure.errors)}`)
      : failure;
  });
  const server = await serve({ folder: target.folder, routes: pageRoutes(() => bundle) });
  let browser: Browser | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    browser = await launchBrowser();
    const overdue = new Promise<never>((_, reject) => {
      const message = `${target.name} did not finish within ${timeout} seconds. If it is slow and not stuck, raise --timeout.`;
      timer = setTimeout(() => reject(new CommandFailure(message)), timeout * 1000);
    });
    const { png, report } = await Promise.race([renderInPage(browser, server.url, bundle, request), overdue]);
    await writeWhole(out, Buffer.from(png, 'base64'));
    return report;
  } finally {
    clearTimeout(timer);
    await Promise.all([browser?.close(), server.close()]);
  }
}

async function renderInPage(browser: Browser, url: string, bundle: Bundle, request: RenderRequest): Promise<Rendering> {
  const page = await browser.newPage({ viewport: { width: request.width, height: request.height } });
  const fail = ({ message, stack = '' }: { message: string; stack?: string }): Error =>
    new CommandFailure(message + userFrames(stack, bundle));
  // Standard output is kept for the report. Messages with no arguments are the browser's own, such as a 404.
  page.on('console', (message) => message.args().length > 0 && console.error(message.text()));
  const broken = new Promise<never>((_, reject) => {
    page.on('pageerror', (error) => reject(fail(error)));
    page.on('crash', () => reject(new CommandFailure('The browser ran out of memory or crashed while rendering.')));
  });
  const drawn = page
    .goto(url, { timeout: 0 })
    .then(() => page.evaluate((given) => (globalThis as unknown as RenderPage).renderScene(given), request));
  const outcome = await Promise.race([drawn, broken]);
  if ('message' in outcome) throw fail(outcome);
  return outcome;
}

async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(partial, bytes);
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw new CommandFailure(`Cannot write ${path}: ${(error as Error).message.replace(/, \w+ '.*$/s, '')}.`);
  }
}
