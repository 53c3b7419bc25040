import { unwatchFile, watchFile } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { type BuildResult, build, context } from 'esbuild';
import { formatLocations } from '../base/failure.js';
import type { Target } from '../base/target.js';
import { readSources } from '../lint/read-sources.js';
import { CHANGES_URL, TRACE_URL } from '../page/dev/routes.js';
import { type Bundle, bundleOf, bundleOptions, describeBuildErrors, userLocations } from '../server/bundle.js';
import { pageRoutes } from '../server/page-shell.js';
import { type LocalServer, type Route, serve } from '../server/server.js';

const DEFAULT_PORTS = [4400, 4401, 4402, 4403, 0];

/** Serves a scene or a model, and reloads its page whenever its code or a file that it asked for changes. */
export async function dev(target: Target, port?: number): Promise<LocalServer> {
  const pages = new Set<ServerResponse>();
  const watched = new Set<string>();
  let bundle: Bundle = { code: '', map: '', folder: '', sources: [] };
  let notes = '';
  // Pages compare this with the one that they were loaded at, so none misses a change made while it was loading.
  let revision = Date.now();
  const sendRevision = (page: ServerResponse): boolean => page.write(`data: ${revision}\n\n`);
  const changed = (): void => {
    revision++;
    for (const page of pages) sendRevision(page);
  };

  let firstBuilt: () => void;
  const built = new Promise<void>((resolve) => {
    firstBuilt = resolve;
  });
  const onBuild = async (result: BuildResult): Promise<void> => {
    const errors = await describeBuildErrors(result.errors);
    if (errors) console.error(errors);
    const next = bundleOf(errors ? await build(bundleOptions(target, 'dev', errors)) : result);
    notes = JSON.stringify(await readSources(next.sources, target.folder));
    bundle = next;
    changed();
    firstBuilt();
  };
  const options = bundleOptions(target, 'dev');
  const builder = await context({
    ...options,
    plugins: [...(options.plugins ?? []), { name: 'reload', setup: (hooks) => hooks.onEnd(onBuild) }],
  });

  const routes: Record<string, Route> = {
    ...pageRoutes(() => ({
      ...bundle,
      code: `globalThis.windhoverRevision = ${revision}; globalThis.windhoverNotes = ${notes}; ${bundle.code}`,
    })),
    [CHANGES_URL](request, response) {
      pages.add(response.writeHead(200, { 'content-type': 'text/event-stream' }));
      request.on('close', () => pages.delete(response));
      sendRevision(response);
    },
    async [TRACE_URL](request, response) {
      response
        .writeHead(200, { 'content-type': 'text/plain; charset=utf-8' })
        .end(formatLocations(userLocations(await text(request), bundle)));
    },
  };
  // Polling by path outlasts editors that replace a file, and sees a missing one arrive.
  const onRequest = (path: string): void => {
    if (!watched.has(path))
      watchFile(path, { interval: 250 }, (now, before) => now.mtimeMs !== before.mtimeMs && changed());
    watched.add(path);
  };

  try {
    await builder.watch();
    await built;
    const server = await serve({
      folder: target.folder,
      routes,
      ports: port === undefined ? DEFAULT_PORTS : [port],
      onRequest,
    });
    return {
      url: server.url,
      async close() {
        for (const path of watched) unwatchFile(path);
        await Promise.all([builder.dispose(), server.close()]);
      },
    };
  } catch (error) {
    await builder.dispose();
    throw error;
  }
}
