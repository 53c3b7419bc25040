import { expect, test } from 'vitest';
import {
  Camera,
  captureImage,
  captureStream,
  createEngine,
  createRenderTarget,
  createTexture,
  Effects,
  Environment,
  effects,
  euler,
  invert,
  Layers,
  Material,
  materials,
  readPixels,
  renderTargets,
  Sprite,
  sky,
  Transform,
} from 'windhover';
import { BLACK, BLUE, drawThroughLosses, GREEN, RED, sleep, stage, WHITE } from '../../support/canvas.js';
import { expectError, expectNear } from '../../support/worlds.js';

async function studio() {
  const s = await stage({ scene: { plugins: [renderTargets(), effects()] } });
  return {
    ...s,
    /** A camera that draws one layer into a new target, at one unit a texel. */
    film(layers, options = {}) {
      const target = createRenderTarget({ width: 32, height: 32, filter: 'nearest', ...options });
      const camera = s.world.spawn(
        Transform({ position: [0, 0, 100] }),
        Camera({ projection: 'orthographic', height: 32, target, layers }),
      );
      return [target, camera];
    },
    put: (mask, material, transform = {}) => s.world.add(s.square(material, transform), Layers({ mask })),
  };
}
const texelOf = ({ width, data }, x, y) => [...data.subarray((y * width + x) * 4).subarray(0, 4)];

test('a target has depth, and is shown and read the right way up, in its exact colours', async () => {
  const s = await studio();
  const [target] = s.film(2, { background: '#123456' });
  s.put(2, { color: '#ff8000' }, { position: [-8, 8, 5], scale: [16, 16, 1] });
  s.put(2, { color: 'lime' }, { position: [0, 8, 0], scale: [32, 16, 1] });
  s.square({ texture: target });
  const picture = await drawThroughLosses(s);
  const expected = [[255, 128, 0, 255], GREEN, [0x12, 0x34, 0x56, 255]];
  const places = [
    [8, 8],
    [24, 8],
    [8, 24],
  ];
  expect(places.map(([x, y]) => picture.at(16 + x, 16 + y))).toEqual(expected);
  expect(places.map(([x, y]) => texelOf(readPixels(s.world, target), x, y))).toEqual(expected);
  expect(texelOf(readPixels(s.world), 24, 24)).toEqual(expected[0]);
  target.resize(8, 4);
  s.draw();
  expect(readPixels(s.world, target)).toMatchObject({ width: 8, height: 4 });
});

test('it is multisampled unless told not to be, keeps alpha, and takes effects', async () => {
  const s = await studio();
  const [[smooth], [jagged, camera]] = [s.film(2), s.film(2, { samples: 0, background: 'transparent' })];
  s.put(2, { opacity: 0.5, color: '#ff8000' }, { rotation: euler(0, 0, 10), scale: [16, 16, 1] });
  s.world.add(camera, Effects({ chain: [invert()] }));
  s.world.spawn(Sprite({ texture: jagged }));
  s.world.background = 'lime';
  s.draw().expect(32, 32, [0, 191, 128, 255], 2);
  const shades = (target) => new Set(new Uint32Array(readPixels(s.world, target).data.buffer)).size;
  expect([shades(smooth), shades(jagged)]).toEqual([5, 2]);
  expectNear(texelOf(readPixels(s.world, jagged), 16, 16), [0, 127, 255, 128], 2);
});

test('targets are drawn before those that show them, whatever their order', async () => {
  const s = await studio();
  const [[last], [middle], [first]] = [s.film(2), s.film(4), s.film(8)];
  s.put(8, { color: 'red' });
  s.put(4, { texture: first });
  s.put(2, { texture: middle });
  s.square({ texture: last });
  s.draw().expect(32, 32, RED);
});

test('one that sees itself sees its last frame', async () => {
  const s = await studio();
  const [target] = s.film(2, { background: 'blue' });
  s.put(2, { texture: target }, { position: [8, 0, 0] });
  s.square({ texture: target });
  for (let frame = 1; frame <= 3; frame++) {
    const picture = s.draw();
    expect([picture.at(15 + 8 * frame, 32), picture.at(16 + 8 * frame, 32)]).toEqual([BLUE, BLACK]);
  }
});

test('the canvas is captured as an image and as a stream', async () => {
  const { engine, square, draw } = await stage();
  square();
  await sleep(50);
  const { data } = createTexture(await createImageBitmap(await captureImage(engine)));
  expect([texelOf({ width: 64, data }, 32, 32), texelOf({ width: 64, data }, 1, 1)]).toEqual([WHITE, BLACK]);
  const [track] = captureStream(engine).getVideoTracks();
  const next = new MediaStreamTrackProcessor({ track }).readable.getReader().read();
  const timer = setInterval(draw, 30);
  const { value: frame } = await next.finally(() => clearInterval(timer));
  expect(texelOf(createTexture(await createImageBitmap(frame)), 32, 32)).toEqual(WHITE);
  frame.close();
  track.stop();
  const blind = await createEngine().load({ setup() {} });
  expectError(() => readPixels(blind), 'no-picture', /no canvas/);
});

test('a target serves as a data map, and an Environment follows what is drawn in one', async () => {
  const s = await stage({ scene: { plugins: [renderTargets(), materials(), sky()] } });
  const filmed = (color, x) => {
    const target = createRenderTarget({ width: 8, height: 8 });
    s.world.spawn(Transform({ position: [x, 0, 100] }), Camera({ projection: 'orthographic', height: 8, target }));
    return [target, s.square({ color }, { position: [x, 0, 0] })];
  };
  const [[normalMap], [texture, lamp]] = [filmed('#8080ff', 500), filmed('red', 600)];
  const shown = s.square({ shading: 'normals', normalMap });
  s.draw().expect(32, 32, [128, 128, 255, 255]);
  s.world.set(shown, Material, { shading: 'lit', normalMap: null });
  s.world.spawn(Environment({ texture }));
  s.draw().expect(32, 32, RED, 3);
  s.world.set(lamp, Material, { color: 'lime' });
  s.draw().expect(32, 32, GREEN, 3);
});
