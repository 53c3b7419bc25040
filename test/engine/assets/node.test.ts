import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { loadModel, loadTexture } from 'windhover';
import { folderWith, solidPng } from '../../support/command.js';

/** Red beside half-clear blue, each 16 texels square. */
const image = () =>
  sharp(Buffer.from([255, 0, 0, 255, 0, 0, 255, 128]), { raw: { width: 2, height: 1, channels: 4 } }).resize(32, 16, {
    kernel: 'nearest',
  });

async function load(name, content) {
  const { width, height, data } = await loadTexture(join(folderWith({ [name]: content }), name));
  const rounded = (at) => [...data.slice(at, at + 4)].map((value) => Math.round(value / 64));
  return [width, height, rounded(0), rounded(data.length - 4)];
}

test.each([
  ['a.png', () => image().png().toBuffer()],
  ['palette.png', () => image().png({ palette: true }).toBuffer()],
  ['deep.png', () => image().toColourspace('rgb16').png().toBuffer()],
  ['a.webp', () => image().webp({ lossless: true }).toBuffer()],
  [
    'a.svg',
    () =>
      '<svg xmlns="http://www.w3.org/2000/svg" width="32" height="16"><path d="M0 0h16v16H0z" fill="red"/><path d="M16 0h16v16H16z" fill="blue" opacity=".5"/></svg>',
  ],
])('%s is decoded with no browser', async (name, content) => {
  expect(await load(name, await content())).toEqual([32, 16, [4, 0, 0, 4], [0, 0, 4, 2]]);
});

test('a grey JPEG from a camera on its side is turned upright', async () => {
  const grey = sharp({ create: { width: 32, height: 16, channels: 3, background: '#808080' } }).toColourspace('b-w');
  const jpeg = await grey.jpeg().withMetadata({ orientation: 6 }).toBuffer();
  expect(await load('a.jpg', jpeg)).toEqual([16, 32, [2, 2, 2, 4], [2, 2, 2, 4]]);
});

test('a model gets its textures, and a damaged image is named', async () => {
  const folder = folderWith({
    'a.obj': 'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1',
    'a.mtl': 'newmtl m\nmap_Kd a.png',
    'a.png': solidPng([1, 2, 3, 255], 1),
    'cut.png': solidPng([1, 2, 3, 255]).subarray(0, 40),
  });
  const { parts, warnings } = await loadModel(join(folder, 'a.obj'));
  expect([[...parts[0].material.texture.data], warnings]).toEqual([[1, 2, 3, 255], []]);
  await expect(loadTexture(join(folder, 'cut.png'))).rejects.toMatchObject({
    code: 'asset-decode',
    message: expect.stringMatching(/cut.png: it is damaged/),
  });
});
