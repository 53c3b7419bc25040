import { createServer } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadModel, loadTexture, onLoadProgress } from 'windhover';
import { simulate } from '../../support/worlds.js';

const OBJ = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

async function serve(answer) {
  const asked = [];
  const server = createServer((request, response) => answer(response, asked.push(request.url), request.url));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { asked, origin: `http://127.0.0.1:${server.address().port}` };
}

test('a failure is not kept; a success is shared, unless the caller wants its own', async () => {
  const { origin, asked } = await serve((response, count) => response.writeHead(count === 1 ? 503 : 200).end(OBJ));
  const url = `${origin}/a.obj`;
  await expect(loadModel(url)).rejects.toThrow(/503/);
  const [first, second] = await Promise.all([loadModel(url), loadModel(url)]);
  expect([second === first, (await loadModel(url)) === first, asked.length]).toEqual([true, true, 2]);
  expect(await loadModel(url, { cache: false })).not.toBe(first);
});

test('progress over several assets only rises, and ends whole even if one fails', async () => {
  const { origin } = await serve((response, _, path) =>
    (path === '/a.obj' ? response : response.writeHead(404)).end(OBJ),
  );
  const seen = [];
  onTestFinished(onLoadProgress((progress) => seen.push(progress)));
  await Promise.allSettled([loadModel(`${origin}/a.obj`), loadTexture(`${origin}/b.png`)]);
  const shares = seen.map(({ share }) => share);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.some((share) => share > 0 && share < 1)).toBe(true);
  expect(seen.at(-1)).toEqual({ share: 1, done: 2, total: 2 });
});

test('side files are found from where a redirect led, and progress waits for them', async () => {
  const json = JSON.stringify({ asset: { version: '2.0' }, buffers: [{ byteLength: 4, uri: 'm.bin' }] });
  const shares = [];
  onTestFinished(onLoadProgress(({ share }) => shares.push(share)));
  let beforeBuffer = 1;
  const { origin, asked } = await serve((response, count) => {
    if (count === 3) beforeBuffer = shares.at(-1);
    if (count === 1) response.writeHead(302, { location: '/v2/m.gltf' }).end();
    else response.end(count === 2 ? json : '1234');
  });
  await loadModel(`${origin}/latest.gltf`);
  expect(asked).toEqual(['/latest.gltf', '/v2/m.gltf', '/v2/m.bin']);
  expect(beforeBuffer).toBeLessThan(0.1);
});

test("one caller's cancelling leaves another's load going, and a scene change ends the request", async () => {
  const open = [];
  const { origin } = await serve((response) => open.push(response));
  const stop = new AbortController();
  const [cancelled, kept] = [loadModel(`${origin}/a.obj`, { signal: stop.signal }), loadModel(`${origin}/a.obj`)];
  stop.abort();
  await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
  await vi.waitUntil(() => open[0], 20_000);
  open[0].end(OBJ);
  expect((await kept).triangles).toBe(1);

  const { engine, world } = await simulate();
  const late = loadModel(`${origin}/b.obj`, { signal: world.signal }).catch(({ code }) => code);
  await vi.waitUntil(() => open[1], 20_000);
  await engine.load({ setup() {} });
  expect(await late).toBe('cancelled');
  await vi.waitUntil(() => open[1].destroyed, 20_000);
});

test('a model whose load was cancelled while it waited for a side file is not handed to the next caller', async () => {
  const stop = new AbortController();
  const { origin } = await serve((response, _, path) => {
    if (path === '/a.obj') response.end(`mtllib a.mtl\nusemtl glass\n${OBJ}`);
    else if (stop.signal.aborted) response.end('newmtl glass\nd 0.5\n');
    else stop.abort();
  });
  let share = 0;
  onTestFinished(onLoadProgress((progress) => (share = progress.share)));
  await expect(loadModel(`${origin}/a.obj`, { signal: stop.signal })).rejects.toMatchObject({ code: 'cancelled' });
  await vi.waitUntil(() => share === 1, 20_000);
  const { warnings, parts } = await loadModel(`${origin}/a.obj`);
  expect([warnings, parts[0].material.opacity]).toEqual([[], 0.5]);
});

test('a model reaches another origin only when that is allowed', async () => {
  const other = await serve((response) => response.end('1234'));
  const json = { asset: { version: '2.0' }, buffers: [{ byteLength: 4, uri: `${other.origin}/a.bin` }] };
  const { origin } = await serve((response) => response.end(JSON.stringify(json)));
  await expect(loadModel(`${origin}/a.gltf`)).rejects.toThrow(/another origin/);
  expect(other.asked).toEqual([]);
  await loadModel(`${origin}/a.gltf`, { allowOrigins: [other.origin] });
  expect(other.asked).toEqual(['/a.bin']);
});

test('a large text lets timers run as it is parsed, and can be cancelled part way', async () => {
  const stop = new AbortController();
  const file = new Blob([OBJ, 'f 1 2 3\n'.repeat(3e6)]);
  const bytes = await file.arrayBuffer();
  // The timer is set as the bytes arrive, so nothing but the parser can let it run.
  file.arrayBuffer = async () => setTimeout(() => stop.abort()) && bytes;
  await expect(loadModel(file, { signal: stop.signal })).rejects.toMatchObject({ code: 'cancelled' });
});

test('an image whose header claims too much is refused before it is decoded', async () => {
  const header = Buffer.from('89504e470d0a1a0a0000000d49484452000100000001000008060000000000000000', 'hex');
  await expect(loadTexture(new Blob([header]))).rejects.toMatchObject({ code: 'asset-limit' });
});

test('a model that has been edited is not handed out again', async () => {
  const { origin } = await serve((response) => response.end(OBJ));
  const first = await loadModel(`${origin}/a.obj`);
  first.parts[0].geometry.update({ positions: first.parts[0].geometry.positions.map((part) => part * 2) });
  expect([...(await loadModel(`${origin}/a.obj`)).parts[0].geometry.bounds.max]).toEqual([1, 1, 0]);
});
