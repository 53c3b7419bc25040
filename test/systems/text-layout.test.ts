import { expect, test } from 'vitest';
import { toClusters } from '../../systems/text/clusters.js';
import { layOut } from '../../systems/text/layout.js';

// Every code point is one em wide, and "AV" kerns by a quarter.
const metrics = { baseline: 0, width: (text) => [...text].length - (text === 'AV' ? 0.25 : 0) };
const lay = (text, options = {}) => layOut({ text, align: 'left', maxWidth: 0, lineHeight: 1, ...options }, metrics);
const lines = (text, maxWidth = 0) => {
  const { clusters, height } = lay(text, { maxWidth });
  return Array.from({ length: height }, (_, row) =>
    clusters
      .filter(({ y }) => y === row + 0.5)
      .map((cluster) => cluster.text)
      .join('|'),
  );
};

test.each([
  ['at spaces', 'ab cd ef', 5, ['a|b|c|d', 'e|f']],
  ['at line breaks', 'a\r\n\nb', 0, ['a', '', 'b']],
  ['after a hyphen', 'ab-cd', 4, ['a|b|-', 'c|d']],
  ['inside a word that is too long', 'abcde', 2, ['a|b', 'c|d', 'e']],
  ['between ideographs, but not before a full stop', '日本語。はい', 3, ['日|本', '語|。|は', 'い']],
  ['between Thai words', 'สวัสดีครับ', 7, ['สวัสดี', 'ครับ']],
])('lines break %s', (_, text, maxWidth, expected) => expect(lines(text, maxWidth)).toEqual(expected));

test('accents and emoji stay whole, and so do the words of joined scripts', () => {
  expect(lines('e\u0301👩‍👩‍👧🇳🇴 नमस्ते')).toEqual(['e\u0301|👩‍👩‍👧|🇳🇴|नमस्ते']);
});

test('right-to-left text is reversed around its numbers, with its brackets mirrored', () => {
  expect(lines('مرحبا بك 12')).toEqual(['1|2|بك|مرحبا']);
  expect(lines('a אב(ג)ד b')).toEqual(['a|ד|(|ג|)|ב|א|b']);
  expect(lines('אב גד', 3)).toEqual(['ב|א', 'ד|ג']);
});

test('pairs kern, and lines align', () => {
  const xs = (align) => lay('AV\na', { align }).clusters.map(({ x }) => x);
  expect(['left', 'center', 'right'].map(xs)).toEqual([
    [0, 0.75, 0],
    [0, 0.75, 0.375],
    [0, 0.75, 0.75],
  ]);
});

test('plain ASCII is split as it is beside other text', () => {
  const characters = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
  for (const first of characters) {
    const everyPair = characters.map((second) => first + second).join('');
    expect(toClusters(everyPair)).toEqual(toClusters(`${everyPair}é`).slice(0, -1));
  }
});
