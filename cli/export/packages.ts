import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { byHostKey, LIVELY_IMAGES, toLively, toWallpaperEngine } from '../../harness.js';
import type { Settings } from '../../index.js';
import { MARK } from './page.js';

/** What `--host` takes. */
export const HOSTS = ['html', 'wallpaper-engine', 'lively'] as const;

/** What a package is made from. */
export interface Parts {
  readonly title: string;
  readonly page: string;
  readonly settings: Settings;
  readonly listens: boolean;
  readonly jpeg: Buffer;
  readonly gif: Buffer;
}

/** One host's kind of output. */
interface Package {
  /** What its path must end in. */
  readonly ending: RegExp;
  readonly endingName: string;
  /** Whether what is at a path may be replaced. It may throw if that cannot be read. */
  isOurs(out: string): boolean;
  /** Its files, by their paths, all in one folder. */
  files(out: string, parts: Parts): Record<string, Uint8Array | string>;
}

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
const isOurPage = (page: string): boolean => page.slice(0, 200).includes(MARK);

/** What Wallpaper Engine's editor adds when it publishes. Without them, an update would become a new item. */
function publishing(path: string): object {
  try {
    const earlier = Object.entries(JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')));
    return Object.fromEntries(
      earlier.filter(([key]) => !['type', 'file', 'title', 'preview', 'general'].includes(key)),
    );
  } catch {
    return {};
  }
}

/** How each host wants a wallpaper. */
export const PACKAGES: Readonly<Record<(typeof HOSTS)[number], Package>> = {
  html: {
    ending: /\.html?$/i,
    endingName: 'a file that ends in .html',
    isOurs: (out) => isOurPage(readFileSync(out, 'utf8')),
    files: (out, { page }) => ({ [out]: page }),
  },

  'wallpaper-engine': {
    ending: /(?<!\.html?|\.zip)$/i,
    endingName: 'a folder',
    isOurs: (out) => readdirSync(out).length === 0 || isOurPage(readFileSync(join(out, 'index.html'), 'utf8')),
    files(out, { title, page, settings, listens, jpeg }) {
      const properties = [...byHostKey(settings)].map(([key, { name, setting }], index) => [
        key,
        { ...toWallpaperEngine(setting, setting.label ?? name), index, order: 100 + index },
      ]);
      const general = { supportsaudioprocessing: listens, properties: Object.fromEntries(properties) };
      const manifest = join(out, 'project.json');
      const project = {
        type: 'web',
        file: 'index.html',
        title,
        preview: 'preview.jpg',
        ...publishing(manifest),
        general,
      };
      return { [join(out, 'index.html')]: page, [join(out, 'preview.jpg')]: jpeg, [manifest]: json(project) };
    },
  },

  lively: {
    ending: /\.zip$/i,
    endingName: 'a file that ends in .zip',
    isOurs: (out) =>
      isOurPage(strFromU8(unzipSync(readFileSync(out), { filter: ({ name }) => name === 'index.html' })['index.html'])),
    files(out, { title, page, settings, listens, jpeg, gif }) {
      const info = {
        ...{ AppVersion: '2.0.0.0', Title: title, Desc: null, Author: null, License: null, Contact: null },
        ...{ Thumbnail: 'thumbnail.jpg', Preview: 'preview.gif', FileName: 'index.html', IsAbsolutePath: false },
        // Type 2 is a page with sound, and needs no flag for that.
        ...{ Type: listens ? 2 : 1, Arguments: '--pause-event true' },
      };
      const controls = [...byHostKey(settings)].map(([key, { name, setting }]) => [
        key,
        toLively(setting, setting.label ?? name),
      ]);
      const hasImages = Object.values(settings).some(({ type }) => type === 'image');
      const entries = {
        'LivelyInfo.json': strToU8(json(info)),
        'LivelyProperties.json': strToU8(json(Object.fromEntries(controls))),
        'index.html': strToU8(page),
        'thumbnail.jpg': jpeg,
        'preview.gif': gif,
        ...(hasImages && {
          [`${LIVELY_IMAGES}/README.txt`]: strToU8('Pictures that are put here can be chosen in the settings.\n'),
        }),
      };
      return { [out]: zipSync(entries) };
    },
  },
};

/** Whether a host's output may be written at a path: nothing is there, or an earlier export for that host. */
export function mayWrite(host: keyof typeof PACKAGES, out: string): boolean {
  try {
    return (
      !existsSync(out) || (statSync(out).isDirectory() === (host === 'wallpaper-engine') && PACKAGES[host].isOurs(out))
    );
  } catch {
    return false;
  }
}
