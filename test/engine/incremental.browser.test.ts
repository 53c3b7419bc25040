import { expect, test } from 'vitest';
import { Camera, euler, Flipbook, Mesh, Sprite, Static, Transform } from 'windhover';
import { read } from '../support/canvas.js';
import { EDITS, makeAssets, randomRecipes, rock } from './faults/assets.js';
import { createDice } from './faults/dice.js';
import { COMPONENTS, randomModel, randomThing, sceneOf } from './faults/model.js';
import { CHANGES, changeEach, looseIds, lose, MOVES, restore, spawn } from './faults/moves.js';
import { expectNoError, expectSamePicture, open, seeds } from './faults/subject.js';

// A large world is changed at random, and must always look as one does that is built from nothing with no Static tags.

const SIZE = [96, 96];
const CROWD = 2400;
const ROCKS = Array.from({ length: 300 }, (_, i) => `rock${i}`);
const PAGES = ['small', 'changing', 'page0', 'page1', 'page2'];
const FEATURES = {
  reach: 200,
  side: 7,
  geometries: [...ROCKS, ...Array(30).fill('box')],
  textures: [...PAGES, 'lone'],
  // Compiling lit shaders would be most of this test's time. Light and shadows fall on the meshes that have no Material.
  everyMaterial: { shading: 'unlit', side: 'front', receiveShadow: false },
  shadows: true,
  override: true,
  skins: true,
  puppets: 0.02,
};

const uncounted = { aside: (work) => work() };

function scenery({ dice, features }) {
  return { ...randomThing(dice, features), ...(dice.chance(0.75) && { Static: {} }) };
}

/** The things about the camera's axis, where a change is likely to show. */
function nearby(subject) {
  const { things } = subject.model;
  const [x, y] = things.get('camera').Transform.position;
  return looseIds(subject).filter((id) => {
    const [right, up] = things.get(id).Transform?.position ?? [0, 0];
    return Math.abs(right - x) < 60 && Math.abs(up - y) < 60;
  });
}

/** Copies to the model the pages that flipbooks have turned to. */
function notePages({ world, model, entities, assets }) {
  for (const [id, thing] of model.things) {
    if (!world.has(entities.get(id), Flipbook)) continue;
    for (const name of ['Sprite', 'Material'].filter((name) => thing[name])) {
      const { texture } = world.get(entities.get(id), COMPONENTS[name]);
      thing[name].texture = FEATURES.textures.find((page) => assets[page] === texture) ?? null;
    }
  }
}

function moveCamera({ dice, model, world, entities }) {
  const { Transform: place, Camera: lens } = model.things.get('camera');
  place.position = [dice.between(-150, 150), dice.between(-150, 150), 50];
  // Square on, all that lies at z = 0 is at one depth.
  place.rotation = [...(dice.chance(0.6) ? euler(0, 0, 0) : euler(...dice.list(3, () => dice.between(-25, 25))))];
  Object.assign(lens, { height: dice.pick([96, 96, 130]), fov: dice.between(70, 100) });
  world.set(entities.get('camera'), Transform, place);
  world.set(entities.get('camera'), Camera, { height: lens.height, fov: lens.fov });
}

/** Piles translucent sprites at one depth, where only spawn order tells them apart. Returns their ids. */
function pile(subject) {
  const { dice, model } = subject;
  const [x, y] = model.things.get('camera').Transform.position;
  return dice.list(8, () =>
    spawn(subject, {
      Transform: { position: [x + dice.between(-8, 8), y + dice.between(-8, 8), 12] },
      Sprite: { color: dice.color(), opacity: 0.7, size: [12, 12], texture: dice.pick([null, 'page0', 'lone']) },
      ...(dice.chance(0.5) && { Static: {} }),
    }),
  );
}

/** Changes what has just been drawn. New sprites take the entities of older ones in a pile, and must go on top. */
function changeWhatIsSeen(subject) {
  const { dice, engine, world, entities } = subject;
  const oldest = pile(subject).slice(0, 5);
  const freed = oldest.map((id) => entities.get(id));
  engine.step(1);
  engine.advance(0);
  for (const id of oldest) CHANGES.despawn(subject, id);
  // An entity is reused only once a step has begun, and no frame may come between.
  const remove = world.addSystem('step', () => {
    expect(pile(subject).map((id) => entities.get(id))).toEqual(expect.arrayContaining(freed));
  });
  engine.step(1);
  remove();
  subject.moving = true;
  changeEach(
    subject,
    nearby(subject).filter(() => dice.chance(0.3)),
  );
}

/** Each of these may also run inside a system. */
const EDITS_OF_WORLD = {
  /** Changes a few things again and again, since faults hide in what follows what. */
  changeFew(subject) {
    const { dice } = subject;
    const near = nearby(subject);
    const ids = dice.list(8, () => dice.pick(near));
    const names = ['set', 'set', 'set', 'write', 'write', 'toggle', 'toggle', 'toggle', 'replace', 'reparent'];
    for (let i = 0; i < 20; i++) CHANGES[dice.pick(names)](subject, dice.pick(ids));
  },
  changeMany(subject) {
    for (let i = 0; i < 150; i++) subject.dice.pick(Object.values(CHANGES))(subject);
  },
  /** Despawns things in view and spawns others, which take their entities and come later in spawn order. */
  churn(subject) {
    const { dice, model } = subject;
    for (const id of nearby(subject).filter(() => dice.chance(0.1))) {
      const { position = [0, 0] } = model.things.get(id)?.Transform ?? {};
      CHANGES.despawn(subject, id);
      const thing = scenery(subject);
      for (const axis of [0, 1]) thing.Transform.position[axis] = position[axis] + dice.between(-5, 5);
      spawn(subject, thing);
    }
  },
  pile,
  pose(subject) {
    for (let i = 0; i < 40; i++) CHANGES.pose(subject);
  },
  relight: (subject) => CHANGES.set(subject, subject.dice.pick(['camera', 'camera', 'paint', 'directional'])),
  moveCamera,
};

const OTHER_EDITS = {
  draw: ({ engine, dice }) => engine.advance(dice.pick([0, 1 / 60, 0.04])),
  inStep(subject) {
    const { dice, world, engine } = subject;
    const edit = dice.pick(Object.values(EDITS_OF_WORLD));
    const remove = world.addSystem(dice.pick(['step', 'afterStep']), () => edit(subject));
    engine.step(1);
    remove();
    subject.moving = true;
  },
  flip(subject) {
    const { dice, world, entities, assets } = subject;
    for (const id of nearby(subject).filter(() => dice.chance(0.15))) {
      const frames = dice.list(3, () => assets[dice.pick(FEATURES.textures)]);
      world.add(entities.get(id), Flipbook({ frames, fps: dice.pick([20, 60]) }));
    }
  },
  editTexture: (subject) => subject.dice.pick([EDITS.swapImage, EDITS.repaintImage, EDITS.patchImage])(subject),
  /** Geometries grow, shrink and change their kind, among others that may share their buffers. */
  editRocks({ dice, recipes, assets }) {
    for (const name of dice.list(20, () => dice.pick(ROCKS))) {
      const { geometry } = recipes[name];
      if (dice.chance(0.5)) {
        recipes[name].geometry = { indices: null, ...rock(dice) };
        assets[name].update({ normals: null, ...recipes[name].geometry });
      } else {
        geometry.positions = geometry.positions.map((part) => part * 1.5);
        assets[name].positions.set(geometry.positions);
        assets[name].update();
      }
    }
  },
};

const EDITS_BY_NAME = { ...EDITS_OF_WORLD, ...OTHER_EDITS };
const DECK = [...Object.keys(EDITS_BY_NAME), 'changeFew', 'changeFew', 'draw', 'draw', 'inStep', 'inStep'];

/** What is too dear to leave to chance. Each comes once, in a random order. */
const UPHEAVALS = {
  async loseContext(subject, play) {
    await lose(subject);
    play();
    await restore(subject);
  },
  async despawnMost(subject, play, check) {
    for (const id of looseIds(subject)) if (subject.dice.chance(0.8)) CHANGES.despawn(subject, id);
    await check();
    play();
    await check();
    while (subject.model.things.size < CROWD) spawn(subject, scenery(subject));
  },
  async untagMost(subject, play, check) {
    const { dice, model, world, entities } = subject;
    const ids = looseIds(subject).filter((id) => model.things.get(id).Static && dice.chance(0.7));
    for (const id of ids) {
      delete model.things.get(id).Static;
      world.remove(entities.get(id), Static);
    }
    play();
    await check();
    for (const id of ids.filter((id) => model.things.has(id))) {
      model.things.get(id).Static = {};
      world.add(entities.get(id), Static);
    }
  },
  idle: MOVES.idle,
};

async function compareWithRebuild(subject, oracle, label) {
  const { engine, model, recipes } = subject;
  // What moved in the last step is shown on its way there.
  engine.advance(subject.moving ? 2 / 60 : 0);
  subject.moving = false;
  const picture = read(subject.canvas);
  expectNoError(subject, label);
  notePages(subject);

  const things = new Map([...model.things].map(([id, { Static: _, ...thing }]) => [id, thing]));
  await oracle.engine.load(sceneOf({ ...model, things }, await makeAssets(recipes, uncounted)));
  oracle.engine.advance(0);
  expectNoError(oracle, `in the rebuild ${label}`);
  // A texture that lies elsewhere in the atlas is filtered with other rounding.
  expectSamePicture(picture, read(oracle.canvas), label, 1);
  const counts = ({ stats: { entities, visible, triangles } }) => ({ entities, visible, triangles });
  expect(counts(engine), label).toEqual(counts(oracle.engine));
  return engine.stats.visible;
}

// The rebuild is drawn the other way, so each case also holds the two ways to one picture.
const CASES = seeds('1-2').map((seed) => [seed % 2 ? 'with' : 'without', seed]);

test.each(CASES)('a world kept by its changes equals its rebuild, %s multi-draw: seed %i', async (way, seed) => {
  const dice = createDice(seed);
  const [subject, oracle] = ['with', 'without'].map((each) =>
    open(SIZE, { antialias: false }, each === way ? '' : 'WEBGL_multi_draw'),
  );
  const { small, tiled, changing, lone, buffer, puppet } = await randomRecipes(dice);
  const recipes = { small, changing, lone, buffer, puppet, tiled };
  for (const name of PAGES.slice(2)) recipes[name] = (await randomRecipes(dice)).small;
  for (const name of ROCKS) recipes[name] = { geometry: rock(dice) };
  const assets = await makeAssets(recipes, uncounted);
  const model = { ...randomModel(dice, FEATURES), capacity: 8192 };
  Object.assign(subject, { dice, features: FEATURES, recipes, assets, model, entities: new Map(), losses: 1 });
  for (subject.lastId = 100; model.things.size < CROWD; ) model.things.set(++subject.lastId, scenery(subject));
  subject.world = await subject.engine.load(sceneOf(model, assets, subject.entities));
  // The engine indexes Static drawables once it has 1,024.
  const drawn = [Mesh, Sprite].flatMap((component) => [...subject.world.query(Static, component)]);
  expect(drawn.length).toBeGreaterThan(1300);
  moveCamera(subject);
  subject.engine.advance(0);

  const played = [];
  const seen = [];
  const play = () => {
    for (const name of dice.list(5, () => dice.pick(DECK))) {
      played.push(name);
      EDITS_BY_NAME[name](subject);
    }
  };
  const check = async () => {
    seen.push(await compareWithRebuild(subject, oracle, `after ${played.join(' ')}`));
    played.push('|');
  };
  for (const left = Object.keys(UPHEAVALS); left.length > 0; ) {
    play();
    await check();
    play();
    played.push('changeWhatIsSeen');
    changeWhatIsSeen(subject);
    await check();
    const [name] = left.splice(dice.whole(left.length), 1);
    played.push(name);
    await UPHEAVALS[name](subject, play, check);
    await check();
  }
  // Some of the world was in view, and most of it was not.
  expect(Math.max(...seen)).toBeGreaterThan(100);
  expect(Math.min(...seen)).toBeLessThan(CROWD / 4);
});
