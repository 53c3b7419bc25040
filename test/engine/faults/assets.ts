import {
  box,
  bufferGeometry,
  bufferTexture,
  createBuffer,
  createGeometry,
  createRenderTarget,
  createTexture,
  defineStruct,
  loadModel,
  loadTexture,
  plane,
  sphere,
} from 'windhover';
import { puppet } from '../../support/gltf.js';
import { createDice } from './dice.js';

// A recipe is plain data that says what an asset holds now. An edit changes both, and a fresh engine gets assets made anew.

const Corner = defineStruct('Corner', { position: 'vec3', color: 'vec3' });

export const TEXTURES = ['small', 'tiled', 'changing', 'lone', 'cells'];
export const GEOMETRIES = ['box', 'plane', 'sphere', 'shards', 'corners'];

function image(dice, width, height, alphas = dice.pick([[255], [255], [0, 255], [90, 200]])) {
  const blocks = dice.list(16, () => [...dice.list(3, () => dice.whole(256)), dice.pick(alphas)]);
  const data = new Uint8Array(width * height * 4);
  for (let i = 0; i < width * height; i++)
    data.set(blocks[Math.floor((4 * (i % width)) / width) + 4 * Math.floor((4 * i) / (width * height))], i * 4);
  return { width, height, data };
}

/** The sizes lie on both sides of the atlas's limits, for whole textures and for patched ones. */
const anyImage = (dice) => image(dice, dice.pick([1, 5, 16, 100, 140, 520]), dice.pick([1, 7, 16, 60]));

function shards(dice) {
  const count = 6 * dice.whole(4);
  const numbers = (size, low) => dice.list(count * size, () => dice.between(low, 1));
  return {
    positions: numbers(3, -1),
    uvs: numbers(2, -1),
    colors: dice.chance(0.3) ? numbers(dice.pick([3, 4]), 0) : null,
    mode: dice.pick(['triangles', 'triangles', 'triangles', 'lines', 'points']),
  };
}

const corners = (dice, count) => dice.list(count * 6, (i) => dice.between(i % 6 < 3 ? -1 : 0, 1));

/** A closed shape with indices, or loose shards. Few are large, and they differ in what their vertices carry. */
export function rock(dice) {
  if (dice.chance(0.3)) return { ...shards(dice), colors: null, mode: 'triangles' };
  const { positions, uvs, indices } = sphere({ segments: dice.chance(0.01) ? 64 : 3 + dice.whole(2) });
  return {
    positions: Array.from(positions, (part) => part * dice.between(1.2, 2)),
    uvs: dice.chance(0.8) ? [...uvs] : null,
    colors: dice.chance(0.2) ? dice.list(positions.length, () => dice.between(0.3, 1)) : null,
    indices: [...indices],
    mode: 'triangles',
  };
}

export const randomRecipes = async (dice) => ({
  puppet: { file: await puppet(0.5).bytes() },
  small: { image: image(dice, 8, 8), options: { filter: 'nearest', mipmaps: false } },
  tiled: { image: image(dice, 12, 9), options: { wrap: ['repeat', 'mirror'] } },
  changing: { image: anyImage(dice), options: { filter: 'nearest' } },
  lone: { image: image(dice, 16, 16), options: { anisotropy: 2 } },
  shards: { geometry: shards(dice) },
  buffer: { items: corners(dice, 6) },
  target: { target: { width: 16, height: 16, samples: dice.pick([0, 4]) } },
});

function make(recipe) {
  if (recipe.image) {
    const texture = createTexture(recipe.image, recipe.options);
    // A patched texture leaves the atlas sooner, and the GPU's own mipmapping rounds otherwise than the atlas's.
    if (recipe.patched) texture.patch(0, 0, { width: 1, height: 1, data: recipe.image.data.slice(0, 4) });
    return texture;
  }
  if (recipe.geometry) return createGeometry(recipe.geometry);
  if (recipe.target) return createRenderTarget(recipe.target);
  if (recipe.file) return loadModel(new Blob([recipe.file]));
  const buffer = createBuffer(Corner, recipe.items.length / 6);
  buffer.copy(recipe.items);
  return buffer;
}

/** The assets of some recipes, by name. They share no memory with the recipes. */
export async function makeAssets(recipes, census) {
  const assets = { box: box(), plane: plane(), sphere: sphere({ segments: 8 }) };
  for (const [name, recipe] of Object.entries(structuredClone(recipes))) assets[name] = await make(recipe);
  // This geometry watches its buffer for as long as it lives, engine or no engine.
  assets.corners = census.aside(() => bufferGeometry(assets.buffer, { mode: 'triangles' }));
  assets.cells = bufferTexture(assets.buffer, { field: 'color' });
  return assets;
}

const anyImageName = (dice) => dice.pick(['small', 'tiled', 'changing', 'lone']);

/** Each changes an asset and its recipe alike. */
export const EDITS = {
  swapImage({ dice, recipes, assets }) {
    const name = anyImageName(dice);
    Object.assign(recipes[name], { image: anyImage(dice), patched: false });
    assets[name].update(structuredClone(recipes[name].image));
  },
  repaintImage({ dice, recipes, assets }) {
    const name = anyImageName(dice);
    Object.assign(recipes[name], { image: image(dice, assets[name].width, assets[name].height), patched: false });
    assets[name].data.set(recipes[name].image.data);
    assets[name].update();
  },
  patchImage({ dice, recipes, assets }) {
    const name = anyImageName(dice);
    const { width, height, data } = recipes[name].image;
    const [x, y] = [dice.whole(width), dice.whole(height)];
    const part = image(dice, 1 + dice.whole(width - x), 1 + dice.whole(height - y));
    const row = part.width * 4;
    for (let i = 0; i < part.height; i++)
      data.set(part.data.subarray(i * row, (i + 1) * row), ((y + i) * width + x) * 4);
    recipes[name].patched = true;
    assets[name].patch(x, y, part);
  },
  swapGeometry({ dice, recipes, assets }) {
    recipes.shards.geometry = shards(dice);
    assets.shards.update(recipes.shards.geometry);
  },
  bendGeometry({ dice, recipes, assets }) {
    const { positions } = recipes.shards.geometry;
    for (const i of positions.keys()) assets.shards.positions[i] = positions[i] = dice.between(-1, 1);
    assets.shards.update();
  },
  writeBuffer({ dice, recipes, assets }) {
    const at = dice.whole(recipes.buffer.items.length / 6);
    const item = corners(dice, 1);
    recipes.buffer.items.splice(at * 6, 6, ...item);
    assets.buffer.set(at, { position: item.slice(0, 3), color: item.slice(3) });
  },
  resizeBuffer({ dice, recipes, assets }) {
    recipes.buffer.items = corners(dice, 2 + dice.whole(12));
    assets.buffer.resize(recipes.buffer.items.length / 6);
    assets.buffer.copy(recipes.buffer.items);
  },
  resizeTarget({ dice, recipes, assets }) {
    const [width, height] = dice.list(2, () => 4 + dice.whole(28));
    Object.assign(recipes.target.target, { width, height });
    assets.target.resize(width, height);
  },
};

/** Starts loading a PNG or an OBJ from a data URL or a Blob. Files repeat, so that loads are shared and cached. */
export function startLoad(choices, signal) {
  const file = choices.whole(4);
  const dice = createDice(file);
  const from = (type, base64) =>
    choices.chance(0.5)
      ? `data:${type};base64,${base64}`
      : new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], { type });
  if (file < 2) {
    const vertices = dice.list(6, () => `v ${dice.list(3, () => dice.between(-1, 1)).join(' ')}\n`);
    const obj = `${vertices.join('')}o a\nf 1 2 3\nf 3 2 1\no b\nf 4 5 6\nf 6 5 4\n`;
    return { name: `file${file}`, recipe: { file: obj }, loading: loadModel(from('model/obj', btoa(obj)), { signal }) };
  }
  const recipe = { image: image(dice, 8, 8, [255]), options: { filter: 'nearest' } };
  const canvas = Object.assign(document.createElement('canvas'), { width: 8, height: 8 });
  const pixels = new ImageData(new Uint8ClampedArray(recipe.image.data), 8);
  canvas.getContext('2d', { willReadFrequently: true }).putImageData(pixels, 0, 0);
  const png = from('image/png', canvas.toDataURL().split(',')[1]);
  return { name: `file${file}`, recipe, loading: loadTexture(png, { ...recipe.options, signal }) };
}
