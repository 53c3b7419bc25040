import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CORPUS } from '../../../support/corpus.js';
import { skipping } from '../../../support/platform.js';
import { allLayers, read, rowsOf, strayTiles } from './reading.js';

const MAPS = join(CORPUS, 'tilemaps');
const absent = skipping('the corpus of public tile maps', existsSync(MAPS), `there is no ${MAPS}`);
const named = (pattern) =>
  absent ? ['none'] : readdirSync(MAPS, { recursive: true }).filter((name) => pattern.test(name));

/** The maps that use something unsupported. */
const WARNINGS = {
  'tiled_oblique.tmx': ['"oblique"'],
  'tiled_object_capsule.tmx': ['"multiply"', '"add"'],
  'tiled_text_object.tmx': ['strikeout', 'underline'],
};

describe.skipIf(absent)('public tile maps', () => {
  test.each(named(/\.(tmx|ldtkl)$/))('%s loads', async (name) => {
    const map = await read(join(MAPS, name));
    expect(map.warnings).toEqual((WARNINGS[basename(name)] ?? []).map((text) => expect.stringContaining(text)));
    expect(strayTiles(map)).toEqual([]);
  });

  test('one map has the same cells in each encoding', async () => {
    const forms = ['csv', 'base64', 'base64_gzip', 'base64_zlib', 'base64_zstandard'];
    const maps = await Promise.all(forms.map((form) => read(join(MAPS, `rs-tiled/tiled_${form}.tmx`))));
    const cells = maps.map(({ layers: [{ tiles, bounds }] }) => rowsOf(tiles, bounds).join());
    expect(cells[0]).toMatch(/[1-9]/);
    expect(new Set(cells).size).toBe(1);
  });

  test.each(named(/(?<!SeparateLevelFiles)\.ldtk$/))(
    'each level of %s has all its tiles and entities',
    async (name) => {
      const { levels } = JSON.parse(readFileSync(join(MAPS, name), 'utf8'));
      for (const { identifier, layerInstances } of levels) {
        const map = await read(join(MAPS, name), { level: identifier });
        expect(strayTiles(map)).toEqual([]);
        for (const layer of layerInstances) {
          const { tiles, loose, objects } = allLayers(map).find((one) => one.name === layer.__identifier);
          let count = (loose ?? objects).length;
          tiles?.each(() => count++);
          const colored = layer.__tilesetDefUid === null ? layer.intGridCsv.filter(Boolean) : [];
          expect(count).toBe([layer.gridTiles, layer.autoLayerTiles, layer.entityInstances, colored].flat().length);
        }
      }
    },
  );
});
