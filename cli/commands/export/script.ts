import { readFileSync } from 'node:fs';
import { extname, resolve, sep } from 'node:path';
import type { Plugin } from 'esbuild';
import type { Target } from '../../base/target.js';
import { keyOf } from '../../page/export/markup.js';
import { buildOrExplain, LOADERS, PACKAGE, viewerArguments } from '../../server/bundle.js';
import type { Files } from './assets.js';
import { noticesFor } from './notices.js';

/** The oldest browsers that hosts are known to have. cli/page/export/shims.ts adds what the first lacks beyond syntax. */
const BROWSER_TARGETS = ['chrome87', 'firefox115', 'safari17'];

/** A scene's code as one classic script, which reads WINDHOVER_OPTIONS and the files in its page. */
export interface Script {
  readonly code: string;
  readonly notices: string;
  /** The user's own files among its sources. */
  readonly sources: readonly string[];
}

const ours = (path: string): string => resolve(PACKAGE, path);
const pageScript = (name: string): string => JSON.stringify(ours(`cli/page/${name}.js`));

/** Bundles a target with the wallpaper shell. `assets` are the files that its page will hold anyway. */
export async function buildScript(target: Target, assets: Files): Promise<Script> {
  const scene =
    target.kind === 'scene'
      ? `import scene from ${JSON.stringify(target.path)};`
      : `import { ${target.kind}Module as open } from ${pageScript(`${target.kind}-module`)};
         const scene = { setup: async (world) => void world.load((await open(${viewerArguments(target)})).default) };`;
  const { outputFiles = [], metafile } = await buildOrExplain(target, {
    stdin: {
      contents: `import ${pageScript('export/embedded')};\nimport { start } from ${pageScript('export/main')};\n${scene}\nstart(scene);`,
      resolveDir: target.folder,
    },
    absWorkingDir: process.cwd(),
    bundle: true,
    format: 'iife',
    target: BROWSER_TARGETS,
    minify: true,
    // Systems are ordered by their names.
    keepNames: true,
    legalComments: 'eof',
    metafile: true,
    write: false,
    logLevel: 'silent',
    loader: LOADERS,
    define: { 'import.meta.url': 'document.baseURI' },
    alias: { windhover: ours('index.js'), 'windhover/gpu': ours('gpu.js') },
    plugins: [importsFrom(assets)],
  }).catch((error: Error) => {
    if (error.message.includes('Top-level await'))
      error.message += '\nAn export is a classic script: move the await into setup.';
    throw error;
  });
  const [{ inputs }] = Object.values(metafile?.outputs ?? {});
  const used = Object.keys(inputs).filter((input) => input !== '<stdin>' && inputs[input].bytesInOutput > 0);
  const sources = used.filter((input) => !resolve(input).startsWith(PACKAGE + sep) && !/node_modules[\\/]/.test(input));
  return { code: outputFiles[0].text, notices: noticesFor(used), sources };
}

/** Makes an import of a file that is among the assets read it from the page, so that it is embedded only once. */
function importsFrom(assets: Files): Plugin {
  return {
    name: 'embedded-imports',
    setup(hooks) {
      hooks.onLoad({ filter: /\.\w+$/, namespace: 'file' }, ({ path, with: attributes }) => {
        const loader = extname(path) === '.json' ? 'json' : LOADERS?.[extname(path)];
        if (!loader || Object.keys(attributes).length > 0) return undefined;
        const bytes = readFileSync(path);
        const [name] = [...assets].find(([, content]) => content.equals(bytes)) ?? [];
        if (name === undefined) return undefined;
        const read = `${loader === 'dataurl' ? 'embeddedUrl' : 'embeddedText'}(${JSON.stringify(keyOf(name))})`;
        // As CommonJS, JSON keeps both its default and its named imports.
        const value = loader === 'json' ? `module.exports = JSON.parse(${read})` : `export default ${read}`;
        return {
          contents: `import { embeddedText, embeddedUrl } from ${pageScript('export/embedded')};\n${value};`,
          loader: 'js',
        };
      });
    },
  };
}
