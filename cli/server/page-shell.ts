import { type Bundle, SCRIPT_URL } from './bundle.js';
import { type Route, textRoute } from './server.js';

// Nothing of the user's goes into this text. Titles and messages are set from script, as text.
const HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Windhover</title>
<link rel="icon" href="data:,">
<style>html, body { height: 100%; margin: 0; background: #000; overflow: hidden }</style>
<body>
<script type="module" src="${SCRIPT_URL}"></script>
</html>`;

/** The routes of a page that runs a bundle. */
export function pageRoutes(bundle: () => Bundle): Record<string, Route> {
  return {
    '/': textRoute('.html', () => HTML),
    [SCRIPT_URL]: textRoute('.js', () => bundle().code),
    [`${SCRIPT_URL}.map`]: textRoute('.map', () => bundle().map),
  };
}
