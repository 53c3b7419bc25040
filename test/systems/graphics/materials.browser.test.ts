import { describe, expect, test } from 'vitest';
import {
  animation,
  box,
  Camera,
  createGeometry,
  euler,
  Light,
  Material,
  Mesh,
  materials,
  pick,
  plane,
  play,
  Sprite,
  shadows,
  sphere,
  Transform,
  tween,
} from 'windhover';
import {
  BLACK,
  BLUE,
  byteOf,
  drawThroughLosses,
  GREEN,
  grey,
  linearOf,
  RED,
  solid,
  stage,
  texels,
  WHITE,
} from '../../support/canvas.js';
import { expectError, seeded, simulate } from '../../support/worlds.js';

const rich = (options = {}) => stage({ ...options, scene: { plugins: [materials(), animation()], ...options.scene } });
const radians = (degrees) => (degrees * Math.PI) / 180;

describe('shading', () => {
  test('Blinn-Phong, toon and the glTF BRDF give their formulas, with the light 60 degrees off', async () => {
    const s = await rich();
    s.world.spawn(Transform({ rotation: euler(0, 60, 0) }), Light());
    const patch = (x, material) => s.square(material, { position: [x, 0, 0], scale: [10, 10, 1] });
    patch(-24, { shading: 'phong', color: 'black', specular: 'white', shininess: 4 });
    patch(-12, { shading: 'toon', bands: 4 });
    patch(0, { shading: 'pbr', metalness: 1, roughness: 0.6 });
    patch(12, { shading: 'pbr', roughness: 0.6 });
    patch(24, { shading: 'lit', emissive: 'white', emissiveIntensity: 0.25 });
    const [nl, nh, a2] = [0.5, Math.cos(radians(30)), 0.6 ** 4];
    const distribution = a2 / (Math.PI * (nh * nh * (a2 - 1) + 1) ** 2);
    const visibility = 0.5 / (nl + Math.sqrt(a2 + (1 - a2) * nl * nl));
    const fresnel = 0.04 + 0.96 * (1 - nh) ** 5;
    const specular = Math.PI * distribution * visibility;
    const expected = [nl * nh ** 4, 2 / 3, nl * specular, nl * (1 - fresnel + fresnel * specular), nl + 0.25];
    const picture = await drawThroughLosses(s);
    for (const [i, light] of expected.entries()) picture.expect(8 + 12 * i, 32, grey(light));
  });

  test('per vertex, the middle of a face has the light of its corners, on either side', async () => {
    const s = await rich();
    const lamp = s.world.spawn(Transform({ position: [0, 0, 16] }), Light({ type: 'point', intensity: 256 }));
    const e = s.square({ shading: 'lit', side: 'both' });
    s.draw().expect(32, 32, grey(1));
    s.world.set(e, Material, { perVertex: true });
    // A corner is root 3 times as far away, and the light meets it at a cosine of 1 over root 3.
    (await drawThroughLosses(s)).expect(32, 32, grey(3 ** -1.5));
    s.world.set(e, Transform, { rotation: euler(0, 180, 0) });
    s.draw().expect(32, 32, grey(3 ** -1.5));
    s.world.set(lamp, Transform, { position: [0, 0, -16] });
    s.draw().expect(32, 32, BLACK);
  });

  test('flat shading takes the normal of the triangle, and a hemisphere light blends by the normal', async () => {
    const s = await stage();
    const sun = s.world.spawn(Light());
    const leaning = createGeometry({
      positions: [-20, -20, 0, 20, -20, 0, 0, 20, 0],
      normals: [0, 0.8, 0.6, 0, 0.8, 0.6, 0, 0.8, 0.6],
    });
    const e = s.world.spawn(Mesh({ geometry: leaning }), Material({ flatShading: true }));
    s.draw().expect(32, 32, WHITE);
    s.world.set(e, Material, { flatShading: false });
    s.world.set(sun, Light, { type: 'hemisphere', color: 'red', groundColor: 'blue' });
    (await drawThroughLosses(s)).expect(32, 32, [byteOf(0.9), 0, byteOf(0.1), 255]);
  });

  test('32 point lights all shine', async () => {
    const s = await stage();
    for (let i = 0; i < 32; i++)
      s.world.spawn(Transform({ position: [0, 0, 50] }), Light({ type: 'point', intensity: 2500 / 64 }));
    s.square({ shading: 'lit' });
    s.draw().expect(32, 32, grey(0.5));
  });
});

describe('maps', () => {
  test.each([
    ['in the atlas', {}],
    ['alone', { debug: { batching: false } }],
  ])('each does its part, as data or as colour, %s', async (_, options) => {
    const s = await rich(options);
    // The light comes from 60 degrees above, and the normal map leans 30 degrees up.
    s.world.spawn(Transform({ rotation: euler(-60, 0, 0) }), Light({ intensity: 0.5 }));
    s.world.spawn(Light({ type: 'ambient', intensity: 0.2 }));
    const half = solid([128, 128, 128, 255]);
    const lean = solid([128, 191, 238, 255]);
    const cases = [
      [{ normalMap: lean }, grey(0.2 + 0.5 * Math.cos(radians(30)))],
      [{ normalMap: lean, normalScale: 0 }, grey(0.45)],
      [{ occlusionMap: half }, grey(0.25 + 0.1)],
      [{ color: 'black', emissive: 'white', emissiveMap: half }, [128, 128, 128, 255]],
      [
        { shading: 'phong', color: 'black', specular: 'white', shininess: 1, specularMap: half },
        grey(0.25 * Math.cos(radians(30)) * linearOf(128)),
      ],
      [{ shading: 'unlit', alphaMap: half }, [128, 128, 128, 255]],
    ];
    const at = (i, y) => ({ position: [-25 + 10 * i, y, 0], scale: [8, 8, 1] });
    for (const [i, [material]] of cases.entries()) s.square({ shading: 'lit', ...material }, at(i, 10));
    s.square({ shading: 'pbr', roughness: 1, metalness: 1, metalRoughMap: solid([0, 102, 51, 255]) }, at(0, -10));
    s.square({ shading: 'pbr', roughness: 0.4, metalness: 0.2 }, at(1, -10));
    s.square({ shading: 'lit', normalMap: lean }, { ...at(2, -10), scale: [-8, 8, 1] });
    const picture = await drawThroughLosses(s);
    for (const [i, [, color]] of cases.entries()) picture.expect(7 + 10 * i, 22, color);
    picture.expect(7, 42, picture.at(17, 42));
    picture.expect(27, 42, cases[0][1]);
  });

  test('coordinates are scaled, turned and moved, and a second set is left as it is', async () => {
    const s = await rich();
    const texture = texels(2, 2, (x, y) => [RED, GREEN, BLUE, WHITE][y * 2 + x], { filter: 'nearest', wrap: 'repeat' });
    const e = s.square({ texture });
    s.draw().expect(20, 20, RED);
    s.world.store(Material).uvOffset[e * 2] = 0.5;
    s.draw().expect(20, 20, GREEN);
    s.world.set(e, Material, { uvOffset: [0, 0], uvScale: [2, 1] });
    s.draw().expect(28, 20, GREEN);
    // KHR_texture_transform turns (u, v) into (v, -u) at 90 degrees.
    s.world.set(e, Material, { uvScale: [1, 1], uvRotation: 90 });
    s.draw().expect(20, 20, BLUE);
    const { positions, uvs, indices } = plane();
    s.world.set(e, Mesh, { geometry: createGeometry({ positions, uvs, indices, uvs2: uvs.map(() => 0.75) }) });
    s.world.set(e, Material, { secondUvFor: ['texture'] });
    (await drawThroughLosses(s)).expect(20, 20, WHITE);
  });

  test('a glow that is tweened from black shows', async () => {
    const { world, square, draw } = await rich();
    const e = square({ color: 'black' });
    draw();
    play(world, tween(e, Material, { emissive: 'white' }, { duration: 1 }));
    draw(0.5).expect(32, 32, grey(0.5));
  });
});

describe('render state', () => {
  test('blending modes work on display values, for meshes and sprites', async () => {
    const s = await stage({ scene: { background: 'rgb(200 100 0)' } });
    const [under, over] = [
      [200, 100, 0],
      [50, 100, 200],
    ];
    const modes = {
      normal: (_, b) => b,
      additive: (a, b) => a + b,
      multiply: (a, b) => (a * b) / 255,
      screen: (a, b) => a + b - (a * b) / 255,
    };
    for (const [i, blending] of Object.keys(modes).entries()) {
      const color = `rgb(${over})`;
      s.square({ color, blending }, { position: [-24 + 16 * i, 16, 0], scale: [8, 8, 1] });
      s.world.spawn(
        Transform({ position: [-24 + 16 * i, -16, 0] }),
        Sprite({ color, blending, opacity: 0.5, size: [8, 8] }),
      );
    }
    const picture = await drawThroughLosses(s);
    for (const [i, mix] of Object.values(modes).entries()) {
      picture.expect(8 + 16 * i, 16, [...under.map((a, k) => mix(a, over[k])), 255]);
      picture.expect(8 + 16 * i, 48, [...under.map((a, k) => (a + mix(a, over[k])) / 2), 255], 1.5);
    }
  });

  test('a cut-off is solid or absent, and needs no sorting', async () => {
    const s = await stage();
    const texture = texels(2, 1, (x) => [255, 0, 0, x ? 140 : 115], { filter: 'nearest' });
    s.square({ texture, alphaCutoff: 0.5 }, { rotation: euler(45, 0, 0) });
    s.square({ color: 'blue' });
    const picture = await drawThroughLosses(s);
    expect([picture.at(40, 26), picture.at(24, 26), picture.at(40, 38)]).toEqual([RED, BLUE, BLUE]);
    expect([pick(s.world, 40, 26).entity, pick(s.world, 24, 26).entity]).toEqual([2, 3]);
  });

  test('depth test, depth write and the colour mask', async () => {
    const s = await stage({ scene: { background: 'blue' } });
    const pair = (x, near, far) => {
      s.square({ color: 'red', ...far }, { position: [x, 0, -5], scale: [8, 8, 1] });
      s.square({ color: 'lime', ...near }, { position: [x, 0, 5], scale: [8, 8, 1] });
    };
    pair(-24, {}, { depthTest: false });
    pair(-8, { depthWrite: false }, { opacity: 0.5 });
    pair(8, { colorMask: '' }, {});
    s.square({ colorMask: 'r' }, { position: [24, 0, 0], scale: [8, 8, 1] });
    const picture = await drawThroughLosses(s);
    for (const [i, color] of [RED, [128, 128, 0, 255], BLUE, [255, 0, 255, 255]].entries())
      picture.expect(8 + 16 * i, 32, color);
  });

  test('a self-hiding thing shows what is behind it, another of its kind too, but not its own far side', async () => {
    const s = await stage({ scene: { background: 'blue' } });
    // Two sheets in one mesh, the far one drawn last.
    const sheets = createGeometry({ positions: [4, -4].flatMap((z) => [-12, -12, z, 12, -12, z, 0, 20, z]) });
    const spawn = (position) =>
      s.world.spawn(
        Transform({ position }),
        Mesh({ geometry: sheets }),
        Material({ shading: 'unlit', color: 'red', opacity: 0.5 }),
      );
    const all = [spawn([-14, 0, 0]), spawn([14, 0, 20]), spawn([14, 0, -20])];
    s.draw().expect(18, 32, [191, 0, 64, 255]);
    for (const e of all) s.world.set(e, Material, { selfHiding: true });
    const picture = await drawThroughLosses(s);
    picture.expect(18, 32, [128, 0, 128, 255]);
    picture.expect(46, 32, [191, 0, 64, 255]);
    expect(s.engine.stats.drawCalls).toBe(1);
  });

  test('a wireframe is its edges, and lines have a width in CSS pixels with round ends', async () => {
    const s = await rich({ pixelRatio: 2 });
    const e = s.square({ wireframe: true }, { position: [0.25, 0.25, 0] });
    const covered = (picture) => picture.count((red) => red > 0);
    const wire = s.draw();
    wire.expect(80, 48, BLACK);
    expect(Math.abs(covered(wire) - 5 * 64)).toBeLessThan(8);
    s.world.add(
      e,
      Transform({ position: [0, 36, 0] }),
      Mesh({ geometry: createGeometry({ mode: 'lines', positions: [-10, 0, 0, 10, 0, 0] }) }),
    );
    s.world.set(e, Material, { lineWidth: 12 });
    // Its middle is out of view, and its lower 2 CSS pixels are in it.
    s.draw().expect(64, 3, WHITE);
    s.world.set(e, Transform, { position: [0, 0, 0] });
    const wide = await drawThroughLosses(s);
    expect(covered(wide) / (40 * 24 + Math.PI * 144)).toBeCloseTo(1, 1);
    expect([wide.at(64, 52), wide.at(64, 51), wide.at(94, 64), wide.at(94, 53)]).toEqual([WHITE, BLACK, WHITE, BLACK]);
  });
});

test("a camera can show every mesh with another's material: normals, depth, or any", async () => {
  const s = await rich();
  s.square({ color: 'red', opacity: 0.2 }, { rotation: euler(0, 30, 0), position: [0.5, 0, 40] });
  const override = s.world.spawn(Material({ shading: 'normals' }));
  s.world.set(s.camera, Camera, { override, near: 20, far: 120 });
  (await drawThroughLosses(s)).expect(32, 32, [191, 128, 238, 255]);
  s.world.set(override, Material, { shading: 'depth' });
  s.draw().expect(32, 32, [153, 153, 153, 255]);
  s.world.set(override, Material, { shading: 'unlit', texture: solid(GREEN) });
  s.draw().expect(32, 32, GREEN);
  s.world.despawn(override);
  s.draw().expect(32, 32, [51, 0, 0, 255]);
});

test('1,000 objects with their own colours, roughness and maps take one call a pass, and look as they do alone', async () => {
  const pictureOf = async (count, batching) => {
    const { world, engine, draw } = await stage({
      debug: { batching },
      scene: { plugins: [materials(), shadows({ size: 128, cascades: 2 })] },
    });
    const random = seeded(1);
    const byte = () => Math.floor(random() * 256);
    world.spawn(Transform({ rotation: euler(-30, 20, 0) }), Light({ shadow: true, shadowDistance: 120 }));
    for (let i = 0; i < count; i++) {
      const [texture, normalMap] = [solid([byte(), byte(), 255, 255]), solid([byte(), 128, 255, 255])];
      world.spawn(
        Transform({ position: [60 * random() - 30, 60 * random() - 30, 0], scale: [4, 4, 4] }),
        Mesh({ geometry: box() }),
        Material({
          shading: 'pbr',
          color: `hsl(${i} 80% 60%)`,
          roughness: random(),
          metalness: random(),
          texture,
          normalMap,
        }),
      );
    }
    return [draw(), engine.stats];
  };
  expect((await pictureOf(1000, true))[1]).toMatchObject({ visible: 1000, drawCalls: 3 });
  const [[together], [apart]] = [await pictureOf(40, true), await pictureOf(40, false)];
  expect([together.differing(apart, 1), together.count((_r, _g, blue) => blue > 0) > 300]).toEqual([0, true]);
});

test('a field that needs a plugin names it, and defaults need none', async () => {
  const { world } = await simulate();
  const e = world.spawn(Mesh({ geometry: sphere() }), Material(world.get(world.spawn(Material), Material)));
  expectError(
    () => world.set(e, Material, { color: 'red', shading: 'pbr' }),
    'missing-plugin',
    /Material.shading needs the materials\(\)/,
  );
  expectError(
    () => world.spawn(Material({ emissive: 'red' })),
    'missing-plugin',
    /Material.emissive needs the materials\(\)/,
  );
  expectError(() => world.spawn(Light({ shadow: true })), 'missing-plugin', /Light.shadow needs the shadows\(\)/);
  expectError(() => world.set(e, Material, { selfHiding: null }), 'invalid-value', /true or false/);
  expect(world.get(e, Material).color).toBe('#ffffff');
});
