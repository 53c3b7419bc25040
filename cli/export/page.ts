import { resolve, sep } from 'node:path';
import type { WallpaperOptions } from '../../index.js';
import { buildOrExplain, LOADERS, PACKAGE } from '../bundle.js';
import { mediaType } from '../server.js';
import type { Target } from '../target.js';
import { type Files, keyOf } from './assets.js';
import { noticesFor } from './notices.js';

/** By this, export knows its own earlier output. */
export const MARK = '<meta name="generator" content="Windhover">';

/** A scene's code as one classic script, which reads WINDHOVER_FILES and WINDHOVER_OPTIONS. */
export interface Script {
  readonly code: string;
  readonly notices: string;
  /** The user's own files among its sources. */
  readonly sources: readonly string[];
}

/** Bundles a target with the wallpaper shell. */
export async function buildScript(target: Target): Promise<Script> {
  const ours = (path: string): string => resolve(PACKAGE, path);
  const [embedded, models, path, name] = [
    ours('cli/page/embedded.js'),
    ours('cli/page/model-module.js'),
    target.path,
    target.name,
  ].map((text) => JSON.stringify(text));
  const scene =
    target.kind === 'scene'
      ? `import scene from ${path};`
      : `import { modelModule } from ${models};\nconst scene = { setup: async (world) => void world.load((await modelModule(${name})).default) };`;
  const { outputFiles = [], metafile } = await buildOrExplain(target, {
    stdin: {
      contents: `import ${embedded};\nimport { runWallpaper } from 'windhover';\n${scene}\nrunWallpaper(scene, WINDHOVER_OPTIONS);`,
      resolveDir: target.folder,
    },
    absWorkingDir: process.cwd(),
    bundle: true,
    format: 'iife',
    // The oldest browsers that hosts are known to have.
    target: ['chrome109', 'safari17'],
    minify: true,
    // Systems are ordered by their names.
    keepNames: true,
    legalComments: 'eof',
    metafile: true,
    write: false,
    logLevel: 'silent',
    loader: LOADERS,
    define: { 'import.meta.url': 'document.baseURI' },
    alias: { windhover: ours('index.js'), 'windhover/gpu': ours('gpu.js') },
  }).catch((error: Error) => {
    if (error.message.includes('Top-level await'))
      error.message += '\nAn export is a classic script: move the await into setup.';
    throw error;
  });
  const [{ inputs }] = Object.values(metafile?.outputs ?? {});
  const used = Object.keys(inputs).filter((input) => input !== '<stdin>' && inputs[input].bytesInOutput > 0);
  const sources = used.filter((input) => !resolve(input).startsWith(PACKAGE + sep) && !input.includes('node_modules/'));
  return { code: outputFiles[0].text, notices: noticesFor(used), sources };
}

/** The whole page. */
export function pageOf(title: string, script: Script, files: Files, options: WallpaperOptions): string {
  const text = (value: string): string => value.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  const data = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');
  const embedded = Object.fromEntries(
    [...files].map(([path, bytes]) => [keyOf(path), [mediaType(path), bytes.toString('base64')]]),
  );
  // esbuild keeps "</script" out of code. The closing "-->" ends any "<!--" in it, after which a "<script" would hide the end tag.
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
${MARK}
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${text(title)}</title>
<link rel="icon" href="data:,">
<style>html, body { height: 100%; margin: 0; overflow: hidden } html { background: #000 }</style>
<body>
<script>{
const WINDHOVER_FILES = ${data(embedded)};
const WINDHOVER_OPTIONS = ${data(options)};
${script.code}
}/* --> */</script>
<template id="licences">
${text(script.notices)}
</template>
</html>
`;
}
