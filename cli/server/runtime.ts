import { basename, resolve } from 'node:path';
import { build } from 'esbuild';
import { ENTRIES, PACKAGE, PAGE_OPTIONS, RUNTIME_URL } from './bundle.js';
import { type Route, textRoute } from './server.js';

let routes: Promise<Record<string, Route>> | undefined;

/** The routes that serve the engine and the driver to a page. A test file opens many scenes, so they are bundled only once. */
export function runtimeRoutes(): Promise<Record<string, Route>> {
  routes ??= buildRoutes();
  return routes;
}

async function buildRoutes(): Promise<Record<string, Route>> {
  const { outputFiles = [] } = await build({
    ...PAGE_OPTIONS,
    entryPoints: Object.entries(ENTRIES).map(([out, file]) => ({ in: resolve(PACKAGE, file), out })),
    outdir: 'runtime',
    absWorkingDir: PACKAGE,
    splitting: true,
  });
  return Object.fromEntries(
    outputFiles.map((file) => [RUNTIME_URL + basename(file.path), textRoute('.js', () => file.text)]),
  );
}
