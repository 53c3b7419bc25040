import type { ShaderCode } from '../../../engine/assets/shaders/shader.js';

/** The user's lines are numbered from above this, which tells them from the engine's in a compiler's log. */
const FIRST_LINE = 10_000;

/**
 * The prefix for names that the user declares, so that none can clash with a name in any variant of the engine's
 * shaders.
 */
export const USER_PREFIX = 'whOwn';

/** What the engine calls, and what it offers. To declare one of the latter again is an error in every variant. */
const SHARED =
  `main mainImage moveVertex changeSurface changeColor Surface Vertex uniforms time cameraPosition modelMatrix
  viewProjectionMatrix materialColor fragColor toDisplay fromDisplay viewDirection iResolution iTime iTimeDelta iFrame iMouse`.split(
    /\s+/,
  );

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//g;

/** The statements outside all brackets, without their initial values. */
function declarations(text: string): string[] {
  let flat = text.replace(COMMENT, ' ').replace(/^\s*#(.*\\\r?\n)*.*/gm, '');
  for (let before = ''; before !== flat; ) {
    before = flat;
    flat = flat.replace(/\([^()]*\)|\[[^[\]]*\]/g, ' ').replace(/\{[^{}]*\}/g, ';');
  }
  return flat.replace(/=[^,;]*/g, '').split(';');
}

/** The globals and macros of a shader that only its own text refers to. Attributes are bound by name, so they are not. */
export function userNames({ vertex, fragment }: Stages, shared: readonly string[]): string[] {
  const namesOf = (statement: string): string[] =>
    statement.split(',').flatMap((part) => /(\w+)\s*$/.exec(part)?.[1] ?? []);
  const inputs = declarations(vertex).filter((statement) => /\bin\b/.test(statement));
  const kept = [...shared, ...inputs.flatMap(namesOf)];
  const text = `${vertex}\n${fragment}`;
  const globals = [vertex, fragment]
    .flatMap(declarations)
    .filter((statement) => /^\s*(?!precision\b)\w+\s+\w/.test(statement));
  const macros = [...text.matchAll(/^\s*#\s*define\s+(\w+)/gm)].map(([, name]) => name);
  return [...globals.flatMap(namesOf), ...macros].filter(
    (name) => !kept.includes(name) && !/^(gl_|GL_|[iub]?(vec|mat)\d|(float|int|uint|bool)$)/.test(name),
  );
}

type Stages = Pick<ShaderCode, 'vertex' | 'fragment'> & { readonly kind?: string };

/**
 * One stage of the user's source, with its own line numbers. The names that it declares and those in `given` are
 * prefixed, but not those in `shared`.
 */
export function userText(
  code: Stages,
  stage: 'vertex' | 'fragment',
  given: readonly string[],
  shared: readonly string[] = SHARED,
): string {
  const own = new Set([...userNames(code, shared), ...given]);
  let text = code[stage].replace(COMMENT, (comment) => comment.replace(/[^\r\n]+/g, ' '));
  // The built-in material has declared these.
  if (code.kind === 'hooks' && stage === 'vertex')
    text = text.replace(/\bin[ \t]+vec[234][ \t]+(position|normal|uv2?|color)[ \t]*;/g, '');
  // What follows a dot is a field or a swizzle, and so is what a struct declares.
  const structs = [...text.matchAll(/\bstruct\b[^{]*\{[^}]*\}/g)].map(({ index, 0: body }) => [
    index,
    index + body.length,
  ]);
  const isField = (at: number, word: string): boolean =>
    structs.some(([start, end]) => at > start && at < end) && /^\s*[;,[]/.test(text.slice(at + word.length));
  const renamed = text.replace(/(\.\s*)?\b[a-z_]\w*/gi, (word, _dot, at: number) =>
    own.has(word) && !isField(at, word) ? USER_PREFIX + word : word,
  );
  // A default precision that the user lowers would hold for the engine's code that follows.
  const restored = /\bprecision\b/.test(text) ? '\nprecision highp float;\nprecision highp int;' : '';
  return `#line ${FIRST_LINE + 1}\n${renamed}\n#line 1${restored}`;
}

/** The first errors in a compiler's log, each with its line of the user's `text` and prefixed by `stage`. */
export function parseCompileErrors(log: string, text: string, stage = ''): string[] {
  return log
    .replaceAll(USER_PREFIX, '')
    .split('\n')
    .filter((entry) => entry.trim() !== '' && !entry.startsWith('WARNING'))
    .map((entry) => {
      const [, number, problem = entry] = /^ERROR: \d+:(\d+): (.*)/.exec(entry) ?? [];
      const line = Number(number) - FIRST_LINE;
      const source = text.split(/\r\n?|\n/)[line - 1];
      if (source === undefined) return stage ? `${stage}: ${problem}` : problem;
      return `${stage} line ${line}: ${problem}\n    ${source.trim()}`.trimStart();
    })
    .slice(0, 4);
}
