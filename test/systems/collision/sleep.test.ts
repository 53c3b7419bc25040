import { expect, test } from 'vitest';
import * as api from 'windhover';
import { Colliders } from '../../../systems/collision/colliders.js';
import { randomLevel } from '../../support/level.js';
import { simulate } from '../../support/worlds.js';

const { Collider, collisions, materials, moveAndSlide, overlaps, querySphere, Static, Transform } = api;

const awakeIn = (world) => world.resource(Colliders).sleep.awake.entities();

/** Plays a random level, and returns all that its collisions, queries and moves said. */
async function play(seed, tag) {
  const { engine, world } = await simulate({ plugins: [collisions(), materials()] });
  const level = randomLevel(api, world, seed, { tag, count: 1500 });
  const log = [];
  const open = new Set();
  world.on('collisionstart', (contact) => log.push(['start', contact]) && open.add(`${contact.a} ${contact.b}`));
  world.on('collisionend', (contact) => log.push(['end', contact]) && open.delete(`${contact.a} ${contact.b}`));
  const act = () => {
    while (level.random() < 0.7) {
      const entity = level.edit();
      log.push(querySphere(world, level.near(entity), 2));
      if (world.has(entity, Collider) && level.random() < 0.3) log.push(moveAndSlide(world, entity, [40, -70, 0]));
    }
  };
  world.addSystem('step', act);
  let fewestAwake = Infinity;
  for (let step = 0; step < 40; step++) {
    level.rawWrite();
    if (step % 4 === 0) act();
    engine.step(1);
    fewestAwake = Math.min(fewestAwake, awakeIn(world).length);
  }
  return { world, level, log: log.map((entry) => JSON.stringify(entry)), open, fewestAwake };
}

/** A row of Static boxes, each sunk into one Static floor, after they have fallen asleep. */
async function street(count = 1100) {
  const { engine, world } = await simulate({ plugins: [collisions()] });
  const floor = world.spawn(Transform({ position: [0, -1, 0] }), Collider({ size: [9000, 2, 9] }), Static);
  const boxes = Array.from({ length: count }, (_, i) =>
    world.spawn(Transform({ position: [3 * i, 0.25, 0] }), Collider({ size: [1, 1, 1] }), Static),
  );
  engine.step(4);
  const events = [];
  for (const name of ['start', 'end']) world.on(`collision${name}`, ({ a, b }) => events.push([name, a, b]));
  return { engine, world, floor, boxes, events };
}

test.each([1, 2, 3])('after any changes, sleeping colliders behave as moving ones do (seed %i)', async (seed) => {
  const { world, level, log, open, fewestAwake } = await play(seed, Static);
  expect(fewestAwake).toBeLessThan(300);
  expect(log).toEqual((await play(seed, api.defineComponent('Unmoved'))).log);

  const all = world.query(Collider);
  const { layer, mask } = world.store(Collider);
  const partners = (a) => all.filter((b) => b > a && layer[a] & mask[b] && layer[b] & mask[a] && overlaps(world, a, b));
  for (let i = 0; i < 40; i++) {
    const a = level.any(all);
    expect(all.filter((b) => open.has(`${a} ${b}`))).toEqual(partners(a));
  }
});

test('a step reads only what moves, also while colliders come and go', async () => {
  const { engine, world, floor, boxes, events } = await street();
  const bullet = world.spawn(Transform({ position: [3, 0.25, 0] }), Collider({ radius: 0.5 }));
  engine.step(1);
  expect(awakeIn(world)).toEqual([bullet]);
  world.despawn(bullet);
  world.despawn(boxes[5]);
  engine.step(1);
  expect(awakeIn(world)).toEqual([]);
  expect(events).toEqual([
    ['start', floor, bullet],
    ['start', boxes[1], bullet],
    ['end', floor, bullet],
    ['end', boxes[1], bullet],
    ['end', floor, boxes[5]],
  ]);
});

test('a change that queries have long since taken in still sends its events at the next step', async () => {
  const { engine, world, floor, boxes, events } = await street();
  world.set(boxes[0], Transform, { position: [3, 1, 0] });
  for (let i = 0; i < 20; i++) expect(querySphere(world, [3, 1.4, 0], 0.1)).toEqual([boxes[0]]);
  expect(awakeIn(world)).toEqual([]);
  engine.step(1);
  expect(events).toEqual([
    ['end', floor, boxes[0]],
    ['start', boxes[0], boxes[1]],
  ]);
});

test("a later query of a system finds a sleeping collider that its parent's move has carried", async () => {
  const { engine, world, boxes } = await street();
  const parent = world.spawn(Transform(), Static);
  world.set(boxes[0], Transform, { parent });
  engine.step(4);
  const found = [];
  world.addSystem('step', function lift() {
    found.push(querySphere(world, [0, 50, 0], 1));
    world.set(parent, Transform, { position: [0, 50, 0] });
    found.push(querySphere(world, [0, 50, 0], 1));
  });
  engine.step(1);
  expect(found).toEqual([[], [boxes[0]]]);
});

test('among few Static colliders, a raw write to one still counts', async () => {
  const { engine, world, floor, boxes, events } = await street(900);
  world.store(Transform).position[boxes[0] * 3 + 1] = 50;
  engine.step(1);
  expect(events).toEqual([['end', floor, boxes[0]]]);
});
