import { readdir } from 'node:fs/promises';
import { join, type ParsedPath, posix } from 'node:path';
import { editDistance } from '../../harness.js';

/** A search ends after this many files and folders, since a scene may lie in a home folder. */
const MAX_ENTRIES = 5000;

/** Extensions of files that one loader takes, or that are exported from each other. */
const FAMILIES = [
  /^\.(png|jpe?g|webp|avif|gif|svg|bmp|hdr)$/,
  /^\.(mp3|ogg|wav|m4a|aac|flac|opus|webm)$/,
  /^\.(gl[bt]f?|obj|stl)$/,
  /^\.(woff2?|ttf|otf)$/,
];

/**
 * The file below `root` that a missing path most likely meant: one in another folder, with another extension, or a letter or two
 * away. Both paths are relative to `root`, with forward slashes.
 */
export async function suggestFile(root: string, missing: string): Promise<string | undefined> {
  const wanted = posix.parse(missing.toLowerCase());
  let best: { path: string; cost: number } | undefined;
  for (const path of await listFiles(root)) {
    const cost = costOf(wanted, posix.parse(path.toLowerCase()));
    if (cost < (best?.cost ?? Infinity)) best = { path, cost };
  }
  return best?.path;
}

/** The distance between two paths; Infinity if one is not a plausible typo for the other. */
function costOf(wanted: ParsedPath, found: ParsedPath): number {
  const allowed = Math.min(2, Math.floor(wanted.name.length / 2) - 1);
  const folder = wanted.dir === found.dir ? 0 : 1;
  // Where a system hides extensions, files get named hero.png.png.
  if (wanted.base === found.base || wanted.base === found.name) return folder;
  if (Math.abs(wanted.name.length - found.name.length) > 2) return Infinity;
  const letters = editDistance(wanted.name, found.name);
  const sorted = (text: string): string => [...text].sort().join('');
  const related =
    FAMILIES.some((family) => family.test(wanted.ext) && family.test(found.ext)) ||
    (letters === 0 && (editDistance(wanted.ext, found.ext) <= 1 || sorted(wanted.ext) === sorted(found.ext)));
  const extension = wanted.ext === found.ext ? 0 : related ? 1.5 : Infinity;
  return letters > Math.max(0, allowed) ? Infinity : folder + extension + 3 * letters;
}

/** The files that a server would give out, shallowest first. Links are not followed, and packages are left out. */
async function listFiles(root: string): Promise<string[]> {
  const files: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    const entries = await readdir(join(root, folder), { withFileTypes: true }).catch(() => []);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (files.length + folders.length > MAX_ENTRIES) return files;
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (entry.isDirectory()) folders.push(posix.join(folder, entry.name));
      else if (entry.isFile()) files.push(posix.join(folder, entry.name));
    }
  }
  return files;
}
