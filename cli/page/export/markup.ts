// What an exported page's markup and its script must agree on.

/** Of a game's loading bar, this much is the download of the page. The rest is decoding and set-up. */
export const DOWNLOAD_SHARE = 0.8;

/** The attribute of a `<template>` that holds a file in base64. It has the file's path, as `keyOf` gives it and percent-encoded. */
export const FILE_ATTRIBUTE = 'data-file';

/** The key that an exported page finds a file by. */
export function keyOf(path: string): string {
  return path.normalize().toLowerCase();
}
