import {
  animation,
  bloom,
  blur,
  Camera,
  Effects,
  Emitter,
  effects,
  euler,
  findChild,
  Hidden,
  invert,
  Layers,
  Light,
  Material,
  Mesh,
  Model,
  MorphWeight,
  materials,
  OnScreen,
  particles,
  pixelate,
  renderTargets,
  Sprite,
  Static,
  shadows,
  Text,
  Transform,
  text,
  vignette,
} from 'windhover';
import { GEOMETRIES, TEXTURES } from './assets.js';

// A model is a scene as plain data: { background, things }. `things` maps ids, in spawn order, to their components' values by
// name. A value names an asset, an effect or a parent where the engine would be given the thing itself. A thing with a
// rigged Model also has `members`: by name, the values that its joints and morph targets were given, or null once despawned.

export const COMPONENTS = {
  Camera,
  Effects,
  Emitter,
  Hidden,
  Layers,
  Light,
  Material,
  Mesh,
  Model,
  MorphWeight,
  OnScreen,
  Sprite,
  Static,
  Text,
  Transform,
};
const EFFECTS = { bloom, blur, invert, pixelate, vignette };

const ASSET_FIELDS = ['geometry', 'texture', 'normalMap', 'emissiveMap', 'source', 'target'];

/** Only the camera that draws into the target sees this layer. What shows the target stays off it, or it would see its own past. */
const FILMED = 4;

const FEATURES = [
  ['shadows', 'skins'],
  ['blending', 'effects', 'particles'],
  ['lamps', 'materials', 'override'],
  ['target', 'switches', 'maps'],
];

/** Each feature costs shaders to compile, so an engine takes one row in turn and one more by chance. Any four turns in a row have them all. */
export function featuresFor(turn, dice) {
  const names = [...FEATURES[turn % FEATURES.length], dice.pick(FEATURES.flat())];
  return { ...ROOM, ...Object.fromEntries(names.map((name) => [name, true])) };
}

/** How far from the origin things stand, how large a mesh is, and the assets that they choose from. */
const ROOM = { reach: 18, side: 16, geometries: GEOMETRIES, textures: TEXTURES };

/** Seconds. After so long, an emitter's particles owe nothing to its past. */
export const PARTICLE_LIFE = 0.1;

/** For each component, random values for the fields that may change. */
export const VALUES = {
  Transform(dice, thing, features) {
    const position = [...dice.list(2, () => dice.between(-features.reach, features.reach)), dice.between(-10, 10)];
    // Blended things at one depth go in spawn order. Opaque ones in one plane have no promised order, so they are turned.
    if (!thing.Mesh && dice.chance(0.5)) position[2] = 0;
    const flat = (thing.Sprite || thing.Text) && !thing.Mesh && dice.chance(0.7);
    const side = thing.Mesh || thing.Model ? features.side : 1;
    return {
      position,
      rotation: [...(flat ? euler(0, 0, 0) : euler(...dice.list(3, () => dice.between(-50, 50))))],
      scale: flat ? [1, 1, 1] : dice.list(3, () => side * dice.between(0.6, 1.4) * (dice.chance(0.1) ? -1 : 1)),
    };
  },
  Mesh: (dice, _, features) => ({ geometry: dice.pick(features.geometries) }),
  Material: (dice, _, features) => ({
    color: dice.color(),
    opacity: dice.pick([1, 1, 1, 0.6]),
    texture: dice.pick([null, ...features.textures]),
    shading: dice.pick(features.materials ? ['pbr', 'toon', 'unlit'] : ['lit', 'unlit']),
    side: dice.pick(['front', 'both']),
    ...(features.blending && { blending: dice.pick(['normal', 'normal', 'additive', 'screen']) }),
    ...(features.materials && { roughness: dice.between(0.3, 1), emissive: dice.pick(['#000', '#420']) }),
    ...(features.maps && { [dice.pick(['normalMap', 'emissiveMap'])]: dice.pick([null, ...TEXTURES]) }),
    ...(features.shadows && { castShadow: dice.chance(0.8), receiveShadow: dice.chance(0.9) }),
    ...(features.switches && {
      alphaCutoff: dice.pick([0, 0, 0.5]),
      wireframe: dice.chance(0.2),
      selfHiding: dice.chance(0.3),
      depthTest: dice.chance(0.8),
      pointSize: 1 + dice.whole(4),
    }),
    ...features.everyMaterial,
  }),
  Sprite: (dice, _, features) => ({
    texture: dice.pick([null, ...features.textures]),
    color: dice.color(),
    opacity: dice.pick([1, 0.5]),
    ...(features.blending && { blending: dice.pick(['normal', 'normal', 'additive', 'multiply']) }),
    ...(dice.chance(0.85) && { size: dice.list(2, () => features.side * dice.between(0.5, 1.25)) }),
    ...(dice.chance(0.2) && { anchor: dice.list(2, () => dice.between(-1, 2)) }),
  }),
  Text: (dice) => ({
    text: dice.pick(['', 'Hi', 'wind hover', 'A\nB', '-120', 'é 🙂', 'אב 12']),
    font: dice.pick([null, null, 'serif']),
    size: dice.pick([9, 14]),
    weight: dice.pick([400, 400, 700]),
    color: dice.color(),
    opacity: dice.pick([1, 1, 0.5, 0]),
    align: dice.pick(['left', 'center', 'right']),
    anchor: dice.list(2, () => dice.pick([0, 0.5, 0.5, 1])),
    maxWidth: dice.pick([0, 30]),
    lineHeight: dice.pick([1.2, 0.8]),
  }),
  /** Nothing is left to chance, since a fresh engine draws other random numbers. */
  Emitter: (dice, _, features) => ({
    rate: dice.pick([0, 60, 60, 120, 240]),
    limit: dice.pick([3, 1000]),
    prewarm: dice.pick([0, 1]),
    space: dice.pick(['world', 'local']),
    lifetime: [PARTICLE_LIFE, PARTICLE_LIFE],
    speed: [0, 0],
    velocity: dice.list(3, () => dice.between(-150, 150)),
    gravity: [0, dice.pick([0, -2000]), 0],
    size: dice.list(2, () => dice.between(4, 10)),
    color: dice.list(2, dice.color),
    texture: dice.list(dice.whole(2), () => dice.pick(features.textures)),
    blending: dice.pick(['normal', 'additive']),
  }),
  Light: (dice, { Light: { type } }, features) => ({
    color: dice.color(),
    intensity: dice.between(0.2, 0.8) * (type === 'point' || type === 'spot' ? 900 : 1),
    ...(features.shadows && /directional|spot/.test(type) && { shadow: dice.chance(0.8), shadowDistance: 90 }),
  }),
  Layers: (dice) => ({ mask: dice.pick([2, 3, FILMED, FILMED + 1, FILMED + 1, FILMED + 3]) }),
  Camera: (dice, _, features) => ({
    projection: dice.pick(['perspective', 'orthographic', 'orthographic']),
    height: dice.pick([48, 48, 60]),
    layers: dice.pick([1, 3]),
    ...(features.override && { override: dice.pick([0, 0, 'paint']) }),
  }),
  Effects: (dice) => ({
    chain: dice.list(dice.whole(3), () => dice.pick(Object.keys(EFFECTS))),
  }),
  OnScreen: (dice) => ({ anchor: dice.list(2, () => dice.between(0.3, 0.7)) }),
  Static: () => ({}),
  Hidden: () => ({}),
};

const joint = (dice) => ({
  position: dice.list(3, () => dice.between(-1, 1)),
  rotation: [...euler(...dice.list(3, () => dice.between(-30, 30)))],
});

/** For each of the puppet's members, the component that poses it and random values for that. */
export const MEMBERS = {
  base: { name: 'Transform', values: joint },
  tip: { name: 'Transform', values: joint },
  wide: { name: 'MorphWeight', values: (dice) => ({ value: dice.between(-0.5, 1.5) }) },
};

/** A mesh, a sprite, a text, a puppet, an emitter or an empty parent. */
export function randomThing(dice, features) {
  const mesh = ['Mesh', 'Material'];
  const kinds = [mesh, mesh, mesh, ['Mesh'], ['Sprite'], ['Sprite'], ['Text'], []];
  const isPuppet = features.skins && dice.chance(features.puppets ?? 0.2);
  const names = isPuppet ? [] : features.particles && dice.chance(0.2) ? ['Emitter'] : dice.pick(kinds);
  const thing = isPuppet ? { Model: { source: 'puppet' }, members: {} } : {};
  for (const name of [...names, 'Transform', ...Object.keys(dice.some({ Static: 1, Layers: 1 }, 0.25))])
    thing[name] = VALUES[name](dice, thing, features);
  return thing;
}

/** Things with names for ids stay for the whole level, in their places. The rest have numbers. */
export function randomModel(dice, features) {
  const lens = { near: 20, far: 100, projection: 'orthographic', height: 48 };
  const eye = () => ({ position: [0, 0, 50] });
  const things = new Map();
  if (features.override) things.set('paint', { Material: VALUES.Material(dice, {}, features) });
  things.set('camera', { Transform: eye(), Camera: { ...lens, ...VALUES.Camera(dice, {}, features) } });
  if (features.effects) things.get('camera').Effects = VALUES.Effects(dice);
  if (features.target) {
    things.set('film', { Transform: eye(), Camera: { ...lens, layers: FILMED, target: 'target' } });
    things.set('monitor', { Transform: { position: [12, 12, 20] }, Sprite: { texture: 'target' } });
  }
  for (const type of ['ambient', 'directional', ...(features.lamps ? ['point', 'spot'] : [])]) {
    const light = { type, ...VALUES.Light(dice, { Light: { type } }, features) };
    const place = { position: [10, 15, 35], rotation: [...euler(-25, 15, 0)] };
    things.set(type, { Transform: place, Light: light, Layers: { mask: 7 } });
  }
  if (features.shadows) {
    const wall = { position: [0, 0, -22], scale: [3 * features.reach, 3 * features.reach, 1] };
    things.set('wall', { Transform: wall, Mesh: { geometry: 'plane' } });
  }
  for (let id = 1; id <= 18; id++) things.set(id, randomThing(dice, features));
  return { background: dice.color(), things };
}

/** A component's values as the engine takes them. */
export function resolved(values, assets, entities) {
  const resolve = (key, value) => {
    if (ASSET_FIELDS.includes(key))
      return Array.isArray(value) ? value.map((name) => assets[name]) : value && assets[value];
    if (key === 'chain') return value.map((name) => EFFECTS[name]());
    return key === 'parent' || key === 'override' ? (entities.get(value) ?? 0) : value;
  };
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, resolve(key, value)]));
}

export function initializers(thing, assets, entities) {
  const { members, ...components } = thing;
  return Object.entries(components).map(([name, values]) => COMPONENTS[name](resolved(values, assets, entities)));
}

/** The scene that a model describes. Its set-up fills `entities`, by id, and ends with `then`. */
export function sceneOf(model, assets, entities = new Map(), then = () => {}) {
  return {
    background: model.background,
    capacity: model.capacity ?? 512,
    plugins: [
      text(),
      materials(),
      shadows({ size: 64, cascades: 2 }),
      effects(),
      renderTargets(),
      particles(),
      animation(),
    ],
    setup(world) {
      for (const [id, thing] of model.things) {
        entities.set(id, world.spawn(...initializers(thing, assets, entities)));
        for (const [member, values] of Object.entries(thing.members ?? {})) {
          const entity = findChild(world, entities.get(id), member);
          if (values) world.set(entity, COMPONENTS[MEMBERS[member].name], values);
          else world.despawn(entity);
        }
      }
      // A parent may be younger than its child.
      for (const [id, thing] of model.things)
        if (thing.Transform?.parent > id)
          world.set(entities.get(id), Transform, { parent: entities.get(thing.Transform.parent) });
      return then();
    },
  };
}

/** An id, and those of all things below it. */
export function familyOf(model, id) {
  const family = [id];
  model.things.forEach((thing, child) => {
    if (thing.Transform?.parent === id) family.push(...familyOf(model, child));
  });
  return family;
}
