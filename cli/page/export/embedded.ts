// The first code of an exported page: `fetch` is answered from the files inside it, since a page on file:// can fetch none.
import { FILE_ATTRIBUTE, keyOf } from './markup.js';
import { installShims } from './shims.js';

installShims();

const files = new Map(
  Array.from(document.querySelectorAll<HTMLTemplateElement>(`template[${FILE_ATTRIBUTE}]`), (file) => [
    decodeURIComponent(file.getAttribute(FILE_ATTRIBUTE) ?? ''),
    file,
  ]),
);
const folder = new URL(/^(about|data|blob):/.test(location.href) ? 'file:///' : '.', location.href);
const { fetch: realFetch } = globalThis;

// A page with no address of its own, as a WebView can make from text, could resolve no relative URL.
if (/^(about|data|blob):/.test(location.href))
  document.head.append(Object.assign(document.createElement('base'), { href: folder.href }));

function pathOf(url: URL): string | undefined {
  if (url.protocol !== folder.protocol || url.host !== folder.host) return undefined;
  const path = url.pathname.startsWith(folder.pathname)
    ? url.pathname.slice(folder.pathname.length)
    : url.pathname.replace(/^\/([a-z]:\/)?/i, '');
  try {
    return keyOf(decodeURIComponent(path));
  } catch {
    return undefined;
  }
}

/** Some hosts let an image element read a file that their user chose, where `fetch` may not. */
async function throughImage(url: URL): Promise<Response> {
  const image = Object.assign(new Image(), { src: url.href });
  await image.decode();
  const canvas = Object.assign(document.createElement('canvas'), {
    width: image.naturalWidth,
    height: image.naturalHeight,
  });
  canvas.getContext('2d')?.drawImage(image, 0, 0);
  return new Response(await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve)));
}

function bytesOf(file: HTMLTemplateElement | undefined): Uint8Array<ArrayBuffer> {
  const text = atob(file?.content.textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** An embedded file as a data URL, for a scene that imports it. */
export function embeddedUrl(key: string): string {
  const file = files.get(key);
  return `data:${file?.dataset.type};base64,${file?.content.textContent}`;
}

/** The same as text. */
export function embeddedText(key: string): string {
  return new TextDecoder().decode(bytesOf(files.get(key)));
}

globalThis.fetch = async (from, options): Promise<Response> => {
  const url = new URL(from instanceof Request ? from.url : from, document.baseURI);
  const file = files.get(pathOf(url) ?? '');
  if (!file) {
    const fetching = realFetch(from, options);
    // A missing file is then answered as a server would.
    const missing = (): Response => new Response(null, { status: 404, statusText: 'Not Found' });
    return url.protocol === 'file:' ? fetching.catch(() => throughImage(url)).catch(missing) : fetching;
  }
  const bytes = bytesOf(file);
  const headers = { 'content-type': file.dataset.type ?? '', 'content-length': String(bytes.length) };
  return new Response(bytes, { headers });
};
