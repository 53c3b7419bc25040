import { readFile } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import type { SourceNotes } from '../page/mistakes/source-notes.js';
import { radians, unplayedAnimations } from './calls.js';
import { changedCopies } from './copies.js';
import { fixedHuds } from './huds.js';
import { type Call, SourceFile } from './source-file.js';

/** A longer file is generated, and reading it would slow each reload. */
const MAX_CHARACTERS = 300_000;

/**
 * Statically analyses a scene's modules for what running them cannot show: that a value is dropped, or that something may
 * yet happen. Packages count as evidence, but get no warnings.
 */
export async function readSources(paths: readonly string[], folder: string): Promise<SourceNotes> {
  const files = (await Promise.all(paths.map((path) => parse(path, folder)))).flat();
  const own = files.filter(({ name }) => !name.includes('node_modules/'));
  const calls = (name: RegExp): { file: SourceFile; call: Call }[] =>
    files.flatMap((file) => file.calls.filter((call) => name.test(call.name)).map((call) => ({ file, call })));

  const defined = new Map(
    calls(/^defineComponent$/).map(({ file, call }) => [
      /([\w$]+) = \s*$/.exec(file.before(call.start))?.[1],
      file.string(call.args[0]),
    ]),
  );
  const componentOf = (file: SourceFile, code: string): string => defined.get(file.nameOf(code)) ?? file.nameOf(code);
  const givenTo = (name: RegExp): string[] => {
    const names = calls(name).flatMap(({ file, call }) => call.args.map((arg) => componentOf(file, file.text(arg))));
    return [...new Set(names)].filter((one) => /^[A-Z][\w$]*$/.test(one));
  };
  const written = givenTo(/^(?!(get|has|query|spawn|Not|onCollision)$)/);
  const addsAny = calls(/^add$/).some(
    ({ file, call }) =>
      call.receiver === 'world' && call.args.slice(1).some((arg) => !/^[A-Z]/.test(file.nameOf(file.text(arg)))),
  );
  const isConstant = (component: string): boolean =>
    [...defined.values()].includes(component) && !written.includes(component);

  const emitted = calls(/^emit$/).map(({ file, call }) => file.string(call.args[0]));
  return {
    warnings: own.flatMap((file) => [...unplayedAnimations(file), ...radians(file)]),
    changedCopies: own.flatMap((file) => changedCopies(file, (code) => componentOf(file, code), isConstant)),
    // A computed event name may be any string in the program.
    emitted: [...new Set([...emitted, ...(emitted.includes(undefined) ? files.flatMap(wordsIn) : [])])].filter(
      (name) => name !== undefined,
    ),
    added: addsAny ? 'any' : givenTo(/^add$/),
    written,
    spawned: calls(/^spawn$/).map(({ file, call }) => namesIn(file, call).map((name) => componentOf(file, name))),
    mentioned: [...new Set(files.flatMap((file) => namesIn(file).map((name) => file.nameOf(name))))],
    minutes: files.flatMap(({ code }) =>
      [...code.matchAll(/([\d.]+) \* 60\b|\b60 \* ([\d.]+)/g)].map(([, left, right]) => Number(left ?? right)),
    ),
    fixedHuds: fixedHuds(files),
  };
}

async function parse(path: string, folder: string): Promise<SourceFile[]> {
  if (!/\.[cm]?[jt]sx?$/.test(path)) return [];
  const text = await readFile(path, 'utf8').catch(() => '');
  const unrelated = path.includes(`${sep}node_modules${sep}`) && !/windhover|\bworld\.(add|emit)\(/.test(text);
  if (unrelated || text.length > MAX_CHARACTERS) return [];
  // A file may have been edited since it was bundled.
  return SourceFile.parse(relative(folder, path).split(sep).join('/'), text).then(
    (file) => [file],
    () => [],
  );
}

/** The capitalised names in a file or in one call, each with the namespace before it. */
function namesIn({ code }: SourceFile, call?: Call): string[] {
  return code.slice(call?.start, call?.end).match(/(?<![\w$])([\w$]+\.)?[A-Z][\w$]*(?![\w$]*\.)/g) ?? [];
}

/** The one-word strings of a file, other than those that it listens for. */
function wordsIn(file: SourceFile): string[] {
  const text = file.text({ start: 0, end: file.code.length });
  return [...text.matchAll(/(?<!\bon\()"([\w:-]+)"/g)].map(([, word]) => word);
}
