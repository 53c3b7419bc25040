import { readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { byHostKey, LIVELY_DEFAULT, LIVELY_EXTENSIONS, toLively } from '../../../harness.js';
import { type Files, fileAt } from './assets.js';
import { type Package, toJson } from './package.js';
import { isOurPage } from './page.js';

/** A zip with both of Lively's manifests at its root. */
export const lively: Package = {
  extension: /\.zip$/i,
  extensionName: 'a file that ends in .zip',
  isOurs: (out) =>
    isOurPage(strFromU8(unzipSync(readFileSync(out), { filter: ({ name }) => name === 'index.html' })['index.html'])),
  async files(out, { title, page, files, settings, listens, jpeg, gif }) {
    const info = {
      ...{ AppVersion: '2.0.0.0', Title: title, Desc: null, Author: null, License: null, Contact: null },
      ...{ Thumbnail: 'thumbnail.jpg', Preview: 'preview.gif', FileName: 'index.html', IsAbsolutePath: false },
      // Type 2 is a page with sound, and needs no flag for that.
      ...{ Type: listens ? 2 : 1, Arguments: '--pause-event true' },
    };
    const controls: Record<string, object> = {};
    const images: Record<string, Uint8Array> = {};
    for (const [key, { name, setting }] of byHostKey(settings)) {
      controls[key] = toLively(setting, setting.label ?? name);
      if (setting.type !== 'image') continue;
      // Lively falls back on a folder's first file, so each setting has a folder of its own, with its default in it.
      const { extension, bytes } = await defaultImage(setting.default, files);
      const [folder, value] = [`images-${key}`, `${LIVELY_DEFAULT}.${extension}`];
      controls[key] = { ...controls[key], folder, value };
      images[`${folder}/${value}`] = bytes;
    }
    const entries = {
      'LivelyInfo.json': strToU8(toJson(info)),
      'LivelyProperties.json': strToU8(toJson(controls)),
      'index.html': strToU8(page),
      'thumbnail.jpg': jpeg,
      'preview.gif': gif,
      ...images,
    };
    return { [out]: zipSync(entries) };
  },
};

/**
 * The page never reads this file, which is only for Lively's list. With no default, or one that cannot be converted, it is
 * one transparent pixel.
 */
async function defaultImage(url: string, files: Files): Promise<{ extension: string; bytes: Uint8Array }> {
  const { default: sharp } = await import('sharp');
  try {
    const bytes = url.startsWith('data:') ? Buffer.from(await (await fetch(url)).arrayBuffer()) : fileAt(url, files);
    const image = sharp(bytes ?? Buffer.alloc(0));
    const { format } = await image.metadata();
    if (bytes && LIVELY_EXTENSIONS.includes(format)) return { extension: format, bytes };
    return { extension: 'png', bytes: await image.png().toBuffer() };
  } catch {
    const clear = sharp({ create: { width: 1, height: 1, channels: 4, background: '#0000' } });
    return { extension: 'png', bytes: await clear.png().toBuffer() };
  }
}
