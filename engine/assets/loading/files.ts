import { invalid, messageOf, WindhoverError } from '../../base/errors.js';
import { runSliced, type Sliced } from '../../base/tasks.js';
import { download, nodeModule, type Reading } from './download.js';
import { requireWithin } from './limits.js';

/** A URL, and how messages name it. */
export interface Address {
  readonly name: string;
  readonly url: URL;
}

/** A file's name, as messages give it, and its content. */
export interface LoadedFile {
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The media type, where one is known. */
  readonly type: string;
  readonly reading: Reading;
  /** Where it came from; '' for a file that was dropped. */
  readonly origin: string;
  /** The name of the folder that holds it, or '' if that is not known. */
  readonly folder: string;
  /** Reads a file that this one references, by the path as written there. It never leaves this file's origin. */
  sideFile(path: string): Promise<LoadedFile>;
}

/** Resolves a URL against the page. In Node it may be a path. */
export function addressOf(url: string | URL): Address {
  if (!(url instanceof URL) && (typeof url !== 'string' || url === ''))
    throw invalid("An asset's address", 'a URL or a Blob', url);
  const name = String(url).startsWith('data:') ? 'a data URL' : percentDecoded(String(url));
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  const isPath = base === undefined && typeof url === 'string' && !/^[a-z][a-z\d+.-]+:/i.test(url);
  try {
    return { name, url: (isPath && nodeModule('node:url')?.pathToFileURL(url)) || new URL(url, base) };
  } catch (cause) {
    throw fetchError(name, 'it is not a valid URL', cause);
  }
}

/** Fetches a file. */
export async function fetchFile({ name, url: requested }: Address, reading: Reading): Promise<LoadedFile> {
  const { url, ...content } = await download(name, requested, reading).catch((cause: unknown) => {
    if (reading.signal.aborted) throw cancelled(name, reading.signal);
    throw cause instanceof WindhoverError ? cause : fetchError(name, messageOf(cause), cause);
  });
  return {
    name,
    ...content,
    reading,
    origin: url.origin,
    folder: url.pathname.startsWith('/') ? percentDecoded(url.pathname.split('/').at(-2) ?? '') : '',
    async sideFile(path) {
      // A data or blob URL has no folder.
      if (!url.pathname.startsWith('/')) throw fetchError(path, `${name} has no folder to look in`);
      const failures: unknown[] = [];
      for (const parts of candidatePaths(path)) {
        try {
          // A URL cannot climb above its root, and would silently name another file.
          if (parts.lastIndexOf('..') + 1 >= segments(url.pathname).length)
            throw fetchError(path, `it lies outside the folder that is served. Move it beside ${name}`);
          return await fetchFile(
            { name: path, url: new URL(`./${parts.map(encodeURIComponent).join('/')}`, url) },
            reading,
          );
        } catch (error) {
          if ((error as WindhoverError).code !== 'asset-fetch') throw error;
          failures.push(error);
        }
      }
      throw failures[0] ?? fetchError(path, 'that is no file name');
    },
  };
}

/** How messages name a Blob, which has a name only if it is a File. */
export function nameOf(file: Blob): string {
  return (file as Partial<File>).name ?? 'a Blob';
}

/** Opens a Blob, or one of some dropped or picked files with the others as its side files. */
export async function openFile(file: Blob, others: readonly File[], reading: Reading): Promise<LoadedFile> {
  const name = nameOf(file);
  requireWithin(reading.limits, 'fileBytes', file.size, name);
  const buffer = await file
    .arrayBuffer()
    .catch((cause: unknown) => Promise.reject(fetchError(name, messageOf(cause), cause)));
  return {
    name,
    bytes: new Uint8Array(buffer),
    type: file.type,
    reading,
    origin: '',
    folder: (file as Partial<File>).webkitRelativePath?.split('/').at(-2) ?? '',
    async sideFile(path) {
      // The file whose path ends most like the one asked for; files dropped one by one have only a name.
      const similarity = (other: File): number => {
        const found = segments((other.webkitRelativePath || other.name).toLowerCase()).reverse();
        const shared = [path, percentDecoded(path)].map((form) => {
          const wanted = segments(form.toLowerCase()).reverse();
          const differs = wanted.findIndex((segment, i) => segment !== found[i]);
          return differs < 0 ? wanted.length : differs;
        });
        return Math.max(...shared);
      };
      const [best] = others.filter((other) => similarity(other) > 0).sort((a, b) => similarity(b) - similarity(a));
      if (!best) throw fetchError(path, 'it is not among the files given');
      return openFile(best, others, reading);
    },
  };
}

/** Whether the bytes are a web page, which is what many servers send in place of a missing file. */
export function isWebPage(bytes: Uint8Array): boolean {
  return /^\s*<(!doctype\s+html|html|head|body)\b/i.test(new TextDecoder().decode(bytes.subarray(0, 256)));
}

/** Throws if a file is a web page. `wanted` says what it should have been. */
export function assertNotHtml({ name, bytes }: LoadedFile, wanted: string): void {
  if (isWebPage(bytes))
    throw new WindhoverError(
      'asset-format',
      `${name} is a web page, not ${wanted}. The server may have no file at that address.`,
    );
}

/** Parses a file in time slices, so that the page keeps drawing, until it is done or the load is cancelled. */
export function parseSliced<T>({ name, reading: { signal } }: LoadedFile, parsing: Sliced<T>): Promise<T> {
  return runSliced(parsing, () => {
    if (signal.aborted) throw cancelled(name, signal);
  });
}

/** The error for a load that was aborted by its signal. */
export function cancelled(name: string, signal: AbortSignal | undefined): WindhoverError {
  return new WindhoverError('cancelled', `Loading ${name} was cancelled.`, { cause: signal?.reason });
}

/** Where to look for a side file, in order: as it is written, percent-decoded and without a query, and then by its name alone. */
function candidatePaths(path: string): string[][] {
  const forms = [path, percentDecoded(path), path.replace(/\?.*/, '')].map(segments);
  // A path from the artist's own disk means nothing here, but the file has often been copied next to the one that names it.
  const candidates = [...(/^([a-z]+:|[\\/])/i.test(path) ? [] : forms), ...forms.map((parts) => parts.slice(-1))];
  return [...new Map(candidates.map((parts) => [parts.join('/'), parts])).values()].filter((parts) => parts.length > 0);
}

/** Text with its percent-encoding undone, if that is valid. */
export function percentDecoded(text: string): string {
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
  return new WindhoverError('asset-fetch', `Cannot load ${name}: ${reason.replace(/[^.?]$/, '$&.')}`, { cause });
}
