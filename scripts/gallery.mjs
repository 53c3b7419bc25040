// Builds the demo gallery as a static site: an index of cards, and a page for each demo.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import highlighter from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import { LOADERS } from '../dist/cli/server/bundle.js';

highlighter.registerLanguage('typescript', typescript);

const STATS = {
  fps: 'fps',
  entities: 'entities',
  visible: 'visible',
  drawCalls: 'draw calls',
  triangles: 'triangles',
  gpuMegabytes: 'MB on the GPU',
};

const text = (value) => value.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function page(title, root, body) {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${text(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${root}gallery.css">
${body}
</html>
`;
}

function indexPage(demos) {
  const cards = demos.map(
    ({ name, title, about }) =>
      `<a class="card" href="${name}/"><img src="${name}/thumbnail.png" alt=""><div><h2>${text(title)}</h2><p>${text(about)}</p></div></a>`,
  );
  const header =
    '<header><h1>Windhover</h1><p>An entity-component-system engine on WebGL2. Each demo runs live, above its source. <a href="benchmark/">Benchmark your GPU</a>.</p></header>';
  return page('Windhover', '', `${header}\n<main class="cards">\n${cards.join('\n')}\n</main>`);
}

function demoPage({ name, title, about }) {
  const stats = Object.entries(STATS).map(([key, label]) => `<span><b data-stat="${key}">0</b> ${label}</span>`);
  const files = new Set(['scene.ts', ...readdirSync(`demos/${name}`).filter((file) => file.endsWith('.ts'))]);
  const sources = [...files].map((file) => {
    const { value } = highlighter.highlight(readFileSync(`demos/${name}/${file}`, 'utf8'), { language: 'typescript' });
    return `<section class="source"><h2>demos/${name}/${file}</h2><pre>${value}</pre></section>`;
  });
  return page(
    `${title} - Windhover`,
    '../',
    `<header><a href="../">&larr; All demos</a><h1>${text(title)}</h1><p>${text(about)}</p></header>
<main>
<section class="player">
<div class="stage"><canvas></canvas><progress aria-label="Loading" hidden></progress><p class="notice" role="alert"></p></div>
<div class="stats">${stats.join('')}<button class="toggle" type="button">Pause</button></div>
</section>
${sources.join('\n')}
</main>
<script type="module" src="demo.js"></script>`,
  );
}

function benchmarkPage() {
  const counts = [2000, 20_000, 200_000].map(
    (count) => `<option value="${count}"${count === 20_000 ? ' selected' : ''}>${count.toLocaleString('en')}</option>`,
  );
  const columns = ['Workload', 'Objects', 'Main, ms', 'fps', 'Draws'].map((name) => `<th>${name}</th>`);
  return page(
    'Benchmark - Windhover',
    '../',
    `<header><a href="../">&larr; All demos</a><h1>Benchmark</h1><p>Four plainly written scenes, for four seconds each. The main thread's time is the median of a frame's; the frame rate cannot pass your display's.</p></header>
<main class="player">
<div class="stats"><label>Objects <select>${counts.join('')}</select></label><button class="toggle" type="button">Run</button></div>
<table><caption></caption><thead><tr>${columns.join('')}</tr></thead><tbody></tbody></table>
<div class="stage"><canvas></canvas><p class="notice" role="alert"></p></div>
</main>
<script type="module" src="demo.js"></script>`,
  );
}

async function writePage(folder, html, script) {
  await build({
    stdin: { contents: script, resolveDir: 'demos' },
    outdir: folder,
    entryNames: 'demo',
    splitting: true,
    alias: { windhover: resolve('dist/index.js') },
    loader: LOADERS,
    bundle: true,
    format: 'esm',
    minify: true,
    keepNames: true,
    logLevel: 'warning',
  });
  writeFileSync(join(folder, 'index.html'), html);
}

export async function buildGallery(out) {
  const demos = JSON.parse(readFileSync('demos/gallery/demos.json', 'utf8'));
  rmSync(out, { recursive: true, force: true });
  mkdirSync(out);
  cpSync('demos/gallery/gallery.css', join(out, 'gallery.css'));
  writeFileSync(join(out, 'index.html'), indexPage(demos));
  await writePage(
    join(out, 'benchmark'),
    benchmarkPage(),
    "import { offerBenchmark } from './gallery/benchmark.ts'; offerBenchmark();",
  );
  for (const demo of demos) {
    const { name } = demo;
    const script = `import { play } from './gallery/player.ts'; import scene from './${name}/scene.ts'; play(scene, ${JSON.stringify(demo.render)});`;
    await writePage(join(out, name), demoPage(demo), script);
    cpSync(`demos/${name}/thumbnail.png`, join(out, name, 'thumbnail.png'));
    if (existsSync(`demos/${name}/assets`))
      cpSync(`demos/${name}/assets`, join(out, name, 'assets'), { recursive: true });
  }
}
