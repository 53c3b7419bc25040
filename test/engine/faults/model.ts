import {
  bloom,
  blur,
  Camera,
  Effects,
  effects,
  euler,
  Hidden,
  invert,
  Layers,
  Light,
  Material,
  Mesh,
  Model,
  materials,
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
// name. A value names an asset, an effect or a parent where the engine would be given the thing itself.

export const COMPONENTS = {
  Camera,
  Effects,
  Hidden,
  Layers,
  Light,
  Material,
  Mesh,
  Model,
  Sprite,
  Static,
  Text,
  Transform,
};
const EFFECTS = { bloom, blur, invert, pixelate, vignette };

const ASSET_FIELDS = ['geometry', 'texture', 'normalMap', 'emissiveMap', 'source', 'target'];

/** Only the camera that draws into the target sees this layer. What shows the target stays off it, or it would see its own past. */
const FILMED = 4;

const FEATURES = ['shadows', 'blending', 'effects', 'lamps', 'materials', 'target', 'switches', 'maps'];

/** Each feature costs shaders to compile, so an engine takes two in turn and one by chance. Any four turns in a row have them all. */
export function featuresFor(turn, dice) {
  const places = [2 * turn, 2 * turn + 1, dice.whole(FEATURES.length)];
  return Object.fromEntries(places.map((place) => [FEATURES[place % FEATURES.length], true]));
}

/** For each component, random values for the fields that may change. */
export const VALUES = {
  Transform(dice, thing) {
    const position = [dice.between(-18, 18), dice.between(-18, 18), dice.between(-10, 10)];
    // Blended things at one depth go in spawn order. Opaque ones in one plane have no promised order, so they are turned.
    if (!thing.Mesh && dice.chance(0.5)) position[2] = 0;
    const flat = (thing.Sprite || thing.Text) && !thing.Mesh && dice.chance(0.7);
    const side = thing.Mesh || thing.Model ? 16 : 1;
    return {
      position,
      rotation: [...(flat ? euler(0, 0, 0) : euler(...dice.list(3, () => dice.between(-50, 50))))],
      scale: flat ? [1, 1, 1] : dice.list(3, () => side * dice.between(0.6, 1.4) * (dice.chance(0.1) ? -1 : 1)),
    };
  },
  Mesh: (dice) => ({ geometry: dice.pick(GEOMETRIES) }),
  Material: (dice, _, features) => ({
    color: dice.color(),
    opacity: dice.pick([1, 1, 1, 0.6]),
    texture: dice.pick([null, ...TEXTURES]),
    shading: dice.pick(features.materials ? ['pbr', 'toon', 'unlit'] : ['lit', 'unlit']),
    side: dice.pick(['front', 'both']),
    ...(features.blending && { blending: dice.pick(['normal', 'normal', 'additive', 'screen']) }),
    ...(features.materials && { roughness: dice.between(0.3, 1), emissive: dice.pick(['#000', '#420']) }),
    ...(features.maps && { [dice.pick(['normalMap', 'emissiveMap'])]: dice.pick([null, ...TEXTURES]) }),
    ...(features.shadows && { castShadow: dice.chance(0.8) }),
    ...(features.switches && {
      alphaCutoff: dice.pick([0, 0, 0.5]),
      wireframe: dice.chance(0.2),
      selfHiding: dice.chance(0.3),
      depthTest: dice.chance(0.8),
      pointSize: 1 + dice.whole(4),
    }),
  }),
  Sprite: (dice, _, features) => ({
    texture: dice.pick([null, ...TEXTURES]),
    color: dice.color(),
    opacity: dice.pick([1, 0.5]),
    ...(features.blending && { blending: dice.pick(['normal', 'normal', 'additive', 'multiply']) }),
    ...(dice.chance(0.85) && { size: dice.list(2, () => dice.between(8, 20)) }),
  }),
  Text: (dice) => ({
    text: dice.pick(['', 'Hi', 'wind hover', 'A\nB']),
    size: dice.pick([9, 14]),
    color: dice.color(),
    maxWidth: dice.pick([0, 30]),
  }),
  Light: (dice, { Light: { type } }, features) => ({
    color: dice.color(),
    intensity: dice.between(0.2, 0.8) * (type === 'point' || type === 'spot' ? 900 : 1),
    ...(features.shadows && /directional|spot/.test(type) && { shadow: dice.chance(0.8), shadowDistance: 90 }),
  }),
  Layers: (dice) => ({ mask: dice.pick([2, 3, FILMED, FILMED + 1, FILMED + 1, FILMED + 3]) }),
  Camera: (dice) => ({
    projection: dice.pick(['perspective', 'orthographic', 'orthographic']),
    height: dice.pick([48, 48, 60]),
    layers: dice.pick([1, 3]),
  }),
  Effects: (dice) => ({
    chain: dice.list(dice.whole(3), () => dice.pick(Object.keys(EFFECTS))),
  }),
  Static: () => ({}),
  Hidden: () => ({}),
};

/** A mesh, a sprite, a text or an empty parent. */
export function randomThing(dice, features) {
  const mesh = ['Mesh', 'Material'];
  const names = dice.pick([mesh, mesh, mesh, ['Mesh'], ['Sprite'], ['Sprite'], ['Text'], []]);
  const thing = {};
  for (const name of [...names, 'Transform', ...Object.keys(dice.some({ Static: 1, Layers: 1 }, 0.25))])
    thing[name] = VALUES[name](dice, thing, features);
  return thing;
}

/** Things with names for ids stay for the whole level, in their places. The rest have numbers. */
export function randomModel(dice, features) {
  const lens = { near: 20, far: 100, projection: 'orthographic', height: 48 };
  const eye = () => ({ position: [0, 0, 50] });
  const things = new Map();
  things.set('camera', { Transform: eye(), Camera: { ...lens, ...VALUES.Camera(dice) } });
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
  for (let id = 1; id <= 18; id++) things.set(id, randomThing(dice, features));
  return { background: dice.color(), things };
}

/** A component's values as the engine takes them. */
export function resolved(values, assets, entities) {
  const resolve = (key, value) => {
    if (ASSET_FIELDS.includes(key)) return value && assets[value];
    if (key === 'chain') return value.map((name) => EFFECTS[name]());
    return key === 'parent' ? (entities.get(value) ?? 0) : value;
  };
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, resolve(key, value)]));
}

export function initializers(thing, assets, entities) {
  return Object.entries(thing).map(([name, values]) => COMPONENTS[name](resolved(values, assets, entities)));
}

/** The scene that a model describes. Its set-up fills `entities`, by id, and ends with `then`. */
export function sceneOf(model, assets, entities = new Map(), then = () => {}) {
  return {
    background: model.background,
    capacity: 512,
    plugins: [text(), materials(), shadows({ size: 64, cascades: 2 }), effects(), renderTargets()],
    setup(world) {
      for (const [id, thing] of model.things) entities.set(id, world.spawn(...initializers(thing, assets, entities)));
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
  const children = [...model.things].filter(([, thing]) => thing.Transform?.parent === id);
  return [id, ...children.flatMap(([child]) => familyOf(model, child))];
}
