import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/command.js';

const MANUAL = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));

/** The text of every page, by its path from the root. */
export const PAGES: Readonly<Record<string, string>> = Object.fromEntries(
  ['README.md', 'CONTRIBUTING.md', ...MANUAL.map((name) => `docs/${name}`)].map((page) => [
    page,
    readFileSync(join(ROOT, page), 'utf8'),
  ]),
);
