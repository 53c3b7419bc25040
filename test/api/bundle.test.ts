import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** A program's text once it is bundled with the built package, and the files that went into it. */
async function bundle(contents, minify = false) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: root },
    alias: { windhover: `${root}dist/index.js` },
    bundle: true,
    minify,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return {
    text: outputFiles[0].text,
    files: inputs.flatMap(([file, { bytesInOutput }]) => (bytesInOutput ? file : [])),
  };
}

const using = (names) => `import { createEngine, ${names} } from 'windhover'; console.log(createEngine(), ${names});`;

test.each([
  ['Static', /culling\/static-index/],
  ['Sprite', /sprite\/plugin/],
  ['raycast', /camera\/present|picking\/raycast/],
  ['loadModel', /gltf\/model/],
])('only a program that imports %s carries the code for it', async (name, file) => {
  const [without, withIt] = await Promise.all(['Mesh', name].map((names) => bundle(using(names))));
  expect([without, withIt].map(({ files }) => files.some((one) => file.test(one)))).toEqual([false, true]);
});

test("no dynamic import makes the engine's modules lazy", async () => {
  const { text } = await bundle(using('Mesh, loadModel'));
  const lazy = [...text.matchAll(/__esm\(\{\s*"([^"]+)"/g)].map(([, file]) => file);
  expect(lazy.filter((file) => !file.includes('node_modules'))).toEqual([expect.stringMatching(/gltf\/library/)]);
});

test('a plugin that an import carries is at work in a minified bundle', async () => {
  const { text } = await bundle(
    `import { createEngine, createTexture, Sprite } from 'windhover';
    const world = await createEngine().load({ setup() {} });
    const texture = createTexture({ width: 3, height: 2, data: new Uint8Array(24) });
    console.log(world.get(world.spawn(Sprite({ texture })), Sprite).size.join());`,
    true,
  );
  expect(execFileSync(process.execPath, ['--input-type=module'], { input: text, encoding: 'utf8' }).trim()).toBe('3,2');
});
