import { resolveIgnoringCase } from './ignore-case.js';
import { type Limits, requireWithin } from './limits.js';
import type { Job } from './progress.js';

/** The signal, limits and progress job that all the files of one asset share. */
export interface Reading {
  readonly signal: AbortSignal;
  readonly limits: Limits;
  readonly job: Job;
}

interface NodeModules {
  'node:fs/promises': {
    readFile(path: string, options: { signal: AbortSignal }): Promise<Uint8Array<ArrayBuffer>>;
    readdir(path: string): Promise<string[]>;
    stat(path: string): Promise<{ size: number }>;
  };
  'node:url': { pathToFileURL(path: string): URL; fileURLToPath(url: URL): string };
}

/** One of Node's own modules, reached in a way that bundlers for the browser leave alone. */
export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
}

/**
 * Fetches a URL: its bytes, media type, and final URL after redirects. It stops as soon as the size limit is known to be
 * exceeded.
 */
export async function download(
  name: string,
  url: URL,
  { signal, limits, job }: Reading,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; type: string; url: URL }> {
  const files = url.protocol === 'file:' ? nodeModule('node:fs/promises') : undefined;
  if (files) {
    const path = await resolveIgnoringCase(nodeModule('node:url')?.fileURLToPath(url) as string, files);
    requireWithin(limits, 'fileBytes', (await files.stat(path)).size, name);
    return { bytes: await files.readFile(path, { signal }), type: '', url };
  }
  const response = await fetch(url, { signal });
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`.trimEnd());
    const expected = Number(response.headers.get('content-length'));
    requireWithin(limits, 'fileBytes', expected, name);
    job.count(0, expected);
    for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
      length += next.value.length;
      requireWithin(limits, 'fileBytes', length, name);
      chunks.push(next.value);
      job.count(expected && next.value.length, 0);
    }
  } finally {
    reader?.cancel().catch(() => {});
  }
  const bytes = new Uint8Array(length);
  for (let i = 0, at = 0; i < chunks.length; at += chunks[i++].length) bytes.set(chunks[i], at);
  return {
    bytes,
    type: response.headers.get('content-type') ?? '',
    url: response.redirected ? new URL(response.url) : url,
  };
}
