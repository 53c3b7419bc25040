import { setTimeout } from 'node:timers/promises';
import type { CDPSession } from 'playwright-core';
import type { Target } from '../base/target.js';
import type { ScriptedPage } from '../page/driver/main.js';
import { type Bundle, SCRIPT_URL } from '../server/bundle.js';
import { pageRoutes } from '../server/page-shell.js';
import { runtimeRoutes } from '../server/runtime.js';
import { serve } from '../server/server.js';
import type { Channel, ChannelListener } from './channel.js';
import { sharedBrowser } from './shared-browser.js';

/** Milliseconds to wait for a page that may be stuck. */
const GRACE = 2000;

/** Opens a bundled scene in a page of its own, in the shared browser. */
export async function openPageChannel(target: Target, bundle: Bundle, listener: ChannelListener): Promise<Channel> {
  const [browser, runtime] = await Promise.all([sharedBrowser(), runtimeRoutes()]);
  const server = await serve({
    folder: target.folder,
    routes: { ...runtime, ...pageRoutes(() => bundle) },
    background: true,
  });
  // What a machine's settings would otherwise bring into a scene's text.
  const opening = browser.newPage({ locale: 'en-US', timezoneId: 'UTC' });
  const close = async (): Promise<void> => {
    await Promise.all([opening.then((page) => page.context().close()).catch(() => {}), server.close()]);
  };
  try {
    const page = await opening;
    // Messages with no arguments are the browser's own, such as a 404.
    page.on('console', (message) => message.args().length > 0 && listener.log(message.text()));
    page.on('pageerror', ({ message, stack = '' }) => listener.fail({ message, stack }));
    page.on('crash', () => listener.fail({ message: 'The browser ran out of memory or crashed.', stack: '' }));
    await page.exposeFunction('windhoverBeat' satisfies keyof ScriptedPage, listener.beat);
    await page.exposeFunction('windhoverFail' satisfies keyof ScriptedPage, listener.fail);
    const runningStack = await watchForHangs(await page.context().newCDPSession(page));
    await page.goto(server.url, { timeout: 0 });
    return {
      call: (method, values) =>
        page.evaluate((call) => (globalThis as unknown as ScriptedPage).windhoverCall(call.method, call.values), {
          method,
          values,
        }),
      runningStack,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Only a debugger that is already attached can stop a page that is stuck in a loop. */
async function watchForHangs(cdp: CDPSession): Promise<Channel['runningStack']> {
  let script = '';
  let found: ((stack: string) => void) | undefined;
  cdp.on('Debugger.scriptParsed', ({ scriptId, url }) => {
    if (url.endsWith(SCRIPT_URL)) script = scriptId;
  });
  cdp.on('Debugger.paused', ({ callFrames }) => {
    const locations = callFrames.map(({ location }) => location).filter(({ scriptId }) => scriptId === script);
    found?.(
      locations
        .map(({ lineNumber, columnNumber = 0 }) => `${SCRIPT_URL}:${lineNumber + 1}:${columnNumber + 1}`)
        .join('\n'),
    );
    // A scene's own `debugger` statement stops here too.
    cdp.send('Debugger.resume').catch(() => {});
  });
  await cdp.send('Debugger.enable');
  return () => {
    const paused = new Promise<string>((resolve) => {
      found = resolve;
    });
    cdp.send('Debugger.pause').catch(() => {});
    return Promise.race([paused, setTimeout(GRACE, '')]);
  };
}
