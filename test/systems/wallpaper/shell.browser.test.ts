import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Camera, createSettingsPanel, runWallpaper, Wallpaper, wallpaper } from 'windhover';
import { BackOff } from '../../../systems/wallpaper/shell/back-off.js';
import { once, sleep, stage } from '../../support/canvas.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const until = (holds) => vi.waitUntil(holds, { timeout: 30_000, interval: 10 });

async function running(scene = {}, options = {}) {
  const parent = document.createElement('div');
  parent.style.cssText = 'position: relative; width: 40px; height: 20px';
  document.body.prepend(parent);
  const shell = runWallpaper({ setup: (world) => world.spawn(Camera()), ...scene }, { parent, ...options });
  onTestFinished(() => {
    shell.dispose();
    parent.remove();
  });
  await until(() => shell.engine?.stats.frames > 0);
  return { shell, parent };
}

test('the frame rate is the least of the setting, the host and the battery; quality caps the pixels', async () => {
  const battery = Object.assign(new EventTarget(), { charging: true });
  vi.spyOn(navigator, 'getBattery').mockResolvedValue(battery);
  const { shell, parent } = await running();
  const { powerPreference } = parent.querySelector('canvas').getContext('webgl2').getContextAttributes();
  expect([shell.engine.fps, shell.engine.maxPixels, powerPreference]).toEqual([30, 1920 * 1200, 'low-power']);
  const after = (act) => {
    act();
    return shell.engine.fps;
  };
  const { applyGeneralProperties } = window.wallpaperPropertyListener;
  expect([
    after(() => window.windhover.setSettings({ fps: '60', quality: 'low' })),
    after(() => applyGeneralProperties({ fps: 48 })),
    after(() => applyGeneralProperties({ language: 'de-de' })),
    after(() => Object.assign(battery, { charging: false }).dispatchEvent(new Event('chargingchange'))),
    after(() => applyGeneralProperties({ fps: 0 })),
    shell.engine.maxPixels,
  ]).toEqual([60, 48, 48, 24, 30, 1280 * 720]);
});

test('where less motion is preferred it holds a picture, which still follows the settings, unless its user says otherwise', async () => {
  const real = matchMedia;
  vi.stubGlobal('matchMedia', (query) => real(query.includes('reduced-motion') ? 'all' : query));
  let seen = 0;
  const setup = (world) => {
    world.spawn(Camera());
    world.addSystem('step', () => (seen = world.settings.size));
  };
  const { shell } = await running({ settings: { size: { type: 'number', default: 1 } }, setup });
  window.windhover.setSettings({ size: 5 });
  await sleep(50);
  const { frames } = shell.engine.stats;
  await sleep(150);
  expect([seen, shell.engine.stats.frames, shell.engine.paused]).toEqual([5, frames, true]);
  window.windhover.setSettings({ motion: 'on' });
  await until(() => shell.engine.stats.frames > frames + 2);
  // Levels that lead on to one another must not keep a still picture settling for ever.
  const looping = {
    setup: (world) =>
      world.spawn(Camera()) && world.addSystem('step', ({ time }) => time.elapsed > 0.5 && world.load(looping)),
  };
  await running(looping);
  expect((await running({}, { interactive: true })).shell.engine.paused).toBe(false);
});

test.each([
  ['Wallpaper Engine', () => window.wallpaperPropertyListener.applyGeneralProperties({ fps: 30 })],
  ['Lively, with the choice that it saved', () => window.livelyPropertyListener('motion', 0)],
])('in %s it moves, though the system asks for less motion, until its user says otherwise', async (_, call) => {
  const real = matchMedia;
  vi.stubGlobal('matchMedia', (query) => real(query.includes('reduced-motion') ? 'all' : query));
  const { shell } = await running();
  const before = shell.engine.paused;
  call();
  const after = shell.engine.paused;
  window.livelyPropertyListener('motion', 2);
  expect([before, after, shell.engine.paused]).toEqual([true, false, true]);
});

test('a frame cap of 0 is none, and any other is taken as it is', async () => {
  const { shell } = await running({}, { settings: { fps: 0 } });
  const caps = [shell.engine.fps];
  for (const fps of [240, 2]) {
    window.windhover.setSettings({ fps });
    caps.push(shell.engine.fps);
  }
  expect(caps).toEqual([Infinity, 240, 2]);
});

test('a host is asked for sound only once a level listens, and only that level hears of it', async () => {
  const listeners = [];
  vi.stubGlobal('wallpaperRegisterAudioListener', (listener) => listeners.push(listener));
  const level = (audio) => ({ plugins: [wallpaper({ audio })], setup: (world) => world.spawn(Camera()) });
  const { shell } = await running(level(false), { render: 'on-demand' });
  const { engine } = shell;
  const told = vi.spyOn(engine, 'setHost');
  const music = new Array(128).fill(0.5);
  window.livelyAudioListener(music);
  window.windhover.setAudio(music);
  expect([listeners, told.mock.calls]).toEqual([[], []]);

  await engine.load(level(true));
  const world = await engine.load(level(true));
  listeners[0](music);
  engine.advance(0.2);
  expect([listeners.length, world.resource(Wallpaper).audio.mid]).toEqual([1, expect.closeTo(0.5)]);
  await engine.load(level(false));
  listeners[0](music);
  expect(told).toHaveBeenCalledTimes(1);
});

test("a game has the display's rate and pixels, on battery and when it is slow, whatever its scene's settings are called", async () => {
  vi.spyOn(navigator, 'getBattery').mockResolvedValue(Object.assign(new EventTarget(), { charging: false }));
  for (const settings of [{}, { fps: { type: 'boolean', default: true }, quality: { type: 'number', default: 1 } }]) {
    const { shell, parent } = await running({ settings }, { interactive: true });
    const { engine } = shell;
    for (let second = 0; second < 5; second++) engine.emit('fps', 3);
    const { powerPreference } = parent.querySelector('canvas').getContext('webgl2').getContextAttributes();
    expect([engine.fps, engine.maxPixels, engine.renderScale]).toEqual([Infinity, Infinity, 1]);
    expect(powerPreference).toBe('default');
  }
});

test('a game stops at an error and shows it as text, and nothing starts it again', async () => {
  vi.stubGlobal('reportError', () => {});
  const { shell, parent } = await running({}, { interactive: true });
  const { engine } = shell;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  engine.world.addSystem('step', () => {
    throw new Error('<b>No floor');
  });
  engine.advance(0.1);
  window.windhover.setVisible(true);
  vi.advanceTimersByTime(600_000);
  const alert = parent.querySelector('[role=alert]');
  expect([shell.engine === engine, engine.paused, alert.textContent]).toEqual([
    true,
    true,
    expect.stringContaining('<b>No floor'),
  ]);
  alert.querySelector('button').click();
  expect(alert.isConnected).toBe(false);
});

test('after an error it shows its poster and starts again with what it had been told, but not while it is paused', async () => {
  const reported = vi.fn();
  vi.stubGlobal('reportError', reported);
  const scene = { settings: { size: { type: 'number', default: 1 } } };
  const { shell, parent } = await running(scene, { poster: 'data:,a"b' });
  const first = shell.engine;
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  for (const value of [300, 'nonsense']) window.livelyPropertyListener('size', value);
  first.world.addSystem('step', () => first.nothing());
  await until(() => shell.engine === null);
  window.windhover.setVisible(false);
  await sleep(1200);
  expect([shell.engine, parent.querySelector('canvas'), first.stats.gpuBytes]).toEqual([null, null, 0]);
  expect(parent.firstChild.style.backgroundImage).toBe('url("data:,a\\"b")');
  window.windhover.setVisible(true);
  await until(() => shell.engine?.stats.frames > 1);
  expect([shell.engine.world.settings.size, reported.mock.calls.length]).toEqual([3, 1]);
  shell.dispose();
  expect([parent.children.length, window.windhover]).toEqual([0, undefined]);
});

test('a context that is lost and never given back is replaced', async () => {
  vi.stubGlobal('reportError', () => {});
  const { shell, parent } = await running();
  const [first, lost] = [parent.querySelector('canvas'), once(shell.engine, 'contextlost')];
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  first.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext();
  await lost;
  vi.advanceTimersByTime(4900);
  expect(first.isConnected).toBe(true);
  vi.advanceTimersByTime(1200);
  vi.useRealTimers();
  await until(() => shell.engine?.stats.frames > 1);
  expect(first.isConnected).toBe(false);
});

test('waits double up to five minutes, and start again after a healthy minute', () => {
  vi.useFakeTimers();
  const backOff = new BackOff(() => backOff.started());
  const waitAfter = (running) => {
    vi.advanceTimersByTime(running);
    backOff.failed();
    backOff.hold(false);
    const began = Date.now();
    vi.runAllTimers();
    return (Date.now() - began) / 1000;
  };
  backOff.started();
  expect([...new Array(11).fill(10), 61_000].map(waitAfter)).toEqual([1, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300, 1]);
});

test('maxPixels and renderScale can be assigned, and change only the pixels', async () => {
  const { engine, canvas, world } = await stage({ size: [80, 40] });
  engine.maxPixels = 800;
  engine.renderScale = 0.5;
  engine.advance(0);
  expect([canvas.width, canvas.height, world.viewport.width]).toEqual([20, 10, 80]);
  expect(() => Object.assign(engine, { renderScale: 0 })).toThrow(/renderScale/);
});

test('the panel shows labels as text, changes settings, and follows them', async () => {
  const settings = {
    size: { type: 'number', label: '<b>Size', default: 0.5 },
    on: { type: 'boolean', default: true },
    tint: { type: 'color', default: 'teal' },
    mood: { type: 'choice', default: 'b', options: ['a', { value: 'b', label: '<i>' }] },
    photo: { type: 'image', default: '' },
  };
  const { engine, world } = await stage({ scene: { settings } });
  const form = createSettingsPanel(engine, settings);
  const { size, on, tint, mood, photo } = form.elements;
  expect([form.textContent, size.value, on.checked, tint.value, mood.value]).toEqual([
    '<b>Size0.5ontintmooda<i>photo',
    '0.5',
    true,
    '#008080',
    'b',
  ]);
  const files = new DataTransfer();
  files.items.add(new File(['x'], 'a.png', { type: 'image/png' }));
  for (const [control, change] of [
    [size, { value: 0.25 }],
    [on, { checked: false }],
    [photo, { files: files.files }],
  ])
    Object.assign(control, change).dispatchEvent(new Event('input'));
  await until(() => world.settings.photo);
  engine.setSettings({ tint: 'ff8000' });
  expect([world.settings, tint.value]).toEqual([
    { size: 0.25, on: false, tint: '#ff8000', mood: 'b', photo: 'data:image/png;base64,eA==' },
    '#ff8000',
  ]);
});
