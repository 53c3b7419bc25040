import type { ChangedCopy } from '../page/mistakes/source-notes.js';
import { isDiscarded } from './discarded.js';
import type { Call, SourceFile, Span } from './source-file.js';

/** A variable or a call, with the properties and indices that follow it. An index is '[]'. */
interface Access extends Span {
  readonly path: readonly string[];
}

/** A statement that does nothing but change what an access names. */
interface Write extends Access {
  /** Whether it adds to the value or takes from it. */
  readonly counts: boolean;
}

const ASSIGNMENT = /^(?: (?:[-+*/%&|^]|\*\*|&&|\|\||\?\?|<<|>>>?)?= |\+\+|--)/;

/**
 * Finds the results of `world.get` that are changed and then discarded. Any use that could see the change rules a copy out.
 * `componentOf` names the component that some code stands for, and `isConstant` says that the program never writes one.
 */
export function changedCopies(
  file: SourceFile,
  componentOf: (code: string) => string,
  isConstant: (component: string) => boolean,
): ChangedCopy[] {
  return file.calls.flatMap((call) => {
    if (call.name !== 'get' || call.args.length !== 2) return [];
    const component = componentOf(file.text(call.args[1]));
    const write = lostWrite(file, call, isConstant(component));
    if (!write?.path[0]) return [];
    return { component, field: write.path[0], inside: write.path.length > 1, place: file.locationOf(write.start) };
  });
}

function lostWrite(file: SourceFile, call: Call, constant: boolean): Write | undefined {
  const result = accessAt(file, call, []);
  if (file.code[result.end] !== ';') return writeOf(file, result);
  const variable = file.variableOf(call.start);
  if (variable) return lostThrough(file, variable, result, constant);
  const [, pattern = ''] = /(?<!export )\b(?:const|let) \{ ([^{}=]+) \} = $/.exec(file.before(call.start)) ?? [];
  const bindings = result.path.length > 0 ? [] : [...pattern.matchAll(/(?:^|, )([\w$]+)(?:: ([\w$]+))?(?=,|$)/g)];
  return bindings
    .map(([, field, local = field]) => lostThrough(file, local, { ...result, path: [field] }, constant))
    .find(Boolean);
}

/** The first write to a variable whose changes nothing sees. */
function lostThrough(file: SourceFile, variable: string, value: Access, constant: boolean): Write | undefined {
  const accesses = file
    .uses(variable, value)
    .map((start) => accessAt(file, { start, end: start + variable.length }, value.path));
  const writes = accesses.flatMap((access) => writeOf(file, access) ?? []);
  return writes.find(({ path: [field], counts }) => {
    const sees = ({ start, path }: Access): boolean =>
      (path.length === 0 || path[0] === field || path[0] === '[]') &&
      !writes.some((write) => write.path[0] === field && write.start <= start && start < write.end) &&
      !(path.length > 0 && isIdleTest(file, start, writes, constant && counts && path.length === 1));
    return !accesses.some(sees);
  });
}

/**
 * Whether an offset is in a plain comparison that only leads to more writes, as a clamp does. With `anyBody` it may lead to
 * anything: a count that is lowered, tested and never stored is no look-ahead.
 */
function isIdleTest(file: SourceFile, at: number, writes: readonly Write[], anyBody: boolean): boolean {
  const { code } = file;
  const open = file.parent(at);
  if (open < 0 || !/\bif $/.test(file.before(open))) return false;
  if (anyBody) return true;
  const start = file.close(open) + 1;
  const braced = code.startsWith(' {', start);
  const end = braced ? file.close(start + 1) + 1 : file.expressionEnd(start) + 1;
  let rest = code.slice(start, end);
  for (const write of writes) rest = rest.replace(code.slice(write.start, write.end), '');
  return /^[\s;{}]*$/.test(rest) && !/^\s*else\b/.test(file.after(end));
}

function accessAt(file: SourceFile, { start, end: from }: Span, base: readonly string[]): Access {
  const path = [...base];
  for (let end = from; ; ) {
    const [property, name] = /^\.([\w$]+)/.exec(file.after(end)) ?? [];
    if (!property && file.code[end] !== '[') return { start, end, path };
    path.push(name ?? '[]');
    end = property ? end + property.length : file.close(end) + 1;
  }
}

function writeOf(file: SourceFile, { start, end, path }: Access): Write | undefined {
  const [operator] = ASSIGNMENT.exec(file.after(end)) ?? [];
  const prefixed = /(\+\+|--)$/.test(file.before(start));
  if (operator || prefixed) {
    const from = prefixed ? start - 2 : start;
    const counts = prefixed || /[-+]/.test(operator ?? '');
    return isDiscarded(file, from) ? { start: from, end: file.expressionEnd(end), path, counts } : undefined;
  }
  // gl-matrix writes to its first argument.
  const call = /\b(vec[234]|quat)\.\w+\($/.test(file.before(start)) ? file.callAround(start) : undefined;
  const writes = call && path.length === 1 && file.startsStatement(call.start) && file.code[call.end] === ';';
  return writes ? { start: call.start, end: call.end, path: [...path, '[]'], counts: false } : undefined;
}
