import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { loadCubeTexture, loadModel, loadSpriteSheet, loadTexture, terrain } from 'windhover';
import { folderWith, ROOT } from '../../support/command.js';
import { sketch } from '../../support/gltf.js';
import { faultOf, imageCases } from '../../support/images.js';
import { openPage } from '../../support/page.js';

const cases = await imageCases();
const { outputFiles } = await build({
  stdin: { contents: "export { createTexture, drawTexture, loadTexture } from './dist/index.js';", resolveDir: ROOT },
  bundle: true,
  globalName: 'W',
  // The project's own would take the decoder from the source.
  tsconfigRaw: {},
  write: false,
});

/** A page with the loaders, after `setup` has changed what its browser has. */
async function pageWith(setup = '') {
  const folder = folderWith({
    'a.html': `<script>warnings = []; console.warn = (text) => warnings.push(text); ${setup}</script><script src="a.js"></script>`,
    'a.js': outputFiles[0].text,
  });
  const { page } = await openPage(pathToFileURL(join(folder, 'a.html')).href);
  const warnings = () => page.evaluate('warnings');
  const load = (names) =>
    page
      .evaluate(
        (files) =>
          Promise.all(
            files.map(async (file) => {
              const { width, height, data } = await W.loadTexture(`data:;base64,${file}`);
              return { width, height, data: btoa(Array.from(data, (byte) => String.fromCharCode(byte)).join('')) };
            }),
          ),
        names.map((name) => cases[name].bytes.toString('base64')),
      )
      .then((images) => images.map((image) => ({ ...image, data: Buffer.from(image.data, 'base64') })));
  return { page, warnings, load };
}

const inNode = (name) => loadTexture(new Blob([cases[name].bytes]));
const faultsOf = (names, fault) => names.flatMap((name, i) => (fault(name, i) ? `${name}: ${fault(name, i)}` : []));

const FALSIFY = `for (const Context of [CanvasRenderingContext2D, OffscreenCanvasRenderingContext2D])
  Context.prototype.getImageData = (x, y, width, height) => new ImageData(new Uint8ClampedArray(width * height * 4).fill(99), width);`;

test('in Node, every format gives its stored texels, upright', async () => {
  const names = Object.keys(cases);
  const images = await Promise.all(names.map(inNode));
  expect(faultsOf(names, (name, i) => faultOf(images[i], cases[name]))).toEqual([]);
});

test.each([
  ['as it is', ''],
  ['with no VideoFrame or OffscreenCanvas', 'delete window.VideoFrame; delete window.OffscreenCanvas;'],
  ['whose VideoFrame clears clear texels', 'VideoFrame.prototype.copyTo = async () => {};'],
  ['whose 2D canvas is falsified', FALSIFY],
])('a page %s gives the texels that Node does', async (_, setup) => {
  const names = Object.keys(cases);
  const { load, warnings } = await pageWith(setup);
  const [images, others] = [await load(names), await Promise.all(names.map(inNode))];
  expect(faultsOf(names, (name, i) => faultOf(images[i], cases[name], others[i]))).toEqual([]);
  expect(await warnings()).toEqual([]);
});

test('where only a falsified canvas is left, one warning names the cause', async () => {
  const { page, load, warnings } = await pageWith(
    `${FALSIFY} delete window.VideoFrame; WebGL2RenderingContext.prototype.readPixels = () => {};`,
  );
  await load(['gAMA.png', 'grey.jpg']);
  await page.evaluate(() => void W.drawTexture(2, 2, () => {}));
  expect(await warnings()).toEqual([expect.stringMatching(/falsifies.*fingerprinting/)]);
});

test('an image past the limits of a canvas and of a texture is read in parts', async () => {
  const { page } = await pageWith(`delete window.VideoFrame;
    const { getContext } = OffscreenCanvas.prototype;
    OffscreenCanvas.prototype.getContext = function (...args) {
      return this.width * this.height > 2 ** 24 ? null : getContext.apply(this, args);
    };`);
  const corners = await page.evaluate(async () => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 4100, height: 4100 });
    const context = canvas.getContext('2d', { willReadFrequently: true });
    for (let i = 0; i < 4; i++) {
      context.fillStyle = `rgb(${10 + i} 0 0)`;
      context.fillRect(i % 2 ? 4099 : 0, i > 1 ? 4099 : 0, 1, 1);
    }
    const file = await new Promise((resolve) => canvas.toBlob(resolve));
    return [W.createTexture(canvas), await W.loadTexture(file)].map(({ data }) =>
      [0, 4099, 4099 * 4100, 4100 * 4100 - 1].map((texel) => data[texel * 4]),
    );
  });
  expect(corners).toEqual(Array(2).fill([10, 11, 12, 13]));
});

test('glTF ignores EXIF', async () => {
  for (const name of ['EXIF 6.jpeg', 'EXIF 3.jpeg', 'EXIF 6.png']) {
    const g = sketch();
    const image = g.document
      .createTexture()
      .setImage(cases[name].bytes)
      .setMimeType(`image/${name.split('.')[1]}`);
    g.square('a').material.setBaseColorTexture(image);
    expect(faultOf((await g.load()).parts[0].material.texture, { ...cases[name], ...cases[name].stored })).toBe('');
  }
});

test('OBJ, sprite sheets, cube textures and heights read an image as loadTexture does', async () => {
  const folder = folderWith({
    'a.jpg': cases['EXIF 6.jpeg'].bytes,
    'a.png': cases['iCCP.png'].bytes,
    'a.obj': 'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1',
    'a.mtl': 'newmtl m\nmap_Kd a.jpg',
    'a.json': JSON.stringify({ frames: { a: { frame: { x: 0, y: 0, w: 16, h: 32 } } }, meta: { image: 'a.jpg' } }),
  });
  const [model, sheet] = [await loadModel(join(folder, 'a.obj')), await loadSpriteSheet(join(folder, 'a.json'))];
  const cube = await loadCubeTexture(Array(6).fill(join(folder, 'a.png')));
  expect(faultOf(model.parts[0].material.texture, cases['EXIF 6.jpeg'])).toBe('');
  expect(faultOf(sheet.frames[0], cases['EXIF 6.jpeg'])).toBe('');
  expect(faultOf(cube.faces[5], cases['iCCP.png'])).toBe('');
  expect(terrain({ heights: await inNode('gAMA.png'), height: 255 }).heightAt(0, 0)).toBeCloseTo(128);
});

test.each(['24.bmp', 'RLE8.bmp', 'EXIF 6.jpeg', 'EXIF 6.png', 'EXIF 8.webp'])(
  '%s is refused when it is cut short',
  async (name) => {
    for (const length of [3, 30, 57])
      await expect(loadTexture(new Blob([cases[name].bytes.subarray(0, length)]))).rejects.toMatchObject({
        code: 'asset-decode',
      });
  },
);

test.each(['24.bmp', 'pixels.svg'])('%s counts against the limit of texels', async (name) => {
  await expect(loadTexture(new Blob([cases[name].bytes]), { limits: { texels: 1 } })).rejects.toMatchObject({
    code: 'asset-limit',
  });
});
