import { expect, onTestFinished, test, vi } from 'vitest';
import { stage } from '../../support/canvas.js';

test('storage outlasts the engine, unless it is asked to stay in memory', async () => {
  onTestFinished(() => localStorage.clear());
  (await stage()).world.storage.set('best', 12);
  expect(localStorage.getItem('windhover:best')).toBe('12');
  expect((await stage()).world.storage.get('best', 0)).toBe(12);
  expect((await stage({ storage: 'memory' })).world.storage.get('best', 0)).toBe(0);
});

test('full storage is a warning, and the value is still there', async () => {
  const { world, warnings } = await stage();
  vi.spyOn(Storage.prototype, 'setItem').mockImplementationOnce(() => {
    throw new DOMException('full', 'QuotaExceededError');
  });
  world.storage.set('best', 3);
  expect([world.storage.get('best'), warnings.length]).toEqual([3, 1]);
});
