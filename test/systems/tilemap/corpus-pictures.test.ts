import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, readPng, windhover } from '../../support/command.js';
import { CORPUS, hasCorpus } from '../../support/corpus.js';

test.runIf(hasCorpus)("the corpus's maps match the pictures that Tiled made of them", async () => {
  const [maps, folder] = [join(CORPUS, 'tilemaps'), folderWith()];
  const files = readdirSync(maps, { recursive: true });
  const pictures = readdirSync(join(maps, 'expected'));
  expect(pictures).toHaveLength(10);
  for (const name of pictures) {
    const file = files.find((path) => basename(path) === name.replace(/png$/, 'tmx'));
    await windhover(['render', join(maps, file), '--out', name], folder);
    const [ours, theirs] = [folder, join(maps, 'expected')].map((from) => readPng(readFileSync(join(from, name))));
    expect([name, ours.width, ours.height]).toEqual([name, theirs.width, theirs.height]);
    let differing = 0;
    for (let i = 0; i < ours.data.length; i += 4) {
      let most = 0;
      for (let c = 0; c < 4; c++) most = Math.max(most, Math.abs(ours.data[i + c] - theirs.data[i + c]));
      differing += Number(most > 2);
    }
    expect(differing / ours.width / ours.height, name).toBeLessThan(0.005);
  }
});
