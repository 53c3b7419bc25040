// The pages to open: each demo from a server, and an export of each kind from file://.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { strFromU8, unzipSync } from 'fflate';
import { LOADERS, PAGE_OPTIONS } from '../../dist/cli/server/bundle.js';
import { serve, textRoute } from '../../dist/cli/server/server.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** Of each page's picture. Browsers' windows differ, so the page is boxed into this corner of its own. */
export const SIZE = { width: 640, height: 360 };

/** A demo's own HTML is hidden: the browser draws that, in its own fonts and widgets. */
const PROBE = `<script>${readFileSync(path('probe.js'), 'utf8')}</script>
<style>html > body { width: ${SIZE.width}px; height: ${SIZE.height}px; margin: 0; transform: translateX(0) }
  body * { visibility: hidden } body canvas { visibility: visible !important }</style>`;

/** A wallpaper for each host, two games and a model. */
const EXPORTS = [
  { name: 'aurora.html', file: 'aurora/scene.ts', host: 'html' },
  { name: 'koi', file: 'koi/scene.ts', host: 'wallpaper-engine' },
  { name: 'spectrum.zip', file: 'spectrum/scene.ts', host: 'lively' },
  { name: 'hopper.html', file: 'hopper/scene.ts', host: 'html' },
  { name: 'carousel.html', file: 'carousel/scene.ts', host: 'html' },
  { name: 'lighthouse.html', file: 'viewer/assets/lighthouse.obj', host: 'html' },
];

/** Each is `{ name, isExport, open }`, and `open` gives its address, making it the first time. */
export function listPages(folder, onEnd) {
  const once = (make) => {
    let made;
    return () => (made ??= make());
  };
  const demos = JSON.parse(readFileSync(path('../../demos/gallery/demos.json'), 'utf8'));
  return [
    ...demos.map(({ name }) => ({ name, isExport: false, open: once(() => serveDemo(name, onEnd)) })),
    ...EXPORTS.map((kind) => ({
      name: `export-${kind.host}-${kind.name.replace(/\..*/, '')}`,
      isExport: true,
      open: once(() => exportDemo(kind, folder)),
    })),
  ];
}

async function serveDemo(name, onEnd) {
  const folder = path(`../../demos/${name}`);
  const { outputFiles } = await build({
    ...PAGE_OPTIONS,
    stdin: {
      contents: `import { createEngine } from 'windhover';
        import scene from './scene.ts';
        const engine = createEngine({ canvas: document.querySelector('canvas'), storage: 'memory' });
        window.windhover = engine;
        engine.load(scene).then(() => engine.start());`,
      resolveDir: folder,
    },
    alias: { windhover: path('../../dist/index.js'), 'windhover/gpu': path('../../dist/gpu.js') },
    loader: LOADERS,
  });
  const html = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">${PROBE}
    <canvas style="display: block; width: 100%; height: 100%"></canvas><script type="module" src="/page.js"></script>`;
  const routes = { '/': textRoute('.html', () => html), '/page.js': textRoute('.js', () => outputFiles[0].text) };
  const server = await serve({ folder, routes });
  onEnd(() => server.close());
  return server.url;
}

function exportDemo({ name, file, host }, folder) {
  const out = join(folder, 'exports', name);
  const command = [path('../../dist/cli/bin.js'), 'export', path(`../../demos/${file}`), '--host', host, '--out', out];
  execFileSync(process.execPath, [...command, '--time', '0'], { stdio: ['ignore', 'ignore', 'inherit'] });
  const written = readFileSync(host === 'wallpaper-engine' ? join(out, 'index.html') : out);
  const html = host === 'lively' ? strFromU8(unzipSync(written)['index.html']) : written.toString();
  // With nothing beside it.
  const alone = join(folder, 'pages', name);
  mkdirSync(alone, { recursive: true });
  writeFileSync(
    join(alone, 'index.html'),
    html.replace('<body>', () => `${PROBE}<body>`),
  );
  return pathToFileURL(join(alone, 'index.html')).href;
}
