import { expect, test } from 'vitest';
import { LivelyBands } from '../../../systems/wallpaper/hosts/host-audio.js';

/** Lively's bins for some tones, each `[hertz, magnitude]`. */
const bins = (...tones) => Array.from({ length: 128 }, (_, i) => tones.find(([hertz]) => hertz === i * 20)?.[1] ?? 0);

/** The loudest band of the bass, the mid and the treble. */
const registers = (bands) => [bands.slice(0, 8), bands.slice(8, 32), bands.slice(32)].map((part) => Math.max(...part));

test.each([0.2, 4, 40])('at a magnitude of %d, 40 to 250 Hz is bass, and each tone is in one register', (magnitude) => {
  for (let hertz = 40; hertz < 2560; hertz += 20) {
    const heard = registers(new LivelyBands().convert(bins([hertz, magnitude]), 0)).map(Math.round);
    // The bin at 2,000 Hz lies across the edge.
    expect([hertz, heard]).toEqual([hertz, [hertz < 250, hertz > 250 && hertz <= 2000, hertz >= 2000].map(Number)]);
  }
});

test('levels keep their proportions at any volume, and a constant offset is no sound', () => {
  for (const volume of [1, 30]) {
    const bands = new LivelyBands().convert(bins([0, 99], [60, 4 * volume], [1000, 2 * volume], [2400, volume]), 0);
    expect(registers(bands)).toEqual([1, 0.5, 0.25].map((level) => expect.closeTo(level)));
  }
});

test('a beat stands out from what follows it, and the gain recovers once the volume is turned down', () => {
  const lively = new LivelyBands();
  const bassAt = (seconds, magnitude) => registers(lively.convert(bins([60, magnitude]), seconds))[0];
  expect([bassAt(0, 8), bassAt(0.03, 2), bassAt(15, 2)]).toEqual([1, 0.25, 1].map((level) => expect.closeTo(level, 1)));
  expect(bassAt(100, 0.0005)).toBeLessThan(0.05);
});

test('what is no number is silence, and does not spoil the gain', () => {
  const lively = new LivelyBands();
  expect(lively.convert([1, 1, Number.NaN, Infinity, 'x', null, -3], 0)).toEqual(new Array(64).fill(0));
  expect(registers(lively.convert(bins([60, 4]), 1))[0]).toBeCloseTo(1);
});
