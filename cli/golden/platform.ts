import { existsSync } from 'node:fs';

/** The systems that a golden can be declared to come from: Node's `process.platform` and `process.arch`. */
export const PLATFORMS = [
  'linux-x64',
  'linux-arm64',
  'darwin-x64',
  'darwin-arm64',
  'win32-x64',
  'win32-arm64',
] as const;

/** The system that is running. */
export function currentPlatform(): string {
  return `${process.platform}-${process.arch}`;
}

/**
 * The file that holds a platform's own golden. Until it has one, it may borrow the golden of the platform that was
 * declared, which an image may well not match: fonts and the rasteriser differ between systems.
 */
export function goldenFiles(
  golden: string,
  declared: string | undefined,
  platform: string,
): { readonly own: string; readonly borrowed?: string } {
  if (declared === undefined || declared === platform) return { own: golden };
  const own = golden.replace(/\.png$/i, `.${platform}$&`);
  return !existsSync(own) && existsSync(golden) ? { own, borrowed: golden } : { own };
}
