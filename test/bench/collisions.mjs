// Times a step of moving colliders, in Node, beside a loop over all pairs of their boxes.
import { Collider, collisions, createEngine, defineComponent, Transform } from '../../dist/index.js';
import { timeSteps } from './steps.mjs';

const Drift = defineComponent('Drift', { velocity: [0, 0, 0] });

/** Unit boxes and spheres that drift about a cube, with 30 units of room each. */
function crowd(count, random) {
  const side = Math.cbrt(count * 30);
  return {
    side,
    place: () => [0, 1, 2].map(() => random() * side),
    velocity: () => [0, 1, 2].map(() => 4 * random() - 2),
  };
}

/** The same, all on one line, so that they share every interval on two axes. */
function stack(count, random) {
  return { side: count * 2, place: (i) => [1, i * 2, 1], velocity: () => [0, 4 * random() - 2, 0] };
}

async function scene(count, layout, { floor = false, allPairs = false } = {}) {
  const engine = createEngine();
  await engine.load({
    capacity: count + 1,
    plugins: [allPairs ? (world) => world.provide(Collider) : collisions()],
    setup(world) {
      const { side, place, velocity: speed } = layout(count, world.random);
      for (let i = 0; i < count; i++) {
        world.spawn(
          Transform({ position: place(i) }),
          Collider({ shape: i % 2 ? 'box' : 'sphere', size: [1, 1, 1] }),
          Drift({ velocity: speed() }),
        );
      }
      if (floor) world.spawn(Transform(), Collider({ size: [1e5, 2, 1e5] }));
      const { position } = world.store(Transform);
      const { velocity } = world.store(Drift);
      world.addSystem('step', function drift({ time }) {
        for (let i = 3; i < (count + 1) * 3; i++) {
          position[i] += velocity[i] * time.delta;
          if (position[i] < 0 || position[i] > side) velocity[i] *= -1;
        }
      });
      if (allPairs) world.addSystem('collide', () => world.emit('pairs', countPairs(position, (count + 1) * 3)));
    },
  });
  return engine;
}

function countPairs(position, end) {
  let pairs = 0;
  for (let a = 3; a < end; a += 3) {
    const [x, y, z] = [position[a], position[a + 1], position[a + 2]];
    for (let b = a + 3; b < end; b += 3) {
      if (Math.abs(position[b] - x) < 1 && Math.abs(position[b + 1] - y) < 1 && Math.abs(position[b + 2] - z) < 1)
        pairs++;
    }
  }
  return pairs;
}

/** Prints the table, and returns the targets that were missed. */
export async function benchCollisions() {
  const rows = [
    { name: '10,000 in a crowd', engine: await scene(10_000, crowd) },
    { name: '3,000 at the same density', engine: await scene(3000, crowd), least: 1 / 4 },
    { name: '10,000 on one huge floor', engine: await scene(10_000, crowd, { floor: true }), most: 2 },
    { name: '10,000 stacked on one axis', engine: await scene(10_000, stack), most: 2 },
    {
      name: '10,000, a loop over all pairs',
      engine: await scene(10_000, crowd, { allPairs: true }),
      least: 20,
      steps: 1,
    },
  ].map((row) => ({ steps: 36, ...row }));
  const [inTurns, backToBack] = [timeSteps(rows, 1), timeSteps(rows, 36)];
  console.log('\nMoving colliders, in Node. In brackets: times the first row.\n');
  console.log('| Colliders | A step among other work, ms | A step in a tight loop, ms |\n| --- | --- | --- |');
  return rows.flatMap(({ name, least = 0, most = Infinity }, i) => {
    const cell = ({ milliseconds, ratio }) => `${milliseconds.toFixed(2)} (${ratio.toFixed(2)}x)`;
    console.log(`| ${name} | ${cell(inTurns[i])} | ${cell(backToBack[i])} |`);
    const { ratio } = inTurns[i];
    return ratio >= least && ratio <= most
      ? []
      : `Missed: "${name}" should take from ${least} to ${most} times the first.`;
  });
}
