import { expect, test, vi } from 'vitest';
import { Material } from 'windhover';
import { BLUE, once, RED, read, sleep, stage, texels } from '../../support/canvas.js';

// mainloop.js keeps the function that it finds at import, so the count goes in before any import.
const requests = vi.hoisted(() => {
  const counter = { count: 0 };
  const real = requestAnimationFrame.bind(globalThis);
  globalThis.requestAnimationFrame = (callback) => {
    counter.count++;
    return real(callback);
  };
  return counter;
});

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

async function requestsIn(milliseconds) {
  const before = requests.count;
  await sleep(milliseconds);
  return requests.count - before;
}

const falls = async () => eventually(async () => expect(await requestsIn(300)).toBe(0));

async function runs(engine) {
  const { frames } = engine.stats;
  await eventually(() => expect(engine.stats.frames).toBeGreaterThan(frames + 3));
}

test('a paused or disposed engine requests no animation frames, and leaves another running', async () => {
  const [one, other] = [await stage(), await stage()];
  const before = requests.count;
  one.engine.start();
  other.engine.start();
  await runs(one.engine);
  expect(requests.count).toBeGreaterThan(before);
  one.engine.pause();
  const { frames } = one.engine.stats;
  await runs(other.engine);
  other.engine.dispose();
  expect([await requestsIn(300), one.engine.stats.frames]).toEqual([0, frames]);
  one.engine.resume();
  await runs(one.engine);
});

test('pausing in the very first frame stops the pump', async () => {
  const { engine } = await stage();
  engine.on('frame', () => engine.pause());
  engine.start();
  await once(engine, 'pause');
  await sleep(0);
  expect([await requestsIn(300), engine.stats.frames]).toEqual([0, 1]);
});

test('an idle on-demand engine requests none, and wakes for a set, a texture update and a resize', async () => {
  const { canvas, engine, world, square } = await stage({ render: 'on-demand' });
  const texture = texels(1, 1, () => RED);
  const e = square();
  let picture: ReturnType<typeof read>;
  engine.on('frame', () => {
    picture = read(canvas);
  });
  engine.start();
  await falls();
  world.set(e, Material, { texture });
  await eventually(() => picture.expect(32, 32, RED));
  await falls();
  texture.update({ width: 1, height: 1, data: BLUE });
  await eventually(() => picture.expect(32, 32, BLUE));
  await falls();
  canvas.style.width = '128px';
  await eventually(() => picture.expect(64, 64, BLUE));
  await falls();
});

test('a low cap requests a few animation frames for each that it draws', async () => {
  const { engine } = await stage({ fps: 4 });
  engine.start();
  await runs(engine);
  const [count, frames] = [requests.count, engine.stats.frames];
  await runs(engine);
  // Taking every refresh would make it 15.
  expect((requests.count - count) / (engine.stats.frames - frames)).toBeLessThan(6);
});

test('it pauses while the canvas is off screen or the page is hidden, but never undoes pause()', async () => {
  const { canvas, engine } = await stage();
  engine.start();
  await runs(engine);
  canvas.style.cssText += 'position: fixed; top: 9000px';
  await once(engine, 'pause');
  await falls();
  canvas.style.top = '0';
  await runs(engine);

  const hidden = vi.spyOn(document, 'hidden', 'get');
  const setHidden = (value) => {
    hidden.mockReturnValue(value);
    document.dispatchEvent(new Event('visibilitychange'));
  };
  setHidden(true);
  expect([engine.paused, await requestsIn(200)]).toEqual([true, 0]);
  setHidden(false);
  await runs(engine);
  engine.pause();
  setHidden(true);
  setHidden(false);
  hidden.mockRestore();
  expect(await requestsIn(200)).toBe(0);
});
