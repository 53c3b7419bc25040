// Input in pages that are not the plain one, and releases that the page never hears.

import { expect, onTestFinished, test, vi } from 'vitest';
import { page, userEvent } from 'vitest/browser';
import { Camera, cameraControls, createEngine, FirstPerson, Transform } from 'windhover';
import { read, stage } from '../../support/canvas.js';
import { expectNear } from '../../support/worlds.js';

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });
const send = (event, target = document.body) => target.dispatchEvent(event);
const BUBBLING = { bubbles: true, cancelable: true, composed: true };
const keyEvent = (type, code, extra = {}) => new KeyboardEvent(type, { code, ...BUBBLING, ...extra });
const pointerEvent = (type, extra) => new PointerEvent(type, { pointerType: 'mouse', ...BUBBLING, ...extra });

function element(html) {
  const holder = document.createElement('div');
  holder.innerHTML = html;
  document.body.prepend(holder);
  onTestFinished(() => holder.remove());
  return holder.firstElementChild;
}

/** Returns the function that steps, and lists which of some controls were pressed since it was last called. */
function pressesOf(engine, world, controls) {
  const log = [];
  world.addSystem('step', ({ input }) => log.push(...controls.filter(input.pressed)));
  engine.step();
  return () => {
    engine.step(12);
    return log.splice(0);
  };
}

test.each(['made there', 'moved there'])('a canvas in a frame, %s, draws, resizes and takes input', async (how) => {
  const frame = element('<iframe data-testid="frame" width="200" height="100"></iframe>');
  const inner = frame.contentDocument;
  inner.body.style.margin = '0';
  const canvas = (how === 'made there' ? inner.body : document.body).appendChild(document.createElement('canvas'));
  canvas.dataset.testid = 'inner';
  canvas.style.cssText = 'display: block; width: 50%; height: 40px';
  const engine = createEngine({ canvas });
  onTestFinished(() => engine.dispose());
  const world = await engine.load({ background: 'lime', setup: (world) => world.spawn(Camera()) });
  inner.body.append(canvas);
  const presses = pressesOf(engine, world, ['KeyQ', 'Pointer']);
  engine.advance(0);
  expect([canvas.width, read(canvas).at(50, 20)]).toEqual([100, [0, 255, 0, 255]]);
  frame.width = '300';
  engine.advance(0);
  expect(world.viewport.width).toBe(150);
  await page
    .frameLocator(page.getByTestId('frame'))
    .getByTestId('inner')
    .click({ position: { x: 48, y: 8 } });
  await userEvent.keyboard('q');
  expect(presses()).toEqual(['Pointer', 'KeyQ']);
  expectNear([world.input.pointer.x, world.input.pointer.y], [48, 8], 2);
});

test.each([2, 0.5])(
  'under zoom: %d, positions are CSS pixels of the canvas, which has a pixel for each of the screen',
  async (zoom) => {
    const { canvas, engine, world } = await stage({ style: 'display: block; padding: 4px' });
    element(`<div style="zoom: ${zoom}"></div>`).append(canvas);
    engine.advance(0);
    const { left, top } = canvas.getBoundingClientRect();
    send(pointerEvent('pointermove', { clientX: left + 52 * zoom, clientY: top + 12 * zoom }), canvas);
    engine.step();
    expect(world.input.pointer).toMatchObject({ x: 48, y: 8 });
    expect([world.viewport.width, canvas.width]).toEqual([64, 64 * zoom]);
  },
);

test.each(['open', 'closed'])(
  'a field in a shadow root that is %s gets its letters, and the game none',
  async (mode) => {
    const { engine, world } = await stage();
    const presses = pressesOf(engine, world, ['KeyA', 'Space']);
    const field = element('<div></div>').attachShadow({ mode }).appendChild(document.createElement('input'));
    field.focus();
    await userEvent.keyboard('a a');
    expect([field.value, presses()]).toEqual(['a a', []]);
    field.blur();
    await userEvent.keyboard('a');
    expect(presses()).toEqual(['KeyA']);
  },
);

test.each([
  ['<input type="range">', ['KeyD', 'Space']],
  ['<input type="radio">', ['KeyD']],
  ['<input type="checkbox">', ['KeyD', 'ArrowRight']],
  ['<input type="color">', ['KeyD', 'ArrowRight']],
  ['<button></button>', ['KeyD', 'ArrowRight']],
  ['<input type="number">', []],
  ['<p contenteditable>a</p>', []],
])('with the focus on %s, the game gets %j', async (html, expected) => {
  const { engine, world } = await stage();
  const codes = ['KeyD', 'ArrowRight', 'Space'];
  const presses = pressesOf(engine, world, codes);
  const control = element(html);
  control.focus();
  const left = codes.filter((code) => send(keyEvent('keydown', code), control));
  expect([presses(), left]).toEqual([expected, codes.filter((code) => !expected.includes(code))]);
});

test.each([
  ['a context menu opens', () => send(new MouseEvent('contextmenu', BUBBLING))],
  ['a drag starts', () => send(new DragEvent('dragstart', BUBBLING))],
  ['the window loses the focus', () => dispatchEvent(new Event('blur'))],
  [
    'the page is hidden',
    () => {
      const state = vi.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden');
      send(new Event('visibilitychange'), document);
      state.mockRestore();
    },
  ],
])('keys and buttons come up when %s', async (_, interrupt) => {
  const { canvas, engine, world } = await stage();
  send(keyEvent('keydown', 'KeyD'));
  send(pointerEvent('pointerdown', { button: 0, buttons: 1 }), canvas);
  const held = () => {
    engine.step(2);
    return ['KeyD', 'Pointer'].filter(world.input.down);
  };
  expect(held()).toEqual(['KeyD', 'Pointer']);
  interrupt();
  expect(held()).toEqual([]);
});

test('a context menu that the game or the page prevents releases nothing', async () => {
  const { canvas, engine, world } = await stage();
  world.input.bind({ aim: ['MouseRight'] });
  const other = element('<p oncontextmenu="return false"></p>');
  send(keyEvent('keydown', 'KeyD'));
  for (const target of [canvas, other]) send(new MouseEvent('contextmenu', BUBBLING), target);
  await new Promise((resolve) => setTimeout(resolve));
  engine.step(2);
  expect(world.input.down('KeyD')).toBe(true);
});

test.each([
  ['Command is let go, on macOS', 'KeyD', { metaKey: true }, () => send(keyEvent('keyup', 'MetaLeft'))],
  ['the mouse says that Shift is up', 'ShiftLeft', { shiftKey: true }, () => send(pointerEvent('pointermove'))],
  ['a field takes the focus', 'KeyD', {}, () => element('<input>').focus()],
])('a key with no keyup comes up when %s', async (_, code, modifiers, hint) => {
  const { engine, world } = await stage();
  send(keyEvent('keydown', code, modifiers));
  engine.step();
  expect(world.input.down(code)).toBe(true);
  hint();
  engine.step();
  expect(world.input.released(code)).toBe(true);
});

test.each([
  ['is let go off the canvas', () => send(pointerEvent('pointerup', { button: 0, buttons: 0 }))],
  ['comes back with no button', (canvas) => send(pointerEvent('pointermove', { button: -1, buttons: 0 }), canvas)],
  ['loses its capture', (canvas) => send(pointerEvent('lostpointercapture', { buttons: 0 }), canvas)],
])('a mouse that %s is up', async (_, hint) => {
  const { canvas, engine, world } = await stage();
  send(pointerEvent('pointerdown', { button: 0, buttons: 1 }), canvas);
  engine.step();
  expect(world.input.down('Pointer')).toBe(true);
  hint(canvas);
  engine.step();
  expect(world.input.down('Pointer')).toBe(false);
});

test('a pad with no standard mapping gives no input at rest, and its stick still works', async () => {
  const { engine, world } = await stage({ camera: false, scene: { plugins: [cameraControls()] } });
  const eye = world.spawn(Transform(), Camera(), FirstPerson());
  const pad = { id: 'joystick', mapping: '', buttons: [], axes: [0, 0, -1, 0, 0, -1] };
  const pads = vi.spyOn(navigator, 'getGamepads').mockReturnValue([pad]);
  onTestFinished(() => pads.mockRestore());
  const pose = () => {
    engine.advance(0.5);
    const { position, rotation } = world.get(eye, Transform);
    return [position, rotation];
  };
  const rest = pose();
  expect([pose(), rest[1]]).toEqual([rest, [0, 0, 0, 1].map((part) => expect.closeTo(part))]);
  pad.axes = [0, -1, 1, 0, 0, -1];
  const [position, rotation] = pose();
  expect([position[2] < 0, rotation]).toEqual([true, rest[1]]);
});

test('tilt is asked for on a click anywhere in the page, and again if that was no gesture', async () => {
  const ask = vi.fn().mockRejectedValueOnce(new Error('No gesture')).mockResolvedValue('granted');
  Object.assign(DeviceOrientationEvent, { requestPermission: ask });
  onTestFinished(() => delete DeviceOrientationEvent.requestPermission);
  const { world } = await stage({ style: 'pointer-events: none' });
  world.input.bind({ left: ['TiltLeft'] });
  await eventually(() => {
    document.body.click();
    expect(ask).toHaveBeenCalledTimes(2);
  });
  document.body.click();
  expect(ask).toHaveBeenCalledTimes(2);
});
