// What engine/ecs/bitecs.ts takes for granted. Run these before moving to another version.
import { readFileSync } from 'node:fs';
import * as bitecs from 'bitecs';
import { expect, test } from 'vitest';
import { defineComponent, Not } from 'windhover';
import { addEntityAs } from '../../../engine/ecs/bitecs.js';
import { expectError, simulate } from '../../support/worlds.js';

const A = defineComponent('A', { value: 1 });
const B = defineComponent('B');

test('the version is pinned to the one that is installed', () => {
  const read = (path) => JSON.parse(readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8'));
  expect(read('package.json').dependencies.bitecs).toBe(read('node_modules/bitecs/package.json').version);
});

test('an entity takes the freed id that follows the living ones in the index, or else a new one', () => {
  const index = bitecs.createEntityIndex();
  const world = bitecs.createWorld(index);
  const add = (freed) => addEntityAs(world, index, freed);
  expect([add(), add(), add(), add()]).toEqual([1, 2, 3, 4]);
  for (const entity of [1, 3, 2]) bitecs.removeEntity(world, entity);
  expect([add(), add(3), add(), add(1)]).toEqual([5, 3, 6, 1]);
  expect([1, 2, 3, 4, 5, 6].filter((entity) => bitecs.entityExists(world, entity))).toEqual([1, 3, 4, 5, 6]);
  expect([index.aliveCount, index.maxId]).toEqual([5, 6]);
});

test.each(['before', 'after'])(
  'an onSet observer added %s the first use of its component hears each set',
  async (when) => {
    const { world } = await simulate();
    const heard = [];
    const observe = () => bitecs.observe(world, bitecs.onSet(A), (e, given) => heard.push([e, given]));
    const stopEarly = when === 'before' && observe();
    const e = world.spawn(A());
    const stop = stopEarly || observe();
    for (const value of [2, 3]) world.set(e, A, { value });
    stop();
    world.set(e, A, { value: 4 });
    expect(heard).toEqual([
      [e, { value: 2 }],
      [e, { value: 3 }],
    ]);
    expect(bitecs.hasComponent(world, e, A)).toBe(true);
  },
);

test("either Not works in either query, and bitecs's other operators are refused in ours", async () => {
  const { world } = await simulate();
  const [bare, a] = [world.spawn(), world.spawn(A), world.spawn(A, B)];
  for (const not of [Not, bitecs.Not]) {
    expect([world.query(A, not(B)), world.query(not(A, B))]).toEqual([[a], [bare]]);
    expect([...bitecs.query(world, [A, not(B)])]).toEqual([a]);
  }
  for (const term of [bitecs.Or(A, B), bitecs.And(A), bitecs.Not(5), Not(5), {}, null])
    expectError(() => world.query(term), 'invalid-value', /Each term of a query/);
});
