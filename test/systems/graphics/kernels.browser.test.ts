import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  bufferGeometry,
  bufferTexture,
  createBuffer,
  createCompute,
  defineKernel,
  defineShader,
  defineStruct,
  field,
  Light,
  Material,
  Mesh,
  pick,
  readBuffer,
  readBufferSync,
  runKernel,
  Sky,
  Sprite,
  shaders,
  sky,
  Transform,
} from 'windhover';
import { BLACK, BLUE, GREEN, RED, stage, WHITE } from '../../support/canvas.js';
import { expectError, expectNear, seeded } from '../../support/worlds.js';

const Value = defineStruct('Value', { value: 'int' });
const increment = defineKernel('increment', { output: Value, code: 'void run(inout Value v) { v.value++; }' });
const valuesOf = (buffer) => [...readBufferSync(buffer).toArray('value')];

function compute(options = {}) {
  const made = createCompute(options);
  onTestFinished(() => made.dispose());
  return made;
}

function filled(values) {
  const buffer = createBuffer(Value, values.length);
  buffer.copy(values);
  return buffer;
}

describe('against a reference', () => {
  const Body = defineStruct('Body', { at: 'vec3', link: 'int', turn: 'mat3', bits: 'uvec2' });
  const mix = defineKernel('mix', {
    output: Body,
    inputs: { bodies: Body },
    uniforms: { shift: [0, 0, 0], salt: field.number(0, { integer: true }), on: false },
    code: `void run(inout Body body) {
      Body other = bodies(body.link);
      body.at = other.turn * body.at + (uniforms.on ? uniforms.shift : vec3(0.0));
      body.bits = uvec2(other.bits.y ^ uint(uniforms.salt), body.bits.x + uint(index + count));
      body.turn = transpose(body.turn);
    }`,
  });

  test.each([0, 1, 2, 251, 4099, 70_001])('%i items, two runs', (length) => {
    const random = seeded(length);
    const list = (size) => Array.from({ length: size }, () => Math.fround(random() * 2 - 1));
    const bits = () => Math.floor(random() * 2 ** 32);
    // Links reach past both ends, where they are clamped.
    let items = Array.from({ length }, () => ({
      at: list(3),
      link: Math.floor(random() * (length + 4)) - 2,
      turn: list(9),
      bits: [bits(), bits()],
    }));
    const buffer = createBuffer(Body, length);
    buffer.copy(items.flatMap((item) => Object.values(item).flat()));
    const site = compute();
    for (const salt of [-5, 123_456_789]) {
      runKernel(site, mix, buffer, { bodies: buffer, shift: [1, 2, 3], on: true, salt });
      items = items.map(({ at, link, turn, bits: [low] }, i, all) => {
        const other = all[Math.max(0, Math.min(link, length - 1))];
        return {
          at: [0, 1, 2].map((row) => at.reduce((sum, part, k) => sum + other.turn[k * 3 + row] * part, row + 1)),
          link,
          turn: turn.map((_, k) => turn[(k % 3) * 3 + Math.floor(k / 3)]),
          bits: [(other.bits[1] ^ salt) >>> 0, (low + i + length) >>> 0],
        };
      });
    }
    const result = readBufferSync(buffer);
    for (const key of ['at', 'link', 'turn', 'bits']) {
      const [got, wanted] = [result.toArray(key), items.flatMap((item) => item[key])];
      const worst = wanted.reduce((most, value, i) => Math.max(most, Math.abs(value - got[i])), 0);
      expect([key, got.length, worst <= (key === 'at' ? 1e-5 : 0)]).toEqual([key, wanted.length, true]);
    }
  });

  test.each([
    [0, 3],
    [1, 1],
    [13, 7],
    [1, 300],
  ])('a %ix%i grid reads its neighbours, and a row by index', (width, height) => {
    const kernel = defineKernel('near', {
      output: Value,
      inputs: { grid: Value, row: Value },
      code: 'void run(inout Value v) { v.value = grid(cell + ivec2(1, -1)).value + 3 * grid(index + 1).value + row(size.x).value; }',
    });
    const random = seeded(width);
    const values = Array.from({ length: width * height }, () => Math.floor(random() * 1000));
    const grid = createBuffer(Value, [width, height]);
    grid.copy(values);
    runKernel(compute(), kernel, grid, { grid, row: filled([0, 10, 20]) });
    const reference = values.map((_, i) => {
      const near = Math.max(Math.floor(i / width) - 1, 0) * width + Math.min((i % width) + 1, width - 1);
      return values[near] + 3 * values[Math.min(i + 1, values.length - 1)] + 10 * Math.min(width, 2);
    });
    expect(valuesOf(grid)).toEqual(reference);
  });

  test('an item wider than the device can draw at once has the same random numbers throughout', () => {
    const Wide = defineStruct('Wide', { a: 'mat4', b: 'mat4', c: 'mat4', d: 'float' });
    const buffer = createBuffer(Wide, 5);
    const code = 'void run(inout Wide w) { w.d = random(); w.a = mat4(w.d); w.c = 2.0 * w.a; }';
    runKernel(compute(), defineKernel('wide', { output: Wide, code }), buffer);
    const { a, c, d } = readBufferSync(buffer).get(4);
    expect([d > 0, a[15], c[15]]).toEqual([true, d, 2 * d]);
  });
});

test('random() is even, unrelated between items, calls and runs, and repeats with the seed', () => {
  const Pair = defineStruct('Pair', { pair: 'vec2' });
  const kernel = defineKernel('dice', {
    output: Pair,
    code: 'void run(inout Pair p) { p.pair.x = random(); p.pair.y = random(); }',
  });
  const roll = (site) => {
    const buffer = createBuffer(Pair, 20_000);
    runKernel(site, kernel, buffer);
    return readBufferSync(buffer).toArray('pair');
  };
  const site = compute({ seed: 5 });
  const [first, second] = [roll(site), roll(site)];
  const mean = (of) => first.reduce((sum, value, i) => sum + of(value, i), 0) / first.length;
  const others = [(i) => first[i ^ 1], (i) => first[i ^ 2], (i) => second[i]];
  expectNear(
    [mean((x) => x), mean((x) => x * x), ...others.map((other) => mean((x, i) => x * other(i)))],
    [0.5, 1 / 3, 0.25, 0.25, 0.25],
    0.006,
  );
  expect([roll(compute({ seed: 5 })).join() === first.join(), roll(compute({ seed: 6 }))[0] === first[0]]).toEqual([
    true,
    false,
  ]);
});

test('a read never gives stale items, and a read back is the items at the time of asking', async () => {
  const [site, buffer] = [compute(), filled([1, 2, 3])];
  runKernel(site, increment, buffer);
  expect(buffer.newest).toBe('gpu');
  for (const read of [() => buffer.get(0), () => buffer.toBytes(), () => filled([0, 0, 0]).copy(buffer)])
    expectError(read, 'stale-buffer', /buffer of 3 Value items.*readBuffer/);
  const early = readBuffer(buffer);
  runKernel(site, increment, buffer);
  expect([[...(await early).toArray('value')], buffer.newest]).toEqual([[2, 3, 4], 'gpu']);
  const raced = readBuffer(buffer);
  buffer.set(1, { value: 50 });
  expect([[...(await raced).toArray('value')], buffer.newest]).toEqual([[3, 4, 5], 'gpu']);
  await readBuffer(buffer);
  expect([...buffer.toArray('value')]).toEqual([3, 50, 5]);
});

test('items outlast a resize, a move to another context, and the end of both', async () => {
  const [one, two, buffer] = [compute(), compute(), filled([1, 2])];
  runKernel(one, increment, buffer);
  buffer.resize(3);
  for (const site of [one, two, one]) runKernel(site, increment, buffer);
  const pending = readBuffer(buffer);
  runKernel(one, increment, buffer);
  one.dispose();
  expect([[...(await pending).toArray('value')], [...buffer.toArray('value')], two.gpuBytes]).toEqual([
    [5, 6, 3],
    [6, 7, 4],
    0,
  ]);
  expectError(() => runKernel(one, increment, buffer), 'disposed', /dispose/);
});

test('only what changed is uploaded, and reading back waits on a fence', async () => {
  const { world, gl } = await stage();
  const buffer = createBuffer(Value, [100, 100]);
  const uploads = vi.spyOn(gl, 'texSubImage3D');
  runKernel(world, increment, buffer);
  buffer.copy([1, 2, 3, 4, 5, 6], { at: [10, 20], size: [3, 2] });
  buffer.set([99, 99], { value: 9 });
  for (let i = 0; i < 2; i++) runKernel(world, increment, buffer);
  expect(uploads.mock.calls.map(([, , x, y, , width, height]) => [x, y, width, height])).toEqual([
    [10, 20, 3, 2],
    [99, 99, 1, 1],
  ]);
  const fetches = vi.spyOn(gl, 'getBufferSubData');
  const reading = readBuffer(buffer);
  expect(fetches).not.toHaveBeenCalled();
  const result = await reading;
  expect(
    [
      [12, 21],
      [13, 21],
      [99, 99],
    ].map((at) => result.get(at, 'value')),
  ).toEqual([8, 3, 11]);
});

test('a run that is wrong names the cause or the line, and changes nothing', async () => {
  const { world, gl, engine } = await stage();
  const buffer = filled([4]);
  const Other = defineStruct('Other', { value: 'float' });
  const kernel = defineKernel('k', {
    output: Value,
    inputs: { from: Other },
    uniforms: { by: [1, 1] },
    code: 'void run(inout Value v) {\n  v.value = 1;\n  v.value = frm(0);\n}',
  });
  const from = createBuffer(Other, 1);
  expectError(
    () => runKernel(world, kernel, buffer, { from }),
    'shader',
    /kernel k did not compile.\nline 3: 'frm'.*\n {4}v.value = frm\(0\);/,
  );
  expectError(
    () => runKernel(world, kernel, buffer, { from: buffer }),
    'invalid-value',
    /k\.from must hold Other items/,
  );
  expectError(() => runKernel(world, kernel, buffer, { from, by: 2 }), 'invalid-value', /k\.by must be 2 finite/);
  expectError(() => runKernel(world, kernel, buffer), 'invalid-value', /k\.from must be a buffer/);
  const wide = createBuffer(Value, [gl.getParameter(gl.MAX_TEXTURE_SIZE) + 1, 1]);
  expectError(() => runKernel(world, increment, wide), 'gpu-limit', /x1 Value items is past this device's limit/);
  expect([buffer.get(0), wide.newest, gl.getError()]).toEqual([{ value: 4 }, 'cpu', 0]);
  engine.dispose();
  expect(engine.stats.gpuBytes).toBe(0);
});

test('after each context loss a buffer restarts from its last CPU copy, and an event says so', async () => {
  const { world, engine, loseContext, restoreContext } = await stage();
  const buffer = filled([0]);
  const resets = [];
  world.on('bufferreset', (event) => resets.push([event.buffer === buffer, buffer.get(0).value]));
  world.addSystem('step', () => runKernel(world, increment, buffer));
  for (const known of [3, 6]) {
    engine.step(3);
    expect(valuesOf(buffer)).toEqual([known]);
    engine.step(2);
    const cut = readBuffer(buffer).catch((error) => error.code);
    await loseContext();
    engine.step(2);
    expectError(() => readBufferSync(buffer), 'context-lost', /bufferreset/);
    await restoreContext();
    expect([await cut, resets.splice(0)]).toEqual(['context-lost', [[true, known]]]);
  }
});

test('idle buffers are read back, and then their GPU memory is freed', async () => {
  const { world, engine } = await stage({ size: [4, 4] });
  const buffers = [1, 2, 3].map((value) => filled([value]));
  engine.advance(0);
  const { gpuBytes } = engine.stats;
  for (const buffer of buffers) runKernel(world, increment, buffer);
  for (let i = 0; i < 360; i++) engine.advance(0);
  await vi.waitUntil(() => buffers.every(({ newest }) => newest === 'cpu'), 30_000);
  for (let i = 0; i < 60; i++) engine.advance(0);
  expect([buffers.map((buffer) => buffer.get(0).value), engine.stats.gpuBytes]).toEqual([[2, 3, 4], gpuBytes]);
});

test('a later level is told of a reset, and a run during a loss keeps what another context had', async () => {
  const { world, engine, loseContext, restoreContext } = await stage();
  const [early, shared] = [filled([1]), filled([10])];
  runKernel(world, increment, early);
  runKernel(compute(), increment, shared);
  const resets = [];
  const next = await engine.load({
    setup: (level) => level.on('bufferreset', ({ buffer }) => resets.push(buffer.get(0).value)),
  });
  await loseContext();
  runKernel(next, increment, shared);
  await restoreContext();
  expect(resets).toEqual([1, 11]);
});

test("a kernel's own names clash with none of the engine's", () => {
  const buffer = filled([5, 6]);
  const kernel = defineKernel('names', {
    output: Value,
    inputs: { hue: Value },
    library: 'int twice(int a) { return 2 * a * count; }',
    code: `const int hueShift = 100, count = 7;
      float random(float a) { return a + random(); }
      void run(inout Value v) { v.value = twice(hue(cell).value) + hueShift + count + int(random(1000.0)); }`,
  });
  runKernel(compute(), kernel, buffer, { hue: buffer });
  expect(valuesOf(buffer)).toEqual([1127, 1131]);
});

test('one buffer is kernel data, vertices, a texture and constants, with no reading back', async () => {
  const { world, draw, square, warnings, loseContext, restoreContext } = await stage({
    scene: { plugins: [shaders(), sky()] },
  });
  const Dot = defineStruct('Dot', { position: 'vec2', color: 'vec3', width: 'int' });
  const dots = createBuffer(Dot, 2);
  dots.copy([-20, 20, 1, 0, 0, 8, 20, 20, 0, 1, 0, 2]);
  const sized = defineShader('Sized', {
    vertex: 'in int width, spare;\nvoid moveVertex(inout Vertex v) { gl_PointSize = float(width); }',
  });
  world.spawn(Mesh({ geometry: bufferGeometry(dots) }), Material({ shader: sized }));
  world.spawn(Sprite({ texture: bufferTexture(dots, { field: 'color', filter: 'nearest' }), size: [32, 8] }));
  const last = defineShader('Last', {
    buffers: { dots },
    fragment: 'void changeSurface(inout Surface s) { Dot d = dots(dotsCount - 1); s.color = d.color; }',
  });
  square({ shader: last }, { position: [0, -20, 0], scale: [8, 8, 1] });
  const seen = (picture) =>
    [
      [9, 9],
      [52, 12],
      [55, 12],
      [20, 32],
      [44, 32],
      [32, 52],
    ].map(([x, y]) => picture.at(x, y));
  expect(seen(draw())).toEqual([RED, GREEN, BLACK, RED, GREEN, GREEN]);
  const roll = defineKernel('roll', {
    output: Dot,
    code: 'void run(inout Dot d) { d.color = d.color.brg; d.width = 8; }',
  });
  runKernel(world, roll, dots);
  expect([seen(draw()), dots.newest]).toEqual([[GREEN, BLUE, BLUE, GREEN, BLUE, BLUE], 'gpu']);
  expect(pick(world, 12, 12)).toBeUndefined();
  await loseContext();
  await restoreContext();
  expect(seen(draw())).toEqual([RED, GREEN, BLACK, RED, GREEN, GREEN]);

  dots.resize(3);
  dots.set(2, { position: [-20, -20], color: [1, 1, 1], width: 4 });
  const backdrop = defineShader('Backdrop', {
    buffers: { dots },
    fragment: 'void mainImage(out vec4 c, vec2 p) { c = vec4(dots(0).color, 1.0); }',
  });
  world.spawn(Sky({ shader: backdrop }));
  const picture = draw();
  expect([picture.at(12, 52), picture.at(32, 52), picture.at(1, 1), warnings]).toEqual([WHITE, WHITE, RED, []]);
});

test("a buffer's triangles are lit, and its lines join its items", async () => {
  const { world, draw } = await stage();
  const corners = createBuffer(defineStruct('Corner', { position: 'vec3' }), 4);
  corners.copy([-20.5, -20.5, 0, 20.5, -20.5, 0, 20.5, 20.5, 0, -20.5, 20.5, 0]);
  world.spawn(Transform(), Light());
  world.spawn(Mesh({ geometry: bufferGeometry(corners, { mode: 'triangles', indices: [0, 1, 2] }) }));
  world.spawn(
    Transform({ position: [0, 0, 1] }),
    Mesh({ geometry: bufferGeometry(corners, { mode: 'line-loop' }) }),
    Material({ color: 'red' }),
  );
  const picture = draw();
  expect([picture.at(44, 44), picture.at(20, 20), picture.at(11, 32), picture.at(32, 11)]).toEqual([
    WHITE,
    BLACK,
    RED,
    RED,
  ]);
});
