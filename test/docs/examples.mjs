// The manual's pictured examples. scripts/pictures.mjs renders them, and pictures.test.ts checks that they still match.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const read = (...path) => readFileSync(join(ROOT, ...path));

/** Every picture has this size in pixels, and shows its scene after this many seconds. */
export const SIZE = [640, 300];
export const TIME = 3;

/** The files that examples load, by their path from the scene. */
export const ASSETS = {
  'assets/fredoka.woff2': read('node_modules/@fontsource/fredoka/files/fredoka-latin-600-normal.woff2'),
  ...Object.fromEntries(
    ['lighthouse.obj', 'lighthouse.mtl', 'tower.png'].map((name) => [
      `assets/${name}`,
      read('demos/viewer/assets', name),
    ]),
  ),
  ...Object.fromEntries(
    readdirSync(join(ROOT, 'demos/village/assets'), { recursive: true })
      .filter((name) => name.includes('.'))
      .map((name) => [`assets/${name}`, read('demos/village/assets', name)]),
  ),
};

const blocksOf = (text) => [...text.matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);

/** Each image in docs/pictures, with the block above it. The tutorial's scene is all of its blocks but the last, its test. */
export const EXAMPLES = readdirSync(join(ROOT, 'docs'))
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => {
    const text = read('docs', page).toString();
    return [...text.matchAll(/\]\(pictures\/([\w-]+)\.png\)/g)].map(({ 1: name, index }) => ({
      name,
      picture: join(ROOT, 'docs/pictures', `${name}.png`),
      code: page === 'tutorial.md' ? blocksOf(text).slice(0, -1).join('\n') : blocksOf(text.slice(0, index)).at(-1),
    }));
  });
