import { describe, expect, test } from 'vitest';
import {
  box,
  Camera,
  cone,
  createGeometry,
  euler,
  Hidden,
  Light,
  Material,
  Mesh,
  plane,
  Sprite,
  Static,
  Transform,
} from 'windhover';
import { BLACK, BLUE, byteOf, GREEN, grey, RED, stage, texels, WHITE } from '../support/canvas.js';

const lit = { shading: 'lit' };
const isDrawn = (r, g, b) => r + g + b > 0;

describe('colour', () => {
  test('unlit colours and the background read back exactly, with +Y up', async () => {
    const { square, draw, engine } = await stage({ scene: { background: '#102030' } });
    square({ color: '#ff8000' }, { position: [16, 16, 0] });
    const picture = draw();
    picture.expect(48, 16, [255, 128, 0, 255], 0);
    picture.expect(16, 48, [16, 32, 48, 255], 0);
    expect(picture.count((r) => r === 255)).toBe(32 * 32);
    expect(engine.stats).toMatchObject({ frames: 1, entities: 2, visible: 1, drawCalls: 1, triangles: 2 });
  });

  test('every sRGB byte survives the trip, as a colour and as a texel', async () => {
    const { square, draw } = await stage({ size: [256, 2] });
    for (let i = 0; i < 256; i++)
      square({ color: `rgb(${i} ${i} ${i})` }, { position: [i - 127.5, 0.5, 0], scale: [1, 1, 1] });
    square({ texture: texels(256, 1, (x) => [x, x, x, 255]) }, { position: [0, -0.5, 0], scale: [256, 1, 1] });
    const picture = draw();
    for (let i = 0; i < 256; i++) for (const y of [0, 1]) picture.expect(i, y, [i, i, i, 255], 0);
  });

  test('vertex colours blend in linear light, and multiply the material', async () => {
    const { world, draw } = await stage();
    const geometry = createGeometry({
      positions: [-32, -32, 0, 32, -32, 0, -32, 32, 0, 32, 32, 0],
      colors: ['black', 'white', 'black', 'white'],
      mode: 'triangle-strip',
    });
    world.spawn(Mesh({ geometry }), Material({ shading: 'unlit', color: 'yellow' }));
    draw().expect(16, 20, [byteOf(16.5 / 64), byteOf(16.5 / 64), 0, 255]);
  });

  test('faces have colours of their own, though they share vertices', async () => {
    const { world, draw } = await stage();
    const geometry = createGeometry({
      positions: [-32, -32, 0, 32, -32, 0, 32, 32, 0, -32, 32, 0],
      indices: [0, 1, 2, 0, 2, 3],
      faceColors: ['red', 'blue'],
    });
    const e = world.spawn(Transform(), Mesh({ geometry }), Material({ shading: 'unlit' }));
    draw().expect(34, 34, RED);
    draw().expect(29, 29, BLUE);
    world.set(e, Mesh, {
      geometry: box({ width: 9, height: 9, depth: 9, faceColors: ['red', 'black', 'lime', 'black', 'blue', 'black'] }),
    });
    for (const [rotation, color] of [
      [euler(0, 0, 0), BLUE],
      [euler(0, -90, 0), RED],
      [euler(90, 0, 0), GREEN],
    ]) {
      world.set(e, Transform, { rotation });
      draw().expect(32, 32, color);
    }
  });

  test('raw writes and set show in the next frame, on Static entities too', async () => {
    const { world, square, draw } = await stage();
    const e = square();
    draw();
    world.store(Material).color.set([1, 0, 0], e * 3);
    world.store(Transform).position[e * 3] = 16;
    draw().expect(60, 32, RED);
    world.add(e, Static);
    draw();
    world.set(e, Transform, { position: [-16, 0, 0] });
    world.set(e, Material, { color: 'white', texture: texels(1, 1, () => BLUE) });
    draw().expect(4, 32, BLUE);
    world.background = 'lime';
    world.remove(e, Mesh);
    draw().expect(4, 32, GREEN);
  });
});

describe('light', () => {
  test('there is no hidden ambient light, and an unlit scene says why it is black', async () => {
    const { square, draw, warnings } = await stage();
    square(lit);
    draw().expect(32, 32, BLACK, 0);
    expect(warnings).toEqual([expect.stringContaining('no Light')]);
  });

  test.each([
    [0, 1],
    [60, 0.5],
    [120, 0],
  ])('a face at %d degrees to a directional light gets %d', async (degrees, linear) => {
    const { world, draw } = await stage();
    world.spawn(Transform({ rotation: euler(0, degrees, 0), scale: [5, 5, 5] }), Light({ type: 'directional' }));
    world.spawn(Mesh({ geometry: plane({ width: 9, height: 9 }) }));
    draw().expect(32, 32, grey(linear));
  });

  test('lights add in linear light, and a hidden one is off', async () => {
    const { world, square, draw } = await stage();
    square(lit);
    world.spawn(Light({ type: 'ambient', intensity: 0.25 }));
    world.spawn(Light({ color: 'red', intensity: 0.25 }));
    const blue = world.spawn(Light({ color: 'blue', intensity: 0.5 }));
    draw().expect(32, 32, [byteOf(0.5), byteOf(0.25), byteOf(0.75), 255]);
    world.add(blue, Hidden);
    draw().expect(32, 32, [byteOf(0.5), byteOf(0.25), byteOf(0.25), 255]);
  });

  test('a point light falls off by the inverse square and the cosine, and ends at its range', async () => {
    const { world, square, draw } = await stage();
    square(lit, { scale: [64, 64, 1] });
    const light = world.spawn(Transform({ position: [0.5, -0.5, 12] }), Light({ type: 'point', intensity: 72 }));
    draw().expect(32, 32, grey(0.5));
    // 16 to the side and 12 below is 20 away.
    draw().expect(48, 32, grey((72 / 400) * (12 / 20)));
    world.set(light, Light, { range: 20 });
    draw().expect(32, 32, grey(0.5 * (1 - 0.6 ** 4)));
    draw().expect(49, 32, BLACK, 0);
  });

  test('a spot light ends at its angle', async () => {
    const { world, square, draw } = await stage();
    square(lit, { scale: [64, 64, 1] });
    world.spawn(
      Transform({ position: [0.5, -0.5, 20] }),
      Light({ type: 'spot', intensity: 400, angle: 45, softness: 0 }),
    );
    const picture = draw();
    picture.expect(32, 32, WHITE);
    picture.expect(47, 32, grey((400 / 625) * (20 / 25)));
    expect(Math.abs(picture.count(isDrawn) - Math.PI * 400)).toBeLessThan(20);
  });

  test('32 local lights shine at once, and more are a warning', async () => {
    const { world, square, draw, warnings } = await stage();
    square(lit);
    const add = () => world.spawn(Transform({ position: [0.5, -0.5, 8] }), Light({ type: 'point' }));
    for (let i = 0; i < 32; i++) add();
    draw().expect(32, 32, grey(0.5));
    add();
    draw().expect(32, 32, grey(0.5));
    expect(warnings).toEqual([expect.stringContaining('more than 32')]);
  });

  test('normals follow the inverse transpose under non-uniform scale', async () => {
    const { world, square, draw } = await stage();
    world.spawn(Light());
    // A slope of 1, stretched 4 times along X by its parent, is a slope of 1/4.
    square(lit, { rotation: euler(0, 45, 0), parent: world.spawn(Transform({ scale: [4, 1, 1] })) });
    draw().expect(32, 32, grey(Math.cos(Math.atan(1 / 4))));
  });

  test.each([1e-4, 1e4])('normals survive a scale of %d', async (scale) => {
    const { world, draw } = await stage();
    world.spawn(Transform({ rotation: euler(60, 0, 0) }), Light());
    world.spawn(
      Transform({ scale: [scale, scale, scale] }),
      Mesh({ geometry: plane({ width: 9 / scale, height: 9 / scale }) }),
    );
    draw().expect(32, 32, grey(0.5));
  });

  test.each(['front', 'both'])('a mirrored box showing its %s looks as it does unmirrored', async (side) => {
    const { world, draw } = await stage();
    world.spawn(Transform({ rotation: euler(-20, 40, 0) }), Light());
    const parent = world.spawn(Transform({ rotation: euler(25, 35, 0) }));
    const e = world.spawn(
      Transform({ parent }),
      Mesh({ geometry: box({ width: 30, height: 30, depth: 30 }) }),
      Material({ side }),
    );
    const plain = draw();
    expect(plain.count((r) => r > 200)).toBeGreaterThan(500);
    for (const [own, inherited] of [
      [
        [-1, 1, 1],
        [1, 1, 1],
      ],
      [
        [1, 1, 1],
        [1, 1, -1],
      ],
      [
        [1, -1, 1],
        [-1, 1, 1],
      ],
    ]) {
      world.set(e, Transform, { scale: own });
      world.set(parent, Transform, { scale: inherited });
      expect(draw().differing(plain, 1)).toBe(0);
    }
  });

  test('a cone has no facets: each point is lit as the rim below it', async () => {
    const { world, draw } = await stage();
    world.spawn(Light());
    world.spawn(Transform({ position: [0.5, 0, 0] }), Mesh({ geometry: cone({ radius: 30, height: 40 }) }));
    const picture = draw();
    for (const y of [16, 30, 48]) picture.expect(32, y, grey(40 / 50));
  });

  test.each([
    ['front', WHITE, BLACK],
    ['back', BLACK, WHITE],
    ['both', WHITE, WHITE],
  ])("side '%s' draws and lights that side", async (side, facing, away) => {
    const { world, square, draw } = await stage();
    world.spawn(Light());
    const e = square({ ...lit, side });
    draw().expect(32, 32, facing);
    world.set(e, Transform, { rotation: euler(0, 180, 0) });
    draw().expect(32, 32, away);
  });
});

describe('blending', () => {
  test('opaque comes first and the rest from far to near, from either side', async () => {
    const { world, camera, square, draw } = await stage();
    square({ color: 'red', opacity: 0.5, side: 'both' }, { position: [0, 0, 2] });
    square({ color: 'blue', opacity: 0.5, side: 'both' }, { position: [0, 0, 1] });
    square({ color: 'lime' });
    draw().expect(32, 32, [128, 64, 64, 255]);
    world.set(camera, Transform, { position: [0, 0, -100], rotation: euler(0, 180, 0) });
    draw().expect(32, 32, [64, 0, 128, 255]);
  });

  test('parts are ordered by the centre of their bounds, not by their origin', async () => {
    const { world, draw } = await stage();
    for (const [color, z] of [
      ['red', 5],
      ['blue', -5],
    ]) {
      const geometry = createGeometry({ positions: [-30, -30, z, 30, -30, z, 0, 30, z] });
      world.spawn(Mesh({ geometry }), Material({ shading: 'unlit', color, opacity: 0.5 }));
    }
    draw().expect(32, 32, [128, 0, 64, 255]);
  });

  test('a two-sided translucent shape shows its far side behind its near side', async () => {
    const { world, draw } = await stage();
    const geometry = box({
      width: 9,
      height: 9,
      depth: 9,
      faceColors: ['black', 'black', 'black', 'black', 'red', 'blue'],
    });
    world.spawn(Light());
    const e = world.spawn(Transform(), Mesh({ geometry }), Material({ opacity: 0.5, side: 'both' }));
    draw().expect(32, 32, [128, 0, 64, 255]);
    world.set(e, Transform, { scale: [1, 1, -1] });
    draw().expect(32, 32, [64, 0, 128, 255]);
  });

  test('a cut-out hides what is behind its solid parts only', async () => {
    const { square, draw } = await stage();
    square({ texture: texels(2, 1, (x) => (x ? [0, 0, 0, 0] : RED), { filter: 'nearest' }) });
    // Drawn later, as its centre is nearer, but its upper part leans away behind the cut-out.
    square({ color: 'blue', opacity: 0.5 }, { position: [0, 0, 1], rotation: euler(-45, 0, 0) });
    draw().expect(24, 24, RED);
    draw().expect(40, 24, [0, 0, 128, 255]);
  });

  test('transparent texels leave no dark fringe', async () => {
    const { world, draw } = await stage({ scene: { background: 'white' } });
    world.spawn(Sprite({ texture: texels(4, 4, (x, y) => ((x + y) % 2 ? WHITE : [0, 0, 0, 0])), size: [60, 60] }));
    world.spawn(Sprite({ texture: texels(64, 64, (x) => (x % 2 ? WHITE : [0, 0, 0, 0])), size: [9, 9] }));
    expect(draw().count((r) => r < 254)).toBe(0);
  });
});

describe('sprites', () => {
  test('are one unit a texel around their anchor, top left first', async () => {
    const { world, draw } = await stage();
    const e = world.spawn(Transform(), Sprite({ texture: texels(8, 4, (x, y) => (x + y === 0 ? RED : BLUE)) }));
    expect(draw().count(isDrawn)).toBe(32);
    draw().expect(28, 30, RED);
    world.set(e, Sprite, { anchor: [0, 0] });
    draw().expect(32, 32, RED);
    world.set(e, Transform, { scale: [-1, 1, 1] });
    draw().expect(31, 32, RED);
  });

  test('are ordered by depth and then by spawn order, whatever ids they reuse, in one draw', async () => {
    const { engine, world, draw } = await stage();
    const sprite = (color, z = 0) =>
      world.spawn(Transform({ position: [0, 0, z] }), Sprite({ size: [9, 9], texture: texels(1, 1, () => color) }));
    const first = sprite(WHITE);
    sprite(RED);
    world.despawn(first);
    draw(1 / 60).expect(32, 32, RED);
    expect(sprite(GREEN)).toBe(first);
    sprite(BLUE, -1);
    draw().expect(32, 32, GREEN);
    expect(engine.stats.drawCalls).toBe(1);
  });
});

describe('geometry', () => {
  test('points have their size, and lines join their vertices', async () => {
    const { world, draw } = await stage();
    const positions = [-9.5, -9.5, 0, 10.5, -9.5, 0, 10.5, 10.5, 0, -9.5, 10.5, 0];
    const e = world.spawn(Mesh(), Material({ pointSize: 3 }));
    for (const [mode, pixels] of [
      ['points', 36],
      ['lines', 40],
      ['line-strip', 60],
      ['line-loop', 80],
    ]) {
      world.set(e, Mesh, { geometry: createGeometry({ positions, mode }) });
      expect(Math.abs(draw().count((r) => r === 255) - pixels), mode).toBeLessThanOrEqual(2);
    }
  });

  test.each([false, true])(
    'a line that passes behind the camera is drawn in its own colours, with antialias %s',
    async (antialias) => {
      const { world, draw } = await stage({ camera: false, size: [65, 64], antialias });
      world.spawn(Camera({ fov: 90 }));
      world.spawn(
        Mesh({
          geometry: createGeometry({ mode: 'lines', positions: [0, -1, 50, 0, -1, -50], colors: ['red', 'blue'] }),
        }),
      );
      // A row that is 16.5 of 32 below the horizon shows the line at a depth of 32 / 16.5.
      const share = (50 + 32 / 16.5) / 100;
      draw().expect(32, 48, [byteOf(1 - share), 0, byteOf(share), 255], 2);
    },
  );

  test.each([65_536, 70_000])('the last of %d vertices is drawn', async (count) => {
    const { world, draw } = await stage();
    const positions = new Float32Array(count * 3);
    positions.set([-9, -9, 0, 9, -9, 0, 0, 9, 0], (count - 3) * 3);
    world.spawn(
      Mesh({ geometry: createGeometry({ positions, indices: [count - 3, count - 2, count - 1] }) }),
      Material({ shading: 'unlit' }),
    );
    draw().expect(32, 32, WHITE);
  });

  test('an edited geometry is drawn and culled by its new shape', async () => {
    const { engine, world, draw } = await stage();
    const geometry = createGeometry({ positions: [] });
    world.spawn(Mesh({ geometry }), Material({ shading: 'unlit' }));
    draw();
    geometry.update({ positions: [991, -9, 0, 1009, -9, 0, 1000, 9, 0] });
    draw();
    expect(engine.stats.visible).toBe(0);
    for (const i of [0, 3, 6]) geometry.positions[i] -= 1000;
    geometry.update();
    draw().expect(32, 32, WHITE);
  });
});

describe('cameras', () => {
  test('the field of view is vertical, and the aspect follows the canvas', async () => {
    const { world, square, draw } = await stage({ size: [40, 80], camera: false });
    // At 90 degrees, the view at a distance of 10 is 20 high: 4 pixels a unit.
    world.spawn(Transform({ position: [0, 0, 10], scale: [3, 1, 7] }), Camera({ fov: 90 }));
    square({}, { scale: [5, 5, 1] });
    const picture = draw();
    expect(picture.count(isDrawn)).toBe(400);
    picture.expect(10, 30, WHITE);
  });

  test('the camera made active last is used', async () => {
    const { world, camera, square, draw } = await stage();
    square({ color: 'red' });
    square({ color: 'blue' }, { position: [500, 0, 0] });
    const other = world.spawn(Transform({ position: [500, 0, 50] }), Camera({ active: false }));
    draw().expect(32, 32, RED);
    world.store(Camera).active[other] = 1;
    draw().expect(32, 32, BLUE);
    world.set(camera, Camera, { active: true });
    draw().expect(32, 32, RED);
    world.despawn(camera);
    draw().expect(32, 32, BLUE);
  });

  test('no camera is a warning, once', async () => {
    const { draw, warnings } = await stage({ camera: false, scene: { background: 'blue' } });
    draw();
    draw().expect(0, 0, BLUE);
    expect(warnings).toEqual([expect.stringContaining('no active camera')]);
  });

  test('a scene a million units out is drawn as it is at the origin', async () => {
    const { world, camera, square, draw } = await stage();
    const e = square({}, { rotation: euler(20, 30, 40), scale: [0.3, 0.3, 1] });
    world.set(camera, Camera, { height: 1 });
    const near = draw();
    world.set(e, Transform, { position: [1e6, 1e6, 0] });
    world.set(camera, Transform, { position: [1e6, 1e6, 100] });
    expect([near.count(isDrawn) > 200, draw().differing(near)]).toEqual([true, 0]);
  });
});
