import { expect } from 'vitest';
import {
  createBuffer,
  defineKernel,
  defineStruct,
  findChild,
  readBuffer,
  runKernel,
  Static,
  Transform,
} from 'windhover';
import { IDLE_FRAMES, SWEEP_FRAMES } from '../../../engine/gpu/device/lifetime.js';
import { Rendering } from '../../../systems/render/renderer.js';
import { once, sleep } from '../../support/canvas.js';
import { EDITS, startLoad } from './assets.js';
import { nextFrame } from './census.js';
import {
  COMPONENTS,
  familyOf,
  initializers,
  MEMBERS,
  randomModel,
  randomThing,
  resolved,
  sceneOf,
  VALUES,
} from './model.js';

// A move does one thing to a subject's engine, and the same to its model.

const Count = defineStruct('Count', { value: 'float' });
const count = defineKernel('count', { output: Count, code: 'void run(inout Count c) { c.value += 1.0; }' });

/** The fields that a raw write can change, by component. */
const RAW = {
  Transform: ['position', 'rotation', 'scale'],
  Material: ['opacity', 'roughness', 'alphaCutoff', 'pointSize'],
  Sprite: ['opacity', 'size'],
  Text: ['size', 'weight', 'opacity', 'anchor', 'maxWidth', 'lineHeight'],
  Emitter: ['rate', 'velocity', 'gravity'],
  OnScreen: ['anchor'],
  Light: ['intensity'],
  Layers: ['mask'],
};

export const looseIds = ({ model }) => [...model.things.keys()].filter((id) => typeof id === 'number');

/** Makes a move of an action on a given thing, or a random one: any but the target's own, or only one that may come and go. */
const onThing =
  (action, { loose = true } = {}) =>
  (subject, given) => {
    const { dice, model, entities } = subject;
    const id =
      given ??
      dice.pick(loose ? looseIds(subject) : [...model.things.keys()].filter((id) => !/film|monitor|wall/.test(id)));
    if (model.things.has(id)) action(subject, model.things.get(id), entities.get(id), id);
  };

/** Some new values for one of a thing's components, which are written to the model. */
function revise({ dice, features }, thing, id, allowed = () => true) {
  const free = (name) => name in VALUES && (typeof id === 'number' || name !== 'Transform');
  const name = dice.pick(Object.keys(thing).filter(free));
  const fresh = Object.entries(name ? VALUES[name](dice, thing, features) : {}).filter(([key]) => allowed(name, key));
  // Among many fields, one that is missed is often carried along by another.
  const only = dice.chance(0.5) && dice.pick(fresh);
  const values = Object.fromEntries(only ? [only] : fresh.filter(() => dice.chance(0.6)));
  if (name) Object.assign(thing[name], values);
  return [COMPONENTS[name], values];
}

function writeRaw(world, entity, component, values) {
  for (const [key, value] of Object.entries(values)) {
    const numbers = [value].flat();
    world.store(component)[key].set(numbers, entity * numbers.length);
  }
  world.invalidate();
}

/** Adds a component, in place of any that the thing has. */
function give({ dice, features, world, assets, entities }, thing, entity, name) {
  thing[name] = VALUES[name](dice, thing, features);
  world.add(entity, ...initializers({ [name]: thing[name] }, assets, entities));
}

export function spawn(subject, thing) {
  const { model, world, entities, assets } = subject;
  const id = ++subject.lastId;
  model.things.set(id, thing);
  entities.set(id, world.spawn(...initializers(thing, assets, entities)));
  return id;
}

/** A child is scaled by its parents, so it is made small and near, to stay in view. */
function placeBelow({ model, dice }, parent, { position, scale }) {
  const [size] = model.things.get(parent)?.Transform?.scale ?? [1];
  const shrunk = (vector) => vector.map((part) => (part / Math.max(1, Math.abs(size))) * dice.between(0.8, 1));
  return { parent, position: shrunk(position), scale: shrunk(scale) };
}

/** These may also run inside a system. */
export const CHANGES = {
  spawn(subject) {
    const thing = randomThing(subject.dice, subject.features);
    const parent = subject.dice.chance(0.3) && subject.dice.pick(looseIds(subject));
    if (parent) Object.assign(thing.Transform, placeBelow(subject, parent, thing.Transform));
    spawn(subject, thing);
  },
  despawn: onThing(({ model, world, entities }, _, entity, id) => {
    world.despawn(entity);
    for (const gone of familyOf(model, id)) for (const map of [model.things, entities]) map.delete(gone);
  }),
  reparent: onThing((subject, thing, entity, id) => {
    const { dice, features, model, world, entities, assets } = subject;
    if (!thing.Transform) return;
    const family = familyOf(model, id);
    const parent = dice.pick([0, ...looseIds(subject).filter((other) => !family.includes(other))]);
    const values = dice.chance(0.5) ? { parent } : placeBelow(subject, parent, VALUES.Transform(dice, thing, features));
    Object.assign(thing.Transform, values);
    if (thing.Static || dice.chance(0.7)) world.set(entity, Transform, resolved(values, assets, entities));
    else writeRaw(world, entity, Transform, resolved(values, assets, entities));
  }),
  set: onThing(
    (subject, thing, entity, id) => {
      const [component, values] = revise(subject, thing, id);
      if (component) subject.world.set(entity, component, resolved(values, subject.assets, subject.entities));
    },
    { loose: false },
  ),
  write: onThing(
    (subject, thing, entity, id) => {
      if (thing.Static) return;
      const [component, values] = revise(subject, thing, id, (name, key) => RAW[name]?.includes(key));
      writeRaw(subject.world, entity, component, values);
    },
    { loose: false },
  ),
  toggle: onThing((subject, thing, entity) => {
    const { dice, features, world } = subject;
    const name = dice.pick([
      'Static',
      'Static',
      'Hidden',
      'Hidden',
      'Layers',
      'OnScreen',
      'Mesh',
      'Material',
      'Sprite',
      'Text',
      'Transform',
      ...(features.particles ? ['Emitter'] : []),
    ]);
    // Without a Transform, two meshes would lie in one place.
    if (name === 'Transform' && (thing.Mesh || thing.Model)) return;
    if (thing[name]) {
      delete thing[name];
      world.remove(entity, COMPONENTS[name]);
    } else {
      give(subject, thing, entity, name);
      // It may have lain flat, in one plane with others.
      if (name === 'Mesh') give(subject, thing, entity, 'Transform');
    }
  }),
  replace: onThing((subject, thing, entity) => {
    const name = subject.dice.pick(Object.keys(thing).filter((name) => name in VALUES));
    if (!name) return;
    if (subject.dice.chance(0.5)) subject.world.remove(entity, COMPONENTS[name]);
    give(subject, thing, entity, name);
  }),
  /** Moves a puppet's joint or its morph target, or now and then despawns it. */
  pose(subject, given) {
    const { dice, model, world, entities } = subject;
    const id = given ?? dice.pick(looseIds(subject).filter((id) => model.things.get(id).members));
    const member = dice.pick(Object.keys(MEMBERS));
    const members = model.things.get(id)?.members;
    if (!members || members[member] === null) return;
    // Its children may be puppets too, but its own members are nearer.
    const entity = findChild(world, entities.get(id), member);
    const component = COMPONENTS[MEMBERS[member].name];
    members[member] = dice.chance(0.1) ? null : MEMBERS[member].values(dice);
    if (!members[member]) world.despawn(entity);
    else if (world.has(entity, Static) || dice.chance(0.5)) world.set(entity, component, members[member]);
    else writeRaw(world, entity, component, members[member]);
  },
};

/** Changes each of some things a little, so that a change which is missed is likely to be in view. */
export function changeEach(subject, ids) {
  for (const id of ids) {
    for (let i = 0; i < 3; i++) CHANGES[subject.dice.pick(['set', 'set', 'write'])](subject, id);
    if (subject.model.things.get(id).members) CHANGES.pose(subject, id);
  }
}

/** Loads a new random level. `load` is the engine's or the world's. */
export async function changeLevel(subject, load = (scene) => subject.engine.load(scene)) {
  const { dice, features, assets } = subject;
  const model = randomModel(dice, features);
  const entities = new Map();
  const world = await load(sceneOf(model, assets, entities, dice.chance(0.5) ? undefined : () => sleep(0)));
  Object.assign(subject, { model, entities, world });
}

/** Loses the context, between frames or in the middle of one, and leaves it lost. */
export async function lose(subject) {
  const { dice, gl, engine, losing, census } = subject;
  let calls = dice.pick([0, 1 + dice.whole(12)]);
  if (subject.lost || subject.losses-- <= 0) return;
  const announced = once(engine, 'contextlost');
  if (calls > 0) {
    gl.bindTexture = (...args) => {
      if (--calls === 0) losing.loseContext();
      WebGL2RenderingContext.prototype.bindTexture.apply(gl, args);
    };
    engine.advance(0);
    delete gl.bindTexture;
  }
  if (!gl.isContextLost()) losing.loseContext();
  subject.lost = true;
  census?.forget(gl);
  await announced;
  await sleep(0);
}

export async function restore(subject) {
  if (!subject.lost) return;
  const announced = once(subject.engine, 'contextrestored');
  subject.losing.restoreContext();
  await announced;
  subject.lost = false;
}

const codeOf = (promise) =>
  promise.then(
    () => 'done',
    (error) => error.code ?? error.message,
  );

const decoy = ({ dice, features, assets }, then) => sceneOf(randomModel(dice, features), assets, new Map(), then);

/** Starts a read-back, and leaves it to whatever comes next. */
export function compute({ world, reads }) {
  const buffer = createBuffer(Count, 4);
  runKernel(world, count, buffer);
  reads.push(codeOf(readBuffer(buffer)));
}

const EVENTS = {
  draw: ({ engine, dice }) => engine.advance(dice.pick([0, 1 / 60, 0.04])),
  editAsset: (subject) => subject.dice.pick(Object.values(EDITS))(subject),
  changeInStep(subject) {
    const { dice, world, engine } = subject;
    const removers = dice.list(1 + dice.whole(3), () =>
      world.addSystem(dice.pick(['step', 'afterStep']), () => dice.pick(Object.values(CHANGES))(subject)),
    );
    engine.step(1);
    for (const remove of removers) remove();
    subject.moving = true;
  },
  /** Ages the GPU's caches, so that a few frames free what they do not draw. */
  idle({ engine, world }) {
    const renderer = world.resource(Rendering);
    for (let i = 0; renderer.device && i < 2; i++) {
      for (const owner of [renderer.device, renderer.submitter])
        owner.frame += IDLE_FRAMES - (owner.frame % SWEEP_FRAMES) - 1;
      engine.advance(0);
    }
  },
  resize(subject) {
    const { dice, canvas } = subject;
    subject.size = dice.list(2, () => dice.pick([48, 48, 33, 56]));
    if (dice.chance(0.3)) {
      canvas.style.width = '0';
      subject.engine.advance(0);
    }
    Object.assign(canvas.style, { width: `${subject.size[0]}px`, height: `${subject.size[1]}px` });
  },
  /** As when a font of the page's arrives, after which all text is measured and drawn again. */
  loadFont: () => document.fonts.dispatchEvent(new Event('loadingdone')),
  pause: ({ engine }) => engine.pause(),
  async play({ engine }) {
    engine.start();
    await nextFrame();
  },
  lose,
  restore,
  compute,
  changeLevel: (subject) => changeLevel(subject, subject.dice.pick([undefined, (scene) => subject.world.load(scene)])),
  async failLoad(subject) {
    const fail = () => {
      throw new Error('broken');
    };
    const scene = decoy(subject, subject.dice.pick([fail, () => sleep(0).then(fail)]));
    expect(await codeOf(subject.engine.load(scene))).toBe('broken');
  },
  async supersedeLoad(subject) {
    const gate = Promise.withResolvers();
    const first = codeOf(subject.engine.load(decoy(subject, () => gate.promise)));
    if (subject.dice.chance(0.7)) await sleep(0);
    await changeLevel(subject);
    gate.resolve();
    expect(await first).toBe('cancelled');
  },
  async loadAsset(subject) {
    const { dice, assets, recipes } = subject;
    const { name, recipe, loading } = startLoad(dice, subject.world.signal);
    const outcome = codeOf(loading);
    const cut = dice.pick([null, null, lose, changeLevel]);
    await cut?.(subject);
    expect(cut === changeLevel ? ['done', 'cancelled'] : ['done']).toContain(await outcome);
    if (cut === changeLevel) return;
    recipes[name] = recipe;
    assets[name] = await loading;
    const thing = recipe.file ? { Model: { source: name } } : { Sprite: { texture: name } };
    spawn(subject, { ...thing, Transform: VALUES.Transform(dice, thing, subject.features) });
  },
};

export const MOVES = { ...CHANGES, ...EVENTS };

/** How often each comes up, if not twice. A new level comes seldom, since it wipes out what a fault has left behind. */
const WEIGHTS = {
  draw: 24,
  set: 20,
  editAsset: 16,
  spawn: 10,
  write: 10,
  toggle: 8,
  reparent: 8,
  pose: 8,
  replace: 4,
  changeInStep: 6,
  despawn: 4,
  lose: 3,
  restore: 6,
  changeLevel: 1,
  supersedeLoad: 1,
};

/** The moves' names, each as often as it should come up. */
export const DECK = Object.keys(MOVES).flatMap((name) => Array(WEIGHTS[name] ?? 2).fill(name));
