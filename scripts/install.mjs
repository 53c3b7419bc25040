// node scripts/install.mjs [folder...] installs each folder's packages, unless they already match its lock file.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const packagesIn = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {});

for (const folder of ['.', ...process.argv.slice(2)]) {
  const installed = packagesIn(join(folder, 'node_modules/.package-lock.json'));
  const wanted = Object.entries(packagesIn(join(folder, 'package-lock.json')));
  const missing = wanted.some(
    ([path, { version, optional }]) => path && !optional && installed[path]?.version !== version,
  );
  if (missing) execSync('npm ci --include=dev --no-audit --no-fund', { cwd: folder, stdio: 'inherit' });
}
