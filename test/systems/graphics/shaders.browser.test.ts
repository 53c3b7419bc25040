import { expect, test, vi } from 'vitest';
import {
  animation,
  box,
  Camera,
  createGeometry,
  defineShader,
  Environment,
  Fog,
  field,
  Hidden,
  Light,
  Material,
  Mesh,
  materials,
  play,
  Sky,
  shaders,
  shadows,
  sky,
  Transform,
  tween,
} from 'windhover';
import { BLACK, BLUE, drawThroughLosses, GREEN, grey, RED, solid, stage, WHITE } from '../../support/canvas.js';
import { expectError, mouse } from '../../support/worlds.js';

const plugins = [shaders(), sky(), animation()];
const painting = (color) => `void changeColor(inout vec4 color, Surface surface) {\n  color.rgb = ${color};\n}`;

test('hooks move vertices and change the surface, which is then lit, with uniforms for each object in one call', async () => {
  const s = await stage({ scene: { plugins } });
  const shader = defineShader('Shift', {
    uniforms: { shift: [0, 0], tint: field.color('red'), level: 1, swap: false },
    vertex:
      'out float vSide; void moveVertex(inout Vertex v) { vSide = v.position.x; v.position.xy += uniforms.shift; }',
    fragment: `in float vSide;
      void changeSurface(inout Surface s) { s.color = uniforms.tint * uniforms.level; if (vSide > 0.25) discard; }
      void changeColor(inout vec4 color, Surface s) { if (uniforms.swap) color.rgb = color.bgr; }`,
  });
  s.world.spawn(Light({ intensity: 0.5 }));
  const spawn = (x) => s.square({ shading: 'lit', shader }, { position: [x, 0, 0], scale: [16, 16, 1] });
  spawn(-20);
  // Its own box is far out of view.
  const moved = spawn(1600);
  s.world.add(moved, shader.Uniforms({ shift: [-100, 0], swap: true }));
  const picture = await drawThroughLosses(s);
  const [half] = grey(0.5);
  expect([picture.at(12, 32), picture.at(18, 32), picture.at(32, 32), s.engine.stats.drawCalls]).toEqual([
    [half, 0, 0, 255],
    BLACK,
    [0, 0, half, 255],
    1,
  ]);
  play(s.world, tween(moved, shader.Uniforms, { level: 0 }, { duration: 1 }));
  s.draw(0.5).expect(32, 32, [0, 0, grey(0.25)[0], 255]);
});

test('a whole program gets attributes by name, matrices and textures, and still batches', async () => {
  const s = await stage({ scene: { plugins } });
  const shader = defineShader('Heat', {
    uniforms: { map: solid(BLUE), lift: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 16, 0, 1] },
    vertex: `in float heat;
      in vec3 position;
      out vec4 vColor;
      void main() { vColor = vec4(heat, 0, 0, 0); gl_Position = viewProjectionMatrix * modelMatrix * uniforms.lift * vec4(position, 1.0); }`,
    fragment: 'in vec4 vColor; void main() { fragColor = vColor + texture(map, vec2(0.5)); }',
  });
  const positions = [-8, -8, 0, 8, -8, 0, 0, 8, 0];
  const geometry = createGeometry({ positions, attributes: { cold: [0, 0, 0], heat: [0.2, 0.2, 0.2] } });
  const [first] = [-20, 0, 20].map((x) =>
    s.world.spawn(Transform({ position: [x, 0, 0] }), Mesh({ geometry }), Material({ shader })),
  );
  const picture = await drawThroughLosses(s);
  expect([picture.at(12, 16), picture.at(52, 16), s.engine.stats.drawCalls, s.warnings]).toEqual([
    [51, 0, 255, 255],
    [51, 0, 255, 255],
    1,
    [],
  ]);
  s.world.add(first, shader.Uniforms({ map: solid(GREEN) }), Mesh({ geometry: createGeometry({ positions }) }));
  s.draw().expect(12, 16, GREEN);
  expect(s.warnings).toEqual([expect.stringContaining('Heat reads the attribute "heat"')]);
});

test("an edit or a swap that does not compile gives the user's line, and the last good program draws on", async () => {
  const s = await stage({ scene: { plugins } });
  const shader = defineShader('Paint', { fragment: painting('vec3(1, 0, 0)') });
  const e = s.square({ shader });
  const heard = [];
  s.world.on('shadererror', ({ message }) => heard.push(message));
  s.draw().expect(32, 32, RED);
  shader.update({ fragment: `// A comment\r\n${painting('grene')}` });
  (await drawThroughLosses(s)).expect(32, 32, RED);
  expect(heard).toEqual([
    expect.stringMatching(
      /^The shader Paint did not compile.\nfragment line 3: 'grene' : undeclared identifier\n {4}color.rgb = grene;/,
    ),
  ]);
  shader.update({ fragment: painting('vec3(0, 1, 0)') });
  s.draw().expect(32, 32, GREEN);
  for (const text of [
    { vertex: 'void moveVertex(inout Vertex v) {\nv.size = 1.0; }' },
    { fragment: 'void mainImage(out vec4 c, vec2 p) {}' },
  ]) {
    s.world.set(e, Material, { shader: defineShader('Other', text) });
    s.draw().expect(32, 32, GREEN);
  }
  expect(s.warnings.slice(1)).toEqual([
    expect.stringContaining('vertex line 2'),
    expect.stringContaining('for a Sky or an effect'),
  ]);
  s.world.set(e, Material, { shader: defineShader('Third', { fragment: painting('vec3(0, 0, 1)') }) });
  s.draw().expect(32, 32, BLUE);
  s.world.set(e, Material, { shader: null });
  s.draw().expect(32, 32, WHITE);
});

test('a scene whose shader never compiled fails to load, and the one before plays on', async () => {
  const { engine, world } = await stage();
  const shader = defineShader('Broken', { fragment: painting('') });
  const loading = engine.load({
    plugins,
    setup: (next) => next.spawn(Mesh({ geometry: box() }), Material({ shader })),
  });
  await expect(loading).rejects.toMatchObject({ code: 'shader', message: expect.stringContaining('fragment line 2') });
  expect(engine.world).toBe(world);
});

test('loading compiles for what is hidden or out of view, so showing it compiles nothing', async () => {
  const setup = (world) => {
    world.spawn(Transform({ position: [0, 0, 9] }), Camera());
    world.spawn(Light({ shadow: true }));
    const shader = defineShader('Paint', { fragment: painting('vec3(1, 0, 0)') });
    const looks = [{ shading: 'pbr' }, { opacity: 0.5, texture: solid(RED) }, { shader }];
    for (const look of looks) world.spawn(Mesh({ geometry: box() }), Material(look), Hidden);
    world.spawn(Light({ type: 'point' }), Hidden);
  };
  const { gl, world, draw, engine } = await stage({
    camera: false,
    scene: { plugins: [shaders(), materials(), shadows({ size: 64 })], setup },
  });
  const links = vi.spyOn(gl, 'linkProgram');
  draw();
  for (const e of world.query(Hidden)) world.remove(e, Hidden);
  draw();
  expect([engine.stats.visible, links.mock.calls.length]).toEqual([3, 0]);
});

test('mainImage fills the view behind its objects, with the inputs of Shadertoy', async () => {
  const s = await stage({ scene: { plugins } });
  const shader = defineShader('Toy', {
    uniforms: { blue: 0 },
    fragment: `void mainImage(out vec4 fragColor, in vec2 fragCoord) {
      fragColor = vec4(fragCoord.y / iResolution.y, iTime / 4.0, uniforms.blue, 0.0);
      if (distance(fragCoord, iMouse.xy) < 2.0 && iMouse.z > 0.0) fragColor = vec4(-viewDirection(iResolution.xy / 2.0).z);
    }`,
  });
  s.world.spawn(Sky({ shader }), shader.Uniforms({ blue: 0.2 }));
  s.square({ color: 'lime' }, { scale: [8, 8, 1] });
  s.world.input.inject(mouse(50, 10, true));
  s.draw(1);
  const picture = await drawThroughLosses(s);
  picture.expect(0, 15, [(255 * 48.5) / 64, 64, 51, 255]);
  expect([picture.at(32, 32), picture.at(50, 10)]).toEqual([GREEN, WHITE]);
});

test.each([
  [{ fragment: '#version 300 es\nvoid mainImage() {}' }, 'shader', /#version/],
  [{ fragment: '// changeColor\nvoid changecolor() {}' }, 'shader', /defines none of/],
  [{ fragment: 'void main() {}' }, 'shader', /one stage only/],
  [{ uniforms: { name: 'text' }, fragment: painting('') }, 'invalid-value', /Bad.name cannot be a uniform/],
  [{ uniforms: { 'a b': 1 }, fragment: painting('') }, 'invalid-value', /GLSL name/],
])('%j is refused', (options, code, message) => {
  expectError(() => defineShader('Bad', options), code, message);
});

test("the user's names clash with none of the engine's, whatever else the scene comes to use", async () => {
  const s = await stage({ scene: { plugins: [...plugins, materials(), shadows({ size: 64 })] } });
  const shader = defineShader('Names', {
    uniforms: { environment: solid(GREEN), x: 1 },
    vertex: 'in vec2 uv2; out vec3 local; void moveVertex(inout Vertex v) { local = vec3(1.0 + uv2.x); }',
    fragment: `#define FOG 1.0
      in vec3 local;
      const vec3 directional = vec3(0, 1, 0), ambient = vec3(1);
      const int N = 1;
      float x = 1.;
      struct Reflected { float x[N], ambient; };
      vec3 applyFog(Reflected r) { return directional * ambient * r.x[0] * r.ambient * x * uniforms.x * local.x * FOG; }
      void changeColor(inout vec4 color, Surface s) {
        color.rgb = applyFog(Reflected(float[N](1.0), 1.0)) * texture(environment, s.uv).rgb;
      }`,
  });
  s.square({ shading: 'lit', shader, emissive: 'red' });
  s.world.spawn(Light({ shadow: true }));
  s.world.spawn(Sky(), Environment(), Fog({ near: 500, far: 600 }));
  s.draw().expect(32, 32, GREEN);
  shader.update({
    fragment: 'vec3 mine() { return 1; }\nvoid changeColor(inout vec4 c, Surface s) { c.rgb = mine(2); }',
  });
  s.draw().expect(32, 32, GREEN);
  expect(s.warnings.at(-1)).toMatch(/fragment line 2: 'mine' : no matching/);
});

test("a slip in a hook's name is an error, and the last good text draws on", async () => {
  const s = await stage({ scene: { plugins } });
  const shader = defineShader('Red', { fragment: painting('vec3(1, 0, 0)') });
  s.square({ shader });
  s.draw();
  shader.update({ fragment: 'void changeColour(inout vec4 color, Surface s) {}' });
  s.draw().expect(32, 32, RED);
  expect(s.warnings).toEqual([expect.stringContaining('none is named changeSurface or changeColor')]);
});

test('moveVertex can colour a geometry that has no colours, and changeSurface turns a per-vertex normal', async () => {
  const s = await stage({ scene: { plugins: [...plugins, materials()] } });
  const shader = defineShader('Tint', {
    vertex: 'void moveVertex(inout Vertex v) { v.color = vec4(1, 0, 0, 1); }',
    fragment: 'void changeSurface(inout Surface s) { s.normal = vec3(0, sqrt(3.0), 1); }',
  });
  s.world.spawn(Light());
  s.square({ shading: 'lit', perVertex: true, shader });
  s.draw().expect(32, 32, [grey(0.5)[0], 0, 0, 255]);
});

test('a whole program keeps its wireframe beside wide lines, and obeys alphaCutoff', async () => {
  const s = await stage({ scene: { plugins: [...plugins, materials()] } });
  const shader = defineShader('Whole', {
    vertex: 'in vec3 position; void main() { gl_Position = viewProjectionMatrix * modelMatrix * vec4(position, 1); }',
    fragment: 'void main() { fragColor = vec4(1, 1, 1, 0.4); }',
  });
  const square = s.square({ shader, wireframe: true });
  const before = s.draw();
  expect(before.count((red) => red > 0)).toBeGreaterThan(100);
  s.square({ wireframe: true, lineWidth: 3 }, { position: [500, 0, 0] });
  expect(s.draw().differing(before)).toBe(0);
  for (const [alphaCutoff, color] of [
    [0.5, BLACK],
    [0.3, WHITE],
  ]) {
    s.world.set(square, Material, { wireframe: false, alphaCutoff });
    s.draw().expect(32, 32, color);
  }
});
