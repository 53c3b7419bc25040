import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { box, cone, createGeometry, cylinder, plane, sphere, torus } from 'windhover';
import { trianglesOf } from '../../support/triangles.js';
import { expectError, expectNear } from '../../support/worlds.js';

describe('primitives', () => {
  test.each([
    ['box', box(), 1, [0.5, 0.5, 0.5]],
    ['long box', box({ width: 2, depth: 3 }), 6, [1, 0.5, 1.5]],
    ['sphere', sphere(), Math.PI / 6, [0.5, 0.5, 0.5]],
    ['cylinder', cylinder(), Math.PI / 4, [0.5, 0.5, 0.5]],
    ['cone', cone({ height: 3 }), Math.PI / 4, [0.5, 1.5, 0.5]],
    ['torus', torus(), 2 * Math.PI ** 2 * 0.375 * 0.125 ** 2, [0.5, 0.125, 0.5]],
  ])('a %s is centred, faces outwards and holds its volume', (_, geometry, volume, max) => {
    const triangles = trianglesOf(geometry.mesh);
    // The divergence theorem: only a closed surface with every face wound outwards gives the volume.
    const enclosed = triangles.reduce((sum, { corners, area }) => sum + vec3.dot(corners[0], area) / 3, 0);
    expect(Math.abs(enclosed / volume - 1)).toBeLessThan(0.02);
    expect(triangles.every(({ normals, area }) => normals.every((normal) => vec3.dot(normal, area) > 0))).toBe(true);
    expectNear([...geometry.bounds.min, ...geometry.bounds.max], [...max.map((side) => -side), ...max]);
  });

  test('a plane faces +Z, with texture (0, 0) at its top left', () => {
    const { positions, uvs, mesh, triangles } = plane({ columns: 2, rows: 3 });
    expect([[...positions.subarray(0, 3)], [...uvs.subarray(0, 2)], triangles]).toEqual([[-0.5, 0.5, 0], [0, 0], 12]);
    expectNear(
      trianglesOf(mesh).reduce((sum, { area }) => vec3.add(sum, sum, area), [0, 0, 0]),
      [0, 0, 1],
    );
  });

  test('equal arguments give one geometry, which cannot be updated', () => {
    expect(box({ width: 1 })).toBe(box());
    expect(box({ width: 2 })).not.toBe(box({ height: 2 }));
    expectError(() => box().update(), 'immutable', /createGeometry/);
  });

  test('bad options are named', () => {
    expectError(() => box(2), 'invalid-value', /options of box must be an object/);
    expectError(() => sphere({ raduis: 1 }), 'unknown-field', /"radius"/);
    expectError(() => sphere({ radius: -1 }), 'invalid-value', /sphere's radius/);
    expectError(() => torus({ segments: 2 }), 'invalid-value', /at least 3/);
  });
});

describe('createGeometry', () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0];

  test.each([
    ['points', [0, 1, 2, 3], 0],
    ['lines', [0, 1, 2, 3], 0],
    ['line-strip', [0, 1, 1, 2, 2, 3], 0],
    ['line-loop', [0, 1, 1, 2, 2, 3, 3, 0], 0],
    ['triangle-strip', [0, 1, 2, 2, 1, 3], 2],
    ['triangle-fan', [0, 1, 2, 0, 2, 3], 2],
  ])('%s is joined as OpenGL joins it, indexed or not', (mode, list, triangles) => {
    const geometry = createGeometry({ positions, mode });
    expect([[...geometry.mesh.indices], geometry.triangles]).toEqual([list, triangles]);
    expect([...createGeometry({ positions, mode, indices: [3, 2, 1, 0] }).mesh.indices]).toEqual(
      list.map((i) => 3 - i),
    );
  });

  test.each([
    [{ positions, indices: [0, 1, 4] }, 'index-out-of-range', /indices\[2\] is 4.*4 vertices/],
    [{ positions, indices: [0, 1, -1] }, 'index-out-of-range', /is -1/],
    [{ positions: [0, 0, Number.NaN], mode: 'points' }, 'invalid-value', /positions\[2\].*NaN/],
    [{ positions: [0, 0] }, 'invalid-value', /3 for each vertex/],
    [{ positions }, 'invalid-value', /multiple of 3 vertices, but has 4/],
    [{ positions, mode: 'quads' }, 'invalid-value', /mode/],
    [{ positions, mode: 'points', uvs: [0, 0] }, 'invalid-value', /needs 8 numbers in uvs/],
    [{ positions, mode: 'points', colors: ['red', 'red', 'red', 'rde'] }, 'invalid-value', /colors\[3\]/],
    [{ positions, mode: 'triangle-fan', faceColors: ['red'] }, 'invalid-value', /2 triangles/],
    [{}, 'invalid-value', /positions/],
  ])('bad input %# is named', (options, code, message) => expectError(() => createGeometry(options), code, message));

  test('update takes in edits, and a bad one changes nothing', () => {
    const geometry = createGeometry({ positions, indices: [0, 1, 3] });
    geometry.positions[0] = -5;
    geometry.update();
    expect([geometry.bounds.min, geometry.version]).toEqual([[-5, 0, 0], 1]);
    expectError(() => geometry.update({ positions: [0, 0, 0] }), 'index-out-of-range', /indices/);
    expect([geometry.positions.length, geometry.version]).toEqual([12, 1]);
  });
});
