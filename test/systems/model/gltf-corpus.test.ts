// What each of Khronos's test models is there to check, as pixels of its front view.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/command.js';
import { CORPUS, hasCorpus } from '../../support/corpus.js';
import { open } from '../../support/kit.js';

const SCENE = `import { animation, defineScene } from 'windhover';
export default defineScene({ plugins: [animation()], background: '#000', setup() {} });`;

const red = ([r, g, b]) => r > g + 60 && r > b + 60;
const green = ([r, g, b]) => g > r + 20 && g > b + 20;
const blue = ([r, g, b]) => b > r + 60 && b > g + 60;
const dark = (rgb) => Math.max(...rgb) < 70;
const shown = (rgb) => Math.max(...rgb) > 20;

/** 256 pixels square, which the model's larger side nearly fills. */
async function front(name, { clip = null, seconds = 0 } = {}) {
  const url = Object.keys(JSON.parse(readFileSync(join(CORPUS, 'expected.json'), 'utf8'))).find((path) =>
    path.startsWith(`gltf/${name}/`),
  );
  const folder = folderWith({ 'main.ts': SCENE });
  cpSync(join(CORPUS, 'gltf', name), join(folder, 'gltf', name), { recursive: true });
  const scene = await open(join(folder, 'main.ts'), { size: [256, 256] });
  await scene.run(
    async (world, { Animator, Camera, loadModel, showModel, Transform }, [url, clip]) => {
      const source = await loadModel(url);
      const { model, camera, distance } = showModel(world, source);
      const { min, max } = source.bounds;
      const side = 1.05 * Math.max(max[0] - min[0], max[1] - min[1]);
      world.add(model, Animator({ clip }));
      world.set(camera, Transform, { position: [0, 0, distance], rotation: [0, 0, 0, 1] });
      world.set(camera, Camera, { projection: 'orthographic', width: side, height: side });
    },
    [url, clip],
  );
  await scene.advance(seconds);
  const { data } = PNG.sync.read(Buffer.from((await scene.picture()).png));
  const at = (x, y) => [...data.subarray((y * 256 + x) * 4).subarray(0, 3)];
  const around = (x, y, reach) =>
    Array.from({ length: (2 * reach) ** 2 }, (_, i) =>
      at(x - reach + (i % (2 * reach)), y - reach + Math.floor(i / (2 * reach))),
    );
  return {
    at,
    count: (matches, x = 128, y = 128, reach = 128) => around(x, y, reach).filter(matches).length,
    /** The mean difference in level between two patches. */
    unlike(a, b, reach) {
      const [first, second] = [a, b].map((centre) => around(...centre, reach).flat());
      return first.reduce((sum, level, i) => sum + Math.abs(level - second[i]), 0) / first.length;
    },
  };
}

describe.skipIf(!hasCorpus)('glTF test models', () => {
  test('AlphaBlendModeTest: opaque is whole, blend fades, and each cut-off is lower, with no red cross', async () => {
    const { count } = await front('AlphaBlendModeTest');
    // The pictures are pale, and the marble behind them has more red than green.
    const greenish = ([r, g]) => g > r + 5;
    const heights = (x) => [112, 123, 133, 146].map((y) => count(greenish, x, y, 3) > 5);
    expect([47, 132, 175, 217].map(heights)).toEqual([0, 1, 2, 3].map((gone) => [0, 1, 2, 3].map((i) => i >= gone)));
    expect(count(greenish, 89, 112, 3)).toBeLessThan(count(greenish, 89, 146, 3));
    expect(count(red)).toBe(0);
  });

  test('EmissiveStrengthTest: each cube is brighter than the last', async () => {
    const { at } = await front('EmissiveStrengthTest');
    const reds = [37, 82, 128, 173, 219].map((x) => at(x, 113)[0]);
    expect(reds.slice(1).every((level, i) => level > reds[i] + 15)).toBe(true);
  });

  test('InterpolationTest: early in a span, a step has not moved, and a cubic has moved less than a line', async () => {
    const areas = [];
    for (const kind of ['Step', 'CubicSpline', 'Linear'])
      areas.push((await front('InterpolationTest', { clip: `${kind} Scale`, seconds: 0.1 })).count(shown));
    expect([areas[0] > areas[1] + 50, areas[1] > areas[2] + 50]).toEqual([true, true]);
  });

  test('MeshPrimitiveModes: seven points, spokes, a closed loop, an open strip and three whole hexagons', async () => {
    const { count } = await front('MeshPrimitiveModes');
    const points = [
      [128, 6],
      [128, 36],
      [128, 67],
      [102, 21],
      [154, 21],
      [102, 52],
      [154, 52],
    ];
    expect(points.filter(([x, y]) => count(shown, x, y, 3) > 0)).toHaveLength(7);
    expect(
      [
        [67, 110],
        [128, 145],
        [189, 145],
      ].map(([x, y]) => count(shown, x, y, 3) > 0),
    ).toEqual([true, true, false]);
    expect([67, 128, 189].map((x) => count(shown, x, 219, 16))).toEqual([1024, 1024, 1024]);
  });

  test('MetalRoughSpheresNoTextures: smooth metal has contrast, and rough paint is even and lighter', async () => {
    const { at, count } = await front('MetalRoughSpheresNoTextures');
    const glints = (x, y) => count((rgb) => rgb[0] > 235, x, y, 8);
    expect([glints(102, 22) > 0, glints(232, 22), glints(232, 217)]).toEqual([true, 0, 0]);
    expect(at(232, 217)[0]).toBeGreaterThan(at(232, 22)[0] + 20);
  });

  test('MultiUVTest: the logo glows in the middle of the face', async () => {
    const { count } = await front('MultiUVTest');
    const glowing = (rgb) => rgb[1] > 220;
    expect([count(glowing, 128, 128, 50) > 2000, count(glowing, 30, 30, 20)]).toEqual([true, 0]);
  });

  test('NegativeScaleTest: ticks and no crosses, and mirrored spheres are lit alike', async () => {
    const { count, unlike } = await front('NegativeScaleTest');
    for (const y of [64, 92]) for (const x of [128, 173]) expect(count(green, x, y, 9)).toBeGreaterThan(30);
    expect(count(red)).toBe(0);
    for (const y of [151, 181, 211]) expect(unlike([151, y], [198, y], 6)).toBeLessThan(6);
  });

  test('NormalTangentTest: a mapped bump is lit as a real one, however its coordinates are turned', async () => {
    const { at, unlike } = await front('NormalTangentTest');
    for (const y of [26, 70, 114, 158, 202]) {
      expect(unlike([110, y], [145, y], 7)).toBeLessThan(6);
      expect(at(143, y - 6)[0]).toBeGreaterThan(at(147, y + 8)[0] + 15);
    }
  });

  test('OrientationTest: the blue arrow reaches its mark', async () => {
    const { at } = await front('OrientationTest');
    expect([at(105, 42), at(113, 72), at(131, 140), at(143, 72)].map(blue)).toEqual([true, true, true, false]);
  });

  test('SimpleSparseAccessor: three vertices are raised, each more than the last', async () => {
    const { at } = await front('SimpleSparseAccessor');
    const tops = [47, 128, 209].map((x) => Array.from({ length: 256 }, (_, y) => shown(at(x, y))).indexOf(true));
    expect(tops.map((top) => Math.round((209 - top) / 40.6))).toEqual([2, 3, 4]);
  });

  test('TextureCoordinateTest: each square has its chequered corner outwards', async () => {
    const { count } = await front('TextureCoordinateTest');
    for (const y of [20, 236]) for (const x of [20, 236]) expect(count(dark, x, y, 10)).toBeGreaterThan(40);
    for (const y of [80, 176]) for (const x of [85, 171]) expect(count(dark, x, y, 6)).toBe(0);
  });

  test('TextureSettingsTest: every test looks like its sample', async () => {
    const { count, unlike } = await front('TextureSettingsTest');
    for (const y of [54, 78, 103, 127, 152, 176, 201, 225]) expect(unlike([138, y], [189, y], 9)).toBeLessThan(16);
    expect(count(red)).toBe(0);
  });

  test('TextureTransformTest: offsets pick their tiles, and each arrow points at the green mark', async () => {
    const { at, count } = await front('TextureTransformTest');
    expect([green(at(15, 55)), blue(at(99, 55)), at(183, 55)[2] > 150 && at(183, 55)[1] > 150]).toEqual([
      true,
      true,
      true,
    ]);
    for (const [x, y] of [
      [30, 187],
      [120, 159],
      [202, 175],
    ])
      expect(count(dark, x, y, 3)).toBeGreaterThan(8);
  });

  test('UnlitTest: each shape is one flat colour', async () => {
    const { count } = await front('UnlitTest');
    expect([
      count((rgb) => `${rgb}` === '255,128,0', 62, 128, 42),
      count((rgb) => `${rgb}` === '0,128,255', 194, 128, 42),
    ]).toEqual([7056, 7056]);
  });

  test('VertexColorTest: the tests look like their samples', async () => {
    const { count } = await front('VertexColorTest');
    for (const [x, hue] of [
      [61, red],
      [128, green],
      [200, blue],
    ]) {
      const others = (rgb) => !hue(rgb) && Math.max(...rgb) > 130;
      expect([Math.abs(count(hue, x, 86, 25) - count(hue, x, 192, 25)) < 60, count(others, x, 86, 25)]).toEqual([
        true,
        0,
      ]);
    }
  });

  test('MorphPrimitivesTest: the default weight raises the middle', async () => {
    const { at } = await front('MorphPrimitivesTest');
    expect([at(128, 119), at(20, 119), at(30, 137)].map(shown)).toEqual([true, false, true]);
  });

  test('SimpleSkin: the top bends left, and the foot stays', async () => {
    const { at } = await front('SimpleSkin', { clip: '0', seconds: 1 });
    expect([at(30, 128), at(170, 20), at(128, 240)].map(shown)).toEqual([true, false, true]);
  });

  test('AnimatedMorphCube: as a wedge, its front is turned up to the light', async () => {
    const faceAt = async (seconds) => (await front('AnimatedMorphCube', { clip: 'Square', seconds })).at(128, 128)[0];
    expect(await faceAt(3.3)).toBeGreaterThan((await faceAt(0)) + 15);
  });
});
