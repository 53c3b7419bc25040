// The size of the smallest useful program in each engine.
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { missed, printTable } from './report.mjs';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const CUBES = {
  Windhover: `import { box, Camera, createEngine, Light, Material, Mesh, Transform } from 'windhover';
    const engine = createEngine({ canvas: document.querySelector('canvas') });
    const world = await engine.load({ setup() {} });
    world.spawn(Transform({ position: [0, 0, 3] }), Camera());
    world.spawn(Light());
    world.spawn(Transform(), Mesh({ geometry: box() }), Material());
    engine.start();`,
  'three.js': `import * as T from 'three';
    const renderer = new T.WebGLRenderer({ canvas: document.querySelector('canvas') });
    const [scene, camera] = [new T.Scene(), new T.PerspectiveCamera()];
    camera.position.z = 3;
    scene.add(new T.DirectionalLight(), new T.Mesh(new T.BoxGeometry(), new T.MeshLambertMaterial()));
    renderer.setAnimationLoop(() => renderer.render(scene, camera));`,
};

export async function benchSize() {
  const sizes = [];
  for (const [name, contents] of Object.entries(CUBES)) {
    const alias = { windhover: path('../../dist/index.js') };
    const options = { bundle: true, minify: true, format: 'esm', legalComments: 'none', write: false };
    const { outputFiles } = await build({ stdin: { contents, resolveDir: path('.') }, alias, ...options });
    sizes.push([name, gzipSync(outputFiles[0].contents, { level: 9 }).length / 1024]);
  }
  printTable(
    'A lit cube, minified by esbuild.',
    ['Engine', 'KB gzip'],
    sizes.map(([name, size]) => [name, size.toFixed(1)]),
  );
  return missed('the size of a lit cube', sizes[0][1], { most: 60 });
}
