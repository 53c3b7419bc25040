import * as bitecs from 'bitecs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEngine, defineComponent, field, Not, Static } from 'windhover';

const Body = defineComponent('Body', { mass: 1, place: [0, 2], label: 'none', owner: field.entity({ owner: true }) });
const Aim = defineComponent('Aim', { at: field.entity() });
const DEFAULTS = new Map([
  [Body, { mass: 1, place: [0, 2], label: 'none', owner: 0 }],
  [Aim, { at: 0 }],
  [Static, {}],
]);
const LINKS = [
  [Body, 'owner'],
  [Aim, 'at'],
];
const QUERIES = [[[]], [[Body]], [[Aim, Body]], [[Body], [Static]], [[], [Aim, Static]]];

/** A world and a plain model of it, which are changed together. */
async function createPair(unusedTables) {
  const engine = createEngine();
  const world = await engine.load({ capacity: 600, setup() {} });
  world.store(Body);
  // The tables after these are in another word of each entity's mask.
  for (let i = 0; i < unusedTables; i++) world.store(defineComponent(`Unused${i}`));
  const model = new Map();
  const living = () => [...model.keys()].sort((a, b) => a - b);
  const holders = (target, component, key) => living().filter((e) => model.get(e).get(component)?.[key] === target);

  function bury(dead) {
    if (!model.delete(dead)) return;
    for (const e of holders(dead, Aim, 'at')) model.get(e).get(Aim).at = 0;
    for (const e of holders(dead, Body, 'owner')) bury(e);
  }

  function valuesFor(component, entity, pick) {
    const target = living()[pick % (model.size + 1)] ?? 0;
    if (component !== Body) return component === Aim ? { at: target } : {};
    // An owner is older than what it owns, so there is no cycle.
    const older = target && (!entity || world.spawnOrder(target) < world.spawnOrder(entity));
    return [{ mass: pick }, { place: [pick, 1], label: `n${pick}` }, { owner: older ? target : 0 }][pick % 3];
  }

  /** Returns the entity that it despawned, if any. */
  function apply([kind, component, which, pick]) {
    const entity = living()[which % model.size];
    const parts = model.get(entity);
    const values = valuesFor(component, kind === 'spawn' ? 0 : entity, pick);
    const whole = { ...DEFAULTS.get(component), ...values };
    if (kind === 'spawn') model.set(world.spawn(component(values)), new Map([[component, whole]]));
    else if (!entity) return undefined;
    else if (kind === 'despawn') {
      world.despawn(entity);
      return entity;
    } else if (kind === 'add') {
      world.add(entity, component(values));
      parts.set(component, whole);
    } else if (kind === 'remove') {
      world.remove(entity, component);
      parts.delete(component);
    } else if (kind === 'set' && parts.has(component)) {
      world.set(entity, component, values);
      Object.assign(parts.get(component), values);
    } else if (kind === 'raw' && !parts.has(Static)) {
      // One to an entity that lacks the component must not show once it is added.
      for (const key of ['mass', 'owner', 'at'].filter((key) => key in values)) {
        world.store(component)[key][entity] = values[key];
        if (parts.has(component)) parts.get(component)[key] = values[key];
      }
    }
    return undefined;
  }

  function compareQuery([required, excluded = []]) {
    const terms = excluded.length > 0 ? [...required, Not(...excluded)] : required;
    const matches = (parts) => required.every((c) => parts.has(c)) && !excluded.some((c) => parts.has(c));
    const expected = living().filter((e) => matches(model.get(e)));
    expect(world.query(...terms)).toEqual(expected);
    if (terms.length > 0) expect([...bitecs.query(world, terms)].sort((a, b) => a - b)).toEqual(expected);
  }

  function compareAll() {
    QUERIES.forEach(compareQuery);
    for (const component of [Body, Aim]) {
      const members = world.query(component);
      expect(members.map((e) => world.get(e, component))).toEqual(members.map((e) => model.get(e).get(component)));
    }
    for (const [component, key] of LINKS)
      expect(living().map((e) => world.referrers(e, component, key))).toEqual(
        living().map((e) => holders(e, component, key)),
      );
  }

  return { engine, world, apply, bury, compareQuery, compareAll };
}

const change = fc.tuple(
  fc.constantFrom('spawn', 'spawn', 'despawn', 'add', 'add', 'remove', 'set', 'raw', 'raw'),
  fc.constantFrom(Body, Aim, Static),
  fc.nat(1000),
  fc.nat(1000),
);

// A query is edited after a few changes and filled afresh after many, so there are batches of both sizes.
const batch = fc.record({
  changes: fc.oneof(fc.array(change, { maxLength: 5 }), fc.array(change, { maxLength: 90, size: 'max' })),
  inSystem: fc.boolean(),
  look: fc.nat(QUERIES.length + 1),
});

test('queries, referrers and values equal a plain model after any changes, in and out of systems', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(0, 40),
      fc.array(batch, { maxLength: 12, size: 'max' }),
      async (unused, batches) => {
        const { engine, world, apply, bury, compareQuery, compareAll } = await createPair(unused);
        for (const { changes, inSystem, look } of batches) {
          if (inSystem) {
            let dead = [];
            const stop = world.addSystem('step', () => {
              const held = world.query(Body);
              const before = [...held];
              dead = changes.map(apply);
              compareQuery(QUERIES[1]);
              expect(held).toEqual(before);
            });
            engine.step();
            stop();
            dead.forEach(bury);
          } else for (const one of changes) bury(apply(one));
          if (QUERIES[look]) compareQuery(QUERIES[look]);
          else compareAll();
        }
        compareAll();
        engine.dispose();
      },
    ),
    { seed: 7, numRuns: 40 },
  );
});
