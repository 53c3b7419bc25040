// Opens contenders, each in a fresh page of its own.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { launchBrowser } from '../../dist/cli/browser/launch.js';
import { serve } from '../../dist/cli/server/server.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The entry of the Windhover that is built in a checkout: by default, this one. */
export const entryIn = (checkout = path('../..')) => resolve(checkout, 'dist/index.js');

export async function openBench({ minify = true } = {}) {
  // Cross-origin isolation buys a timer good to 5 microseconds.
  const headers = {
    'content-type': 'text/html',
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  };
  const server = await serve({
    folder: path('contenders'),
    routes: { '/': (_, response) => response.writeHead(200, headers).end('<body>') },
  });
  const browser = await launchBrowser();
  return {
    version: browser.version(),
    /** Sets a contender's scene up, and returns its page. */
    async open(file, count, mode, checkout) {
      const { outputFiles } = await build({
        entryPoints: [path(`contenders/${file}.js`)],
        alias: { windhover: entryIn(checkout) },
        bundle: true,
        minify,
        write: false,
        external: ['node:*'],
        logLevel: 'error',
      });
      const page = await browser.newPage({ viewport: { width: 660, height: 380 } });
      await page.goto(server.url);
      await page.addScriptTag({ content: outputFiles[0].text });
      const inspector = await page.context().newCDPSession(page);
      const heap = async () => {
        await inspector.send('HeapProfiler.collectGarbage');
        const { usedSize, backingStorageSize } = await inspector.send('Runtime.getHeapUsage');
        return usedSize + backingStorageSize;
      };
      const setUp = await page.evaluate(
        async (given) => {
          const began = performance.now();
          await window.setUp(...given);
          return performance.now() - began;
        },
        [count, mode],
      );
      const sample = (milliseconds) => page.evaluate((span) => window.sample(span), milliseconds);
      return { page, sample, inspector, heap, setUp, gzipped: gzipSync(outputFiles[0].contents).length };
    },
    close: () => Promise.all([browser.close(), server.close()]),
  };
}
