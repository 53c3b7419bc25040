import { expect, onTestFinished, test, vi } from 'vitest';
import { userEvent } from 'vitest/browser';
import { stage } from '../../support/canvas.js';
import { expectNear } from '../../support/worlds.js';

/** Sends a key event, and returns whether the page may still act on it. */
const press = (type, code, target = document.body, extra = {}) =>
  target.dispatchEvent(new KeyboardEvent(type, { code, bubbles: true, cancelable: true, ...extra }));

test('real keys and clicks arrive', async () => {
  const { canvas, engine, world } = await stage();
  const log = [];
  world.addSystem('step', ({ input }) => log.push(...['KeyQ', 'Pointer', 'MouseRight'].filter(input.pressed)));
  await userEvent.click(canvas);
  await userEvent.keyboard('qq');
  await userEvent.click(canvas, { button: 'right' });
  engine.step(20);
  expect(log).toEqual(['Pointer', 'KeyQ', 'KeyQ', 'MouseRight']);
  expectNear([world.input.pointer.x, world.input.pointer.y], [32, 32], 2);
});

test.each([1, 3])(
  'positions are CSS pixels of the canvas under a transform and padding, at pixel ratio %d',
  async (pixelRatio) => {
    const { canvas, engine, world } = await stage({
      pixelRatio,
      style:
        'position: fixed; left: 100px; top: 50px; padding: 5px; border: 3px solid; transform: scale(2); transform-origin: 0 0',
    });
    canvas.dispatchEvent(
      new PointerEvent('pointerdown', {
        clientX: 100 + 2 * (8 + 10),
        clientY: 50 + 2 * (8 + 20),
        pointerType: 'pen',
        pressure: 0.75,
      }),
    );
    engine.step();
    expect(world.input.pointer).toMatchObject({ x: 10, y: 20, kind: 'pen', pressure: 0.75, down: true });
  },
);

test('keys are released on blur and on pause, and repeats are no presses', async () => {
  const { engine, world } = await stage();
  for (const interrupt of [() => dispatchEvent(new Event('blur')), () => engine.pause()]) {
    press('keydown', 'KeyA');
    engine.step();
    press('keydown', 'KeyA', document.body, { repeat: true });
    engine.step();
    expect([world.input.down('KeyA'), world.input.pressed('KeyA')]).toEqual([true, false]);
    interrupt();
    engine.step();
    expect(world.input.released('KeyA')).toBe(true);
  }
});

test("typing in the page's fields is left alone, but a key that comes up there is released", async () => {
  const { engine, world } = await stage();
  world.input.bind({ jump: ['Space'] });
  const field = document.body.appendChild(document.createElement('textarea'));
  onTestFinished(() => field.remove());
  expect(press('keydown', 'Space', field)).toBe(true);
  engine.step();
  expect(world.input.down('jump')).toBe(false);
  press('keydown', 'Space');
  press('keyup', 'Space', field);
  engine.step(2);
  expect(world.input.released('jump')).toBe(true);
});

test('the page keeps scrolling and its shortcuts, except for what the scene uses', async () => {
  const { canvas, engine, world } = await stage();
  const wheel = () => canvas.dispatchEvent(new WheelEvent('wheel', { deltaY: 2, deltaMode: 1, cancelable: true }));
  const free = () => [press('keydown', 'ArrowDown'), wheel(), canvas.style.touchAction];
  expect(free()).toEqual([true, true, '']);
  engine.step();
  expect([world.input.down('ArrowDown'), world.input.wheel.y, world.input.pointers]).toEqual([true, 64, []]);
  expect([...free(), press('keydown', 'ArrowDown', document.body, { ctrlKey: true })]).toEqual([
    false,
    false,
    'none',
    true,
  ]);
  engine.dispose();
  expect(free()).toEqual([true, true, '']);
});

test('gamepads are polled, and let go when unplugged', async () => {
  const { engine, world } = await stage();
  world.input.bind({ fire: ['GamepadB'] });
  const pads = vi
    .spyOn(navigator, 'getGamepads')
    .mockReturnValue([null, { buttons: [{ value: 0 }, { value: 1 }], axes: [1, 0] }]);
  engine.advance(1 / 60);
  expect([world.input.pressed('fire'), world.input.value('Gamepad2LeftStickRight')]).toEqual([true, 1]);
  pads.mockReturnValue([]);
  engine.advance(1 / 60);
  pads.mockRestore();
  expect(world.input.released('fire')).toBe(true);
});

test('tilt follows the device', async () => {
  const { engine, world } = await stage();
  expect(world.input.tilt).toEqual({ x: 0, y: 0 });
  vi.spyOn(screen.orientation, 'angle', 'get').mockReturnValueOnce(0).mockReturnValueOnce(90);
  for (const expected of [
    { x: 20, y: 0 },
    { x: 0, y: -20 },
  ]) {
    dispatchEvent(new DeviceOrientationEvent('deviceorientation', { beta: 0, gamma: 20 }));
    engine.step();
    expect(world.input.tilt).toEqual(expected);
  }
});
