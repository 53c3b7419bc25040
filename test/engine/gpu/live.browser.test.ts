import { expect, test, vi } from 'vitest';
import { createLiveTexture, createTexture, euler, Material, Transform } from 'windhover';
import { BLACK, BLUE, drawThroughLosses, GREEN, RED, sleep, stage, texels, WHITE } from '../../support/canvas.js';
import { expectError, seeded } from '../../support/worlds.js';

function painted(width = 32, height = 32) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const paint = (color) => {
    const pen = Object.assign(canvas.getContext('2d'), { fillStyle: color });
    pen.fillRect(0, 0, width, height / 2);
  };
  paint('#ff8000');
  return { canvas, paint };
}

test('a live canvas is uploaded only when it says that it has changed', async () => {
  const s = await stage();
  const { canvas, paint } = painted();
  const texture = createLiveTexture(canvas);
  s.square({ texture });
  const picture = await drawThroughLosses(s);
  expect([picture.at(32, 24), picture.at(32, 40)]).toEqual([[255, 128, 0, 255], BLACK]);
  paint('blue');
  s.draw().expect(32, 24, [255, 128, 0, 255]);
  texture.update();
  s.draw().expect(32, 24, BLUE);
});

test('a video is uploaded once for each of its frames', async () => {
  const s = await stage();
  const { canvas, paint } = painted();
  const video = Object.assign(document.createElement('video'), { muted: true, srcObject: canvas.captureStream() });
  s.square({ texture: createLiveTexture(video) });
  s.draw();
  video.play();
  for (const [name, color] of [
    ['red', RED],
    ['lime', GREEN],
  ]) {
    paint(name);
    await vi.waitFor(() => s.draw().expect(32, 24, color, 3), { timeout: 20_000 });
  }
  await sleep(200);
  await drawThroughLosses(s);
  const uploads = vi.spyOn(s.gl, 'texSubImage2D');
  s.draw();
  expect(uploads.mock.calls.filter((call) => call.includes(video))).toEqual([]);
});

test('patches send only their own texels, and leave every level as a fresh texture has it', async () => {
  const s = await stage();
  const random = seeded(2);
  const noise = (width, height) => texels(width, height, () => [0, 1, 2, 3].map(() => Math.floor(random() * 256)));
  const texture = noise(601, 75);
  const e = s.square({ texture });
  texture.patch(0, 0, noise(1, 1));
  s.draw();
  const uploads = vi.spyOn(s.gl, 'texSubImage2D');
  for (const [x, y] of [
    [301, 33],
    [584, 58],
    [0, 7],
  ]) {
    texture.patch(x, y, noise(17, 17));
    s.draw();
  }
  expect(Math.max(...uploads.mock.calls.map(([, , , , width, height]) => width * height))).toBe(17 * 17);
  const fresh = createTexture({ width: 601, height: 75, data: texture.data.slice() });
  const pictures = (shown) =>
    [601, 200, 64, 9].map((width) => {
      s.world.set(e, Material, { texture: shown });
      s.world.set(e, Transform, { scale: [width, width / 8, 1] });
      return s.draw();
    });
  const patched = pictures(texture);
  await drawThroughLosses(s);
  expect(pictures(fresh).map((picture, i) => picture.differing(patched[i]))).toEqual([0, 0, 0, 0]);
  expectError(
    () => texture.patch(600, 0, noise(2, 2)),
    'invalid-value',
    /x of a 2x2 patch of a 601x75 texture.*at most 599/,
  );
});

test('anisotropy keeps stripes that run into the distance, and any amount is allowed', async () => {
  const s = await stage();
  const stripes = (options) => texels(32, 32, (x) => (x & 2 ? WHITE : BLACK), options);
  const e = s.square({ texture: stripes({}) }, { rotation: euler(-83, 0, 0) });
  const contrast = (picture) => Math.abs(picture.at(34, 32)[0] - picture.at(32, 32)[0]);
  expect(contrast(s.draw())).toBeLessThan(10);
  s.world.set(e, Material, { texture: stripes({ anisotropy: 1000 }) });
  expect(contrast(await drawThroughLosses(s))).toBeGreaterThan(150);
});
