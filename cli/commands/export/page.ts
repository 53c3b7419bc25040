import type { WallpaperOptions } from '../../../index.js';
import { DOWNLOAD_SHARE, FILE_ATTRIBUTE, keyOf } from '../../page/export/markup.js';
import { mediaType } from '../../server/server.js';
import type { Files } from './assets.js';
import type { Script } from './script.js';

/** The marker by which export recognises its own earlier output. */
const GENERATOR_TAG = '<meta name="generator" content="Windhover">';

/** Its fill is a gradient, since a style sheet can move that while the page is still downloading and no script has run. */
const LOADING_BAR = `<style>
#loading {
  position: fixed; z-index: 1; left: 25%; bottom: 12%; width: 50%; height: 10px; border: 0; border-radius: 5px; appearance: none;
  background: linear-gradient(90deg, #fff calc(var(--share, 0) * 100%), #333 0); box-shadow: 0 0 0 3px #000c; pointer-events: none
}
#loading::-webkit-progress-bar, #loading::-webkit-progress-value { background: none }
#loading::-moz-progress-bar { background: none }
#loading.later { animation: wait 0.3s step-end }
@keyframes wait { from { opacity: 0 } }
</style>
<noscript><style>#loading { display: none }</style></noscript>
<progress id="loading" aria-label="Loading" value="0"></progress>`;

const escapeText = (value: string): string => value.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The whole page. The poster is a JPEG. */
export function pageOf(title: string, script: Script, files: Files, poster: Buffer, options: WallpaperOptions): string {
  const total = [...files.values()].reduce((sum, { length }) => sum + length, script.code.length * 0.75);
  let arrived = 0;
  const embedded = [...files].map(([path, bytes]) => {
    arrived += bytes.length;
    const progress = `<style>#loading { --share: ${((DOWNLOAD_SHARE * arrived) / total).toFixed(3)} }</style>`;
    const attributes = `${FILE_ATTRIBUTE}="${encodeURIComponent(keyOf(path))}" data-type="${mediaType(path)}"`;
    return `<template ${attributes}>${bytes.toString('base64')}</template>${options.interactive ? progress : ''}\n`;
  });
  // esbuild keeps "</script" out of code. The closing "-->" ends any "<!--" in it, after which a "<script" would hide the end tag.
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
${GENERATOR_TAG}
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeText(title)}</title>
<link rel="icon" href="data:,">
<style>
html, body { height: 100%; margin: 0; overflow: hidden }
html { background: #000 center / cover url("data:image/jpeg;base64,${poster.toString('base64')}") }
</style>
<body>
${options.interactive ? LOADING_BAR : ''}
${embedded.join('')}<script>{
const WINDHOVER_OPTIONS = ${JSON.stringify(options).replaceAll('<', '\\u003c')};
${script.code}
}/* --> */</script>
<template id="licences">
${escapeText(script.notices)}
</template>
</html>
`;
}

/** Whether some text is a page that an export wrote. */
export function isOurPage(page: string): boolean {
  return page.slice(0, 200).includes(GENERATOR_TAG);
}

/** Whether such a page was written with this title. */
export function hasTitle(page: string, title: string): boolean {
  return page.includes(`\n<title>${escapeText(title)}</title>\n`);
}

/** Whether such a page was written with this poster. */
export function hasPoster(page: string, jpeg: Buffer): boolean {
  return page.includes(`"data:image/jpeg;base64,${jpeg.toString('base64')}"`);
}
