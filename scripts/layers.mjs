// Part of npm run lint. It checks that the source is a stack of folders at every level, and that each folder is small.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** The levels whose order is the design, from the bottom up: each entry imports only those before it. */
const STACKS = {
  '.': 'engine components systems index.ts gpu.ts harness.ts cli',
  engine: 'base math collections loop page input ecs world assets gpu core replay',
  systems:
    'transform spatial camera drawables culling batching render animation collision graphics model gameplay tilemap wallpaper',
  cli: 'base browser server page lint session output golden testing commands bin.ts',
};

/** The most files and folders in one folder. */
const MAX_ENTRIES = 16;

const IMPORT = /(?:\bfrom|\bimport|\bdeclare module)[ (]+'(\.[^']*)'/g;

const problems = [];
/** For each folder: for each of its entries, the others that it imports, with a file that does. */
const levels = new Map();

function scan(folder, entries) {
  const stack = STACKS[folder]?.split(' ');
  if (entries.length > MAX_ENTRIES)
    problems.push(`${folder} has ${entries.length} entries. Group them, to leave at most ${MAX_ENTRIES}.`);
  for (const entry of entries) {
    const path = posix.join(folder, entry);
    if (entry.endsWith('.d.ts') || path === 'cli/template') continue;
    if (stack && !stack.includes(entry))
      problems.push(`${path} has no place in the stack. Give it one in scripts/layers.mjs.`);
    if (!entry.includes('.'))
      scan(
        path,
        readdirSync(path).filter((name) => !name.startsWith('.')),
      );
    else if (entry.endsWith('.ts'))
      for (const [, target] of readFileSync(path, 'utf8').matchAll(IMPORT))
        addImport(path, posix.join(folder, target.replace(/\.js$/, '.ts')));
  }
}

/** An import joins two entries of the deepest folder that holds both of its ends. */
function addImport(file, target) {
  const [from, to] = [file.split('/'), target.split('/')];
  const depth = from.findIndex((name, i) => name !== to[i]);
  if (depth < 0) return;
  const folder = from.slice(0, depth).join('/') || '.';
  const stack = STACKS[folder]?.split(' ');
  if (stack && !stack.slice(0, stack.indexOf(from[depth])).includes(to[depth]))
    problems.push(`${file} imports ${target}, but ${to[depth]} is not below ${from[depth]}.`);
  if (stack) return;
  const level = levels.get(folder) ?? new Map();
  levels.set(folder, level.set(from[depth], { ...level.get(from[depth]), [to[depth]]: file }));
}

/** Any other level may have any order, as long as it has one. */
function findCycle(level, path, cleared) {
  for (const next of Object.keys(level.get(path.at(-1)) ?? {})) {
    if (path.includes(next)) return [...path.slice(path.indexOf(next)), next];
    const cycle = cleared.has(next) ? null : findCycle(level, [...path, next], cleared);
    if (cycle) return cycle;
  }
  cleared.add(path.at(-1));
  return null;
}

scan('.', STACKS['.'].split(' '));
for (const [folder, level] of levels) {
  const cleared = new Set();
  const cycle = [...level.keys()].map((entry) => findCycle(level, [entry], cleared)).find(Boolean);
  const steps = cycle?.slice(1).map((next, i) => `\n  ${level.get(cycle[i])[next]} imports ${next}`);
  if (cycle) problems.push(`The imports in ${folder} form a cycle:${steps.join('')}`);
}
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
