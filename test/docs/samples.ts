import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { folderWith, ROOT, run } from '../support/command.js';

interface Sample {
  readonly page: string;
  /** The page's line that has the opening fence. */
  readonly fence: number;
  readonly code: string;
  /** Where it is compiled. */
  readonly file: string;
}

/** Names that a sample may use, and the module that has them. */
type Supply = readonly [module: string, names: readonly string[]];

const TSCONFIG = {
  compilerOptions: {
    target: 'es2022',
    module: 'nodenext',
    moduleDetection: 'force',
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    types: ['node'],
    // So a sample that is a file of this repository finds its neighbours' declarations.
    rootDirs: ['.', join(ROOT, 'dist')],
  },
};

const read = (file: string): string => readFileSync(join(ROOT, file), 'utf8');
const captures = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map(([, found]) => found);

/** The names that `a, type B, c as d` or `e: f` brings into scope. */
const namesIn = (list: string): string[] => captures(list, /(\w+)\s*(?=[,{}[\]]|$)/g);
const importedBy = (code: string): string[] => captures(code, /^import ([^;']*) from '/gm).flatMap(namesIn);

/** Top-level declarations are told by their lack of an indent. */
const declaredBy = (code: string): string[] =>
  captures(
    code,
    /^(?:export |declare |async )*(?:const|let|function|class|interface|type) (\w+|\{.*?\}|\[.*?\])/gm,
  ).flatMap(namesIn);

const entry = (module: string, file: string): Supply => [
  module,
  [...captures(read(file), /^export (?:type )?\{([^}]*)\}/gm).flatMap(namesIn), ...declaredBy(read(file))],
];

/** A page's TypeScript blocks. One that starts with a comment such as `// components/wind.ts` is that file. */
function samplesOf(page: string, text: string): Sample[] {
  return [...text.matchAll(/^( *)```(?:ts|typescript)\b.*\n([\s\S]*?)^ *```/gm)].map(
    ({ 1: indent, 2: body, index }) => {
      const fence = text.slice(0, index).split('\n').length;
      const code = body.replace(new RegExp(`^${indent}`, 'gm'), '');
      return {
        page,
        fence,
        code,
        file: /^\/\/ (\S+\.ts)\n/.exec(code)?.[1] ?? `${page.replaceAll('/', '-')}.${fence}.ts`,
      };
    },
  );
}

/** A sample as a module. Its added imports all stand on line 1, in the fence's place. The first supply of a name wins. */
function moduleOf({ code, file }: Sample, supplies: readonly Supply[]): string {
  const taken = new Set([...declaredBy(code), ...importedBy(code)]);
  const imports = supplies.map(([module, names]) => {
    const wanted = names.filter((name) => !taken.has(name) && taken.add(name));
    const from = module.endsWith('.ts') ? `./${posix.relative(posix.dirname(file), module).slice(0, -2)}js` : module;
    return `import { ${wanted} } from '${from}';`;
  });
  const exported = declaredBy(captures(code, /^(export .*)/gm).join('\n'));
  return `${imports.join(' ')}\n${code}export { ${declaredBy(code).filter((name) => !exported.includes(name))} };\n`;
}

/**
 * Type-checks these pages' samples against dist/ in one run of tsc, and returns each error as `page:line: message`.
 * A sample with imports must import all that it uses. One with none is a fragment: it is given what earlier samples of its
 * page declare, then context.ts, then the package's exports.
 */
export async function checkSamples(pages: Readonly<Record<string, string>>) {
  const context = read('test/docs/context.ts');
  const shared: Supply[] = [
    entry('context.ts', 'test/docs/context.ts'),
    entry('windhover', 'dist/index.d.ts'),
    entry('windhover/testing', 'dist/cli/testing/index.d.ts'),
  ];
  const samples = Object.entries(pages).flatMap(([page, text]) => samplesOf(page, text));
  const modules = samples.map((sample) => {
    const earlier = samples
      .filter(({ page, fence }) => page === sample.page && fence < sample.fence)
      .map(({ file, code }): Supply => [file, declaredBy(code)]);
    return [sample.file, moduleOf(sample, /^import /m.test(sample.code) ? [] : [...earlier.reverse(), ...shared])];
  });

  const folder = folderWith({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify(TSCONFIG),
    'context.ts': context,
    'scene.ts': context,
    'catch.ts': context,
    ...Object.fromEntries(modules),
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/windhover'), 'junction');
  for (const name of ['vitest', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');

  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { stdout, stderr } = await run(process.execPath, [tsc, '--pretty', 'false'], folder);
  const errors = `${stdout}${stderr}`.split(/\n(?=\S)/).filter(Boolean);
  return {
    count: samples.length,
    errors: errors.map((error) =>
      error.trim().replace(/^(.+?)\((\d+),\d+\): error/, (whole, file, line) => {
        const sample = samples.find((candidate) => candidate.file === file);
        return sample ? `${sample.page}:${sample.fence + Number(line) - 1}:` : whole;
      }),
    ),
  };
}
