// node build.mjs builds the package into dist/ and the demo gallery into site/. With --package it builds only the first.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { compactGlsl } from './scripts/glsl.mjs';

process.chdir(dirname(fileURLToPath(import.meta.url)));

const sources = ['engine', 'components', 'systems', 'cli'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /(?<!\.d)\.ts$|\.glsl$/.test(name) && !name.startsWith('template'))
    .map((name) => join(folder, name)),
);

const prepare = {
  name: 'prepare',
  setup(hooks) {
    // esbuild keeps the whole of a namespace that an index re-exports, so each of gl-matrix's is imported from its own file.
    hooks.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8')
        .replace(/import \{([\w, ]+)\} from 'gl-matrix';/, (_, names) =>
          names.replace(/,? (\w+)/g, "import * as $1 from '#gl-matrix/$1';"),
        )
        .replace(/^((?:import|export) .*\.glsl)';$/gm, "$1.js';"),
      loader: 'ts',
    }));
    hooks.onLoad({ filter: /\.glsl$/ }, ({ path }) => ({
      contents: compactGlsl(readFileSync(path, 'utf8')),
      loader: 'text',
    }));
  },
};

rmSync('dist', { recursive: true, force: true });
// Every module stays a file of its own, so that a user's bundler drops those it does not need. And unbundled, constants stay
// `const`, which lets that bundler or the browser fold them into the loops over entities.
await build({
  entryPoints: ['index.ts', 'gpu.ts', 'harness.ts', ...sources].map((file) => ({
    in: file,
    out: file.replace(/\.ts$/, ''),
  })),
  outdir: 'dist',
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  plugins: [prepare],
  logLevel: 'warning',
});

/** Builds a module with the packages that it imports inside it, under their licences. */
function buildIn(file, licences, options) {
  const notices = licences.map(
    (name) => `/*! ${dirname(name)}\n${readFileSync(join('node_modules', name), 'utf8').trim()}\n*/`,
  );
  return build({
    entryPoints: [file],
    outdir: join('dist', dirname(file)),
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    legalComments: 'none',
    banner: { js: notices.join('\n') },
    logLevel: 'warning',
    ...options,
  });
}
await buildIn('systems/model/formats/gltf/library.ts', ['@gltf-transform/core/LICENSE.md', 'property-graph/LICENSE'], {
  external: ['node:*'],
});
await buildIn('engine/gpu/device/twgl.ts', ['twgl.js/LICENSE.md'], {
  plugins: [
    {
      name: 'shake-twgl',
      // It calls functions and fills tables as it loads, and its primitives, formats and attributes would be kept for those.
      setup: (hooks) =>
        hooks.onLoad({ filter: /twgl-full\.module\.js$/ }, ({ path }) => ({
          contents: readFileSync(path, 'utf8')
            .replace(/^(const \w+ =) (?=\w+\()/gm, '$1 /* @__PURE__ */ ')
            .replace(
              /^const (\w+) = \{\};\n(\{\n[\s\S]*?\n\}\n|(?:\1\[.*\n)+)/gm,
              'const $1 = /* @__PURE__ */ (() => {\nconst $1 = {};\n$2return $1;\n})();\n',
            ),
        })),
    },
  ],
});
// Each scene that the kit runs in Node loads the engine afresh in a thread, and hundreds of modules are slow to load.
const { ENTRIES, THREAD_RUNTIME } = await import('./dist/cli/server/bundle.js');
await build({
  entryPoints: Object.entries({ ...ENTRIES, driver: 'cli/session/thread.js' }).map(([out, file]) => ({
    in: `dist/${file}`,
    out,
  })),
  outdir: THREAD_RUNTIME,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  // The package's own imports resolve as they do in Node.
  conditions: [],
  tsconfigRaw: {},
  keepNames: true,
  logLevel: 'warning',
});
chmodSync('dist/cli/bin.js', 0o755);
cpSync('cli/template', 'dist/cli/template', { recursive: true });

const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
execFileSync(process.execPath, [join(typescript, 'bin/tsc'), '--project', 'tsconfig.build.json'], { stdio: 'inherit' });

if (!process.argv.includes('--package')) {
  const { buildGallery } = await import('./scripts/gallery.mjs');
  await buildGallery('site');
}
