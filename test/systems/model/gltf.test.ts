import { join } from 'node:path';
import { WebIO } from '@gltf-transform/core';
import {
  ALL_EXTENSIONS,
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRLightsPunctual,
  KHRMeshQuantization,
} from '@gltf-transform/extensions';
import draco3d from 'draco3dgltf';
import fc from 'fast-check';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { describe, expect, test } from 'vitest';
import {
  Animator,
  animation,
  Camera,
  findChild,
  Hidden,
  Light,
  loadModel,
  Model,
  MorphWeight,
  raycast,
  Transform,
  WindhoverError,
  worldPosition,
} from 'windhover';
import { folderWith } from '../../support/command.js';
import { puppet, sketch } from '../../support/gltf.js';
import { expectError, expectNear, simulate } from '../../support/worlds.js';

const uriOf = (bytes) => `data:application/octet-stream;base64,${Buffer.from(bytes).toString('base64')}`;
const boxOf = ({ bounds }) => [...bounds.min, ...bounds.max];
const load = (json, options = {}) => loadModel(new File([JSON.stringify(json)], 'a.gltf'), options);

/** Each position is followed by a number that is not one, except the last: the view ends before a whole stride. */
const STRIDED = new Float32Array([0, 0, 0, 99, 2, 0, 0, 99, 0, 3, 0]).buffer;
const TRIANGLE = {
  asset: { version: '2.0' },
  buffers: [{ byteLength: 44, uri: uriOf(STRIDED) }],
  bufferViews: [{ buffer: 0, byteLength: 44, byteStride: 16 }],
  accessors: [{ bufferView: 0, componentType: 5126, type: 'VEC3', count: 3 }],
  meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
  nodes: [{ mesh: 0 }],
  scenes: [{ nodes: [0] }],
};

async function place(source, ...parts) {
  const { engine, world, warnings } = await simulate({ plugins: [animation()] });
  const model = world.spawn(Transform(), Model({ source }), ...parts);
  return { engine, world, warnings, model, child: (name) => findChild(world, model, name) };
}

describe('containers and accessors', () => {
  test('a stride is followed, and a view may end with its last element', async () => {
    expect(boxOf(await load(TRIANGLE))).toEqual([0, 0, 0, 2, 3, 0]);
  });

  test("a sparse accessor's parts do not take on its offset", async () => {
    const data = new Float32Array([7, 7, 7, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 5, 0, 0]);
    new Uint32Array(data.buffer)[15] = 2;
    const sparse = { count: 1, indices: { bufferView: 2, componentType: 5125 }, values: { bufferView: 1 } };
    const model = await load({
      ...TRIANGLE,
      buffers: [{ byteLength: 64, uri: uriOf(data.buffer) }],
      bufferViews: [
        [0, 48],
        [48, 12],
        [60, 4],
      ].map(([byteOffset, byteLength]) => ({ buffer: 0, byteOffset, byteLength })),
      accessors: [{ ...TRIANGLE.accessors[0], byteOffset: 12, sparse }],
    });
    expect(boxOf(model)).toEqual([0, 0, 0, 1, 5, 0]);
  });

  test("a camera with no far plane sees far, and macOS's twin of a file is passed over", async () => {
    const cameras = [{ type: 'perspective', perspective: { yfov: 1, znear: 0.1 } }];
    const json = JSON.stringify({ ...TRIANGLE, cameras, nodes: [{ name: 'eye', camera: 0 }] });
    const source = await loadModel([new File(['junk'], '._a.gltf'), new File([json], 'a.gltf')]);
    const { world, child, warnings } = await place(source);
    expect(world.get(child('eye'), Camera).far).toBe(1e6);
    expect(warnings).toEqual([expect.stringContaining('none is in its default scene')]);
  });

  test('coordinates that are NaN are taken as 0', async () => {
    const g = sketch();
    g.square('a').primitive.getAttribute('TEXCOORD_0').setElement(0, [Number.NaN, 1]);
    expect([...(await g.load()).parts[0].geometry.uvs.subarray(0, 2)]).toEqual([0, 1]);
  });

  test('only the default scene is read', async () => {
    const nodes = [{ mesh: 0 }, { mesh: 0, translation: [10, 0, 0] }];
    const model = await load({ ...TRIANGLE, nodes, scenes: [{ nodes: [0] }, { nodes: [1] }], scene: 1 });
    expect(boxOf(model)).toEqual([10, 0, 0, 12, 3, 0]);
  });

  test.each([
    ['a BOM and CR', (text) => `\ufeff${text.replaceAll('\n', '\r')}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ])('JSON saved with %s is the same model, whatever the file is called', async (_, save) => {
    const text = JSON.stringify({ ...TRIANGLE, nodes: [{ mesh: 0, name: 'café' }] }, null, '\t');
    const model = await loadModel(new File([save(text)], 'A.OBJ'));
    expect([model.parts[0].name, ...boxOf(model)]).toEqual(['café', 0, 0, 0, 2, 3, 0]);
  });

  test.each(['sub/my%20%231.bin', 'sub\\my #1.bin', 'SUB/My #1.BIN', 'C:\\Users\\art\\beside.bin', 'beside.bin?v=2'])(
    'the buffer %s is found',
    async (uri) => {
      const json = JSON.stringify({ ...TRIANGLE, buffers: [{ byteLength: 44, uri }] });
      const bytes = Buffer.from(STRIDED);
      const folder = folderWith({ 'a.gltf': json, 'sub/my #1.bin': bytes, 'beside.bin': bytes });
      expect((await loadModel(join(folder, 'a.gltf'))).triangles).toBe(1);
    },
  );

  test('quantized positions are scaled', async () => {
    const g = sketch();
    g.document.createExtension(KHRMeshQuantization).setRequired(true);
    const corners = g.data('VEC3', [-32768, 0, 0, 32767, 0, 0, 0, 16384, 0, 0, 0, 0], Int16Array).setNormalized(true);
    g.square('a').primitive.setAttribute('POSITION', corners);
    expectNear(boxOf(await g.load()), [-1, 0, 0, 1, 0.5, 0], 1e-4);
  });

  test('meshopt is unpacked', async () => {
    const g = sketch();
    g.square('a', 2);
    g.document.createExtension(EXTMeshoptCompression).setRequired(true);
    await MeshoptEncoder.ready;
    expect(boxOf(await g.load({}, { 'meshopt.encoder': MeshoptEncoder }))).toEqual([-2, -2, 0, 2, 2, 0]);
  });

  test('Draco is unpacked by the decoder that is given, and asked for if none is', async () => {
    const g = sketch();
    g.square('a', 2);
    g.document.createExtension(KHRDracoMeshCompression).setRequired(true);
    const file = new Blob([await g.bytes({ 'draco3d.encoder': await draco3d.createEncoderModule() })]);
    await expect(loadModel(file)).rejects.toThrow(/KHR_draco_mesh_compression, which needs the "draco" option/);
    expectNear(
      boxOf(await loadModel(file, { draco: await draco3d.createDecoderModule() })),
      [-2, -2, 0, 2, 2, 0],
      1e-3,
    );
  });

  test('instances are placed within their node', async () => {
    const g = sketch();
    const batch = g.document.createExtension(EXTMeshGPUInstancing).createInstancedMesh();
    batch.setAttribute('TRANSLATION', g.data('VEC3', [0, 0, 0, 5, 0, 0, 0, 7, 0]));
    g.square('a').node.setScale([2, 2, 2]).setExtension('EXT_mesh_gpu_instancing', batch);
    const model = await g.load();
    expect([model.triangles, ...boxOf(model)]).toEqual([6, -2, -2, 0, 12, 16, 0]);
  });

  test('cameras start inactive, and lights are in our units', async () => {
    const g = sketch();
    g.node('eye').setCamera(g.document.createCamera().setYFov(Math.PI / 3));
    const light = g.document.createExtension(KHRLightsPunctual).createLight().setType('spot');
    g.node('lamp').setExtension('KHR_lights_punctual', light.setIntensity(Math.PI).setRange(9));
    const { world, child } = await place(await g.load());
    expect(world.get(child('eye'), Camera)).toMatchObject({ active: false, fov: expect.closeTo(60) });
    expect(world.get(child('lamp'), Light)).toMatchObject({ type: 'spot', intensity: 1, range: 9, angle: 45 });
  });
});

describe('refusals', () => {
  const chain = Array.from({ length: 5 }, (_, i) => (i < 4 ? { children: [i + 1] } : {}));
  test.each([
    [{ extensionsRequired: ['KHR_texture_basisu'] }, {}, 'asset-format', /requires KHR_texture_basisu/],
    [{ asset: { version: '1.0' } }, {}, 'asset-format', /glTF 1.0/],
    [{ nodes: [{ children: [1] }, { children: [0] }] }, {}, 'asset-format', /cycle/],
    [{ accessors: [{ ...TRIANGLE.accessors[0], count: 2e9 }] }, {}, 'asset-format', /claims 2000000000 elements/],
    [{ accessors: [{ componentType: 5126, type: 'VEC3', count: 2e9 }] }, {}, 'asset-limit', /limits.elements/],
    [{ nodes: chain }, { nodeDepth: 4 }, 'asset-limit', /limits.nodeDepth is 4/],
    [{ nodes: chain }, { nodes: 4 }, 'asset-limit', /limits.nodes is 4/],
    [{}, { fileBytes: 100 }, 'asset-limit', /limits.fileBytes is 100/],
    [{ buffers: [{ byteLength: 44, uri: uriOf('<!DOCTYPE html>') }] }, {}, 'asset-format', /web page/],
    [{ buffers: [{ byteLength: 44, uri: 'https://elsewhere.invalid/a.bin' }] }, {}, 'asset-fetch', /another origin/],
  ])('%j with limits %j', async (changes, limits, code, message) => {
    await expect(load({ ...TRIANGLE, ...changes }, { limits })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('an optional extension that is not supported is a warning', async () => {
    const { warnings } = await place(await load({ ...TRIANGLE, extensionsUsed: ['KHR_materials_sheen'] }));
    expect(warnings).toEqual([expect.stringContaining('KHR_materials_sheen')]);
  });

  test('a clip that the model lacks is named, with those that it has', async () => {
    const { engine } = await place(await puppet().load(), Animator({ clip: 'leen' }));
    expect(() => engine.step(1)).toThrow(/leen.*lean/s);
  });

  test('a model that does not fit the world leaves it as it was', async () => {
    const source = await puppet().load();
    const { world } = await simulate({ capacity: 3 });
    expectError(() => world.spawn(Transform(), Model({ source })), 'world-full', /capacity/);
    expect(world.query(Transform)).toHaveLength(0);
  });
});

describe('animation', () => {
  test('a cubic rotation follows its tangents, and keeps its length', async () => {
    const g = sketch();
    const keys = [
      [0, 0, 0, 0],
      [0, 0, 0, 1],
      [0, 0, 2, 0],
      [0, 0, 0, 0],
      [0, 0, 1, 0],
      [0, 0, 0, 0],
    ];
    g.clip('turn', g.square('a').node, 'rotation', 'VEC4', keys.flat(), 'CUBICSPLINE');
    const { engine, world, child } = await place(await g.load(), Animator({ clip: 'turn' }));
    engine.step(30);
    // Half way, Hermite's weights are 1/2 for each key and 1/8 for the first tangent.
    expectNear(
      world.get(child('a'), Transform).rotation,
      [0, 0, 0.75, 0.5].map((part) => part / Math.hypot(0.75, 0.5)),
    );
  });

  test("a skinned mesh ignores its node's transform, but is hidden with it", async () => {
    const g = puppet();
    g.document.getRoot().listNodes()[0].setTranslation([9, 0, 0]).setScale([3, 3, 3]);
    const source = await g.load();
    const { world, child } = await place(source);
    const hits = (x) => raycast(world, [x, 0, 5], [0, 0, -1]) !== undefined;
    expect([boxOf(source), hits(0.9), hits(1.1), hits(9)]).toEqual([[-1, -1, 0, 1, 1, 0], true, false, false]);
    world.add(child('body'), Hidden);
    expect(hits(0.9)).toBe(false);
  });

  test('a ray follows an edit to a skinned geometry whose pose stays the same', async () => {
    const source = await puppet().load();
    const { world } = await place(source);
    const distance = () => raycast(world, [0.2, 0.1, 5], [0, 0, -1]).distance;
    expect(distance()).toBeCloseTo(5);
    const { geometry } = source.parts[0];
    for (let i = 2; i < geometry.positions.length; i += 3) geometry.positions[i] = 2;
    geometry.update();
    expect(distance()).toBeCloseTo(3);
  });

  test("another file's clip finds its targets by name, and says so if it finds none", async () => {
    const g = sketch();
    for (const name of ['tip', 'tail']) g.clip(name, g.node(name), 'translation', 'VEC3', [0, 0, 0, 0, 6, 0]);
    const { clips } = await g.load();
    const { engine, world, model, child } = await place(await puppet().load(), Animator({ clip: clips.get('tip') }));
    engine.step(30);
    expectNear([...worldPosition(world, child('tip')), ...worldPosition(world, child('body'))], [0, 3, 0, 0, 0, 0]);
    world.set(model, Animator, { clip: clips.get('tail') });
    expect(() => engine.step(1)).toThrow(/animates "tail"/);
  });

  test('no clip is lost to a repeated name, a repeated time is a jump, and a single pose ends', async () => {
    const g = sketch();
    const node = g.node('a');
    for (const name of ['Take2', 'Take', 'Take'])
      g.clip(
        name,
        node,
        'translation',
        'VEC3',
        [0, 10, 0, 10].flatMap((x) => [x, 0, 0]),
      );
    const [jump, pose] = g.document
      .getRoot()
      .listAnimations()
      .map((clip) => clip.listSamplers()[0]);
    jump.setInput(g.data('SCALAR', [0, 1, 1, 2]));
    pose.setInput(g.data('SCALAR', [0]));
    const source = await g.load();
    expect([...source.clips.keys()]).toEqual(['Take2', 'Take', 'Take22']);
    const { engine, world, model, child } = await place(null, Animator({ clip: 'Take2' }));
    engine.step(1);
    world.set(model, Model, { source });
    const xAfter = (steps) => engine.step(steps) ?? worldPosition(world, child('a'))[0];
    expectNear([xAfter(30), xAfter(60)], [5, 5]);
    const ended = [];
    world.on('animationend', ({ entity }) => ended.push(entity));
    world.set(model, Animator, { clip: 'Take', mode: 'once' });
    engine.step(30);
    expect(ended).toEqual([model]);
  });

  test('copies play on their own, rays meet the pose, and clips cross-fade', async () => {
    const source = await puppet().load();
    const { engine, world, model, child } = await place(source, Animator({ clip: 'lean', mode: 'once', fade: 1 }));
    const other = world.spawn(Transform({ position: [0, 10, 0] }), Model({ source }));
    const hits = (x, y) => raycast(world, [x, y, 5], [0, 0, -1]) !== undefined;
    expect([hits(0, 0.9), hits(4, 0.9)]).toEqual([true, false]);
    engine.step(61);
    expect([hits(0, 0.9), hits(4, 0.9), hits(0, 10.9)]).toEqual([false, true, true]);
    expectNear(worldPosition(world, findChild(world, other, 'tip')), [0, 10, 0]);
    world.set(model, Animator, { clip: 'swell' });
    engine.step(30);
    expectNear([worldPosition(world, child('tip'))[0], world.get(child('wide'), MorphWeight).value], [2, 0.25], 0.01);
  });
});

// MUTATIONS=20000 runs a long round.
describe('altered input gives a model that can be placed and played, or one of our errors', () => {
  const runs = { seed: 1, numRuns: Number(process.env.MUTATIONS ?? 250) };
  async function survives(files) {
    const source = await loadModel(files).catch((error) => error);
    if (source instanceof Error) return void expect(source).toBeInstanceOf(WindhoverError);
    expect(source.parts.every(({ geometry }) => geometry.positions.every(Number.isFinite))).toBe(true);
    const { engine, world } = await simulate({ plugins: [animation()], capacity: 64 });
    for (const clip of [null, ...source.clips.keys()]) world.spawn(Transform(), Model({ source }), Animator({ clip }));
    engine.step(2);
    expect(world.store(Transform).rotation.every(Number.isFinite)).toBe(true);
    engine.dispose();
  }
  const altered = (original) =>
    fc
      .tuple(
        fc.array(
          fc.tuple(fc.nat(original.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('019-e/. \n')))),
          { maxLength: 3 },
        ),
        fc.option(fc.nat(original.length), { freq: 2 }),
      )
      .map(([changes, length]) => {
        const bytes = Uint8Array.from(original);
        for (const [at, value] of changes) bytes[at] = value;
        return bytes.subarray(0, length ?? undefined);
      });

  test('the bytes of a GLB', async () => {
    const inputs = altered(await puppet().bytes());
    await fc.assert(
      fc.asyncProperty(inputs, (bytes) => survives([new File([bytes], 'a.glb')])),
      runs,
    );
  });

  test("the values in a glTF's JSON", async () => {
    const { json, resources } = await new WebIO().registerExtensions(ALL_EXTENSIONS).writeJSON(puppet().document);
    const sides = Object.entries(resources).map(([name, bytes]) => new File([bytes], name));
    const pathsIn = (value, path) =>
      typeof value === 'object'
        ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])])
        : [];
    const values = fc.constantFrom(undefined, null, -1, 0, 1, 2, 3, 0.5, 1e39, 2 ** 31, '', 'VEC2', [], {}, true);
    const change = (path, value) => {
      const copy = structuredClone(json);
      path.slice(0, -1).reduce((part, key) => part[key], copy)[path.at(-1)] = value;
      return survives([new File([JSON.stringify(copy)], 'a.gltf'), ...sides]);
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(...pathsIn(json, [])), values, change), runs);
  });

  test('an OBJ and its MTL', async () => {
    const obj =
      'mtllib a.mtl\nv 0 0 0\nv 1 0 0 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 1\nvn 0 0 1\nusemtl m\ns 1\nf 1/1/1 2/1/1 3/1/1 -1/1/1\nl 1 2\np 3\n';
    const mtl = 'newmtl m\nKd 1 0.5 0\nd 0.5\nTr 0.1\nillum 2\nmap_Kd -s 2 2 -o 0.5 0.5 a.png\n';
    const pairs = [altered(Buffer.from(obj)), altered(Buffer.from(mtl))];
    await fc.assert(
      fc.asyncProperty(...pairs, (a, b) => survives([new File([a], 'a.obj'), new File([b], 'a.mtl')])),
      runs,
    );
  });
});

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const withNode = (node) => ({ ...TRIANGLE, nodes: [{ mesh: 0, name: 'Arm', ...node }] });

test.each([
  [withNode({ matrix: IDENTITY.with(12, Number.NaN) }), /node 0 \("Arm"\) has null in its matrix.*NaN/],
  [withNode({ translation: [0, Number.NaN, 0] }), /"Arm"\) has null in its translation/],
  [withNode({ scale: [1, 1] }), /"Arm"\) has 2 numbers in its scale, which needs 3/],
  [withNode({ rotation: [0, 0, 'x', 1] }), /"Arm"\) has .x. in its rotation/],
  [{ ...TRIANGLE, materials: [{ pbrMetallicRoughness: { roughnessFactor: Number.NaN } }] }, /material 0 has null/],
  [{ ...TRIANGLE, cameras: [{ type: 'perspective', perspective: { yfov: null, znear: 1 } }] }, /camera 0 has null/],
])('what is no number is refused, by the name of its owner: %#', async (json, message) => {
  await expect(load(json)).rejects.toMatchObject({ code: 'asset-format', message: expect.stringMatching(message) });
});

test("a null among a node's extras, or for a far plane at infinity, is no fault", async () => {
  const cameras = [{ type: 'perspective', perspective: { yfov: 1, znear: 1, zfar: Infinity } }];
  expect((await load({ ...withNode({ extras: { scale: null } }), cameras })).triangles).toBe(1);
});
