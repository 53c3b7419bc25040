import type { Settings } from '../../../index.js';
import type { Files } from './assets.js';

/** What a package is made from. */
export interface Parts {
  readonly title: string;
  readonly page: string;
  /** The files in the page. */
  readonly files: Files;
  readonly settings: Settings;
  readonly listens: boolean;
  readonly jpeg: Buffer;
  readonly gif: Buffer;
}

/** Contents by their paths. */
export type Output = Record<string, Uint8Array | string>;

/** One host's kind of output. */
export interface Package {
  /** What its path must end in. */
  readonly extension: RegExp;
  readonly extensionName: string;
  /** Whether what is at a path may be replaced. It may throw if that cannot be read. */
  isOurs(out: string): boolean;
  /** Its files, all in one folder. */
  files(out: string, parts: Parts): Output | Promise<Output>;
}

/** A manifest's text. */
export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
