import { expect, test } from 'vitest';
import { bezierPath, catmullRomPath, createGeometry, createTexture, Mesh, raycast, terrain, tube } from 'windhover';
import { expectError, expectNear, seeded, simulate } from '../../support/worlds.js';

/** Signed, so it is positive only if the faces point outwards. */
function volumeOf({ positions: p, indices }) {
  let volume = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => p.subarray(indices[i + k] * 3));
    volume +=
      [0, 1, 2].reduce(
        (sum, k) => sum + a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]),
        0,
      ) / 6;
  }
  return volume;
}

test("a terrain's height is where a ray from above meets it", async () => {
  const { world } = await simulate();
  const random = seeded(4);
  const geometry = terrain({ width: 8, depth: 6, columns: 5, rows: 3, height: 2, heights: () => random() });
  world.spawn(Mesh({ geometry }));
  for (let i = 0; i < 50; i++) {
    const [x, z] = [8 * random() - 4, 6 * random() - 3];
    expect(geometry.heightAt(x, z)).toBeCloseTo(raycast(world, [x, 9, z], [0, -1, 0]).point[1], 4);
  }
  expect(geometry.heightAt(99, 1)).toBe(geometry.heightAt(4, 1));
});

test('an image gives heights with -Z at its top, and a slope has its normal and colours', () => {
  const heights = createTexture({ width: 2, height: 2, data: [255, 0, 0, 0, 51, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0] });
  const land = terrain({ heights, height: 10 });
  expectNear([land.heightAt(-0.5, -0.5), land.heightAt(0.5, -0.5), land.heightAt(-0.5, 0.5)], [10, 2, 0]);
  const ramp = terrain({ heights: (x) => 0.75 * x, columns: 1, rows: 1, color: ([x]) => (x > 0 ? 'red' : 'blue') });
  expectNear([...ramp.normals.slice(0, 3), ...ramp.colors.slice(0, 8)], [-0.6, 0.8, 0, 0, 0, 1, 1, 1, 0, 0, 1]);
  expectError(
    () => terrain({ heights: (x) => Math.sqrt(x) }),
    'invalid-value',
    /height at -0.5, -0.5 must be a finite number/,
  );
});

test('a tube is closed, faces outwards, and has the volume of its section times its length', () => {
  const bent = bezierPath([
    [0, 0, 0],
    [0, 4, 0],
    [4, 4, 2],
    [4, 0, 5],
  ]);
  const loop = catmullRomPath(
    [
      [3, 0, 0],
      [0, 2, 3],
      [-3, 0, 0],
      [-1, 3, -3],
      [1, -2, -2],
    ],
    { closed: true },
  );
  for (const path of [bent, loop]) {
    const geometry = tube({ path, radius: 0.2, sides: 48, segments: 200 });
    expect(volumeOf(geometry) / (Math.PI * 0.04 * path.length)).toBeCloseTo(1, 1.7);
  }
  const { positions } = tube({ path: loop, sides: 5 });
  expectNear(positions.slice(-18), [...positions.slice(0, 18)], 1e-4);
  const straight = catmullRomPath([
    [0, 0, 0],
    [0, 0, 4],
  ]);
  const cone = tube({ path: straight, radius: (share) => 3 * (1 - share), sides: 96 });
  expect([volumeOf(cone) / (12 * Math.PI), cone.normals[2]]).toEqual([expect.closeTo(1, 2), expect.closeTo(0.6, 3)]);
  expectError(() => tube({ path: [[0, 0, 0]] }), 'invalid-value', /tube's path/);
});

test("a geometry's own attributes are checked", () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
  expectError(
    () => createGeometry({ positions, attributes: { heat: [1, 2] } }),
    'invalid-value',
    /3 or 6 or 9 or 12 numbers in heat/,
  );
  expectError(
    () => createGeometry({ positions, attributes: { normal: [1, 2, 3] } }),
    'invalid-value',
    /not the engine's own/,
  );
});
