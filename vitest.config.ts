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

const launch = await launchOptions();

const inBrowser = (name: string, groupOrder: number, files: object): TestProjectInlineConfiguration => ({
  extends: true,
  resolve: { alias: { '#decode-image': path('engine/assets/images/image-in-browser.ts') } },
  test: {
    name,
    ...files,
    fileParallelism: false,
    sequence: { groupOrder },
    browser: {
      enabled: true,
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
  ],
  // Found late, these would make Vite reload the page in the middle of a test.
  optimizeDeps: {
    include: [
      '@gltf-transform/core',
      '@gltf-transform/extensions',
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
    testTimeout: 240_000,
    hookTimeout: 240_000,
    projects: [
      {
        extends: true,
        resolve: { alias: { '#decode-image': path('engine/assets/images/image-in-node.ts') } },
        test: {
          name: 'node',
          include: ['test/**/*.test.ts'],
          exclude: ['**/*.browser.test.ts', '**/node_modules/**'],
          maxWorkers: 2,
          // Vitest does not hand its --mode on to projects.
          env: process.argv.some((word) => word.endsWith(UPDATE_MODE)) ? { MODE: UPDATE_MODE } : {},
          // As below; and a worker's files then share one browser.
          isolate: false,
          sequence: { groupOrder: 0 },
        },
      },
      // Loading the engine afresh for each file would take longer than most files' tests.
      inBrowser('browser', 1, { include: ['test/**/*.browser.test.ts'], exclude: [PUMP], isolate: false }),
      inBrowser('pump', 2, { include: [PUMP] }),
    ],
  },
});
