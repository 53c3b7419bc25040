import { expect, test } from 'vitest';
import { createEngine, defineScene } from 'windhover';
import { expectError, simulate } from '../support/worlds.js';

const settings = {
  speed: { type: 'number', default: 1, min: 0, max: 4 },
  rain: { type: 'boolean', default: false },
  tint: { type: 'color', label: 'Tint', default: 'red' },
  shoal: { type: 'choice', default: 'few', options: ['few', { value: '3', label: 'Three' }] },
  motto: { type: 'text', default: '' },
};
const DEFAULTS = { speed: 1, rain: false, tint: '#ff0000', shoal: 'few', motto: '' };

test('values from outside are coerced and clamped, and unknown names are ignored', async () => {
  const given = { speed: ' 9 ', rain: 'ON', tint: 'rgb(0 0 255)', shoal: 3, motto: 42, other: 1 };
  const { world, warnings } = await simulate({ settings }, { settings: given });
  expect([world.settings, warnings]).toEqual([{ speed: 4, rain: true, tint: '#0000ff', shoal: '3', motto: '42' }, []]);
});

test.each([
  ['speed', ''],
  ['speed', 'Infinity'],
  ['rain', 'perhaps'],
  ['tint', 'reddish'],
  ['shoal', 'many'],
  ['motto', {}],
])('%s stays as it was when given %j, with a warning', async (name, value) => {
  const { engine, world, warnings } = await simulate({ settings });
  engine.setSettings({ [name]: value });
  expect([world.settings, warnings]).toEqual([DEFAULTS, [expect.stringContaining(`"${name}" takes`)]]);
});

test('the event has only what changed', async () => {
  const { engine, world } = await simulate({ settings });
  const heard = [];
  world.on('settings', (changed) => heard.push([changed, world.settings.speed]));
  engine.setSettings({ speed: 2, rain: false });
  engine.setSettings({ speed: '2' });
  expect(heard).toEqual([[{ speed: 2 }, 2]]);
});

test("settings may come before or during a load, and pass to the next level; a load's own stay with it", async () => {
  const engine = createEngine();
  const slow = { settings, setup: () => new Promise((resolve) => setTimeout(resolve)) };
  engine.setSettings({ speed: 2, motto: 'early' });
  const loading = engine.load(slow, { settings: { speed: 3, lives: 5 } });
  await null;
  engine.setSettings({ rain: true });
  const world = await loading;
  expect(world.settings).toEqual({ ...DEFAULTS, speed: 3, motto: 'early', rain: true });
  const next = await world.load({
    settings: { speed: settings.speed, lives: { type: 'number', default: 1 } },
    setup() {},
  });
  expect(next.settings).toEqual({ speed: 3, lives: 5 });
  expect((await engine.load(slow)).settings.speed).toBe(2);
});

test.each([
  [{ type: 'slider', default: 1 }, 'invalid-value', /type of the setting "a"/],
  [{ type: 'number', default: 5, max: 4 }, 'invalid-value', /default of the setting "a".*at most 4/],
  [{ type: 'number', default: 1, min: 2, max: 1 }, 'invalid-value', /max of the setting "a"/],
  [{ type: 'color', default: 'reddish' }, 'invalid-value', /CSS colour/],
  [{ type: 'choice', default: 'c', options: ['a', 'b'] }, 'invalid-value', /one of 'a', 'b'/],
  [{ type: 'boolean', default: true, lable: '' }, 'unknown-field', /Did you mean "label"/],
])('the declaration %j is refused', (a, code, message) => {
  expectError(() => defineScene({ settings: { a }, setup() {} }), code, message);
});
