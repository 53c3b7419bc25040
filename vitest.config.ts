import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { playwright } from '@vitest/browser-playwright';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { launchOptions } from './cli/browser/launch.js';
import { UPDATE_MODE } from './cli/golden/accept.js';
import { compactGlsl } from './scripts/glsl.mjs';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** It wraps requestAnimationFrame before the engine is loaded, so it needs a page of its own. */
const PUMP = 'test/engine/loop/pump.browser.test.ts';

/** It installs the package with npm, which takes over a minute, so it has a script of its own. */
const PACKAGE = 'test/cli/package.test.ts';

/** The short soak, and the renders of public files where those are present. They take about a minute, and have a script too. */
const LONG = [
  'test/soak/soak.test.ts',
  'test/systems/model/gltf-corpus.test.ts',
  'test/systems/tilemap/corpus-pictures.test.ts',
];

/** The Node tests that read dist/. The others need no build, and `npm run test:watch` runs them. */
const BUILT = [
  'test/{api,cli,demos,docs}/**/*.test.ts',
  'test/engine/assets/images.test.ts',
  'test/systems/tilemap/platformer.test.ts',
  'test/systems/model/unsupported.test.ts',
];

const NOT_IN_NODE = ['**/*.browser.test.ts', '**/node_modules/**'];

const inNode = (name: string, groupOrder: number, files: object): TestProjectInlineConfiguration => ({
  extends: true,
  resolve: { alias: { '#decode-image': path('engine/assets/images/image-in-node.ts') } },
  test: {
    name,
    ...files,
    // A worker's files share one copy of the engine, and one browser.
    isolate: false,
    // Node loads the built package itself, as it does for users.
    server: { deps: { external: [/\/dist\/cli\//] } },
    // Vitest does not hand its --mode on to projects.
    env: process.argv.some((word) => word.endsWith(UPDATE_MODE)) ? { MODE: UPDATE_MODE } : {},
    sequence: { groupOrder },
  },
});

const launch = await launchOptions();

const inBrowser = (name: string, groupOrder: number, files: object): TestProjectInlineConfiguration => ({
  extends: true,
  resolve: { alias: { '#decode-image': path('engine/assets/images/image-in-browser.ts') } },
  test: {
    name,
    ...files,
    sequence: { groupOrder },
    browser: {
      enabled: true,
      // Tests of input need their page to have the focus.
      fileParallelism: false,
      headless: true,
      screenshotFailures: false,
      viewport: { width: 800, height: 600 },
      provider: playwright({ launchOptions: launch }),
      instances: [{ browser: 'chromium' }],
    },
  },
});

// Files named *.browser.test.ts run in Chromium, and the others in Node.
export default defineConfig({
  resolve: {
    alias: {
      // The kit bundles scenes with the built package, so it is tested as it is shipped.
      'windhover/testing': path('dist/cli/testing/index.js'),
      'windhover/gpu': path('gpu.ts'),
      windhover: path('index.ts'),
    },
  },
  plugins: [
    {
      name: 'glsl',
      load: (id) =>
        id.endsWith('.glsl') ? `export default ${JSON.stringify(compactGlsl(readFileSync(id, 'utf8')))}` : null,
    },
    {
      name: 'tilesets',
      // Tiled's tilesets end in .tsx, which Vite would compile as code.
      configureServer({ middlewares }) {
        middlewares.use(({ url = '' }, response, next) =>
          /^\/demos\/\w+\/assets\/\w+\.tsx$/.test(url) ? response.end(readFileSync(path(`.${url}`))) : next(),
        );
      },
    },
  ],
  // Found late, these would make Vite reload the page in the middle of a test.
  optimizeDeps: {
    include: [
      '@gltf-transform/core',
      '@gltf-transform/extensions',
      '@rgrove/parse-xml',
      'fflate',
      'fzstd',
      'image-dimensions',
      'meshoptimizer/decoder',
      'bidi-js',
      'bitecs',
      'color-name',
      'earcut',
      'fast-check',
      'gl-matrix',
      'mainloop.js',
      'twgl.js',
    ],
  },
  test: {
    maxWorkers: 2,
    testTimeout: 240_000,
    hookTimeout: 240_000,
    projects: [
      // One browser leaves the cores partly idle, so it runs beside the Node tests.
      inNode('built', 0, { include: BUILT, exclude: [...NOT_IN_NODE, PACKAGE] }),
      inNode('unit', 0, { include: ['test/**/*.test.ts'], exclude: [...NOT_IN_NODE, ...BUILT, ...LONG] }),
      inBrowser('browser', 0, { include: ['test/**/*.browser.test.ts'], exclude: [PUMP], isolate: false }),
      inBrowser('pump', 1, { include: [PUMP] }),
      inNode('long', 2, { include: LONG }),
      inNode('package', 2, { include: [PACKAGE] }),
    ],
  },
});
