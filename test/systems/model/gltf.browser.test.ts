import { EXTTextureWebP, KHRTextureTransform } from '@gltf-transform/extensions';
import { expect, test } from 'vitest';
import { Animator, animation, euler, Light, Model, pick, shadows, Transform } from 'windhover';
import { BLACK, BLUE, drawThroughLosses, grey, RED, stage, WHITE } from '../../support/canvas.js';
import { puppet, sketch } from '../../support/gltf.js';

test('skins and morphs are drawn and picked in their poses, with all copies in one call', async () => {
  const s = await stage({ scene: { plugins: [animation()] } });
  const source = await puppet(6).load();
  const copy = (y, clip) =>
    s.world.spawn(Transform({ position: [0, y, 0] }), Model({ source }), Animator({ clip, mode: 'once' }));
  copy(20, 'lean');
  copy(0, 'swell');
  copy(-20, null);
  s.draw(1.1);
  const picture = await drawThroughLosses(s);
  const row = (y) => [32, 42, 54].map((x) => picture.at(x, y));
  expect([row(6), row(32), row(52)]).toEqual([
    [BLACK, BLACK, WHITE],
    [WHITE, WHITE, BLACK],
    [WHITE, BLACK, BLACK],
  ]);
  expect(s.engine.stats.drawCalls).toBe(1);
  expect([Boolean(pick(s.world, 54, 6.5)), Boolean(pick(s.world, 32, 6.5))]).toEqual([true, false]);
});

test("a skinned mesh's shadow follows its pose", async () => {
  const s = await stage({ scene: { plugins: [animation(), shadows({ size: 256 })] } });
  s.world.spawn(Transform({ rotation: euler(-45, 0, 0) }), Light({ shadow: true, shadowDistance: 130 }));
  s.square({ shading: 'lit' }, { scale: [400, 400, 1] });
  const source = await puppet(8).load();
  s.world.spawn(Transform({ position: [-10, 20, 30] }), Model({ source }), Animator({ clip: 'swell', mode: 'once' }));
  s.draw().expect(35, 42, grey(Math.SQRT1_2), 3);
  s.draw(1.1).expect(35, 42, BLACK, 3);
});

test.each([
  ['OPAQUE', RED],
  ['BLEND', [128, 0, 0, 255]],
  ['MASK', BLACK],
])('a WebP texture is placed by its transform, and %s decides what its alpha does', async (mode, left) => {
  const pen = new OffscreenCanvas(2, 1).getContext('2d');
  pen.putImageData(new ImageData(new Uint8ClampedArray([0, 0, 255, 255, 255, 0, 0, 128]), 2), 0, 0);
  const image = await (await pen.canvas.convertToBlob({ type: 'image/webp', quality: 1 })).arrayBuffer();
  const g = sketch();
  g.document.createExtension(EXTTextureWebP).setRequired(true);
  const { material } = g.square('a', 16);
  material.setBaseColorTexture(g.document.createTexture().setMimeType('image/webp').setImage(new Uint8Array(image)));
  const moved = g.document.createExtension(KHRTextureTransform).createTransform().setOffset([0.5, 0]);
  material
    .setAlphaMode(mode)
    .setAlphaCutoff(0.7)
    .getBaseColorTextureInfo()
    .setMagFilter(9728)
    .setExtension('KHR_texture_transform', moved);
  const s = await stage();
  s.world.spawn(Transform(), Model({ source: await g.load() }));
  const picture = s.draw();
  picture.expect(24, 32, left, 2);
  picture.expect(40, 32, BLUE, 2);
});
