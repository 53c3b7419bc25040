import * as bitecs from 'bitecs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createEngine, defineComponent, field, Not, Static, Transform } from 'windhover';
import { expectError, simulate } from '../../support/worlds.js';

const A = defineComponent('A', { value: 1 });
const B = defineComponent('B');
const Aim = defineComponent('Aim', { at: field.entity() });

function inOneStep(engine, world, system) {
  const remove = world.addSystem('step', system);
  engine.step();
  remove();
}

describe('despawning', () => {
  test('a dead entity is in no query, and is refused everywhere', async () => {
    const { world } = await simulate();
    const e = world.spawn(A());
    world.despawn(e);
    expect([world.alive(e), world.has(e, A), world.query(A), world.query()]).toEqual([false, false, [], []]);
    for (const use of [
      () => world.get(e, A),
      () => world.set(e, A, {}),
      () => world.add(e, B),
      () => world.remove(e, A),
      () => world.despawn(e),
      () => world.ref(e),
    ]) {
      expectError(use, 'dead-entity', /entity 1: it is dead/);
    }
  });

  test('nothing but a living id counts as an entity', async () => {
    const { world } = await simulate();
    world.spawn(A());
    for (const id of [0, -1, 1.5, '1', Number.NaN, undefined, 2 ** 32 + 1, 1e6])
      expect([world.alive(id), world.has(id, A)]).toEqual([false, false]);
  });

  test('inside a system it takes effect when the system returns', async () => {
    const { engine, world } = await simulate();
    const all = [world.spawn(A()), world.spawn(A()), world.spawn(A())];
    const seen = [];
    world.addSystem('step', () => {
      for (const e of world.query(A)) {
        for (const other of all) world.despawn(other);
        seen.push(world.get(e, A).value);
      }
    });
    world.addSystem('step', () => seen.push(world.query(A).length));
    engine.step();
    expect(seen).toEqual([1, 1, 1, 0]);
  });

  test('an id is not reused in the step that freed it, then starts clean, and a ref can tell', async () => {
    const { engine, world } = await simulate();
    const old = world.spawn(A({ value: 9 }), B());
    const ref = world.ref(old);
    expect([ref.alive, ref.entity]).toEqual([true, old]);
    const ids = [];
    world.addSystem('step', () => ids.length === 0 && world.despawn(old));
    world.addSystem('afterStep', () => ids.push(world.spawn(A())));
    engine.step(2);
    expect(ids).toEqual([old + 1, old]);
    expect([world.get(old, A).value, world.has(old, B), ref.alive, ref.entity]).toEqual([1, false, false, 0]);
    expect(world.spawnOrder(old)).toBeGreaterThan(world.spawnOrder(old + 1));
  });

  test('children go with their parent at any depth, and fields that name them are cleared', async () => {
    const { engine, world } = await simulate();
    const root = world.spawn(Transform());
    let leaf = root;
    for (let i = 0; i < 20_000; i++) leaf = world.spawn(Transform({ parent: leaf }));
    const hunter = world.spawn(Aim({ at: leaf }));
    engine.advance(0);
    world.despawn(root);
    expect([world.query(), world.get(hunter, Aim).at]).toEqual([[hunter], 0]);
  });

  test('raw-written references are cleared too, however many despawns came first', async () => {
    const { engine, world } = await simulate();
    const hunter = world.spawn(Aim());
    const { at } = world.store(Aim);
    inOneStep(engine, world, () => {
      at[hunter] = world.spawn();
      world.despawn(at[hunter]);
    });
    expect(at[hunter]).toBe(0);
    for (let i = 0; i < 100; i++) {
      at[hunter] = world.spawn();
      expect(world.referrers(at[hunter], Aim, 'at')).toEqual([hunter]);
      world.despawn(at[hunter]);
      expect(at[hunter]).toBe(0);
    }
    for (let i = 0; i < 5000; i++) world.despawn(world.spawn());
    at[hunter] = world.spawn();
    world.despawn(at[hunter]);
    inOneStep(engine, world, () => expect(at[hunter]).toBe(0));
  });

  test('a raw write counts if it came before the entity was Static, and does no harm after', async () => {
    const { engine, world } = await simulate();
    const { parent } = world.store(Transform);
    const [a, b, early] = [world.spawn(Transform()), world.spawn(Transform()), world.spawn(Transform())];
    const late = world.spawn(Transform({ parent: a }), Static);
    parent[early] = a;
    world.add(early, Static);
    expect(world.referrers(a, Transform, 'parent')).toEqual([early, late]);
    parent[late] = b;
    world.despawn(b);
    world.despawn(a);
    engine.advance(0.1);
    expect(world.query()).toEqual([late]);
    world.despawn(late);
    expect(world.referrers(world.spawn(Transform()), Transform, 'parent')).toEqual([]);
  });

  test('a full world names the option, and has room again after a despawn', async () => {
    const { engine, world } = await simulate({ capacity: 3 });
    const [first] = [world.spawn(A()), world.spawn(A()), world.spawn(A())];
    expectError(() => world.spawn(B()), 'world-full', /capacity of 3 .* Raise "capacity"/);
    expect([engine.stats.entities, world.query(B)]).toEqual([3, []]);
    world.despawn(first);
    expect(world.spawn(B())).toBe(first);
  });

  test('a parent cycle is refused', async () => {
    const { world } = await simulate();
    const a = world.spawn(Transform());
    const b = world.spawn(Transform({ parent: a }));
    const c = world.spawn(Transform({ parent: b }));
    expectError(
      () => world.set(a, Transform, { position: [1, 1, 1], parent: c }),
      'parent-cycle',
      /entity 1 cannot be entity 3/,
    );
    expectError(() => world.add(a, Transform({ parent: a })), 'parent-cycle', /itself/);
    expect(world.get(a, Transform)).toMatchObject({ position: [0, 0, 0], parent: 0 });
    expect(world.referrers(a, Transform, 'parent')).toEqual([b]);
  });
});

describe('queries', () => {
  test('are snapshots while a system runs, and are rebuilt only when membership changes', async () => {
    const { engine, world } = await simulate();
    const [a, b] = [world.spawn(A()), world.spawn(A())];
    const outside = world.query(A);
    world.spawn(B());
    world.set(a, A, { value: 2 });
    expect(world.query(A)).toBe(outside);
    for (let round = 0; round < 3; round++) {
      inOneStep(engine, world, () => {
        const held = world.query(A);
        const copy = [...held];
        const born = world.spawn(A());
        world.remove(held[0], A);
        expect(world.query(A)).toEqual([...copy.slice(1), born]);
        expect(held).toEqual(copy);
      });
    }
    expect(outside).toEqual([a, b]);
  });

  test('keep the right members after a caller has reordered the list', async () => {
    const { engine, world } = await simulate();
    const [first, ...rest] = Array.from({ length: 9 }, () => world.spawn(A()));
    inOneStep(engine, world, () => world.query(A).reverse());
    world.despawn(first);
    expect(world.query(A)).toEqual(rest);
  });

  test('agree with a plain model and with bitecs under random changes', async () => {
    const change = fc.tuple(
      fc.constantFrom('spawn', 'spawn', 'despawn', 'add', 'remove', 'step'),
      fc.nat(),
      fc.constantFrom(A, B),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(change, { maxLength: 150, size: 'max' }), async (changes) => {
        const engine = createEngine();
        const world = await engine.load({ capacity: 150, setup() {} });
        const model = new Map();
        for (const [kind, pick, component] of changes) {
          const e = [...model.keys()][pick % model.size];
          if (kind === 'spawn') model.set(world.spawn(component()), new Set([component]));
          else if (kind === 'step') engine.step();
          else if (e) {
            world[kind](e, component);
            if (kind === 'despawn') model.delete(e);
            else model.get(e)[kind === 'add' ? 'add' : 'delete'](component);
          }
          const ascending = (ids) => [...ids].sort((x, y) => x - y);
          const where = (matches) => ascending([...model].filter(([, set]) => matches(set)).map(([id]) => id));
          expect(world.query(A, Not(B))).toEqual(where((set) => set.has(A) && !set.has(B)));
          expect(world.query(Not(A))).toEqual(where((set) => !set.has(A)));
          expect(world.query(B, A)).toEqual(where((set) => set.size === 2));
          expect(ascending(bitecs.query(world, [A, Not(B)]))).toEqual(world.query(A, bitecs.Not(B)));
        }
      }),
      { seed: 1, numRuns: 30 },
    );
  });
});

describe('observers', () => {
  test("bitecs's own see adds, sets and removals", async () => {
    const { world } = await simulate();
    const log = [];
    bitecs.observe(world, bitecs.onAdd(A), (e) => log.push(`add ${world.get(e, A).value}`));
    bitecs.observe(world, bitecs.onSet(A), (e) => log.push(`set ${world.get(e, A).value}`));
    bitecs.observe(world, bitecs.onRemove(A), (e) => log.push(`remove ${world.store(A).value[e]}`));
    const e = world.spawn(A({ value: 2 }));
    world.set(e, A, { value: 3 });
    world.despawn(e);
    expect(log).toEqual(['add 2', 'set 3', 'remove 3']);
  });

  test('that remove one another are each told once', async () => {
    const { world } = await simulate();
    const log = [];
    for (const [own, other] of [
      [A, B],
      [B, A],
    ])
      world.observe(own, { remove: (e) => log.push(own.name) && world.remove(e, other) });
    world.remove(world.spawn(A, B), A);
    world.despawn(world.spawn(A, B));
    expect([log, world.query(A), world.query(B)]).toEqual([['A', 'B', 'A', 'B'], [], []]);
  });

  test('one that throws does so after the change is complete', async () => {
    const { world } = await simulate();
    const fail = () => JSON.parse('{');
    const told = [];
    world.observe(A, { add: fail, remove: fail });
    world.observe(A, { remove: (e) => told.push(e) });
    expect(() => world.spawn(A)).toThrow(SyntaxError);
    expect([...bitecs.query(world, [A])]).toEqual([1]);
    world.spawn(Transform({ parent: 1 }));
    expect(() => world.despawn(1)).toThrow(SyntaxError);
    expect([told, world.query()]).toEqual([[1], []]);
  });

  test('with `fields` hear only of a set that gives one of them, and with `values: false` get none', async () => {
    const { world } = await simulate();
    const Pair = defineComponent('Pair', { left: 0, right: 0 });
    const log = [];
    world.observe(Pair, { values: false, set: (...args) => log.push(['any', ...args]) });
    world.observe(Pair, {
      fields: ['left'],
      add: () => log.push(['add']),
      set: (_, given) => log.push(['set', given.left, given.right]),
    });
    const e = world.spawn(Pair({ right: 1 }));
    for (const values of [{}, { right: 2, left: undefined }, { left: 3, right: 4 }]) world.set(e, Pair, values);
    expect(log).toEqual([['add'], ['any', e], ['any', e], ['any', e], ['set', 3, 4]]);
    expectError(() => world.observe(Pair, { values: 0 }), 'invalid-value', /true or false/);
    expectError(() => world.observe(Pair, { fields: ['lft'] }), 'unknown-field', /no field "lft". Did you mean "left"/);
    expectError(() => world.observe(Pair, { fields: 'left' }), 'invalid-value', /a list of field names/);
  });

  test('get values that they can keep, however their parameters are declared', async () => {
    const { world } = await simulate();
    const Pair = defineComponent('Pair', { left: [0, 0], right: 0 });
    const kept = [];
    const keep = (_, given) => kept.push(given);
    const methods = [
      keep,
      keep.bind(null),
      (...all) => kept.push(all[1]),
      (_, ...rest) => kept.push(rest[0]),
      (_, given = {}) => kept.push(given),
      function (_) {
        // biome-ignore lint/complexity/noArguments: it is the form under test
        kept.push(arguments[1]);
      },
    ];
    for (const method of methods) world.observe(Pair, { add: method, set: method });
    const e = world.spawn(Pair({ right: 1 }));
    for (const x of [2, 3]) world.set(e, Pair, { left: [x, x] });
    const expected = [
      { left: undefined, right: 1 },
      { left: [2, 2], right: undefined },
      { left: [3, 3], right: undefined },
    ];
    expect(kept).toStrictEqual(expected.flatMap((given) => methods.map(() => given)));
  });

  test('and getters may call set in the middle of a set', async () => {
    const { world } = await simulate();
    const Pair = defineComponent('Pair', { left: [0, 0], right: 0 });
    const [a, b, c] = [world.spawn(Pair), world.spawn(Pair), world.spawn(Pair)];
    const log = [];
    world.observe(Pair, { values: false, set: (e) => e === a && world.set(c, Pair, { left: [5, 6] }) });
    world.observe(Pair, { set: (e, given) => log.push([e, given.left]) });
    world.set(a, Pair, {
      left: [1, 2],
      get right() {
        world.set(b, Pair, { left: [3, 4] });
        return 7;
      },
    });
    expect(log).toEqual([
      [b, [3, 4]],
      [c, [5, 6]],
      [a, [1, 2]],
    ]);
    expect(world.get(a, Pair)).toEqual({ left: [1, 2], right: 7 });
  });

  test('ours see the whole entity, and can stop', async () => {
    const { world } = await simulate();
    const log = [];
    const stop = world.observe(A, {
      add: (e, given) => log.push(['add', world.has(e, B), given.value]),
      remove: (e) => log.push(['remove', world.get(e, A).value]),
    });
    world.despawn(world.spawn(A({ value: 4 }), B()));
    stop();
    world.spawn(A());
    expect(log).toEqual([
      ['add', true, 4],
      ['remove', 4],
    ]);
  });
});
