import { createReadStream } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, relative, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { resolveIgnoringCase } from '../../harness.js';
import { CommandFailure } from '../base/failure.js';
import { isServed } from '../base/target.js';
import { suggestFile } from './suggest-file.js';

/** Answers one path in place of a file. */
export type Route = (request: IncomingMessage, response: ServerResponse) => void | Promise<void>;

/** What to serve. */
export interface ServerOptions {
  /** No file outside this folder is served, whatever the path and wherever a link points. Nor are hidden files. */
  readonly folder: string;
  readonly routes?: Readonly<Record<string, Route>>;
  /** The ports to try in turn; 0 is any free one. */
  readonly ports?: readonly number[];
  /** If true, it does not keep the process alive. */
  readonly background?: boolean;
  /** Called for each file in the folder that is requested, found or not. */
  readonly onRequest?: (path: string) => void;
}

/** A running server. */
export interface LocalServer {
  readonly url: string;
  close(): Promise<void>;
}

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.map': 'application/json',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
  '.avif': 'image/avif',
  '.svg': 'image/svg+xml',
  '.bmp': 'image/bmp',
  '.mp3': 'audio/mpeg',
  '.ogg': 'audio/ogg',
  '.opus': 'audio/ogg',
  '.wav': 'audio/wav',
  '.m4a': 'audio/mp4',
  '.flac': 'audio/flac',
  '.mp4': 'video/mp4',
  '.webm': 'video/webm',
  '.ttf': 'font/ttf',
  '.otf': 'font/otf',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

/** A file's media type, by its name. */
export function mediaType(path: string): string {
  return TYPES[extname(path).toLowerCase()] ?? 'application/octet-stream';
}

/** A route that answers with text, whose media type is that of `extension`. */
export function textRoute(extension: string, text: () => string): Route {
  return (_, response) => void response.writeHead(200, { 'content-type': TYPES[extension] }).end(text());
}

/** Serves a folder to this machine alone. */
export async function serve({
  folder,
  routes = {},
  ports = [0],
  background,
  onRequest,
}: ServerOptions): Promise<LocalServer> {
  const root = await realpath(folder);
  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    // Another site can point its own name at 127.0.0.1, and would then count as this origin.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(request.headers.host ?? '')) return refuse(response, 403);
    const [path] = (request.url ?? '/').split('?');
    response.setHeader('cache-control', 'no-store');
    if (Object.hasOwn(routes, path)) return routes[path](request, response);
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(response, 405);
    const wanted = join(root, decodeURIComponent(path), path.endsWith('/') ? 'index.html' : '');
    if (!isServed(root, wanted)) return refuse(response, 404);
    onRequest?.(wanted);
    const named = await resolveIgnoringCase(wanted, { readdir, stat }).catch(() => null);
    if (named === null)
      return void response.writeHead(404, 'Not Found: several files have that name in other letter cases').end();
    const file = await realpath(named).catch(() => null);
    const found = file && isServed(root, file) ? await stat(file) : null;
    if (!file || !found?.isFile()) return void response.writeHead(404, await notFound(root, wanted)).end();
    response.writeHead(200, { 'content-type': mediaType(file), 'content-length': found.size });
    await pipeline(createReadStream(file), response);
  };
  const server = createServer((request, response) => {
    answer(request, response).catch(() => (response.headersSent ? response.destroy() : refuse(response, 400)));
  });
  if (background) server.unref().on('connection', (socket) => socket.unref());
  await listen(server, ports);
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

/** The status text for a missing file, which loaders put in their errors. It can hold only ASCII. */
async function notFound(root: string, wanted: string): Promise<string> {
  const near = await suggestFile(root, relative(root, wanted).split(sep).join('/'));
  return near ? `Not Found. Did you mean ${near.replace(/[^ -~]+|%/g, encodeURIComponent)}?` : 'Not Found';
}

function refuse(response: ServerResponse, status: number): void {
  response.writeHead(status).end();
}

async function listen(server: Server, ports: readonly number[]): Promise<void> {
  let failure: NodeJS.ErrnoException | undefined;
  for (const port of ports) {
    failure = await new Promise((resolve) =>
      server.once('error', resolve).listen(port, '127.0.0.1', () => resolve(undefined)),
    );
    if (!failure) return;
  }
  const reason = failure?.code === 'EADDRINUSE' ? 'it is in use' : failure?.message;
  throw new CommandFailure(`Cannot listen on port ${ports.at(-1)}: ${reason}. Choose another with --port.`);
}
