// The first code of an exported page: `fetch` is answered from the files inside it, since a page on file:// can fetch none.

/** Media types and base64, by path in lower case. The exporter defines it. */
declare const WINDHOVER_FILES: Readonly<Record<string, readonly [string, string]>>;

const files = new Map(Object.entries(WINDHOVER_FILES));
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
    return decodeURIComponent(path).normalize().toLowerCase();
  } catch {
    return undefined;
  }
}

/** Some hosts let an image element read a picture that their user chose, where `fetch` may not. */
async function throughImage(url: URL): Promise<Response> {
  const image = Object.assign(new Image(), { src: url.href });
  await image.decode();
  const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight);
  canvas.getContext('2d')?.drawImage(image, 0, 0);
  return new Response(await canvas.convertToBlob());
}

globalThis.fetch = async (from, options): Promise<Response> => {
  const url = new URL(from instanceof Request ? from.url : from, document.baseURI);
  const [type, base64] = files.get(pathOf(url) ?? '') ?? [];
  if (base64 === undefined) {
    const fetching = realFetch(from, options);
    // A missing file is then answered as a server would.
    const missing = (): Response => new Response(null, { status: 404, statusText: 'Not Found' });
    return url.protocol === 'file:' ? fetching.catch(() => throughImage(url)).catch(missing) : fetching;
  }
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(bytes, { headers: { 'content-type': type as string, 'content-length': String(bytes.length) } });
};

export {};
