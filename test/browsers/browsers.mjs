// Each browser, behind one interface: `goto(url)`, `evaluate(expression)`, `screenshot()` as a PNG, and `close()`.
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { launchBrowser } from '../../dist/cli/browser/launch.js';
import { serve } from '../../dist/cli/server/server.js';
import { freePort, until } from './desktop.mjs';
import { SIZE } from './pages.mjs';

/** The reference: the browser that `render` and the goldens use. */
export async function chromium() {
  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: SIZE });
  page.setDefaultTimeout(120_000);
  return {
    goto: (url) => page.goto(url),
    evaluate: (expression) => page.evaluate(expression),
    screenshot: () => page.screenshot(),
    close: () => browser.close(),
  };
}

/** Those to compare with it, and the Debian packages that each needs. */
export const BROWSERS = {
  firefox: { packages: ['firefox-esr'], open: firefox },
  webkit: { packages: ['webkit2gtk-driver'], open: webkit },
  qt: {
    packages: ['qmlscene', 'qml-module-qtquick2', 'qml-module-qtquick-window2', 'qml-module-qtwebengine'],
    open: qt,
    exportsOnly: true,
  },
};

/** Through Marionette, its own protocol: each message is its length, a colon, and JSON. */
async function firefox(desktop) {
  const [profile, port] = [join(desktop.folder, 'firefox-profile'), await freePort()];
  const preferences = {
    'marionette.port': port,
    'webgl.force-enabled': true,
    // It then reaches nothing but this run's own servers.
    'network.dns.disabled': true,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
  };
  mkdirSync(profile, { recursive: true });
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  const close = desktop.start('firefox', ['firefox-esr', '--marionette', '--no-remote', '--profile', profile]);
  const socket = await until('Firefox did not start', () => {
    const attempt = connect(port, '127.0.0.1');
    return once(attempt, 'connect').then(
      () => attempt,
      () => null,
    );
  });
  const chunks = socket[Symbol.asyncIterator]();
  let received = Buffer.alloc(0);
  async function receive() {
    for (;;) {
      const start = received.indexOf(':') + 1;
      const end = start + Number(received.subarray(0, start - 1));
      if (start > 0 && received.length >= end) {
        const message = JSON.parse(received.subarray(start, end));
        received = received.subarray(end);
        return message;
      }
      const { value, done } = await chunks.next();
      if (done) throw new Error('Firefox has ended.');
      received = Buffer.concat([received, value]);
    }
  }
  async function call(command, parameters) {
    const message = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(message)}:${message}`);
    const [, , error, result] = await receive();
    if (error) throw new Error(error.message);
    return result?.value;
  }
  await receive();
  await call('NewSession', {});
  return {
    goto: (url) => call('Navigate', { url }),
    evaluate: (expression) => call('ExecuteScript', { script: `return ${expression}`, args: [] }),
    screenshot: async () => Buffer.from(await call('TakeScreenshot', { full: false }), 'base64'),
    close() {
      socket.destroy();
      close();
    },
  };
}

/** Through WebDriver. */
async function webkit(desktop) {
  const port = await freePort();
  const close = desktop.start('webkit', ['WebKitWebDriver', '--host=127.0.0.1', `--port=${port}`]);
  async function call(route, body) {
    const request = body && { method: 'POST', body: JSON.stringify(body) };
    const { value } = await (await fetch(`http://127.0.0.1:${port}/${route}`, request)).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  await until('WebKitWebDriver did not start', () => call('status').catch(() => null));
  const { sessionId } = await call('session', { capabilities: {} });
  return {
    goto: (url) => call(`session/${sessionId}/url`, { url }),
    evaluate: (expression) => call(`session/${sessionId}/execute/sync`, { script: `return ${expression}`, args: [] }),
    screenshot: async () => Buffer.from(await call(`session/${sessionId}/screenshot`), 'base64'),
    close,
  };
}

/** Qt 5's web view, which is Chromium 87. view.qml posts the answer to each order, and gets the next in return. */
async function qt(desktop) {
  let heard;
  let waiting = new Promise((resolve) => (heard = resolve));
  const routes = { '/': async (request, response) => heard({ answer: await json(request), response }) };
  const server = await serve({ folder: desktop.folder, routes });
  const view = join(desktop.folder, 'view.qml');
  writeFileSync(view, readFileSync(new URL('view.qml', import.meta.url), 'utf8').replace('ADDRESS', server.url));
  const stop = desktop.start('qt', ['qmlscene', view], {
    QT_SELECT: 'qt5',
    QTWEBENGINE_CHROMIUM_FLAGS: '--ignore-gpu-blocklist --disable-background-networking',
    // Chromium's sandbox does not start as root.
    ...(process.getuid() === 0 && { QTWEBENGINE_DISABLE_SANDBOX: '1' }),
  });
  const next = () => until('Qt did not answer', () => Promise.race([waiting, null]));
  async function call(order) {
    const { response } = await next();
    waiting = new Promise((resolve) => (heard = resolve));
    response.end(JSON.stringify(order));
    const { value, logged } = (await next()).answer;
    // WebGL's own warnings reach only the console.
    if (logged.length > 0) throw new Error(`It logged: ${logged[0]}`);
    return value;
  }
  const picture = join(desktop.folder, 'qt.png');
  return {
    goto: (url) => call({ url }),
    evaluate: (expression) => call({ expression }),
    screenshot: () => call({ picture }).then(() => readFileSync(picture)),
    close() {
      stop();
      return server.close();
    },
  };
}
