import { SourceMap } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type BuildFailure, type BuildOptions, type BuildResult, build, formatMessages, type Message } from 'esbuild';
import { CommandFailure } from '../base/failure.js';
import type { Target } from '../base/target.js';

/** Where pages load their script from. A name that starts with a dot is never served from disk, so no file can clash. */
export const SCRIPT_URL = '/.windhover/page.js';

/** The built package that this command belongs to. */
export const PACKAGE = resolve(dirname(fileURLToPath(import.meta.url)), '../..');

/** A scene may import a shader as text, or a font, an image or a sound as a URL. */
export const LOADERS: BuildOptions['loader'] = {
  '.glsl': 'text',
  ...Object.fromEntries(
    'woff2 woff ttf otf png jpg jpeg webp svg mp3 ogg wav'
      .split(' ')
      .map((extension) => [`.${extension}`, 'dataurl'] as const),
  ),
};

/** A page's script and its source map. */
export interface Bundle {
  readonly code: string;
  readonly map: string;
  /** What the map's paths are relative to. */
  readonly folder: string;
  /** The paths of the files in it, other than this package's. */
  readonly sources: readonly string[];
}

/** Where a driver's page finds this package, which is bundled once for all of a process's scenes. */
export const RUNTIME_URL = '/.windhover/runtime/';

/** Where a thread finds it, as build.mjs bundled it. */
export const THREAD_RUNTIME = resolve(PACKAGE, 'cli/thread-runtime');

/** What runs a bundle. The dev page's has the engine inside it; a driver's page and a thread in Node have the engine already. */
type Runtime = 'dev' | 'driver' | 'thread';

/** The modules of this package that a scene's bundle imports. */
export const ENTRIES = {
  windhover: 'cli/page/windhover.js',
  gpu: 'gpu.js',
  model: 'cli/page/model-module.js',
  map: 'cli/page/map-module.js',
  driver: 'cli/page/driver/main.js',
};

/** What a scene's bundle and the runtime's have in common. */
export const PAGE_OPTIONS: BuildOptions = {
  bundle: true,
  format: 'esm',
  target: 'es2022',
  // Systems are ordered and reported by their functions' names.
  keepNames: true,
  write: false,
  logLevel: 'silent',
  // So `new URL('assets/a.png', import.meta.url)` finds what lies beside the scene, and not beside its bundle.
  define: { 'import.meta.url': 'location.href' },
};

function locate(entry: keyof typeof ENTRIES, runtime: Runtime): { path: string; external: boolean } {
  const paths = {
    dev: resolve(PACKAGE, ENTRIES[entry]),
    driver: `${RUNTIME_URL}${entry}.js`,
    thread: pathToFileURL(resolve(THREAD_RUNTIME, `${entry}.js`)).href,
  };
  return { path: paths[runtime], external: runtime !== 'dev' };
}

/**
 * How to bundle a target. 'windhover' is this package, wherever the scene lies. With a `failure`, the page gets that message
 * in place of the target.
 */
export function bundleOptions(target: Target, runtime: Runtime, failure?: string): BuildOptions {
  const name = JSON.stringify(target.name);
  // The import is deferred, so that the page can report an error that the module throws as it loads.
  let open = `() => import(${JSON.stringify(target.path)})`;
  if (target.kind !== 'scene')
    open = `() => import('windhover:${target.kind}').then((m) => m.${target.kind}Module(${viewerArguments(target)}))`;
  if (failure) open = `() => Promise.reject(${JSON.stringify(failure)})`;
  const main = runtime === 'dev' ? resolve(PACKAGE, 'cli/page/dev/main.js') : 'windhover:driver';
  return {
    ...PAGE_OPTIONS,
    stdin: {
      contents:
        runtime === 'thread'
          ? `export default ${open};`
          : `import { run } from ${JSON.stringify(main)};\nrun(${name}, ${open});`,
      resolveDir: target.folder,
    },
    outfile: 'page.js',
    absWorkingDir: process.cwd(),
    sourcemap: 'linked',
    // Only the dev page has anyone to show its sources to.
    sourcesContent: runtime === 'dev',
    metafile: true,
    loader: LOADERS,
    plugins: [
      {
        name: 'windhover',
        setup(hooks) {
          hooks.onResolve({ filter: /^windhover(\/gpu|:model|:map|:driver)?$/ }, ({ path }) =>
            locate(path.split(/[/:]/).at(-1) as keyof typeof ENTRIES, runtime),
          );
        },
      },
    ],
  };
}

/** As code: the URL of a model or a map from the served folder, and its name. */
export function viewerArguments({ folder, path, name }: Target): string {
  const url = relative(folder, path).split(sep).map(encodeURIComponent).join('/');
  return `${JSON.stringify(url)}, ${JSON.stringify(name)}`;
}

/** Bundles a target once. */
export async function buildBundle(target: Target, runtime: Runtime): Promise<Bundle> {
  return bundleOf(await buildOrExplain(target, bundleOptions(target, runtime)));
}

/** Builds, and turns errors into a message with their lines of source. */
export async function buildOrExplain(target: Target, options: BuildOptions): Promise<BuildResult> {
  try {
    return await build(options);
  } catch (failure) {
    const { errors } = failure as BuildFailure;
    throw errors ? new CommandFailure(`${target.name} did not build.\n${await describeBuildErrors(errors)}`) : failure;
  }
}

/** The output of a build that succeeded. */
export function bundleOf({ outputFiles = [], metafile }: BuildResult): Bundle {
  const text = (suffix: string): string => outputFiles.find(({ path }) => path.endsWith(suffix))?.text ?? '';
  const sources = Object.keys(metafile?.inputs ?? {})
    .map((input) => resolve(input))
    .filter((path) => !path.startsWith(PACKAGE + sep));
  return { code: text('.js'), map: text('.js.map'), folder: dirname(outputFiles[0].path), sources };
}

/** Build errors as text, each with its line of source. */
export async function describeBuildErrors(errors: readonly Message[]): Promise<string> {
  return (await formatMessages(errors.slice(0, 5), { kind: 'error', color: false })).join('').trim();
}

/** The locations in the user's own files that a bundle's stack trace passes through. */
export function userLocations(stack: string, bundle: Bundle): string[] {
  const frames = [...stack.matchAll(/\/page\.js:(\d+):(\d+)/g)];
  if (frames.length === 0) return [];
  const map = new SourceMap(JSON.parse(bundle.map));
  const locations = frames.flatMap(([, line, column]) => {
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if (!('originalSource' in entry) || entry.originalSource === '<stdin>') return [];
    // A source on another drive has no relative path, and is given as a URL.
    const source = entry.originalSource;
    const file = source.startsWith('file:')
      ? fileURLToPath(source)
      : resolve(bundle.folder, decodeURIComponent(source));
    if (file.startsWith(PACKAGE + sep) || file.includes(`${sep}node_modules${sep}`)) return [];
    return `${file}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  });
  return locations.slice(0, 8);
}
