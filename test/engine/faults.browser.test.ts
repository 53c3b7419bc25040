import { expect, test } from 'vitest';
import { Interpolation } from '../../engine/core/simulation.js';
import { read, sleep } from '../support/canvas.js';
import { makeAssets, randomRecipes } from './faults/assets.js';
import { framesAsked, nextFrame, takeCensus } from './faults/census.js';
import { createDice } from './faults/dice.js';
import { featuresFor, PARTICLE_LIFE, sceneOf } from './faults/model.js';
import { changeEach, changeLevel, compute, DECK, looseIds, MOVES, restore } from './faults/moves.js';
import { expectNoError, expectSamePicture, open, seeds } from './faults/subject.js';

const ROUNDS = 2;
const MOVES_A_ROUND = 70;

/** Lets all particles be replaced, and stops at a fixed point between two steps, since they are drawn on their way. */
function renewParticles({ engine }) {
  engine.advance(PARTICLE_LIFE + (4.4 - engine.world.resource(Interpolation).blend) / 60);
}

/** What a new engine on a new canvas draws of a subject's model, with new assets. */
async function freshPicture({ size, look, features, model, recipes, census }) {
  const fresh = open(size, look);
  await fresh.engine.load(sceneOf(model, await makeAssets(recipes, census)));
  if (features.particles) renewParticles(fresh);
  else fresh.engine.advance(0);
  expectNoError(fresh, 'in a fresh engine');
  const picture = read(fresh.canvas);
  fresh.engine.dispose();
  expect(census.left({ gl: fresh.gl })).toEqual([]);
  fresh.close();
  return picture;
}

async function untilAsleep(engine) {
  for (let quiet = 0; quiet < 3; quiet++) {
    const { frames } = engine.stats;
    await nextFrame();
    if (engine.stats.frames > frames) quiet = -1;
  }
}

/** An engine that runs on demand is not told to draw: one last change must wake it. */
async function pictureOf(subject) {
  const { engine, dice } = subject;
  await restore(subject);
  // What moved in the last step is shown on its way there.
  if (subject.moving) engine.advance(2 / 60);
  subject.moving = false;
  if (engine.render === 'on-demand') {
    engine.start();
    await untilAsleep(engine);
    MOVES[dice.pick(['editAsset', 'editAsset', 'set', 'write', 'toggle', 'reparent', 'despawn', 'resize'])](subject);
    await untilAsleep(engine);
  } else if (subject.features.particles) renewParticles(subject);
  else engine.advance(0);
  return subject.shown;
}

test.each(seeds('1-2'))(
  'two engines that share assets come through random changes and faults: seed %i',
  async (seed) => {
    const census = takeCensus();
    const dice = createDice(seed);
    const recipes = await randomRecipes(dice);
    const shared = { census, dice, recipes, assets: await makeAssets(recipes, census), reads: [] };
    const subjects = [];
    // Under so low a cap, an engine waits on a timer between frames.
    for (const pacing of [{ render: 'on-demand' }, { fps: 5 }]) {
      const look = { antialias: dice.chance(0.3), transparent: dice.chance(0.3) };
      const features = featuresFor(2 * seed + subjects.length, dice);
      // An engine with live particles never sleeps.
      if (pacing.render) features.particles = false;
      const subject = { ...shared, ...open([48, 48], { ...look, ...pacing }), look, features, losses: 1, lastId: 100 };
      subject.engine.on('frame', () => {
        if (subject.gl.isContextLost() || subject.world?.viewport.width === 0) return;
        try {
          subject.shown = read(subject.canvas);
        } catch (error) {
          subject.errors.push(error);
        }
      });
      await changeLevel(subject);
      subjects.push(subject);
    }

    for (let round = 1; round <= ROUNDS; round++) {
      const played = [];
      for (let i = 0; i < MOVES_A_ROUND; i++) {
        const subject = dice.pick(subjects);
        const name = dice.pick(DECK);
        played.push(`${subjects.indexOf(subject)}:${name}`);
        await MOVES[name](subject);
        for (const each of subjects) expectNoError(each, `in round ${round}, after ${played.join(' ')}`);
      }
      for (const [i, subject] of subjects.entries()) {
        const label = `engine ${i} in round ${round}, after ${played.join(' ')}`;
        const picture = await pictureOf(subject);
        expectNoError(subject, label);
        expectSamePicture(picture, await freshPicture(subject), label);
        if (round > 1) continue;
        changeEach(subject, looseIds(subject));
        expectSamePicture(
          await pictureOf(subject),
          await freshPicture(subject),
          `${label}, and a change to each thing`,
        );
      }
      // The last round has one engine, which must not miss the other.
      if (round === ROUNDS - 1) await end(subjects.splice(dice.whole(2), 1)[0]);
    }
    await end(subjects[0]);

    expect(census.left()).toEqual([]);
    expect(await framesAsked()).toBe(0);
    for (const outcome of await Promise.all(shared.reads))
      expect(['done', 'context-lost', 'disposed']).toContain(outcome);
  },
);

/** Disposes of an engine in whatever state it is in, with a read-back on its way. */
async function end(subject) {
  const { dice, engine, gl, census } = subject;
  await MOVES[dice.pick(['play', 'pause', 'lose'])](subject);
  compute(subject);
  engine.dispose();
  expect(census.left({ gl })).toEqual([]);
  expect(engine.stats.gpuBytes).toBe(0);
  expectNoError(subject, 'after dispose()');
  await sleep(0);
}
