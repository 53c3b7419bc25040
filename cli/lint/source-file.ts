import { SourceMap } from 'node:module';
import { extname } from 'node:path';
import { transform } from 'esbuild';

/** A range of a file's code. `end` is past its last character. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A call, from the start of its callee to its closing bracket. */
export interface Call extends Span {
  /** Without its receiver: 'get' for `world.get(...)`. */
  readonly name: string;
  readonly receiver: string;
  readonly args: readonly Span[];
}

/** Comments, strings and regular expressions. In esbuild's output a division has a space after it. */
const LITERALS =
  /\/\*[\s\S]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/(?![ =])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n])+\//g;

const CALLEE = /(?<![\w$])((?:[\w$]+\??\.)*)([\w$]+)\(/g;

/** A module as esbuild prints it: with no types or templates, with semicolons, and in one layout. That is regular enough to search. */
export class SourceFile {
  readonly name: string;
  /** With comments and the insides of literals blanked. */
  readonly code: string;
  readonly calls: readonly Call[];
  private readonly printed: string;
  private readonly map: string;
  /** By offset: for an opening bracket, where it closes; and for all, the opening bracket around it, or -1. */
  private readonly closes: Int32Array;
  private readonly parents: Int32Array;
  /** The exported name of each local one that comes from 'windhover'; '*' for a namespace. */
  private readonly imports = new Map<string, string>();

  static async parse(name: string, text: string): Promise<SourceFile> {
    const extension = extname(name);
    const { code, map } = await transform(text, {
      loader: extension.endsWith('x') ? 'tsx' : extension.endsWith('ts') ? 'ts' : 'js',
      supported: { 'template-literal': false },
      sourcemap: true,
      sourcesContent: false,
      logLevel: 'silent',
    });
    return new SourceFile(name, code, map);
  }

  private constructor(name: string, printed: string, map: string) {
    this.name = name;
    this.printed = printed;
    this.map = map;
    const code = printed.replace(LITERALS, (literal) =>
      /^\/[*/]/.test(literal) ? literal.replace(/./g, ' ') : `"${' '.repeat(literal.length - 2)}"`,
    );
    this.code = code;
    this.closes = new Int32Array(code.length).fill(code.length);
    this.parents = new Int32Array(code.length);
    const open: number[] = [];
    for (let at = 0; at < code.length; at++) {
      if (')]}'.includes(code[at])) this.closes[open.pop() ?? at] = at;
      this.parents[at] = open.at(-1) ?? -1;
      if ('([{'.includes(code[at])) open.push(at);
    }
    for (const [, namespace, names] of printed.matchAll(/^import (?:\* as (\S+)|\{([^}]*)\}) from "windhover"/gm)) {
      if (namespace) this.imports.set(namespace, '*');
      for (const [, exported, local] of names?.matchAll(/([\w$]+)(?: as ([\w$]+))?/g) ?? [])
        this.imports.set(local ?? exported, exported);
    }
    this.calls = [...code.matchAll(CALLEE)].map(({ 0: head, 1: receiver, 2: name, index: start }) => {
      const bracket = start + head.length - 1;
      return { name, receiver: receiver.slice(0, -1), start, end: this.close(bracket) + 1, args: this.items(bracket) };
    });
  }

  /** The code of a span, with its literals. */
  text(span: Span | undefined): string {
    return span ? this.printed.slice(span.start, span.end) : '';
  }

  /** The value of a span that is a string literal. */
  string(span: Span | undefined): string | undefined {
    return /^"([^"\\]*)"$/.exec(this.text(span))?.[1];
  }

  /** The export of 'windhover' that `name` or `namespace.name` stands for, if any. */
  exportOf(path: string): string | undefined {
    const [first, second] = path.split('.');
    const imported = this.imports.get(first);
    return imported === '*' ? second : second === undefined ? imported : undefined;
  }

  /** What a name, or the callee of a call, is most likely exported as. It may have come through another module. */
  nameOf(code: string): string {
    const [path] = code.split('(');
    return this.exportOf(path) ?? path.slice(path.lastIndexOf('.') + 1);
  }

  /** The export of 'windhover' that a call is of, if any. */
  exportCalled({ receiver, name }: Call): string | undefined {
    return this.exportOf(receiver ? `${receiver}.${name}` : name);
  }

  /** Where the bracket that opens at an offset closes. */
  close(bracket: number): number {
    return this.closes[bracket];
  }

  /** The opening bracket around an offset; -1 at the top level. */
  parent(at: number): number {
    return this.parents[at];
  }

  /** The call that has an offset directly among its arguments. */
  callAround(at: number): Call | undefined {
    const bracket = this.parent(at);
    return this.code[bracket] === '(' ? this.calls.find(({ end }) => end === this.close(bracket) + 1) : undefined;
  }

  /** The code just before an offset, and just after one. */
  before(at: number): string {
    return this.code.slice(Math.max(0, at - 300), at);
  }

  after(at: number): string {
    return this.code.slice(at, at + 300);
  }

  /** Whether an expression that starts here starts a statement. */
  startsStatement(at: number): boolean {
    const inBlock = this.parent(at) < 0 || this.code[this.parent(at)] === '{';
    return inBlock && /(^|[;{})]|\belse|\b(case [^\n]*|default):)\s*(await |void )?$/.test(this.before(at));
  }

  /** Where the expression that is under way at an offset ends. */
  expressionEnd(from: number): number {
    let at = from;
    while (at < this.code.length && !';,)]}'.includes(this.code[at]))
      at = ('([{'.includes(this.code[at]) ? this.close(at) : at) + 1;
    return at;
  }

  /** The variable that is declared with the value which starts at an offset. An exported one does not count. */
  variableOf(at: number): string | undefined {
    return /(?<!export )\b(?:const|let) ([\w$]+) = $/.exec(this.before(at))?.[1];
  }

  /** Where a variable is named in the block that declares it, apart from that declaration's own span. */
  uses(variable: string, declaration: Span): number[] {
    const block = this.parent(declaration.end - 1);
    const end = block < 0 ? this.code.length : this.close(block);
    const pattern = new RegExp(`(?<![\\w$]|[^.]\\.)${variable.replaceAll('$', '\\$')}(?![\\w$])`, 'g');
    const first = this.code.lastIndexOf('\n', declaration.start);
    return [...this.code.slice(block + 1, end).matchAll(pattern)]
      .map(({ index }) => block + 1 + index)
      .filter((at) => at < first || at >= declaration.end);
  }

  /** The original file and line of an offset. */
  locationOf(at: number): string {
    const lines = this.printed.slice(0, at).split('\n');
    const entry = new SourceMap(JSON.parse(this.map)).findEntry(lines.length - 1, lines[lines.length - 1].length);
    return 'originalLine' in entry ? `${this.name}:${entry.originalLine + 1}` : this.name;
  }

  /** What commas separate inside a bracket. */
  private items(bracket: number): Span[] {
    const items: Span[] = [];
    for (let start = bracket + 1; start < this.close(bracket); start++) {
      if (/\s/.test(this.code[start])) continue;
      const next = this.expressionEnd(start);
      items.push({ start, end: start + this.code.slice(start, next).trimEnd().length });
      start = next;
    }
    return items;
  }
}
