import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { onLoadProgress } from 'windhover';
import { loadJson, loadText } from '../../../engine/assets/loading/load-data.js';

async function serve(answer) {
  const asked = [];
  const server = createServer((request, response) => answer(response, asked.push(request.url)));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { asked, origin: `http://127.0.0.1:${server.address().port}` };
}

test('JSON is fetched once and counted in progress, and no caller sees the edits of another', async () => {
  const { origin, asked } = await serve((response, count) => response.end(count === 1 ? '{' : '{"coins":[1,2]}'));
  const url = `${origin}/level.json`;
  await expect(loadJson(url)).rejects.toThrow(/level.json:1 is not valid JSON/);
  const seen = [];
  onTestFinished(onLoadProgress((progress) => seen.push(progress)));
  const [first, second] = await Promise.all([loadJson(url), loadJson(url)]);
  first.coins.pop();
  second.coins.push(3);
  expect([first.coins, second.coins, (await loadJson(url)).coins]).toEqual([[1], [1, 2, 3], [1, 2]]);
  expect([asked.length, seen.at(-1)]).toEqual([2, { share: 1, done: 1, total: 1 }]);
});

test('any JSON value loads, and so does empty text', async () => {
  for (const value of [null, 0, false, '', [1]])
    expect(await loadJson(new Blob([JSON.stringify(value)]))).toEqual(value);
  expect(await loadText(new Blob([]))).toBe('');
});

test.each([
  ['a BOM and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 with no BOM', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252 and CR', (text) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1')],
])('a file saved with %s loads alike', async (_, save) => {
  const text = '{\n"name": "Zoë"\n}\n';
  const file = new Blob([save(text)]);
  expect([await loadText(file), await loadJson(file)]).toEqual([text, { name: 'Zoë' }]);
});

test('a web page in place of a missing file is named, unless a page was asked for', async () => {
  const page = '<!doctype html><title>App</title>';
  const { origin } = await serve((response) => response.writeHead(200, { 'content-type': 'text/html' }).end(page));
  await expect(loadJson(`${origin}/a.json`)).rejects.toThrow(/a.json is a web page, not JSON/);
  await expect(loadText(`${origin}/a.csv?v=2`)).rejects.toThrow(/a.csv\?v=2 is a web page/);
  for (const path of ['help.html', 'help']) expect(await loadText(`${origin}/${path}`)).toBe(page);
});

test('binary files, files over the limit and cancelled loads fail', async () => {
  await expect(loadText(new Blob(['PK\x03\x04\0\0']))).rejects.toThrow(/is not text/);
  await expect(loadText(new Blob(['long']), { limits: { fileBytes: 3 } })).rejects.toMatchObject({
    code: 'asset-limit',
  });
  const controller = new AbortController();
  const { origin } = await serve(() => controller.abort());
  await expect(loadJson(`${origin}/a.json`, { signal: controller.signal })).rejects.toMatchObject({
    code: 'cancelled',
  });
});
