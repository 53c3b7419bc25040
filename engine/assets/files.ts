import { invalid, messageOf, WindhoverError } from '../errors.js';

/** A file's name, as messages give it, and its content. */
export interface LoadedFile {
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The media type, where one is known. */
  readonly type: string;
  /** Reads a file that this one names, by a path as it is written there. */
  sideFile(path: string): Promise<LoadedFile>;
}

/** Fetches a URL, relative to the page. In Node it reads a path or a file URL too. */
export async function fetchFile(url: string | URL, signal?: AbortSignal): Promise<LoadedFile> {
  if (!(url instanceof URL) && (typeof url !== 'string' || url === ''))
    throw invalid("An asset's address", 'a URL', url);
  const name = String(url).startsWith('data:') ? 'a data URL' : percentDecoded(String(url));
  try {
    return await fetchNamed(name, resolve(url), signal);
  } catch (cause) {
    if (cause instanceof WindhoverError) throw cause;
    throw fetchError(name, 'it is not a valid URL', cause);
  }
}

/** Opens one of some dropped or picked files, with the others as its side files. */
export async function openFile(file: File, others: readonly File[]): Promise<LoadedFile> {
  let bytes: Uint8Array<ArrayBuffer>;
  try {
    bytes = new Uint8Array(await file.arrayBuffer());
  } catch (cause) {
    throw fetchError(file.name, messageOf(cause), cause);
  }
  return {
    name: file.name,
    bytes,
    type: file.type,
    async sideFile(path) {
      // The file whose path ends most like the one asked for; files dropped one by one have only a name.
      const wanted = segments(path.toLowerCase()).reverse();
      const likeness = (other: File): number => {
        const found = segments((other.webkitRelativePath || other.name).toLowerCase()).reverse();
        const differs = wanted.findIndex((segment, i) => segment !== found[i]);
        return differs < 0 ? wanted.length : differs;
      };
      const [best] = others.filter((other) => likeness(other) > 0).sort((a, b) => likeness(b) - likeness(a));
      if (!best) throw fetchError(path, 'it is not among the files given');
      return openFile(best, others);
    },
  };
}

/** Whether the bytes are a web page, which is what many servers send in place of a missing file. */
export function isWebPage(bytes: Uint8Array): boolean {
  return /^\s*<(!doctype\s+html|html|head|body)\b/i.test(new TextDecoder().decode(bytes.subarray(0, 256)));
}

/** Throws if a file is a web page. `wanted` says what it should have been. */
export function refuseWebPage({ name, bytes }: LoadedFile, wanted: string): void {
  if (isWebPage(bytes))
    throw new WindhoverError(
      'asset-format',
      `${name} is a web page, not ${wanted}. The server may have no file at that address.`,
    );
}

/** Throws our 'cancelled' error if the signal has aborted. */
export function requireNotAborted(name: string, signal: AbortSignal | undefined): void {
  if (signal?.aborted)
    throw new WindhoverError('cancelled', `Loading ${name} was cancelled.`, { cause: signal.reason });
}

async function fetchNamed(name: string, url: URL, signal: AbortSignal | undefined): Promise<LoadedFile> {
  let content: Pick<LoadedFile, 'bytes' | 'type'>;
  try {
    content = await download(url, signal);
  } catch (cause) {
    requireNotAborted(name, signal);
    throw fetchError(name, messageOf(cause), cause);
  }
  return {
    name,
    ...content,
    async sideFile(path) {
      // A data or blob URL has no folder.
      if (!url.pathname.startsWith('/')) throw fetchError(path, `${name} has no folder to look in`);
      const parts = segments(path).map(encodeURIComponent);
      const beside = (tail: string[]): Promise<LoadedFile> =>
        fetchNamed(path, new URL(`./${tail.join('/')}`, url), signal);
      // A path from the artist's own disk means nothing here, but the file has often been copied next to the model.
      if (/^([a-z]+:|[\\/])/i.test(path)) return beside(parts.slice(-1));
      // A URL cannot climb above its root, and would silently name another file.
      const climbs = parts.lastIndexOf('..') + 1 >= segments(url.pathname).length;
      const outside = (): Promise<never> =>
        Promise.reject(fetchError(path, 'it lies outside the folder that is served. Move it beside the model'));
      return (climbs ? outside() : beside(parts)).catch((error: unknown) => {
        if (parts.length === 1) throw error;
        return beside(parts.slice(-1)).catch(() => Promise.reject(error));
      });
    },
  };
}

async function download(url: URL, signal: AbortSignal | undefined): Promise<Pick<LoadedFile, 'bytes' | 'type'>> {
  const files = url.protocol === 'file:' ? nodeModule('node:fs/promises') : undefined;
  if (files) return { bytes: await files.readFile(url, { signal }), type: '' };
  const response = await fetch(url, { signal });
  if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`.trimEnd());
  return { bytes: new Uint8Array(await response.arrayBuffer()), type: response.headers.get('content-type') ?? '' };
}

function resolve(url: string | URL): URL {
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  const isPath = base === undefined && typeof url === 'string' && !/^[a-z][a-z\d+.-]+:/i.test(url);
  return (isPath && nodeModule('node:url')?.pathToFileURL(url)) || new URL(url, base);
}

interface NodeModules {
  'node:fs/promises': {
    readFile(url: URL, options: { signal: AbortSignal | undefined }): Promise<Uint8Array<ArrayBuffer>>;
  };
  'node:url': { pathToFileURL(path: string): URL };
}

/** One of Node's own modules, reached in a way that bundlers for the browser leave alone. */
function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function segments(path: string): string[] {
  return path.split(/[\\/]+/).filter((segment) => segment !== '' && segment !== '.');
}

function fetchError(name: string, reason: string, cause?: unknown): WindhoverError {
  return new WindhoverError('asset-fetch', `Cannot load ${name}: ${reason.replace(/\.$/, '')}.`, { cause });
}
