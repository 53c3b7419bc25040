import { expect, test } from 'vitest';
import { childrenOf, parseXml } from '../../../engine/assets/loading/xml.js';

const parse = (text) => parseXml(Buffer.from(text), 'a.xml');

test('elements know their lines, whatever ends the lines and whatever precedes the declaration', () => {
  for (const end of ['\n', '\r\n', '\r']) {
    const { root, placeOf } = parse(['', '<?xml version="1.0"?>', '<a>😀', '<b/>text', '<c/><b/></a>'].join(end));
    expect(childrenOf(root).map(({ name }) => name)).toEqual(['b', 'c', 'b']);
    expect(childrenOf(root, 'b').map(placeOf)).toEqual(['a.xml:4', 'a.xml:5']);
  }
});

test.each([
  [' \n', 'asset-format', 'a.xml is empty.'],
  ['<a>\n<b x=1/></a>', 'asset-format', 'a.xml:2 is not valid XML: Attribute value expected.'],
  ['<a>\n\n<b>', 'asset-format', 'a.xml:3 is not valid XML: Missing end tag for element b. The file may be cut short.'],
  [
    '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>',
    'asset-format',
    "a.xml:1 is not valid XML: Named entity isn't defined: &e;.",
  ],
  ['<a>'.repeat(1e5), 'asset-limit', 'a.xml nests its elements too deeply to be read.'],
])('broken file %# gets an error with its place', (text, code, message) => {
  expect(() => parse(text)).toThrow(expect.objectContaining({ code, message }));
});
