import { AssetLoads, isMissingFile, percentDecoded } from '../../harness.js';

/** The loads of the page's one scene. */
export const loads: AssetLoads = new AssetLoads();

/** What to do about an asset that failed, whether or not the scene catches that. */
export const failures: { report?(error: Error): void } = {};

/** A loader whose results arrive when the page lets them, and whose failures have the stack of the call. */
export function tracked<From, Rest extends unknown[], Asset>(
  loader: (from: From, ...rest: Rest) => Promise<Asset>,
): (from: From, ...rest: Rest) => Promise<Asset> {
  return (from, ...rest) => {
    const { stack } = new Error();
    const work = loader(from, ...rest).then(
      (asset) => {
        // A model or a map tolerates a missing side file, and lists it among its warnings.
        // What loadJson gives is the user's own data, whatever its keys.
        const isData = typeof asset !== 'object' || asset === null || Object.getPrototypeOf(asset) === Object.prototype;
        const { warnings = [] } = (isData ? {} : asset) as { warnings?: readonly string[] };
        const missing = warnings.find(isMissingFile);
        if (missing) failures.report?.(Object.assign(new Error(missing), { stack }));
        return asset;
      },
      (error: Error & { code?: string }) => {
        if (error.code === 'asset-fetch' && /^\.\.[\\/]/.test(String(from)))
          error.message += " Only the scene's own folder is served: move the file into it.";
        // The server percent-encodes the name that it offers.
        if (error.code === 'asset-fetch') error.message = error.message.replace(/Did you mean .*\?/, percentDecoded);
        error.stack = `${error}\n${stack}`;
        if (error.code !== 'cancelled') failures.report?.(error);
        throw error;
      },
    );
    return loads.track(nameOf(from), work);
  };
}

/** What a replay calls an asset. It is the same on any port, and in Node. */
function nameOf(from: unknown): string {
  const first = Array.isArray(from) ? from[0] : from;
  if ('struct' in Object(first)) return `buffer of ${first.struct.name}`;
  if (typeof first !== 'string' && !(first instanceof URL)) return 'files';
  const address = String(first).replace(new URL('.', location.href).href, '');
  if (address.startsWith('blob:')) return 'blob';
  return address.startsWith('data:') ? `data of length ${address.length}` : address;
}
