import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { PAGES } from './pages.js';

const withoutBlocks = (text: string) => text.replace(/^ *```.*?^ *```/gms, '');

/** A page's anchors, as GitHub derives them from its headings. */
const anchorsOf = (text: string) =>
  [...withoutBlocks(text).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** The targets of a page's relative links and images. */
const linksOf = (text: string) =>
  [
    ...withoutBlocks(text)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\((?!\w+:)([^)\s]+)/g),
  ].map(([, target]) => target);

function brokenLinks(page: string, text: string): string[] {
  return linksOf(text).filter((link) => {
    const [path, anchor] = link.split('#');
    const file = path ? posix.join(posix.dirname(page), path) : page;
    return !existsSync(join(ROOT, file)) || (anchor !== undefined && !anchorsOf(PAGES[file] ?? '').includes(anchor));
  });
}

test('every relative link, image and anchor resolves', () => {
  const broken = Object.entries(PAGES).flatMap(([page, text]) =>
    brokenLinks(page, text).map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('a missing file, image or anchor is found', () => {
  const text =
    '[a](gone.md) ![b](pictures/gone.png) [c](worlds.md#gone) [d](#gone) [e](#textures) [f](https://example.com)';
  expect(brokenLinks('docs/drawing.md', text)).toEqual(['gone.md', 'pictures/gone.png', 'worlds.md#gone', '#gone']);
});

test('the README lists every page of the manual', () => {
  const manual = Object.keys(PAGES).filter((page) => page.startsWith('docs/'));
  expect(linksOf(PAGES['README.md'])).toEqual(expect.arrayContaining(manual));
});
