// npm run api rewrites test/api/, the snapshot of the stable entries' declarations. A folder may be given to write to instead.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const ENTRIES = { windhover: 'dist/index.d.ts', testing: 'dist/cli/testing/index.d.ts' };

const out = resolve(process.argv[2] ?? 'test/api');
const scratch = mkdtempSync(join(tmpdir(), 'windhover-api-'));

function reportOf(name) {
  const quiet = { default: { logLevel: 'none' } };
  const compilerOptions = { target: 'es2022', module: 'nodenext', strict: true, skipLibCheck: true, types: ['node'] };
  const configObject = {
    projectFolder: resolve(),
    mainEntryPointFilePath: resolve(ENTRIES[name]),
    compiler: { overrideTsconfig: { compilerOptions, files: [ENTRIES[name]] } },
    newlineKind: 'lf',
    apiReport: { enabled: true, reportFileName: name, reportFolder: scratch, reportTempFolder: join(scratch, 'new'), includeForgottenExports: true },
    messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
  };
  const config = ExtractorConfig.prepare({ configObject, packageJsonFullPath: resolve('package.json') });
  const { succeeded } = Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => Object.assign(message, { handled: message.logLevel !== 'error' }),
  });
  if (!succeeded) throw new Error(`The declarations of ${name} could not be read.`);
  const [, declarations] = /```ts\n(.*)```/s.exec(readFileSync(join(scratch, `${name}.api.md`), 'utf8'));
  return declarations.replace(/^ *\/\/.*\n/gm, '').replace(/\n{2,}/g, '\n\n').trimStart();
}

/** Plugins add their events to an interface from their own modules, which the extractor leaves out. */
function addedEvents() {
  const files = readdirSync('dist', { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  const blocks = files.sort().flatMap((file) => [...readFileSync(join('dist', file), 'utf8').matchAll(/^declare module .*\n([\s\S]*?)^\}/gm)]);
  return blocks.map(([, body]) => body.replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, '').replace(/^ {4}/gm, '')).join('\n');
}

try {
  writeFileSync(join(out, 'windhover.txt'), reportOf('windhover') + addedEvents());
  writeFileSync(join(out, 'testing.txt'), reportOf('testing'));
} finally {
  rmSync(scratch, { recursive: true });
}
