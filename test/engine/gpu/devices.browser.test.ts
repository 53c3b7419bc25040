import { expect, test, vi } from 'vitest';
import {
  blur,
  bufferTexture,
  Camera,
  createBuffer,
  createLiveTexture,
  createRenderTarget,
  createTexture,
  DebugView,
  debugView,
  defineKernel,
  defineShader,
  defineStruct,
  Effects,
  Emitter,
  Environment,
  effects,
  Fog,
  Light,
  Material,
  Mesh,
  materials,
  particles,
  readBufferSync,
  renderTargets,
  runKernel,
  Sky,
  shaders,
  shadows,
  sky,
  sphere,
  Transform,
} from 'windhover';
import { stage, texels, WHITE } from '../../support/canvas.js';
import { poisonUndefinedGlsl, weakenDevice, wrapGl } from '../../support/weak-device.js';
import { expectError } from '../../support/worlds.js';

const GL = WebGL2RenderingContext;

const everything = (options = {}) =>
  stage({
    scene: {
      plugins: [
        materials(),
        shaders(),
        shadows({ size: 64 }),
        sky(),
        effects(),
        renderTargets(),
        particles(),
        debugView(),
      ],
    },
    ...options,
  });

function painted(width = 4, height = 4) {
  const canvas = new OffscreenCanvas(width, height);
  Object.assign(canvas.getContext('2d'), { fillStyle: 'white' }).fillRect(0, 0, width, height);
  return canvas;
}

const Wide = defineStruct('Wide', { a: 'mat4', b: 'vec3' });
const count = defineKernel('count', {
  output: Wide,
  code: 'void run(inout Wide w) { w.a += mat4(float(index)); w.b = vec3(random()); w.a[0][1] = w.b.x; }',
});

test.each([
  [16, 5],
  [32, 3],
  [64, 2],
])('with %i bytes a pixel, a kernel writes an item of 76 bytes in %i passes', async (bytes, passes) => {
  const faults = weakenDevice(bytes);
  const { world, gl } = await stage();
  const buffer = createBuffer(Wide, 5);
  const draws = vi.spyOn(gl, 'drawArrays');
  runKernel(world, count, buffer);
  const { a, b } = readBufferSync(buffer).get(3);
  expect([a[0], a[15], a[1], b[0] > 0, draws.mock.calls.length, faults]).toEqual([3, 3, b[2], true, passes, []]);
});

test('the largest object shader, large textures and every kind of draw keep within the minimum limits', async () => {
  const faults = weakenDevice();
  const s = await everything();
  const { world } = s;
  const lone = () => texels(1, 1, () => [200, 200, 255, 255], { anisotropy: 2 });
  const maps = ['texture', 'normalMap', 'emissiveMap', 'occlusionMap', 'metalRoughMap', 'specularMap', 'alphaMap'];
  for (let i = 0; i < 8; i++) world.spawn(Transform(), Light({ shadow: i < 2 }));
  for (let i = 0; i < 32; i++) world.spawn(Transform({ position: [i, 0, 9] }), Light({ type: 'spot', shadow: i < 4 }));
  world.spawn(Light({ type: 'hemisphere' }), Sky(), Environment(), Fog({ far: 900 }), DebugView(), Emitter());
  s.square({ shading: 'pbr', ...Object.fromEntries(maps.map((name) => [name, lone()])) });
  s.square({ shading: 'phong', perVertex: true, side: 'both', opacity: 0.5, texture: lone(), receiveShadow: false });
  s.square({ texture: createLiveTexture(painted(3000, 2)) }, { position: [0, 40, 0] });
  // Off the lines of the debug grid.
  s.draw(0.2).expect(37, 5, [249, 251, 254, 255], 6);
  expect([faults, s.warnings]).toEqual([[], [expect.stringContaining('limit of 2048')]]);
});

test.each([
  ['varyings', 'out vec4 v[16];', 'v[gl_VertexID] = vec4(1);', 'in vec4 v[16];', 'v[int(gl_FragCoord.x)]'],
  ['uniforms', '', '', 'uniform vec4 u[225];', 'u[int(gl_FragCoord.x)]'],
])('the weak device itself refuses a program with too many %s', async (_, outputs, write, inputs, read) => {
  const faults = weakenDevice();
  const { gl } = await stage();
  const program = gl.createProgram();
  const texts = [`${outputs} void main() { ${write} }`, `${inputs} out vec4 o; void main() { o = ${read}; }`];
  for (const [i, text] of texts.entries()) {
    const shader = gl.createShader(i ? GL.FRAGMENT_SHADER : GL.VERTEX_SHADER);
    gl.shaderSource(shader, `#version 300 es\nprecision highp float;precision highp int;\n${text}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  expect(faults).toEqual([expect.stringMatching(/pack|too many|exceed/i)]);
});

test("shadow maps past the device's limit are smaller, with a warning", async () => {
  const faults = weakenDevice();
  const s = await stage({ scene: { plugins: [shadows({ size: 4096 })] } });
  s.world.spawn(Light({ type: 'spot', shadow: true }));
  s.draw();
  expect([faults, s.warnings]).toEqual([[], [expect.stringContaining('drawn at 2048')]]);
});

/** Drops the allocations that `matches` picks, as a device that is out of memory does. */
const starve = (name, matches = (..._: number[]) => true) =>
  wrapGl(name, (real, ...args) => matches(...args) || real(...args));

const withTarget = ({ world }) => world.spawn(Camera({ target: createRenderTarget({ width: 9, height: 9 }) }));

test.each([
  ['a 9x9 view', 'renderbufferStorageMultisample', undefined, withTarget],
  ['a 9x9 pass', 'texStorage2D', GL.RGBA8, withTarget],
  ['a 9x9 render target', 'texStorage2D', GL.SRGB8_ALPHA8, withTarget],
  ['a 64x64 shadow map', 'texStorage3D', undefined, ({ world }) => world.spawn(Light({ shadow: true }))],
  ['an Environment', 'texStorage2D', GL.SRGB8_ALPHA8, ({ world }) => world.spawn(Sky(), Environment())],
  ['a 4x4 live texture', 'texStorage2D', GL.SRGB8_ALPHA8, (s) => s.square({ texture: createLiveTexture(painted()) })],
  [
    'a 5x1 buffer texture',
    'texStorage2D',
    GL.SRGB8_ALPHA8,
    (s) => s.square({ texture: bufferTexture(createBuffer(Wide, 5), { field: 'b' }) }),
  ],
])('an incomplete framebuffer for %s is an error that names it', async (label, call, format, spawn) => {
  const s = await everything();
  starve(call, (_target, _levels, given) => !format || given === format);
  spawn(s);
  expect(() => s.engine.advance(0)).toThrow(`The framebuffer of ${label} is incomplete`);
});

test("so is a kernel's, but not while the context is lost", async () => {
  const s = await stage();
  const feed = starve('texStorage3D');
  expectError(() => runKernel(s.world, count, createBuffer(Wide, 5)), 'gpu-limit', /buffer of 5 items is incomplete/);
  feed();
  const losing = s.gl.getExtension('WEBGL_lose_context');
  wrapGl('drawBuffers', () => losing.loseContext());
  runKernel(s.world, count, createBuffer(Wide, 5));
  expect(s.gl.isContextLost()).toBe(true);
});

test('a device that cannot multisample draws without, and warns', async () => {
  starve('renderbufferStorageMultisample', (_target, samples) => samples > 0);
  const s = await stage({ antialias: true });
  s.square();
  s.draw().expect(32, 32, WHITE);
  expect(s.warnings).toEqual([expect.stringContaining('no antialiasing')]);
});

test("a frame's side passes all come before the multisampled target is touched, and check no framebuffer again", async () => {
  const s = await everything({ antialias: true });
  const { world } = s;
  const [live, buffer] = [createLiveTexture(painted(64, 32)), createBuffer(Wide, 5)];
  world.spawn(Light({ shadow: true }), Sky({ texture: live }), Environment());
  s.square({ shading: 'lit', texture: live });
  s.square({ texture: bufferTexture(buffer, { field: 'b' }) });
  withTarget(s);
  world.spawn(Transform({ position: [0, 0, 40] }), Camera({ viewport: [0, 0, 0.5, 0.5] }));
  world.spawn(Camera({ viewport: [0.5, 0, 0.5, 0.5] }), Effects({ chain: [blur()] }));
  const frame = () => {
    live.update();
    buffer.set(0, { b: [1, 0, 0] });
    s.draw();
  };
  frame();
  const touched = [];
  for (const name of ['clear', 'drawArrays', 'drawElementsInstanced'])
    wrapGl(name, (real, ...args) => {
      const framebuffer = s.gl.getParameter(GL.DRAW_FRAMEBUFFER_BINDING);
      if (framebuffer && framebuffer !== touched.at(-1)) touched.push(framebuffer);
      real(...args);
    });
  const checks = vi.spyOn(s.gl, 'checkFramebufferStatus');
  frame();
  expect(touched.length).toBeGreaterThan(8);
  expect([touched.indexOf(touched.at(-1)), checks.mock.calls.length]).toEqual([touched.length - 1, 0]);
});

test('a live texture is uploaded as RGBA8, and has the colours of a plain one wherever it is sampled', async () => {
  const s = await everything({ size: [256, 8], debug: { batching: false } });
  const canvas = new OffscreenCanvas(256, 2);
  const image = new ImageData(256, 2);
  image.data.set(image.data.map((_, i) => [i >> 2, 255 - (i >> 2), i & 4 ? 255 : 0, 255][i & 3] & 255));
  canvas.getContext('2d').putImageData(image, 0, 0);
  const shader = defineShader('Reader', {
    uniforms: { image: null },
    fragment: 'void changeSurface(inout Surface s) { s.color = texture(image, s.uv).rgb; }',
  });
  const e = s.square();
  const uploads = ['texImage2D', 'texSubImage2D'].map((name) => vi.spyOn(s.gl, name as 'texImage2D'));
  const pictures = (texture) =>
    [{ texture }, { shader }, { color: 'black', emissive: 'white', emissiveMap: texture }].flatMap((material) =>
      [256, 700].map((width) => {
        s.world.add(e, Transform({ scale: [width, 8, 1] }), Material({ shading: 'unlit', ...material }));
        s.world.add(e, shader.Uniforms({ image: texture }));
        return s.draw();
      }),
    );
  const [live, plain] = [createLiveTexture(canvas), createTexture(image, { mipmaps: false })].map(pictures);
  expect(live.map((picture, i) => picture.differing(plain[i], i % 2))).toEqual([0, 0, 0, 0, 0, 0]);
  expect(live[0].at(77, 4)).toEqual([77, 178, 255, 255]);
  expect(uploads.map(({ mock }) => mock.calls.filter((call) => call.includes(canvas)).map((call) => call[2]))).toEqual([
    [GL.RGBA],
    [],
  ]);
});

test('derivatives are taken before any fragment is discarded, by a cut-off or by a hook', async () => {
  const draw = async () => {
    const s = await everything();
    const texture = texels(64, 1, (x) => [255, 255, 255, x % 3 ? 255 : 0], { filter: 'nearest' });
    const hook = (fragment) => defineShader('Hook', { fragment });
    const ball = (position, material) =>
      s.world.spawn(Transform({ position, scale: [30, 30, 30] }), Mesh({ geometry: sphere() }), Material(material));
    s.world.spawn(Transform(), Light());
    ball([-16, 16, 0], { shading: 'toon', texture, alphaCutoff: 0.5 });
    ball([16, 16, 0], {
      shading: 'toon',
      shader: hook('void changeSurface(inout Surface s) { if (int(gl_FragCoord.x) % 3 == 0) discard; }'),
    });
    ball([0, -16, 0], {
      texture,
      alphaCutoff: 0.5,
      shader: hook('void changeColor(inout vec4 color, Surface s) { color.r = fwidth(s.uv.y); }'),
    });
    return s.draw();
  };
  const usual = await draw();
  expect([usual.at(48, 16)[0], usual.at(49, 16)[0]]).toEqual([0, 255]);
  poisonUndefinedGlsl();
  expect((await draw()).differing(usual, 1)).toBe(0);
});

test('no sampler is left at low precision, and no shader of a user lowers that of the engine', async () => {
  const s = await everything();
  const sources = vi.spyOn(s.gl, 'shaderSource');
  const fragment = 'precision mediump float;\nvoid changeSurface(inout Surface s) { s.color.r = 0.0; }';
  s.world.spawn(Sky(), Environment());
  s.square({ shading: 'lit', shader: defineShader('Low', { fragment }) });
  s.draw();
  const texts = sources.mock.calls.map(([, text]) => text);
  expect(texts.filter((text) => text.includes('uniform samplerCube')).length).toBeGreaterThan(1);
  for (const text of texts) {
    for (const [, type] of text.matchAll(/uniform (\w*sampler\w+)/g))
      if (type !== 'sampler2DArray') expect(text).toContain(`precision highp ${type};`);
    expect([...text.matchAll(/precision (\w+) float/g)].at(-1)[1]).toBe('highp');
  }
});
