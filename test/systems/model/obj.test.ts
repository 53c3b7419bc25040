import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WindhoverError } from 'windhover';
import { parseMtl } from '../../../systems/model/formats/obj/mtl.js';
import { parseObj } from '../../../systems/model/formats/obj/parse.js';
import { trianglesOf } from '../../support/triangles.js';
import { expectError, expectNear, finish } from '../../support/worlds.js';

const obj = (text) => finish(parseObj(Buffer.from(text), 'ship.obj'));
const mtl = (text) => parseMtl(Buffer.from(`newmtl m\n${text}`), 'ship.mtl').materials.get('m');
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';

describe('OBJ', () => {
  test('negative indices count back from their own line', () => {
    const [part] = obj(`${TRIANGLE}f -3 -2 -1\nv 5 0 0\nv 6 0 0\nv 5 1 0\nf -3 -2 -1`).parts;
    expect(trianglesOf(part).map(({ corners }) => corners.map(([x]) => x))).toEqual([
      [0, 1, 0],
      [5, 6, 5],
    ]);
  });

  test('objects, groups, materials and kinds of element make parts', () => {
    const { parts, libraries } = obj(
      `mtllib a b.mtl\n${TRIANGLE}o hull\nusemtl red paint \nf 1 2 3\ng fin\nf 1 2 3\nusemtl blue\nf 1 2 3\nl 1 2 3\np 1 2\nusemtl red paint\nf 3 2 1`,
    );
    expect(libraries).toEqual(['a b.mtl']);
    expect(parts.map(({ name, material, mode, indices }) => [name, material, mode, indices.length])).toEqual([
      ['hull', 'red paint', 'triangles', 3],
      ['fin', 'red paint', 'triangles', 6],
      ['fin', 'blue', 'triangles', 3],
      ['fin', 'blue', 'lines', 4],
      ['fin', 'blue', 'points', 2],
    ]);
  });

  test('any star-shaped face keeps its area and winding, in any plane and from any corner', () => {
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 24 }),
        fc.nat(2),
        fc.boolean(),
        (radii, axis, flipped) => {
          const step = ((flipped ? -2 : 2) * Math.PI) / radii.length;
          const lines = radii.map((radius, i) => {
            const point = [7, 7, 7];
            point[(axis + 1) % 3] = radius * Math.cos(i * step);
            point[(axis + 2) % 3] = radius * Math.sin(i * step);
            return `v ${point.join(' ')}\n`;
          });
          const areas = trianglesOf(obj(`${lines.join('')}f ${radii.map((_, i) => i + 1).join(' ')}`).parts[0]).map(
            ({ area }) => area[axis],
          );
          const expected = radii.reduce((sum, radius, i) => sum + (radius * radii.at(i - 1) * Math.sin(step)) / 2, 0);
          expect(areas.reduce((sum, area) => sum + area, 0)).toBeCloseTo(expected, 3);
          expect(areas.reduce((sum, area) => sum + Math.abs(area), 0)).toBeCloseTo(Math.abs(expected), 3);
        },
      ),
      { seed: 5, numRuns: 300 },
    );
  });

  test('a face with a hole cut through a seam keeps the hole', () => {
    const square = (r) => `v ${-r} ${-r} 0\nv ${r} ${-r} 0\nv ${r} ${r} 0\nv ${-r} ${r} 0\n`;
    const [part] = obj(`${square(2)}${square(1)}v 0 -2 0\nf 1 9 2 3 4 1 5 8 7 6 5`).parts;
    expect(trianglesOf(part).reduce((sum, { area }) => sum + Math.abs(area[2]), 0)).toBe(16 - 4);
  });

  test('a bent face that crosses itself when flattened keeps every corner', () => {
    const [part] = obj('v 0 0 0\nv 4 0 0\nv 4 4 0\nv 1 5 0\nv 3 5 1\nv 0 4 0\nf 1 2 3 4 5 6').parts;
    expect([part.positions.length / 3, part.indices.length / 3]).toEqual([6, 4]);
  });

  test('missing normals are flat outside a smoothing group, and shared inside one, across materials', () => {
    const roof = (first, second) =>
      obj(`v 0 0 0\nv 0 1 0\nv 1 0 0\nv 0 0 -1\n${first}\nf 1 3 2\nusemtl other\n${second}\nf 1 2 4`).parts[0];
    for (const [first, second] of [
      ['', ''],
      ['s 1', 's 2'],
      ['s 1', 's off'],
      ['s 0', ''],
    ])
      expectNear(trianglesOf(roof(first, second))[0].normals[0], [0, 0, 1]);
    expectNear(trianglesOf(roof('s 1', ''))[0].normals[0], [-Math.SQRT1_2, 0, Math.SQRT1_2]);
  });

  test('given normals are kept, and unusable ones are replaced', () => {
    const [part] = obj(`${TRIANGLE}vn 0 2 0\nvn 0 0 0\nvn nan nan nan\nf 1//1 2//2 3//3`).parts;
    expect([...part.normals]).toEqual([0, 1, 0, 0, 0, 1, 0, 0, 1]);
  });

  test('vertex colours are sRGB up to 1 or 255; a fourth number is no colour', () => {
    const colors = (a, b) => obj(`v 0 0 0\nv 1 0 0 ${a}\nv 0 1 0 ${b}\nf 1 2 3`).parts[0].colors;
    expectNear(colors('1 0.5 0', '0 0 1'), [1, 1, 1, 1, 0.214, 0, 0, 0, 1], 1e-3);
    expectNear(colors('255 128 0', '0 0 255'), [1, 1, 1, 1, 0.216, 0, 0, 0, 1], 1e-3);
    expect(colors('1', '1')).toBeUndefined();
  });

  test('indices pass 65,535', () => {
    const count = 23_000;
    const [part] = obj(
      Array.from({ length: count }, (_, i) => `v ${i} 0 0\nv ${i} 1 0\nv ${i} 0 1\nf -3 -2 -1\n`).join(''),
    ).parts;
    expect([part.indices.at(-1), part.positions[part.indices.at(-1) * 3]]).toEqual([count * 3 - 1, count - 1]);
  });

  test('broken or missing texture coordinates are a warning', () => {
    for (const faces of ['vt nan nan\nf 1/1 2/1 3/1', 'f 1/-1 2/-1 3/-1'])
      expect(obj(TRIANGLE + faces).warnings).toEqual([expect.stringContaining('texture coordinate')]);
  });

  test('vertices alone are a point cloud', () => {
    expect(obj(TRIANGLE)).toMatchObject({
      parts: [{ mode: 'points' }],
      warnings: [expect.stringContaining('no faces')],
    });
  });

  const SAMPLE = 'o café\nv 0.5 0 0\nv 1.25 0 0\nv 0 1.5e0 0\nvt 0.5 1\nusemtl paint#2\nf 1/1 2/1 3/1\n';
  test.each([
    ['a BOM', Buffer.from(`\ufeff${SAMPLE}`)],
    ['UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(SAMPLE, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(SAMPLE, 'latin1')],
    ['CRLF', SAMPLE.replaceAll('\n', '\r\n')],
    ['CR', SAMPLE.replaceAll('\n', '\r')],
    ['tabs and indents', SAMPLE.replaceAll(' ', '\t').replaceAll('\n', ' \n\n  ')],
    ['trailing comments', SAMPLE.replaceAll('\n', ' # from C:\\models\\\n')],
    ['continued lines', SAMPLE.replaceAll(' ', ' \\\r\n')],
    ['no final newline', SAMPLE.trim()],
    ['decimal commas', SAMPLE.replaceAll('.', ',')],
  ])('a file with %s reads the same', (_, variant) => expect(obj(variant)).toEqual(obj(SAMPLE)));

  test.each([
    [`${TRIANGLE}f 1 2 900`, 'index-out-of-range', /^ship.obj:4: a face uses vertex 900, but the file has 3/],
    [`${TRIANGLE}f 1 2 -4`, 'index-out-of-range', /^ship.obj:4: .*only 3 come before/],
    [`${TRIANGLE}f 0 1 2`, 'index-out-of-range', /numbering starts at 1/],
    [`${TRIANGLE}vt 0 0\r\n\r\nf 1/1 2/1 3/2`, 'index-out-of-range', /^ship.obj:6: .*texture coordinate 2/],
    [`${TRIANGLE}f 1 2 x`, 'asset-format', /corner 3 of a face/],
    ['v 0 nan 0', 'asset-format', /^ship.obj:1: a vertex has "nan" where a number should be/],
    ['v 0 0 1.#INF00', 'asset-format', /"1.#INF00"/],
    ['v 0 1e60 0', 'asset-format', /too large/],
    ['v 0 0', 'asset-format', /too few numbers/],
    ['', 'asset-format', /no vertices/],
  ])('bad file %# names its line and cause', (text, code, message) => expectError(() => obj(text), code, message));

  test('a damaged file gives finite meshes or one of our errors', () => {
    const source = `${SAMPLE}vn 0 0 1\ns 1\nv 2 2 1 1 0 0\nv -1 3 0\nf -1//1 2//1 3//1 4 1\nl 1 2\np 3\n`;
    const edit = fc.tuple(fc.nat(source.length - 1), fc.constantFrom(...' \n\\#/-.,0159ev\0', ''));
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
        const characters = [...source];
        for (const [at, character] of edits) characters[at] = character;
        try {
          return obj(characters.join('')).parts.every(
            ({ positions, normals = [], uvs = [], colors = [], indices }) =>
              [...positions, ...normals, ...uvs, ...colors].every(Number.isFinite) &&
              indices.every((i) => i * 3 < positions.length),
          );
        } catch (error) {
          return error instanceof WindhoverError;
        }
      }),
      { seed: 6, numRuns: 2000 },
    );
  });
});

describe('MTL', () => {
  test.each([
    ['d 0.75\nTr 0.5', 0.75],
    ['Tr 0.5\nd 0.75', 0.75],
    ['Tr 0.25', 0.75],
    ['Tr 1', 1],
    ['d 1\nTr 1', 1],
    ['d -halo 0.5', 0.5],
  ])('%j gives opacity %d', (text, opacity) => expect(mtl(text).opacity).toBe(opacity));

  test.each([
    ['-bm 1 old wood.png', 'old wood.png'],
    ['old wood.png -texres 512 -clamp on', 'old wood.png'],
    ['-s 2 2 1 -o 0.5 0 0 1.png', '1.png'],
    ['-mm 0 1 "my -side #1.png" # note', 'my -side #1.png'],
    ['C:\\art\\wood.png', 'C:\\art\\wood.png'],
  ])('map_Kd %s names %s', (statement, path) => expect(mtl(`map_Kd ${statement}`).diffuseMap.path).toBe(path));

  test('options are read, and a bad statement is a warning', () => {
    expect(mtl('Kd 0.5\nmap_Kd -s 2 3 -o 0.5 -clamp on a.png')).toEqual({
      diffuse: [0.5, 0.5, 0.5],
      diffuseMap: { path: 'a.png', scale: [2, 3], offset: [0.5, 0], clamp: true },
    });
    expect(parseMtl(Buffer.from('newmtl m\nKd spectral x.rfl'), 'ship.mtl').warnings).toEqual([
      expect.stringMatching(/^ship.mtl:2: Kd needs a number/),
    ]);
  });
});
