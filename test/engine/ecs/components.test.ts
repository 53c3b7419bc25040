import { describe, expect, test } from 'vitest';
import { box, Camera, defineComponent, field, Light, Material, Mesh, Model, Static, Transform } from 'windhover';
import { expectError, expectNear, simulate } from '../../support/worlds.js';

const All = defineComponent('All', {
  number: 0.1,
  vector: [1, 2],
  single: [7],
  flag: true,
  text: 'a',
  target: field.entity(),
  tint: field.color('#ff8000'),
  turn: field.quat(),
  mood: field.enum(['calm', 'cross']),
  thing: field.object(),
});
const DEFAULTS = {
  number: 0.1,
  vector: [1, 2],
  single: [7],
  flag: true,
  text: 'a',
  target: 0,
  tint: '#ff8000',
  turn: [0, 0, 0, 1],
  mood: 'calm',
  thing: null,
};

describe('fields', () => {
  test('start from their defaults, also for a bare component', async () => {
    const { world } = await simulate();
    expect(world.get(world.spawn(All()), All)).toEqual(DEFAULTS);
    expect(world.get(world.spawn(All), All)).toEqual(DEFAULTS);
    expect(world.get(world.spawn(All({ number: undefined })), All)).toEqual(DEFAULTS);
  });

  test('are stored in typed arrays by entity, colours as linear light', async () => {
    const { world } = await simulate();
    const store = world.store(All);
    world.spawn();
    const e = world.spawn(All({ vector: [5, 6] }));
    expect([store.number, store.vector, store.flag, store.target].map((array) => array.constructor)).toEqual([
      Float64Array,
      Float32Array,
      Uint8Array,
      Uint32Array,
    ]);
    expect([store.vector[e * 2], store.vector[e * 2 + 1]]).toEqual([5, 6]);
    expectNear(store.tint.subarray(e * 3, e * 3 + 3), [1, 0.21586, 0]);
    store.flag[e] = 0;
    expect(world.get(e, All).flag).toBe(false);
  });

  test('stay in the same arrays up to the last entity', async () => {
    const { world } = await simulate({ capacity: 5000 });
    const { vector, text } = world.store(All);
    for (let i = 1; i <= 5000; i++) world.spawn(All({ vector: [i, 0], text: `n${i}` }));
    expect([vector[5000 * 2], text[5000]]).toEqual([5000, 'n5000']);
  });

  test('are copied on the way in and out', async () => {
    const { world } = await simulate();
    const vector = [3, 4];
    const initializer = All({ vector });
    vector[0] = 9;
    const e = world.spawn(initializer);
    world.get(e, All).vector[1] = 9;
    expect(world.get(e, All).vector).toEqual([3, 4]);
  });

  test('set changes only what it names, and add replaces the whole', async () => {
    const { world } = await simulate();
    const e = world.spawn(All({ number: 5 }));
    world.set(e, All, { mood: 'cross', turn: [0, 0, 2, 0] });
    expect(world.get(e, All)).toEqual({ ...DEFAULTS, number: 5, mood: 'cross', turn: [0, 0, 1, 0] });
    world.add(e, All({ text: 'b' }));
    expect(world.get(e, All)).toEqual({ ...DEFAULTS, text: 'b' });
  });

  test('setting what get returned changes no bit, even of a raw colour', async () => {
    const { world } = await simulate();
    const e = world.spawn(All());
    const { tint } = world.store(All);
    tint.set([0.123456, 2.5, 1e-9], e * 3);
    const before = tint.slice(e * 3, e * 3 + 3);
    world.set(e, All, world.get(e, All));
    expect(tint.slice(e * 3, e * 3 + 3)).toEqual(before);
  });

  test('read back every hex colour, well past the number that are cached', async () => {
    const { world } = await simulate();
    const e = world.spawn(All());
    const colors = Array.from(
      { length: 1500 },
      (_, i) => `#${((i * 0x010307) % 2 ** 24).toString(16).padStart(6, '0')}`,
    );
    const readBack = (tint) => {
      world.set(e, All, { tint });
      return world.get(e, All).tint;
    };
    expect([...colors, ...colors].map(readBack)).toEqual([...colors, ...colors]);
  });

  test('may have names that objects already have', async () => {
    const Odd = defineComponent('Odd', { name: 'x', length: 2, valueOf: 3, constructor: 4 });
    const { world } = await simulate();
    expect({ ...world.get(world.spawn(Odd({ length: 5 })), Odd) }).toEqual({
      name: 'x',
      length: 5,
      valueOf: 3,
      constructor: 4,
    });
  });
});

describe('bad values', () => {
  test.each([
    [Transform, { postion: [0, 0, 0] }, 'unknown-field', /Transform has no field "postion". Did you mean "position"/],
    [Static, { on: true }, 'unknown-field', /Static has no field "on"/],
    [
      Transform,
      { position: [0, Number.NaN, 0] },
      'invalid-value',
      /Transform.position must be 2 or 3 finite numbers, but got \[0, NaN, 0\]/,
    ],
    [Transform, { position: [0] }, 'invalid-value', /2 or 3 finite numbers/],
    [Transform, { scale: [1e39, 1, 1] }, 'invalid-value', /Transform.scale/],
    [Transform, { rotation: [0, 90, 0] }, 'invalid-value', /euler/],
    [Transform, { rotation: [0, 0, 0, 0] }, 'invalid-value', /non-zero length/],
    [Transform, { parent: 1.5 }, 'invalid-value', /Transform.parent must be an entity/],
    [Transform, { parent: 99 }, 'dead-entity', /Transform.parent to entity 99/],
    [Transform, [1, 2, 3], 'invalid-value', /fields of Transform must be an object/],
    [Material, { color: 'blurple' }, 'invalid-value', /Material.color must be a CSS colour.*"blurple"/],
    [Material, { color: 0xff0000 }, 'invalid-value', /CSS colour/],
    [Material, { color: '#ff000080' }, 'invalid-value', /opacity/],
    [Material, { opacity: 2 }, 'invalid-value', /at least 0 and at most 1/],
    [Material, { texture: Promise.resolve() }, 'invalid-value', /is an await missing/],
    [Mesh, { geometry: box }, 'invalid-value', /Mesh.geometry must be a geometry.*the function box/],
    [Model, { source: 'ship.obj' }, 'invalid-value', /loadModel/],
    [Light, { type: 'sun' }, 'invalid-value', /one of 'ambient', 'hemisphere', 'directional', 'point', 'spot'/],
    [Camera, { near: 0 }, 'invalid-value', /near must be above 0/],
    [Camera, { near: 5000 }, 'invalid-value', /far \(1000\) must be beyond near/],
    [All, { number: '1' }, 'invalid-value', /All.number must be a finite number, but got "1"/],
    [All, { text: 'b', flag: 1 }, 'invalid-value', /true or false/],
  ])('%#: are named, and change nothing', async (component, values, code, message) => {
    const { engine, world } = await simulate();
    const e = world.spawn(component());
    const before = world.get(e, component);
    const Extra = defineComponent('Extra');
    expectError(() => world.spawn(Extra(), component(values)), code, message);
    expectError(() => world.add(e, Extra(), component(values)), code, message);
    expectError(() => world.set(e, component, values), code, message);
    expect([engine.stats.entities, world.query(Extra), world.get(e, component)]).toEqual([1, [], before]);
  });

  test('leave nothing behind for the next set', async () => {
    const { world } = await simulate();
    const e = world.spawn(All());
    expectError(() => world.set(e, All, { vector: [8, 9], text: 'b', flag: 1 }), 'invalid-value', /true or false/);
    world.set(e, All, { number: 2 });
    expect(world.get(e, All)).toEqual({ ...DEFAULTS, number: 2 });
  });

  const HIGH = 'high';
  test.each([
    ['whole', (values) => values.low > values.high],
    ['destructured', ({ low, high }) => low > high],
    ['renamed', ({ low: a, high: b }) => a > b],
    ['with a default', ({ low, high = Infinity }) => low > high],
    ['with a rest', ({ low, ...rest }) => low > rest.high],
    ['by a computed key', ({ low, [HIGH]: top }) => low > top],
  ])('are caught by a check that takes its values %s, raw writes included', async (_, isWrong) => {
    const Span = defineComponent('Span', { low: 0, high: 1, other: 0 }, { check: isWrong });
    const { world } = await simulate();
    const e = world.spawn(Span({ high: 5 }));
    world.set(e, Span, { low: 4 });
    expectError(() => world.set(e, Span, { low: 6 }), 'invalid-value', /Span/);
    world.store(Span).high[e] = 3;
    expectError(() => world.set(e, Span, { other: 1 }), 'invalid-value', /Span/);
    expect(world.get(e, Span)).toEqual({ low: 4, high: 3, other: 0 });
  });

  test('a default that declares nothing is refused', () => {
    expectError(() => defineComponent('Bad', { x: null }), 'invalid-value', /default of Bad.x/);
    expectError(() => defineComponent('Bad', { x: Number.NaN }), 'invalid-value', /default of Bad.x/);
    expectError(() => defineComponent({ x: 1 }), 'invalid-value', /name/);
  });

  test('what is not a component is refused', async () => {
    const { world } = await simulate();
    expectError(() => world.spawn({ position: [0, 0, 0] }), 'invalid-value', /must be a component/);
    expectError(() => world.spawn(All(), All()), 'invalid-value', /All is given twice/);
    expectError(() => world.query(All()), 'invalid-value', /not called/);
    expectError(() => world.get(world.spawn(), All), 'missing-component', /has no All/);
  });

  test('a component whose plugin is missing names the plugin', async () => {
    const Magnet = defineComponent('Magnet', {}, { plugin: 'magnets' });
    const without = await simulate();
    expectError(() => without.world.spawn(Magnet()), 'missing-plugin', /Magnet needs the magnets\(\) plugin/);
    const { world } = await simulate({ plugins: [(w) => w.provide(Magnet)] });
    expect(world.has(world.spawn(Magnet()), Magnet)).toBe(true);
  });
});
