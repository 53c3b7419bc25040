import { test } from 'vitest';
import { parseColor } from '../../../engine/math/color.js';
import { byteOf } from '../../support/canvas.js';
import { expectNear } from '../../support/worlds.js';

test.each([
  'rebeccapurple',
  'hsl(200 60% 30%)',
  'hsl(0.9turn 40% 80%)',
  'hwb(100 20% 30%)',
  'hwb(0 80% 60%)',
  'rgb(10% 50% 90%)',
  'oklch(0.7 0.1 250)',
  'oklab(60% 0.1 -0.05)',
  'color(srgb-linear 0.2 0.5 0.7)',
])('%s reads as the browser reads it', (css) => {
  const pen = new OffscreenCanvas(1, 1).getContext('2d');
  pen.fillStyle = css;
  pen.fillRect(0, 0, 1, 1);
  expectNear(parseColor('It', css).slice(0, 3).map(byteOf), [...pen.getImageData(0, 0, 1, 1).data.subarray(0, 3)], 1);
});
