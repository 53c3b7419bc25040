import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

const run = promisify(execFile);

/** A browser's executable, and what it needs added to its environment. */
export interface BrowserProgram {
  readonly executablePath: string;
  readonly env?: Readonly<Record<string, string>>;
}

/** The Chromium inside the optional @sparticuz/chromium package, or null where that is not installed or cannot run. */
export async function packagedChromium(): Promise<BrowserProgram | null> {
  if (process.platform !== 'linux' || process.arch !== 'x64') return null;
  const folder = await unpacked().catch(() => null);
  if (!folder) return null;
  const executablePath = join(folder, 'chromium');
  // A bare system lacks NSS, which the package also carries.
  const libraries = [join(folder, 'al2023', 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  for (const env of [{}, { LD_LIBRARY_PATH: libraries }] as Record<string, string>[]) {
    const starts = await run(executablePath, ['--version'], { env: { ...process.env, ...env } }).then(
      Boolean,
      () => false,
    );
    if (starts) return { executablePath, env };
  }
  return null;
}

/**
 * The package unpacks straight into the shared temporary folder, and trusts any file that it finds there: another
 * version's, or one that a second process is still writing. So it is given a private folder, which is renamed into place
 * once complete.
 */
async function unpacked(): Promise<string> {
  const entry = createRequire(import.meta.url).resolve('@sparticuz/chromium');
  const root = join(dirname(entry), '..', '..');
  const { version } = JSON.parse(await readFile(join(root, 'package.json'), 'utf8')) as { version: string };
  const userCache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'windhover');
  const cache = await mkdir(userCache, { recursive: true }).then(
    () => userCache,
    () => root,
  );
  const folder = join(cache, `chromium-${version}`);
  if (existsSync(folder)) return folder;
  const staging = await mkdtemp(`${folder}-`);
  try {
    // The second variable makes it unpack its libraries too.
    const env = { ...process.env, TMPDIR: staging, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs22.x' };
    await run(
      process.execPath,
      ['-e', 'const m = require(process.argv[1]); (m.default ?? m).executablePath()', entry],
      { env },
    );
    await rename(staging, folder).catch((error: unknown) => {
      if (!existsSync(folder)) throw error;
    });
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  return folder;
}
