import { expect, test } from 'vitest';
import { audio, createSound, createTone, playSound, Speaker } from 'windhover';
import { expectError, simulate } from '../../support/worlds.js';

test('with no audio device, sounds are events and a Speaker ends on simulated time', async () => {
  const { engine, world } = await simulate({ plugins: [audio()] });
  const sound = createTone({ notes: [440], duration: 1 });
  const heard = [];
  world.on('sound', ({ pitch }) => heard.push(pitch));
  playSound(world, sound, { pitch: 3 });
  const speakers = [world.spawn(Speaker({ sound, pitch: 2 })), world.spawn(Speaker({ sound, loop: true }))];
  const playing = (steps) => engine.step(steps) ?? speakers.map((e) => world.get(e, Speaker).playing);
  expect([playing(30), playing(1), playing(600)]).toEqual([
    [true, true],
    [false, true],
    [false, true],
  ]);
  world.set(speakers[0], Speaker, { playing: true });
  expect([playing(1), heard]).toEqual([
    [true, true],
    [3, 2, 1, 2],
  ]);
});

test('a Speaker starts while time is stopped, and again when it is switched off and on', async () => {
  const { engine, world } = await simulate({ plugins: [audio()] });
  let starts = 0;
  world.on('sound', () => starts++);
  world.time.scale = 0;
  const speaker = world.spawn(Speaker({ sound: createTone({ notes: [440] }) }));
  engine.advance(1);
  for (const playing of [false, true]) world.set(speaker, Speaker, { playing });
  engine.advance(1);
  expect(starts).toBe(2);
});

test('a tone has its pitch, and starts and ends in silence', () => {
  const [samples] = createTone({ notes: [300], duration: 1, wave: 'sine' }).channels;
  const rises = samples.filter((value, i) => value > 0 && samples[i - 1] <= 0).length;
  expect([rises, samples[0], Math.abs(samples.at(-1)) < 1e-6]).toEqual([300, 0, true]);
});

test('bad input is named', async () => {
  const { world } = await simulate();
  expectError(() => playSound(world, createSound([0])), 'missing-plugin', /audio\(\)/);
  expectError(() => createSound([Number.NaN]), 'invalid-value', /samples/);
  expectError(() => createTone({ notes: [440], wave: 'saw' }), 'invalid-value', /'triangle'/);
});
