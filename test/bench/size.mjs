// The size of the smallest useful program in each engine.
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { entryIn } from './page.mjs';
import { judge, nameIn, printTable, thousands } from './report.mjs';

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

/** The lit cube of release 0.1.0, in bytes. */
const RELEASED = 74_358;

async function gzippedBytes(contents, checkout) {
  const options = { bundle: true, minify: true, format: 'esm', legalComments: 'none', write: false };
  const alias = { windhover: entryIn(checkout) };
  const { outputFiles } = await build({ stdin: { contents, resolveDir: path('.') }, alias, ...options });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

/** Prints the table, and returns the targets that were missed. */
export async function benchSize({ against }) {
  const ours = await gzippedBytes(CUBES.Windhover);
  const sizes = [
    ['Windhover', ours],
    ['three.js', await gzippedBytes(CUBES['three.js'])],
  ];
  if (against) sizes.push([nameIn('Windhover', against), await gzippedBytes(CUBES.Windhover, against)]);
  printTable(
    'A lit cube, minified by esbuild.',
    ['Engine', 'KB gzip', 'Bytes'],
    sizes.map(([name, bytes]) => [name, (bytes / 1024).toFixed(1), thousands(bytes)]),
  );
  return judge('a lit cube', [
    { label: 'Bytes more than in release 0.1.0', figure: ours - RELEASED, most: 0 },
    { label: 'KB gzip', figure: ours / 1024, most: 60 },
  ]);
}
