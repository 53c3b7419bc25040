import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALL_FORMATS, BufferSource, EncodedPacketSink, Input } from 'mediabunny';
import sharp from 'sharp';
import { expect, test, vi } from 'vitest';
import { Progress } from '../../cli/output/progress.js';
import { serve } from '../../cli/server/server.js';
import { FLAT, folderWith, sceneText, windhover } from '../support/command.js';
import { openPage } from '../support/page.js';
import { expectNear } from '../support/worlds.js';

const COLORS = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 128, 0],
  [32, 48, 64],
  [255, 255, 255],
];

/** Each tenth of a second has the next colour, and some frames are far slower than real time. */
const FLICKER = sceneText(`${FLAT} square(0, 0, 8, 'gray');
  world.addSystem('frame', ({ time }) => {
    const frame = Math.round(time.elapsed * 10);
    world.background = 'rgb(' + ${JSON.stringify(COLORS)}[frame % 6] + ')';
    for (const end = Date.now() + (frame % 9 ? 0 : 400); Date.now() < end; );
  });`);

test('a WebM decodes to the frames that were asked for, and plays in their colours', async () => {
  const folder = folderWith({ 'main.ts': FLICKER, 'index.html': '<video src="a.webm"></video>' });
  const flags = ['--size', '65x37', '--time', '0.2', '--duration', '2.5', '--fps', '10'];
  expect((await windhover(['render', 'main.ts', '--out', 'a.webm', ...flags], folder)).stdout).toBe(
    'Wrote a.webm (65x37, 25 frames).\n',
  );
  const input = new Input({ source: new BufferSource(readFileSync(join(folder, 'a.webm'))), formats: ALL_FORMATS });
  const times = [];
  for await (const { timestamp } of new EncodedPacketSink(await input.getPrimaryVideoTrack()).packets())
    times.push(timestamp);
  expect(times).toEqual(Array.from({ length: 25 }, (_, i) => i / 10));

  const server = await serve({ folder, background: true });
  const { page } = await openPage(server.url);
  const { duration, size, colors } = await page.evaluate(async () => {
    const video = document.querySelector('video');
    video.src = URL.createObjectURL(await (await fetch('a.webm')).blob());
    await new Promise((resolve) => video.addEventListener('loadeddata', resolve));
    const pen = new OffscreenCanvas(65, 37).getContext('2d');
    const seen = [];
    for (let frame = 24; frame >= 0; frame--) {
      // `seeked` fires before the frame is presented, when the element may have no frame at all.
      await new Promise((resolve) => {
        const check = (_, { mediaTime }) =>
          Math.round(mediaTime * 10) === frame ? resolve() : video.requestVideoFrameCallback(check);
        video.requestVideoFrameCallback(check);
        video.currentTime = (frame + 0.5) / 10;
      });
      pen.drawImage(video, 0, 0);
      seen.unshift([...pen.getImageData(40, 20, 1, 1).data.slice(0, 3)]);
    }
    return { duration: video.duration, size: [video.videoWidth, video.videoHeight], colors: seen };
  });
  await server.close();
  expect([duration, size]).toEqual([2.5, [65, 37]]);
  for (const [frame, color] of colors.entries()) expectNear(color, COLORS[(frame + 2) % 6], 4);
});

test('a GIF has every frame in its exact colours, and delays that add up', async () => {
  const folder = folderWith({ 'main.ts': FLICKER });
  await windhover(['render', 'main.ts', '--out', 'a.gif', '--size', '16x8', '--duration', '0.6'], folder);
  const gif = sharp(join(folder, 'a.gif'), { animated: true });
  const { pages, delay, loop } = await gif.metadata();
  expect([pages, delay.slice(0, 3), delay.reduce((a, b) => a + b), loop]).toEqual([18, [30, 40, 30], 600, 0]);
  const data = await gif.ensureAlpha().raw().toBuffer();
  for (let frame = 0; frame < 18; frame++) {
    const at = (x) => [...data.subarray((frame * 128 + x) * 4).subarray(0, 4)];
    expect([at(0), at(15)]).toEqual([
      [128, 128, 128, 255],
      [...COLORS[Math.round(frame / 3) % 6], 255],
    ]);
  }
});

test('ranges rendered alone are the same files as the whole, though frame systems keep state', async () => {
  const folder = folderWith({
    'main.ts':
      sceneText(`${FLAT} const [a, b] = [square(0, 0, 5, 'red'), square(0, 8, 5, 'lime')]; const { position } = world.store(W.Transform);
      world.addSystem('step', () => { position[a * 3] += world.random(); });
      world.addSystem('frame', ({ time }) => { position[b * 3] += 50 * time.delta * world.random(); });`),
  });
  const render = (out, ...flags) =>
    windhover(['render', 'main.ts', '--size', '48x16', '--fps', '25', '--out', out, ...flags], folder);
  await Promise.all([
    render('whole/f%03d.png', '--duration', '1'),
    render('parts/f%03d.png', '--time', '0.5', '--duration', '0.5'),
  ]);
  await Promise.all([render('parts/f%03d.png', '--duration', '0.5'), render('still.png', '--time', '0.76')]);
  const files = (name) =>
    Object.fromEntries(
      readdirSync(join(folder, name)).map((file) => [file, readFileSync(join(folder, name, file), 'base64')]),
    );
  const whole = files('whole');
  expect([new Set(Object.values(whole)).size, files('parts')]).toEqual([25, whole]);
  expect(readFileSync(join(folder, 'still.png'), 'base64')).toBe(whole['f019.png']);
});

test.each(['a.webm', '%d.png', 'new/er/a.gif'])(
  'a scene that fails part way through %s leaves the folder as it was',
  async (out) => {
    const old = {
      'a.webm': 'old',
      '0.png': 'old',
      'main.ts': sceneText("world.addSystem('step', ({ time }) => time.elapsed > 0.2 && null.x);"),
    };
    const folder = folderWith(old);
    expect((await windhover(['render', 'main.ts', '--size', '16x8', '--out', out], folder)).code).toBe(1);
    expect(
      Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')])),
    ).toEqual(old);
  },
);

test('on a terminal, progress is one bar that fits the line and is taken away', () => {
  vi.stubEnv('TERM', 'xterm');
  const now = vi.spyOn(performance, 'now');
  const written = [];
  const progress = new Progress({ isTTY: true, columns: 38, write: (text) => written.push(text) });
  for (const time of [0, 500, 510]) {
    now.mockReturnValue(time);
    progress.show('Frame 5 of 10', 0.5);
  }
  progress.clear();
  now.mockRestore();
  vi.unstubAllEnvs();
  expect(written).toEqual([`\r${'█'.repeat(12)}${'░'.repeat(12)}  50%  Frame \x1b[K`, '\r\x1b[K']);
});
