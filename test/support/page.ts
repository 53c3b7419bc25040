import { expect, onTestFinished, vi } from 'vitest';
import { sharedBrowser } from '../../dist/cli/session/shared-browser.js';
import { readPng } from './command.js';

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });

/** A page of its own, closed when the test ends. */
export async function openPage(url, viewport = { width: 400, height: 300 }) {
  const page = await (await sharedBrowser()).newPage({ viewport });
  onTestFinished(() => page.context().close());
  // To leave a page, the software rasteriser must first finish the frames that it has been given.
  page.setDefaultTimeout(120_000);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(url);
  const shows = (color) =>
    eventually(async () => {
      // Chromium never answers a screenshot that a reload overtakes, so one try must not use up the whole wait.
      const picture = readPng(await page.screenshot({ timeout: 15_000 }));
      expect(picture.at(viewport.width / 2, viewport.height / 2)).toEqual(color);
    });
  return { page, errors, shows };
}
