import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createBuffer, createCompute, defineKernel, defineStruct, readBuffer, runKernel } from 'windhover';
import { DirtyItems } from '../../../engine/gpu/buffers/dirty-items.js';
import { expectError, simulate } from '../../support/worlds.js';

const Thing = defineStruct('Thing', { at: 'vec2', id: 'uint', step: 'int', turn: 'mat2' });
const Value = defineStruct('Value', { value: 'float' });
const counting = (size) => {
  const buffer = createBuffer(Value, size);
  buffer.copy(Array.from({ length: buffer.length }, (_, i) => i));
  return buffer;
};
const valuesOf = (buffer) => [...buffer.toArray('value')];

test('items and fields are written and read, and lie in the bytes with no padding', () => {
  const buffer = createBuffer(Thing, [2, 2]);
  buffer.set([0, 1], { at: [0.5, -2], id: 2 ** 32 - 1, step: -7 });
  buffer.set(2, { turn: new Float32Array([1, 2, 3, 4]) });
  expect(buffer.get(2)).toEqual({ at: [0.5, -2], id: 2 ** 32 - 1, step: -7, turn: [1, 2, 3, 4] });
  expect(buffer.get([0, 1], 'step')).toBe(-7);
  expect(buffer.toArray('step')).toEqual(new Int32Array([0, 0, -7, 0]));
  const bytes = new DataView(buffer.toBytes());
  expect([Thing.byteLength, bytes.getFloat32(68, true), bytes.getInt32(76, true)]).toEqual([32, -2, -7]);
  const other = createBuffer(Thing, 3);
  other.copy(buffer.toBytes().slice(64, 96), { at: 1 });
  expect(other.get(1)).toEqual(buffer.get(2));
});

test('ranges, rectangles and single fields are copied from numbers, buffers and images', () => {
  const grid = createBuffer(Value, [3, 3]);
  grid.copy(counting([4, 4]), { from: [2, 1], at: [1, 0], size: [2, 2] });
  grid.copy([8, 9], { at: [0, 1], size: [1, 2] });
  expect(valuesOf(grid)).toEqual([0, 6, 7, 8, 10, 11, 9, 0, 0]);
  const row = counting(5);
  row.copy(row, { at: 1, size: 4 });
  expect(valuesOf(row)).toEqual([0, 0, 1, 2, 3]);

  const things = createBuffer(Thing, 3);
  things.copy(new Int16Array([-1, 2]), { field: 'step', at: 1 });
  const steps = createBuffer(defineStruct('Step', { other: 'float', step: 'int' }), 3);
  steps.copy(things, { field: 'step' });
  expect([...steps.toArray('step')]).toEqual([0, -1, 2]);

  const image = { width: 2, height: 1, data: new Uint8ClampedArray([255, 51, 0, 102, 1, 2, 3, 4]) };
  const pixels = createBuffer(defineStruct('Pixel', { color: 'vec4' }), [2, 1]);
  pixels.copy(image);
  expect([pixels.get(0).color[1], pixels.toImage()]).toEqual([Math.fround(0.2), image]);
  grid.copy(image, { from: [1, 0], at: [2, 2] });
  expect([...grid.toImage().data.subarray(32)]).toEqual([1, 1, 1, 255]);
});

test('a resize keeps what still fits, at its place', () => {
  const [row, grid] = [counting(3), counting([3, 2])];
  row.resize(4);
  grid.resize([2, 3]);
  expect([valuesOf(row), valuesOf(grid)]).toEqual([
    [0, 1, 2, 0],
    [0, 1, 3, 4, 0, 0],
  ]);
  row.resize(0);
  expect(valuesOf(row)).toEqual([]);
});

test.each([
  [(b) => b.set(0, { at: [9, 9], id: -1 }), 'invalid-value', /Thing\.id must be a whole number from 0/],
  [(b) => b.set(0, { at: [1, 2, 3] }), 'invalid-value', /Thing\.at must be 2 numbers/],
  [(b) => b.set(0, { att: [1, 2] }), 'unknown-field', /Did you mean "at"/],
  [(b) => b.set(3, { id: 1 }), 'index-out-of-range', /buffer of 3 Thing items has no item at 3/],
  [(b) => b.get([0, 0]), 'invalid-value', /a whole number/],
  [(b) => b.copy([1, 2, 0.5], { field: 'step' }), 'invalid-value', /Number 2 .* Thing\.step/],
  [(b) => b.copy([1, 2, Number.NaN, 4, 5, 6], { field: 'at' }), 'invalid-value', /Thing\.at must be a finite/],
  [(b) => b.copy([1, 2], { field: 'step' }), 'invalid-value', /Thing\.step needs 3 numbers/],
  [(b) => b.copy([1, 2], { field: 'step', at: 2 }), 'index-out-of-range', /Thing\.step: 2 items at 2 do not fit/],
  [(b) => b.copy(new ArrayBuffer(33), { at: 0 }), 'invalid-value', /needs 64 bytes/],
  [(b) => b.copy(counting(3)), 'invalid-value', /Value has other fields/],
  [
    (b) => b.copy({ width: 1, height: 1, data: [0, 0, 0, 0] }, { field: 'id' }),
    'invalid-value',
    /Thing\.id, to hold pixels/,
  ],
  [(b) => b.resize([2, 2]), 'invalid-value', /as many dimensions/],
  [(b) => b.resize(2 ** 30), 'gpu-limit', /1073741824 Thing items/],
  [() => defineStruct('A', { b: 'vec5' }), 'invalid-value', /type of A\.b/],
  [
    () => defineKernel('k', { output: Thing, code: 'void main() {}' }),
    'shader',
    /does not define void run\(inout Thing/,
  ],
  [() => defineStruct('A', { active: 'int' }), 'invalid-value', /A's fields must be a word that GLSL does not keep/],
  [() => defineKernel('k', { output: Thing, code: 'void run(Thing t) {}' }), 'shader', /run\(inout Thing/],
  [() => createCompute(), 'no-webgl2', /needs a browser/],
])('bad input %# is named, and changes nothing', (act, code, message) => {
  const buffer = createBuffer(Thing, 3);
  buffer.set(0, { at: [1, 2], step: 5 });
  const before = new Uint8Array(buffer.toBytes());
  expectError(() => act(buffer), code, message);
  expect(new Uint8Array(buffer.toBytes())).toEqual(before);
});

test('with no canvas a kernel cannot run, and its buffer says so in place of giving older values', async () => {
  const { world } = await simulate();
  const buffer = counting(2);
  runKernel(
    world,
    defineKernel('twice', { output: Value, code: 'void run(inout Value v) { v.value *= 2.0; }' }),
    buffer,
  );
  expectError(() => buffer.get(1), 'stale-buffer', /readBuffer/);
  await expect(readBuffer(buffer)).rejects.toThrow(/kernel twice .* no canvas/);
  buffer.discard();
  expect(valuesOf(buffer)).toEqual([0, 1]);
});

test('the areas to upload are the items that were written, and no others', () => {
  const range = fc.tuple(fc.nat(59), fc.nat(20));
  fc.assert(
    fc.property(fc.array(range, { maxLength: 8 }), fc.integer({ min: 1, max: 12 }), (ranges, width) => {
      const [dirty, wanted, got] = [new DirtyItems(80), new Array(80).fill(0), new Array(80).fill(0)];
      for (const [start, count] of ranges) {
        dirty.add(start, start + count);
        wanted.fill(1, start, start + count);
      }
      for (const area of dirty.take(width, Infinity))
        for (let y = area.y; y < area.y + area.height; y++)
          for (let x = 0; x < area.width; x++) got[y * width + area.x + x]++;
      expect([got, dirty.take(width, Infinity)]).toEqual([wanted, []]);
    }),
    { seed: 7 },
  );
});
