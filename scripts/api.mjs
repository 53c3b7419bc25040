// npm run api rewrites test/api/, the snapshot of the stable entries' declarations. A folder may be given to write to instead.
// It reads tsc's own output, where each declaration starts a line. API Extractor cannot read that of this package.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const ENTRIES = { windhover: 'dist/index.d.ts', testing: 'dist/cli/testing/index.d.ts' };

const DECLARATION = /^(?:export )?(?:declare )?(?:abstract )?(?:class|const|function|interface|type) (\w+)/;
const LINK = /^(import|export) (?:type )?\{(.*)\} from '(\..*)\.js'/;
const INLINE_IMPORT = /import\(["'](\.[^)]*)\.js["']\)\.(\w+)/g;

const modules = new Map();

/** A file's statements, less comments and private members; and where each name that it takes from elsewhere is. */
function moduleOf(file) {
  if (modules.has(file)) return modules.get(file);
  const text = readFileSync(file, 'utf8').replace(/^ *(\/\*\*[\s\S]*?\*\/|\/\/.*|(private |#private).*)\n/gm, '');
  const statements = text.split(/\n(?=[a-z])/).map((statement) => statement.trim());
  const beside = (path) => resolve(dirname(file), `${path}.d.ts`);
  const links = new Map([...text.matchAll(INLINE_IMPORT)].map(([, path, name]) => [name, beside(path)]));
  const passedOn = [];
  for (const [, kind, names, path] of statements.map((statement) => LINK.exec(statement)).filter(Boolean)) {
    for (const name of names.split(',').map((one) => one.replace('type ', '').trim())) {
      links.set(name, beside(path));
      if (kind === 'export') passedOn.push(name);
    }
  }
  modules.set(file, { statements, links, passedOn });
  return modules.get(file);
}

/** Adds what a name declares, and all that this mentions. What is in `known` is left out. */
function collect(file, name, found, known) {
  const { statements, links } = moduleOf(file);
  const own = statements.filter((statement) => DECLARATION.exec(statement)?.[1] === name);
  if (own.length === 0 && links.has(name)) collect(links.get(name), name, found, known);
  for (const statement of own) add(file, name, statement, found, known);
}

function add(file, name, statement, found, known) {
  const text = statement.replace(INLINE_IMPORT, '$2').replace(/^(export )?(declare )?/, '');
  if (found.has(text) || known.has(text)) return;
  found.set(text, name);
  // A word before a colon is a member's or a parameter's own name.
  for (const [word] of text.matchAll(/\b\w+\b(?!\??[:(])/g)) collect(file, word, found, known);
}

const known = new Set();
for (const [entry, path] of Object.entries(ENTRIES)) {
  const file = resolve(path);
  const { statements, passedOn } = moduleOf(file);
  const declared = statements.flatMap(
    (statement) => (statement.startsWith('export') && DECLARATION.exec(statement)?.[1]) || [],
  );
  const exported = [...new Set([...passedOn, ...declared])].sort();
  const found = new Map();
  for (const name of exported) collect(file, name, found, known);
  // Plugins add their events to an interface from their own modules.
  for (const other of readdirSync('dist', { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
    for (const statement of moduleOf(resolve('dist', other)).statements.filter((one) =>
      /^declare module ['"]\./.test(one),
    ))
      add(
        resolve('dist', other),
        'WorldEvents',
        statement.replace(/^.*\n|\n\}$/g, '').replace(/^ {4}/gm, ''),
        found,
        known,
      );
  }
  const order = ([a, first], [b, second]) => (first === second ? (a < b ? -1 : 1) : first < second ? -1 : 1);
  const lines = [...exported.map((name) => `export ${name}`), '', ...[...found].sort(order).map(([text]) => text)];
  writeFileSync(join(process.argv[2] ?? 'test/api', `${entry}.txt`), `${lines.join('\n')}\n`);
  for (const text of found.keys()) known.add(text);
}
