import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import type { Browser } from 'playwright-core';
import { launchBrowser } from '../browser/launch.js';

let shared: Promise<Browser> | undefined;

/**
 * The process's one browser. It does not keep the process alive, so no runner has to close it: it is killed when the process
 * exits, and if the process is itself killed, it quits on finding its pipe closed. No signal is listened for, since a runner
 * may have taken `process.exit` away, and the signal would then be lost.
 */
export async function sharedBrowser(): Promise<Browser> {
  shared ??= launchUnreferenced().catch((error: unknown) => {
    shared = undefined;
    throw error;
  });
  return shared;
}

async function launchUnreferenced(): Promise<Browser> {
  // Playwright keeps the browser's process to itself, but Node announces every one that is made.
  const children: ChildProcess[] = [];
  const collect = (message: unknown): void => void children.push((message as { process: ChildProcess }).process);
  subscribe('child_process', collect);
  const browser = await launchBrowser().finally(() => unsubscribe('child_process', collect));
  for (const child of children.filter(({ spawnargs }) => spawnargs.includes('--remote-debugging-pipe'))) {
    child.unref();
    for (const stream of child.stdio) (stream as Socket | null)?.unref();
  }
  browser.on('disconnected', () => {
    shared = undefined;
  });
  return browser;
}
