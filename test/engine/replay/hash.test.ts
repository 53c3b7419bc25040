import { expect, test } from 'vitest';
import {
  box,
  createBuffer,
  createEngine,
  defineComponent,
  defineKernel,
  defineStruct,
  field,
  Mesh,
  runKernel,
  Static,
  sphere,
  Transform,
} from 'windhover';
import { firstDifference, hashWorld } from '../../../harness.js';
import everyKind from '../../fixtures/hashes-1.js';
import { expectError, simulate } from '../../support/worlds.js';

const FIELDS = { fuel: 1, name: '', mood: field.enum(['calm', 'cross']), cargo: field.object(), heading: [0.1, 0] };
const Ship = defineComponent('Ship', FIELDS);

async function hashAfter(change, component = Ship) {
  const { engine, world } = await simulate({ settings: { speed: { type: 'number', default: 1 } } });
  const cargo = { crates: new Map([['tea', [1]]]), self: null };
  cargo.self = cargo;
  const e = world.spawn(Transform(), component({ cargo }), Mesh({ geometry: box() }));
  change({ engine, world, e, cargo });
  return hashWorld(world);
}

test('every kind of state changes the hash', async () => {
  const changes = [
    () => {},
    ({ world, e }) => world.set(e, Ship, { fuel: 1 + 2 ** -52 }),
    ({ world, e }) => world.set(e, Ship, { name: 'a' }),
    ({ world, e }) => world.set(e, Ship, { mood: 'cross' }),
    ({ world, e }) => world.set(e, Mesh, { geometry: sphere() }),
    ({ world, e }) => world.store(Transform).position.set([1e-30], e * 3),
    ({ world, e }) => world.store(Transform).position.set([1e-30], e * 3 + 1),
    ({ cargo }) => cargo.crates.get('tea').push(1),
    ({ world, e }) => world.add(e, Static),
    ({ world }) => world.spawn(),
    ({ world }) => world.random(),
    ({ world }) => Object.assign(world, { background: 'red' }),
    ({ world }) => Object.assign(world.time, { scale: 2 }),
    ({ engine }) => engine.step(),
    ({ engine }) => engine.setSettings({ speed: 2 }),
  ];
  expect(new Set(await Promise.all(changes.map((change) => hashAfter(change)))).size).toBe(changes.length);
});

test('looking, drawing and a new field at its default do not', async () => {
  const plain = await hashAfter(() => {});
  const drawn = await hashAfter(({ engine, world }) => {
    world.query(Static);
    world.addSystem('frame', () => world.random());
    engine.advance(0);
  });
  const extended = await hashAfter(() => {}, defineComponent('Ship', { shield: [0.3], ...FIELDS }));
  expect([drawn, extended]).toEqual([plain, plain]);
});

test('firstDifference compares the steps that both runs have, and refuses to compare none', () => {
  expect(firstDifference({ 0: 'a', 9: 'b', 10: 'c', 20: 'd' }, { 0: 'a', 10: 'x', 20: 'y' })).toBe(10);
  expect(firstDifference({ 0: 'a', 1: 'b' }, { 1: 'b' })).toBeUndefined();
  expectError(() => firstDifference({ 0: 'a' }, undefined), 'invalid-value', /no step that both/);
});

test("the engine's own objects hash as they did in release 0.1.0", async () => {
  const engine = createEngine();
  const world = await engine.load(everyKind);
  const first = hashWorld(world);
  engine.step(30);
  expect([first, hashWorld(world)]).toEqual(['ebc17192d222984f', 'bf1bca9db78c92df']);
  engine.dispose();
});

test('a buffer that a kernel has written hashes as it did in release 0.1.0', async () => {
  const { world } = await simulate();
  const Drop = defineStruct('Drop', { height: 'float' });
  const drops = createBuffer(Drop, 4);
  world.spawn(defineComponent('Pool', { drops: field.object() })({ drops }));
  runKernel(
    world,
    defineKernel('rise', { output: Drop, code: 'void run(inout Drop drop) { drop.height += 1.0; }' }),
    drops,
  );
  expect(hashWorld(world)).toBe('0fa86e38b626eb2d');
});
