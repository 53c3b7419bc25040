// Times 50 characters on moveAndSlide, in Node, in a small level and in a large one that has the small one at its middle.
import { pathToFileURL } from 'node:url';
import { random } from './contenders/workload.js';
import { entryIn } from './page.mjs';
import { judge, nameIn, printTable, thousands } from './report.mjs';
import { timeSteps } from './steps.mjs';

const [FEW, MANY, WALKERS] = [200, 20_000, 50];

/** Each crate has a square of this side to itself, so the nearest 200 fill a circle of radius 32. */
const CELL = 4;

/** Characters turn back at this distance from the middle, so they meet the same crates in both levels. */
const ROAM = 24;

/** The `count` crates that are nearest to the middle, in no order. */
function crates(count) {
  const next = random();
  const side = Math.ceil(1.2 * Math.sqrt(MANY));
  const along = (cell) => CELL * (cell - (side >> 1) + 0.35 + 0.3 * next());
  const all = Array.from({ length: side * side }, (_, i) => ({
    position: [along(i % side), 1, along(Math.floor(i / side))],
    size: [1 + next(), 2, 1 + next()],
    order: next(),
  }));
  const distance = ({ position: [x, , z] }) => Math.hypot(x, z);
  return all
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, count)
    .sort((a, b) => a.order - b.order);
}

async function level(count, checkout) {
  const { Collider, collisions, createEngine, moveAndSlide, Static, Transform } = await import(
    pathToFileURL(entryIn(checkout))
  );
  const engine = createEngine();
  const tally = { hits: 0 };
  await engine.load({
    plugins: [collisions()],
    setup(world) {
      world.spawn(Transform({ position: [0, -1, 0] }), Collider({ size: [1000, 2, 1000] }), Static);
      for (const { position, size } of crates(count)) world.spawn(Transform({ position }), Collider({ size }), Static);
      const walkers = Array.from({ length: WALKERS }, (_, i) => {
        const position = [CELL * ((i % 7) - 3), 1, CELL * (Math.floor(i / 7) - 3)];
        return {
          entity: world.spawn(Transform({ position }), Collider({ size: [0.8, 1.8, 0.8] })),
          heading: i,
          fall: 0,
        };
      });
      const { position } = world.store(Transform);
      world.addSystem('step', function walk({ time }) {
        for (const walker of walkers) {
          const [x, z] = [position[3 * walker.entity], position[3 * walker.entity + 2]];
          walker.heading = Math.hypot(x, z) > ROAM ? Math.atan2(-z, -x) : walker.heading + 0.5 * time.delta;
          const velocity = [5 * Math.cos(walker.heading), walker.fall - 26 * time.delta, 5 * Math.sin(walker.heading)];
          const moved = moveAndSlide(world, walker.entity, velocity);
          walker.fall = moved.velocity[1];
          tally.hits += moved.hits.length;
        }
      });
    },
  });
  const name = `Among ${thousands(count)}`;
  return { name: checkout ? nameIn(name, checkout) : name, engine, tally, steps: 36 };
}

/** Prints the table, and returns what went wrong. */
export async function benchWalkers({ against }) {
  const rows = [await level(FEW), await level(MANY)];
  if (against) rows.push(await level(FEW, against), await level(MANY, against));
  const [inTurns, backToBack] = [timeSteps(rows, 1), timeSteps(rows, 36)];
  const cell = ({ milliseconds, ratio }) => `${milliseconds.toFixed(2)} (${ratio.toFixed(2)}x)`;
  printTable(
    `${WALKERS} characters on moveAndSlide among Static colliders, in Node. In brackets: times the first row.`,
    ['Colliders', 'A step among other work, ms', 'A step in a tight loop, ms', 'Hits'],
    rows.map(({ name, tally }, i) => [name, cell(inTurns[i]), cell(backToBack[i]), thousands(tally.hits)]),
  );
  const label = `A step among other work: among ${thousands(MANY)} / among ${FEW}`;
  const faults = judge('moveAndSlide', [{ label, figure: inTurns[1].ratio, most: 1.5 }]);
  // Ties between contacts may fall either way, and the paths then part; the amount of work must still agree.
  if (!(Math.abs(rows[1].tally.hits / rows[0].tally.hits - 1) < 0.05))
    faults.push('The characters did not meet as much in both levels.');
  return faults;
}
