import { expect, test } from 'vitest';
import { defineResource } from 'windhover';
import { expectError, simulate } from '../../support/worlds.js';

test('phases run in the order of a frame', async () => {
  const { engine, world } = await simulate();
  const log = [];
  for (const phase of ['afterDraw', 'draw', 'frame', 'afterStep', 'step'])
    world.addSystem(phase, () => log.push(phase));
  engine.advance(2 / 60);
  expect(log.splice(0)).toEqual(['step', 'afterStep', 'step', 'afterStep', 'frame', 'draw', 'afterDraw']);
  engine.step();
  expect(log.splice(0)).toEqual(['step', 'afterStep']);
  engine.advance(0);
  expect(log).toEqual(['frame', 'draw', 'afterDraw']);
});

test('before and after take functions and names, also of systems added later', async () => {
  const { engine, world, warnings } = await simulate();
  const log = [];
  const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((name) => ({ [name]: () => log.push(name) })[name]);
  world.addSystem('step', a, { after: 'c' });
  world.addSystem('step', b);
  world.addSystem('step', c);
  world.addSystem('step', d, { before: [b, 'nobody'] });
  engine.step();
  expect(log.join('')).toBe('cadb');
  expect(warnings).toEqual([expect.stringContaining('"d" is ordered against "nobody"')]);
});

test('a cycle or an unknown phase is refused, and the schedule stays as it was', async () => {
  const { engine, world } = await simulate();
  const log = [];
  const first = () => log.push('first');
  const second = () => log.push('second');
  world.addSystem('step', first);
  expectError(
    () => world.addSystem('step', second, { before: first, after: first }),
    'system-order',
    /"first" after "second" after "first"/,
  );
  expectError(() => world.addSystem('step', async () => {}), 'invalid-value', /not async/);
  expectError(() => world.addSystem('update', second), 'invalid-value', /phase must be one of .*'step'/);
  engine.step();
  expect(log).toEqual(['first']);
});

test('a system removed during its phase does not run, and one added waits for the next', async () => {
  const { engine, world } = await simulate();
  const log = [];
  const removeSelf = world.addSystem('step', () => {
    removeSelf();
    removeOther();
    world.addSystem('step', () => log.push('new'));
  });
  const removeOther = world.addSystem('step', () => log.push('old'));
  engine.step(2);
  expect(log).toEqual(['new']);
});

test('events reach their listeners until those are removed', async () => {
  const { world } = await simulate();
  const scores = [];
  const stop = world.on('score', (points) => scores.push(points));
  world.emit('score', 5);
  stop();
  world.emit('score', 6);
  expect(scores).toEqual([5]);
});

test('each world makes its own resource, once', async () => {
  const Score = defineResource('Score', () => ({ points: 0 }));
  const [one, other] = [await simulate(), await simulate()];
  one.world.resource(Score).points++;
  expect([one.world.resource(Score).points, other.world.resource(Score).points]).toEqual([1, 0]);
});
