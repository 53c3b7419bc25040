import { SourceMap } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, type BuildResult, formatMessages, type Message } from 'esbuild';
import type { Target } from './target.js';

/** Where pages load their script from. A name that starts with a dot is never served from disk, so no file can clash. */
export const SCRIPT_URL = '/.windhover/page.js';

/** The built package that this command belongs to. */
const PACKAGE = resolve(dirname(fileURLToPath(import.meta.url)), '..');

/** A scene may import a shader as text, or a font, an image or a sound as a URL. */
export const LOADERS: BuildOptions['loader'] = {
  '.glsl': 'text',
  ...Object.fromEntries(
    'woff2 woff ttf otf png jpg jpeg webp svg mp3 ogg wav'
      .split(' ')
      .map((ending) => [`.${ending}`, 'dataurl'] as const),
  ),
};

/** A page's script and its source map. */
export interface Bundle {
  readonly code: string;
  readonly map: string;
}

/**
 * How to bundle a target with one of the scripts in cli/page. 'windhover' is this package, wherever the scene lies.
 * With a `failure`, the page gets that message in place of the target.
 */
export function bundleOptions(target: Target, page: 'dev' | 'render', failure?: string): BuildOptions {
  const pageScript = (name: string): string => JSON.stringify(resolve(PACKAGE, `cli/page/${name}.js`));
  // The import is deferred, so that the page can report an error that the module throws as it loads.
  let open = `() => import(${JSON.stringify(target.path)})`;
  if (target.kind === 'model')
    open = `() => import(${pageScript('model-module')}).then((m) => m.modelModule(${JSON.stringify(target.name)}))`;
  if (failure) open = `() => Promise.reject(${JSON.stringify(failure)})`;
  return {
    stdin: {
      contents: `import { run } from ${pageScript(page)};\nrun(${JSON.stringify(target.name)}, ${open});`,
      resolveDir: target.folder,
    },
    outfile: 'page.js',
    bundle: true,
    format: 'esm',
    target: 'es2022',
    sourcemap: 'linked',
    write: false,
    logLevel: 'silent',
    loader: LOADERS,
    plugins: [
      {
        name: 'windhover',
        setup(build) {
          build.onResolve({ filter: /^windhover(\/gpu)?$/ }, ({ path }) => ({
            path: resolve(PACKAGE, path === 'windhover' ? 'index.js' : 'gpu.js'),
          }));
        },
      },
    ],
  };
}

/** The output of a build that succeeded. */
export function bundleOf({ outputFiles = [] }: BuildResult): Bundle {
  const text = (ending: string): string => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '';
  return { code: text('.js'), map: text('.js.map') };
}

/** Build errors as text, each with its line of source. */
export async function describeBuildErrors(errors: readonly Message[]): Promise<string> {
  return (await formatMessages(errors.slice(0, 5), { kind: 'error', color: false })).join('').trim();
}

/** The places in the user's own files that a page's stack trace passes through, as lines to print below its message. */
export function userFrames(stack: string, bundle: Bundle): string {
  const map = new SourceMap(JSON.parse(bundle.map));
  const frames = [...stack.matchAll(/\/page\.js:(\d+):(\d+)/g)].flatMap(([, line, column]) => {
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if (!('originalSource' in entry) || entry.originalSource === '<stdin>') return [];
    const file = resolve(decodeURIComponent(entry.originalSource));
    if (file.startsWith(PACKAGE + sep) || file.includes(`${sep}node_modules${sep}`)) return [];
    return `\n    at ${relative('.', file)}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  });
  return frames.slice(0, 8).join('');
}
