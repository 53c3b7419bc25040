import { expect, test } from 'vitest';
import { DrawOrder, Emitter, particles, pick, Sprite, Static, Text, Transform, text } from 'windhover';
import { BLUE, GREEN, RED, solid, stage, WHITE } from '../../support/canvas.js';
import { seeded } from '../../support/worlds.js';

/** A square that covers the middle of the canvas from any nearby position. */
const square = (world, color, transform, ...parts) =>
  world.spawn(Transform(transform), Sprite({ color, size: [60, 60] }), ...parts);

test('depth comes first, then order, then Y, then spawn order, in one draw call', async () => {
  const { world, engine, draw } = await stage();
  const red = square(world, 'red', { position: [0, 1, 0] }, DrawOrder({ ySort: true }));
  const green = square(world, 'lime', { position: [0, 2, 0] }, DrawOrder({ ySort: true }));
  const blue = square(world, 'blue', { position: [0, -5, 0] });
  const expectTop = (entity, color) => {
    draw().expect(32, 32, color);
    expect([pick(world, 32, 32).entity, engine.stats.drawCalls]).toEqual([entity, 1]);
  };
  expectTop(red, RED);
  world.set(green, DrawOrder, { yOffset: -1 });
  expectTop(green, GREEN);
  world.store(DrawOrder).yOffset[red] = -0.5;
  expectTop(red, RED);
  world.add(blue, DrawOrder({ order: 1 }));
  expectTop(blue, BLUE);
  world.set(green, Transform, { position: [0, 2, 0.5] });
  expectTop(green, GREEN);
  world.despawn(green);
  for (const entity of [red, blue]) world.remove(entity, DrawOrder);
  expectTop(blue, BLUE);
});

test('a mover is sorted where the frame shows it, among indexed Static sprites', async () => {
  const { world, draw } = await stage({ scene: { stepRate: 1 } });
  const layer = world.spawn(DrawOrder({ ySort: true, group: false }));
  const hero = square(world, 'red', { position: [0, -4, 0] }, DrawOrder({ ySort: true }));
  for (let i = 0; i < 1100; i++) square(world, 'lime', { position: [100 * i, 0, 0], parent: layer }, Static);
  world.addSystem('step', () => {
    world.store(Transform).position[hero * 3 + 1] += 8;
  });
  draw(0.45).expect(32, 32, RED);
  draw(0.1).expect(32, 32, GREEN);
});

test("a character's label and particles sort with it", async () => {
  const { world, draw } = await stage({ scene: { plugins: [text(), particles()] } });
  const hero = world.spawn(Transform({ position: [0, 1, 0] }), DrawOrder({ ySort: true }));
  square(world, 'lime', {}, DrawOrder({ ySort: true }));
  world.spawn(Transform({ position: [0, -16, 0], parent: hero }), Text({ text: 'MM', color: 'red', weight: 900 }));
  const sparks = Emitter({ texture: solid(WHITE), size: 8, speed: [0, 0], rate: 60, lifetime: [9, 9], color: 'white' });
  world.spawn(Transform({ position: [0, -2, 0], parent: hero }), sparks);
  expect(draw(0.1).count((r) => r > 0)).toBe(0);
  world.set(hero, DrawOrder, { yOffset: -2 });
  const picture = draw();
  picture.expect(32, 32, WHITE);
  expect(picture.count((r, g) => r > 200 && g < 50)).toBeGreaterThan(20);
});

test.each([1, 2])('a random tree is drawn and picked in the order of a walk through it (%i)', async (seed) => {
  const { world, draw } = await stage();
  const random = seeded(seed);
  const below = (limit) => Math.floor(random() * limit);
  const root = { entity: 0, y: 0, children: [] };
  const nodes = [root];
  for (let i = 1; i <= 250; i++) {
    const parent = random() < 0.4 ? root : nodes[below(nodes.length)];
    const y = below(7) - 3;
    const own = random() < 0.5 && {
      order: below(3) - 1,
      ySort: random() < 0.6,
      yOffset: below(2),
      group: random() < 0.7,
    };
    const entity = world.spawn(
      Transform({ position: [0, y, 0], parent: parent.entity }),
      Sprite({ color: `rgb(${i} 0 0)`, size: [12, 12], anchor: [below(16) / 4 - 1.5, below(16) / 4 - 1.5] }),
      ...(own ? [DrawOrder(own)] : []),
    );
    nodes.push({ entity, index: i, y: parent.y + y, own, children: [] });
    parent.children.push(nodes[i]);
  }
  const NONE = { order: 0, ySort: false, yOffset: 0 };
  const membersUnder = (parent, passed) =>
    parent.children.flatMap((node) => {
      const [a, b] = [passed ?? NONE, node.own || NONE];
      const sum = { order: a.order + b.order, ySort: a.ySort || b.ySort, yOffset: a.yOffset + b.yOffset };
      const isGroup = node.own ? node.own.group : passed !== null;
      const member = { node, isGroup, order: sum.order, y: sum.ySort ? node.y + sum.yOffset : 1e9 };
      return isGroup ? member : [member, ...membersUnder(node, node.own ? sum : null)];
    });
  const walk = (group) =>
    [{ node: group, order: 0, y: 1e9 }, ...membersUnder(group, null)]
      .sort((a, b) => a.order - b.order || b.y - a.y || a.node.entity - b.node.entity)
      .flatMap(({ node, isGroup }) => (isGroup ? walk(node) : node));
  const boxes = walk(root)
    .filter((node) => node !== root)
    .map((node) => ({ ...node, anchor: world.get(node.entity, Sprite).anchor }));
  const picture = draw();
  const [expected, drawn, picked] = [[], [], []];
  for (let i = 0; i < 64 * 64; i += 7) {
    const [x, y] = [(i % 64) + 0.5, (i >> 6) + 0.5];
    const inside = (u) => u > 0 && u < 1;
    const top = boxes.findLast(
      (box) => inside((x - 32) / 12 + box.anchor[0]) && inside((y - 32 + box.y) / 12 + box.anchor[1]),
    );
    expected.push(top?.index ?? 0);
    drawn.push(picture.at(i % 64, i >> 6)[0]);
    const hit = pick(world, x, y)?.entity ?? 0;
    picked.push(nodes.findIndex(({ entity }) => entity === hit));
  }
  expect(new Set(expected).size).toBeGreaterThan(30);
  expect(drawn).toEqual(expected);
  expect(picked).toEqual(expected);
});
