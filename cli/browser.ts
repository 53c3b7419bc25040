import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import type { Browser, BrowserType, LaunchOptions } from 'playwright-core';
import { CommandFailure } from './failure.js';
import { type BrowserProgram, packagedChromium } from './packaged-chromium.js';

const FLAGS = [
  // The software rasteriser gives the same pixels on any machine, with a GPU or without.
  '--use-gl=angle',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

const COMMANDS = ['google-chrome', 'google-chrome-stable', 'microsoft-edge', 'chromium', 'chromium-browser'];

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
    const executablePath = [chosen, ...onPath(chosen)].find((path) => existsSync(path));
    if (executablePath) return { executablePath };
    throw new CommandFailure(`WINDHOVER_BROWSER is set to ${chosen}, but there is no such program.`);
  }
  const packaged = await packagedChromium();
  if (packaged) return packaged;
  const executablePath = installedBrowsers().find((path) => existsSync(path));
  if (executablePath) return { executablePath };
  throw new CommandFailure(
    'No browser was found to render with. Install Chrome, Edge or Chromium, or set WINDHOVER_BROWSER to the path of one.',
  );
}

function onPath(command: string): string[] {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => join(folder, command));
}

function installedBrowsers(): string[] {
  if (process.platform === 'darwin') {
    return ['Google Chrome', 'Microsoft Edge', 'Chromium'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    );
  }
  if (process.platform !== 'win32') return COMMANDS.flatMap(onPath);
  const roots = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap((name) => process.env[name] ?? []);
  const programs = [
    'Google/Chrome/Application/chrome.exe',
    'Microsoft/Edge/Application/msedge.exe',
    'Chromium/Application/chrome.exe',
  ];
  return programs.flatMap((program) => roots.map((root) => join(root, program)));
}
