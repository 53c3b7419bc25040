import { describe, expect, test } from 'vitest';
import { createTexture, Light, loadModel, loadTexture, Model, Transform } from 'windhover';
import { BLACK, BLUE, RED, stage } from '../../support/canvas.js';
import { expectError, expectNear } from '../../support/worlds.js';

/** An image whose top half is one colour and bottom half another. */
function halves(top, bottom, type = 'image/png') {
  const pen = new OffscreenCanvas(16, 16).getContext('2d');
  pen.fillStyle = bottom;
  pen.fillRect(0, 8, 16, 8);
  pen.fillStyle = top;
  pen.fillRect(0, 0, 16, 8);
  return pen.canvas.convertToBlob({ type, quality: 1 });
}

const urlOf = (content) => URL.createObjectURL(new Blob([content]));
const filesOf = (files) => Object.entries(files).map(([name, content]) => new File([content], name));
const QUAD =
  'v -16 -16 0\nv 16 -16 0\nv 16 16 0\nv -16 16 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl paint\nf 1/1 2/2 3/3 4/4\n';

async function drawModel(files) {
  const { world, draw, warnings } = await stage();
  world.spawn(Light({ type: 'ambient' }));
  world.spawn(Transform(), Model({ source: await loadModel(filesOf(files)) }));
  return { picture: draw(), warnings };
}

describe('loadTexture', () => {
  test.each(['image/png', 'image/jpeg', 'image/webp'])('decodes %s from its content, top row first', async (type) => {
    const { width, height, data } = await loadTexture(urlOf(await halves('red', 'blue', type)));
    expect([width, height]).toEqual([16, 16]);
    expectNear([...data.subarray(0, 4), ...data.subarray(-4)], [...RED, ...BLUE], 4);
  });

  test('decodes SVG', async () => {
    const { width, data } = await loadTexture(
      urlOf(
        '<svg xmlns="http://www.w3.org/2000/svg" width="3" height="2"><rect width="3" height="2" fill="red"/></svg>',
      ),
    );
    expect([width, [...data.subarray(0, 4)]]).toEqual([3, RED]);
  });

  test('names the cause of a failure', async () => {
    await expect(loadTexture(urlOf('not an image'))).rejects.toMatchObject({
      code: 'asset-decode',
      message: expect.stringMatching(/blob:.*damaged/),
    });
    await expect(loadTexture(urlOf('<!DOCTYPE html><p>Not found'))).rejects.toThrow(/is a web page/);
    await expect(loadTexture(urlOf(''), { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'cancelled' });
    await expect(loadTexture('a.png', { wrap: 'tile' })).rejects.toThrow(/'repeat'/);
    expectError(() => createTexture({ width: 2, height: 2, data: [1, 2, 3] }), 'invalid-value', /16 bytes/);
    expectError(() => createTexture(new Image()), 'asset-decode', /has not loaded/);
    expectError(() => createTexture('a.png'), 'invalid-value', /loadTexture/);
  });
});

describe('loadModel', () => {
  test('draws a texture the right way up, found by a Windows path in another case', async () => {
    const { picture, warnings } = await drawModel({
      'a.OBJ': `mtllib my paint.mtl\n${QUAD}`,
      'my paint.mtl': 'newmtl paint\nKd 0 0 0\nmap_Kd C:\\Art\\FLAG.png',
      'flag.png': await halves('red', 'blue'),
    });
    picture.expect(32, 20, RED);
    picture.expect(32, 44, BLUE);
    expect(warnings).toEqual([]);
  });

  test('cuts holes where map_d is black', async () => {
    const { picture } = await drawModel({
      'a.obj': `mtllib a.mtl\n${QUAD}`,
      'a.mtl': 'newmtl paint\nKd 1 0 0\nmap_d mask.png',
      'mask.png': await halves('white', 'black'),
    });
    picture.expect(32, 24, RED);
    picture.expect(32, 40, BLACK);
  });

  test('a missing MTL is a warning and a default material', async () => {
    const { picture, warnings } = await drawModel({ 'a.obj': `mtllib gone.mtl\n${QUAD}` });
    picture.expect(32, 32, [204, 204, 204, 255]);
    expect(warnings).toEqual([expect.stringMatching(/gone.mtl.*default material/)]);
  });

  test("an MTL with the model's own name stands in for a missing one", async () => {
    const { picture, warnings } = await drawModel({
      'a.obj': `mtllib old.mtl\n${QUAD}`,
      'a.mtl': 'newmtl paint\nKd 0 0 1',
    });
    picture.expect(32, 32, BLUE);
    expect(warnings).toEqual([expect.stringContaining('a.mtl is used instead')]);
  });

  test.each([{}, { 'wood.png': 'junk' }])(
    'a missing or broken texture is a warning, and the colour stays',
    async (extra) => {
      const { picture, warnings } = await drawModel({
        'a.obj': `mtllib a.mtl\n${QUAD}`,
        'a.mtl': 'newmtl paint\nKd 1 0.5 0\nmap_Kd wood.png',
        ...extra,
      });
      picture.expect(32, 32, [255, 128, 0, 255]);
      expect(warnings).toEqual([expect.stringContaining('wood.png')]);
    },
  );

  test('names what is not a model', async () => {
    await expect(loadModel(urlOf('<html>'))).rejects.toThrow(/is a web page/);
    await expect(loadModel(filesOf({ 'a.mtl': '' }))).rejects.toThrow(
      /no .gltf, .glb, .obj or .stl model among the files given \(a.mtl\)/,
    );
  });
});
