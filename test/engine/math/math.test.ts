import fc from 'fast-check';
import { quat } from 'gl-matrix';
import { expect, test } from 'vitest';
import { euler } from 'windhover';
import { RadixSort } from '../../../engine/collections/radix-sort.js';
import { formatColor, parseColor } from '../../../engine/math/color.js';
import { expectError, expectNear } from '../../support/worlds.js';

test('euler is as exact as Math, at any size of angle', () => {
  const angle = fc.oneof(
    fc.double({ min: -720, max: 720, noNaN: true }),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  fc.assert(
    fc.property(angle, (degrees) => {
      const half = ((degrees % 720) * Math.PI) / 360;
      expectNear(euler(0, degrees, 0), [0, Math.sin(half), 0, Math.cos(half)], 4e-15);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('euler rolls, then pitches, then yaws', () => {
  const angle = fc.integer({ min: -720, max: 720 });
  fc.assert(
    fc.property(angle, angle, angle, (x, y, z) => {
      const expected = [0, 0, 0, 1];
      quat.rotateY(expected, expected, (y * Math.PI) / 180);
      quat.rotateX(expected, expected, (x * Math.PI) / 180);
      quat.rotateZ(expected, expected, (z * Math.PI) / 180);
      expectNear(euler(x, y, z), expected);
    }),
    { seed: 3 },
  );
  expectError(() => euler(0, Number.NaN, 0), 'invalid-value', /angle.*NaN/);
});

test.each([
  '#f80',
  ' #FF8800 ',
  '#ff8800ff',
  'rgb(255, 136, 0)',
  'RGBA(255 136 0 / 100%)',
  'hsl(32 100% 50%)',
  'hsl(-328deg, 100%, 50%)',
  'hwb(32 0% 0%)',
])('%s is orange', (css) => expect(formatColor(parseColor('It', css).slice(0, 3))).toBe('#ff8800'));

test.each(['', '#12', '#ggg', 'rgb(1, 2)', 'rgb(a, b, c)', 'hsl(10% 1% 1%)', 'constructor', 'color(rec2020 1 1 1)'])(
  '"%s" is no colour',
  (css) => expectError(() => parseColor('It', css), 'invalid-value', /CSS colour/),
);

test('the radix sort agrees with a stable comparison sort', () => {
  const sorter = new RadixSort();
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.float({ noNaN: true }), fc.constantFrom(0, -0, 1, -1)), { maxLength: 300, size: 'max' }),
      (keys) => {
        const values = Uint32Array.from(keys.keys());
        sorter.sort(Float32Array.from(keys), values, keys.length);
        expect([...values]).toEqual(
          [...keys.keys()].sort((a, b) => Number(keys[a] > keys[b]) - Number(keys[a] < keys[b])),
        );
      },
    ),
    { seed: 4 },
  );
});
