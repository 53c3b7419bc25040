import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command.js';
import { skipping } from './platform.js';

/** Public models with known measures. They are not part of the project, so their tests are skipped where they are absent. */
export const CORPUS = join(ROOT, '../shared/corpus');
export const hasCorpus = !skipping('the corpus of public models', existsSync(CORPUS), `there is no ${CORPUS}`);
