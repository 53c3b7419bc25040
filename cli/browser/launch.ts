import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Browser, BrowserType, LaunchOptions } from 'playwright-core';
import { CommandFailure } from '../base/failure.js';
import { browserPaths, pathsNamed } from './installed-browsers.js';
import { type BrowserProgram, packagedChromium } from './packaged-chromium.js';

const FLAGS = [
  // The software rasteriser gives the same pixels on any machine of one platform, with a GPU or without.
  '--use-gl=angle',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

/** How to launch a browser for rendering: WINDHOVER_BROWSER, the packaged Chromium, or an installed Chrome, Edge or Chromium. */
export async function launchOptions(): Promise<LaunchOptions> {
  const { executablePath, env } = await findBrowser();
  return { executablePath, args: FLAGS, headless: true, env: { ...process.env, ...env } };
}

/** Starts that browser, with no window. */
export async function launchBrowser(): Promise<Browser> {
  const options = await launchOptions();
  // Importing it would have Node scan its megabytes of CommonJS for their exports.
  const { chromium } = createRequire(import.meta.url)('playwright-core') as { chromium: BrowserType };
  try {
    // Playwright's handlers for these close the browser under whatever is waiting for it, and some leave the process running.
    return await chromium.launch({ ...options, handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false });
  } catch (error) {
    const [reason] = String(error instanceof Error ? error.message : error).split('\n');
    throw new CommandFailure(`The browser at ${options.executablePath} did not start: ${reason}`);
  }
}

async function findBrowser(): Promise<BrowserProgram> {
  const chosen = process.env.WINDHOVER_BROWSER;
  if (chosen) {
    const executablePath = pathsNamed(chosen, process).find(isFile);
    if (executablePath) return { executablePath };
    throw new CommandFailure(`WINDHOVER_BROWSER is set to ${chosen}, but there is no such program.`);
  }
  const packaged = await packagedChromium();
  if (packaged) return packaged;
  const executablePath = browserPaths(process).find(isFile);
  if (executablePath) return { executablePath };
  throw new CommandFailure(
    'No browser was found to render with. Install Chrome, Edge or Chromium, or set WINDHOVER_BROWSER to the path of one.',
  );
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
