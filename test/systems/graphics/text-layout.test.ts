import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toClusters } from '../../../systems/graphics/text/clusters.js';
import { layOut } from '../../../systems/graphics/text/layout.js';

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
  ['inside a joined word that is too long', 'مرحبا', 3, ['مرح', 'با']],
  ['between Thai words', 'สวัสดีครับ', 7, ['สวัสดี', 'ครับ']],
])('lines break %s', (_, text, maxWidth, expected) => expect(lines(text, maxWidth)).toEqual(expected));

test.each([' ', '\t', '\u3000', '\u2003'])('white space (%j) that would pass the width takes no room', (space) => {
  for (const word of ['abc', 'אבג'])
    for (const align of ['left', 'center', 'right'])
      expect(lay(`${word}${space.repeat(3)}\nabcd`, { maxWidth: 5, align })).toEqual(
        lay(`${word}\nabcd`, { maxWidth: 5, align }),
      );
});

test('spaces that fit keep their room', () => {
  expect([lay('ab  ').width, lay('ab  ', { maxWidth: 4 }).width]).toEqual([4, 4]);
});

test('no text is wider than its width', () => {
  const parts = fc.constantFrom(...'AVa1-. \t\n\u00a0\u200b\u205f\u3000日。אبก', 'مرحبا', 'नमन');
  fc.assert(
    fc.property(fc.array(parts, { maxLength: 30, size: 'max' }), fc.integer({ min: 1, max: 8 }), (text, maxWidth) => {
      expect(lay(text.join(''), { maxWidth }).width).toBeLessThanOrEqual(maxWidth);
    }),
    { numRuns: 500 },
  );
});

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
