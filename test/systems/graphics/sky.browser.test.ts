import { expect, test } from 'vitest';
import {
  Camera,
  createCubeTexture,
  Environment,
  euler,
  Fog,
  Hidden,
  loadHdr,
  Material,
  Mesh,
  materials,
  OnScreen,
  Sky,
  Sprite,
  sky,
  sphere,
  Transform,
} from 'windhover';
import {
  BLACK,
  BLUE,
  byteOf,
  drawThroughLosses,
  GREEN,
  grey,
  RED,
  stage,
  texels,
  WHITE,
} from '../../support/canvas.js';
import { expectError } from '../../support/worlds.js';

const FACES = [RED, GREEN, BLUE, WHITE, [255, 255, 0, 255], [0, 255, 255, 255]];
/** The rotations that look right, left, up, down, ahead and behind. */
const LOOKS = [
  [0, -90],
  [0, 90],
  [90, 0],
  [-90, 0],
  [0, 0],
  [0, 180],
].map(([x, y]) => euler(x, y, 0));

async function outdoors(lens = null) {
  const s = await stage({ size: [65, 65], scene: { plugins: [sky(), materials()] } });
  if (lens) s.world.add(s.camera, Transform(), Camera(lens));
  const look = (rotation) => {
    s.world.set(s.camera, Transform, { rotation });
    return s.draw();
  };
  return { ...s, look };
}

test('a gradient has its three colours, turns with its entity, and can be hidden', async () => {
  const s = await outdoors({});
  const e = s.world.spawn(Transform(), Sky({ top: 'blue', horizon: 'white', bottom: 'red' }));
  (await drawThroughLosses(s)).expect(32, 32, WHITE);
  s.look(LOOKS[2]).expect(32, 32, BLUE);
  s.look(LOOKS[3]).expect(32, 32, RED);
  s.world.set(e, Transform, { rotation: euler(180, 0, 0) });
  s.draw().expect(32, 32, BLUE);
  s.world.add(e, Hidden);
  s.draw().expect(32, 32, BLACK);
});

test.each([
  ['six images', (texel) => FACES.map((_, face) => texels(8, 8, (x, y) => texel(face, x, y)))],
  ['a row', (texel) => texels(48, 8, (x, y) => texel(x >> 3, x & 7, y))],
  ['a column', (texel) => texels(8, 48, (x, y) => texel(y >> 3, x, y & 7))],
])('a cube of %s shows each face the right way round', async (kind, source) => {
  const s = await outdoors({ fov: 90 });
  s.world.spawn(Sky({ texture: createCubeTexture(source((face, x, y) => (x < 3 && y < 3 ? BLACK : FACES[face]))) }));
  if (kind === 'a row') await drawThroughLosses(s);
  for (const [face, rotation] of LOOKS.entries()) {
    const picture = s.look(rotation);
    expect([picture.at(12, 12), picture.at(52, 12), picture.at(12, 52)]).toEqual([BLACK, FACES[face], FACES[face]]);
  }
});

test('a panorama has -Z in its middle, and no seam behind', async () => {
  const s = await outdoors({});
  s.world.spawn(
    Sky({
      texture: texels(16, 8, (x, y) =>
        y < 2 ? BLUE : x === 0 ? BLACK : [WHITE, GREEN, RED, FACES[4], WHITE][(x + 2) >> 2],
      ),
    }),
  );
  (await drawThroughLosses(s)).expect(32, 32, RED);
  for (const [face, color] of [FACES[4], GREEN, BLUE].entries()) s.look(LOOKS[face]).expect(32, 32, color);
  s.look(LOOKS[5]).expect(32, 32, grey(0.5), 2);
  expectError(
    () => createCubeTexture(texels(16, 8, () => RED)),
    'invalid-value',
    /six squares in a row or a column, but is 16x8/,
  );
});

test('fog follows its formulas, and leaves the screen and those that opt out', async () => {
  const s = await outdoors();
  const e = s.world.spawn(Fog({ color: 'white', near: 50, far: 250 }));
  const at = (x) => ({ position: [x, 0, 0], scale: [8, 8, 1] });
  s.square({ color: 'black' }, at(-20));
  s.square({ color: 'red', fog: false }, at(0));
  s.world.spawn(Transform({ position: [20, 0, 0] }), Sprite({ size: [8, 8], blending: 'additive' }));
  s.world.spawn(Transform(), OnScreen({ anchor: [0, 0] }), Sprite({ size: [8, 8], color: 'blue' }));
  const picture = await drawThroughLosses(s);
  expect([picture.at(12, 32), picture.at(32, 32), picture.at(52, 32), picture.at(1, 1)]).toEqual([
    grey(0.25),
    RED,
    [191, 191, 191, 255],
    BLUE,
  ]);
  s.world.set(e, Fog, { type: 'exponential', density: 0.02 });
  s.draw().expect(12, 32, grey(1 - Math.exp(-1)));
});

test('an environment lights a matte thing by the share of the sky that it faces, and a mirror reflects it', async () => {
  const s = await outdoors();
  const environment = s.world.spawn(Environment({ texture: texels(128, 64, (_, y) => (y < 32 ? WHITE : BLACK)) }));
  const ball = s.world.spawn(Mesh({ geometry: sphere({ radius: 30, segments: 64 }) }), Material());
  const picture = await drawThroughLosses(s);
  for (const up of [-0.5, 0, 0.5]) picture.expect(32, 32 - 30 * up, grey((1 + up) / 2), 4);
  expect(s.warnings).toEqual([]);

  s.world.set(environment, Environment, {
    texture: createCubeTexture(FACES.map((color) => texels(32, 32, () => color))),
  });
  s.world.set(ball, Material, { shading: 'pbr', metalness: 1, roughness: 0 });
  const mirror = s.draw();
  // At 45 degrees, the ball turns the view through a right angle.
  for (const [face, [x, y]] of [
    [53, 32],
    [11, 32],
    [32, 11],
    [32, 53],
  ].entries())
    mirror.expect(x, y, FACES[face], 2);
  mirror.expect(32, 32, FACES[5], 2);
});

test("with no texture it takes the Sky's light, in which a white thing of any finish vanishes", async () => {
  const s = await outdoors();
  const even = (color) => ({ top: color, horizon: color, bottom: color });
  const e = s.world.spawn(Sky(even('black')), Environment());
  for (const [i, [metalness, roughness]] of [
    [0, 0.2],
    [0, 1],
    [1, 0.2],
    [1, 1],
  ].entries()) {
    const position = [-24 + 16 * i, 0, 0];
    s.world.spawn(
      Transform({ position }),
      Mesh({ geometry: sphere({ radius: 7 }) }),
      Material({ shading: 'pbr', metalness, roughness }),
    );
  }
  s.draw();
  s.world.set(e, Sky, { ...even('white'), intensity: 0.5 });
  expect(s.draw().count((red) => Math.abs(red - byteOf(0.5)) > 1)).toBe(0);
});

test('an .hdr panorama keeps its light above white, as a sky and as an environment', async () => {
  const s = await outdoors();
  // Each texel is 128 times 2 to the power of 132 less 136, which is 8.
  const file = new Blob(['#?RADIANCE\n\n-Y 3 +X 6\n', new Uint8Array(72).map((_, i) => (i % 4 === 3 ? 132 : 128))]);
  s.world.spawn(
    Sky({ texture: await loadHdr(URL.createObjectURL(file)), intensity: 1 / 16 }),
    Environment({ intensity: 0.5 }),
  );
  s.square({ shading: 'lit' });
  const picture = await drawThroughLosses(s);
  picture.expect(1, 1, grey(0.5));
  picture.expect(32, 32, grey(0.25));
});
