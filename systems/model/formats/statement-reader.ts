const LF = 10;
const CR = 13;
const SPACE = 32;
const HASH = 35;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const BACKSLASH = 92;
const NO_BREAK_SPACE = 0xa0;
const BYTE_ORDER_MARK = 0xfeff;

const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/**
 * Reads the line-based statements of OBJ and MTL files in place, with no string made for a line or a number. It takes
 * any line ending, `#` comments, lines continued with a backslash, and decimal commas.
 */
export class StatementReader {
  /** The line being read, from 1. */
  line = 1;
  private at = 0;
  private readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** Leaves the current statement and returns the keyword of the next, or '' at the end of the file. */
  next(): string {
    const { text } = this;
    if (this.at > 0) this.skipStatement();
    while (this.at < text.length) {
      if (this.more()) return this.word();
      this.skipStatement();
    }
    return '';
  }

  /** Skips blanks, and returns whether the statement has more to read. */
  more(): boolean {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === LF || code === CR || code === HASH) return false;
      if (code === BACKSLASH && this.continues()) this.at--;
      else if (!isBlank(code)) return true;
    }
    return false;
  }

  /** The next run of characters that are not blank. */
  word(): string {
    this.more();
    const start = this.at;
    while (this.at < this.text.length && !isBlank(this.text.charCodeAt(this.at))) this.at++;
    return this.text.slice(start, this.at);
  }

  /** The rest of the statement as a name, which may hold spaces, and `#` where that does not stand alone. */
  rest(): string {
    const start = this.at;
    while (this.at < this.text.length && !isBreak(this.text.charCodeAt(this.at))) this.at++;
    const rest = this.text
      .slice(start, this.at)
      .replace(/\s#(\s.*)?$/s, '')
      .trim();
    if (!rest.endsWith('\\')) return rest;
    this.skipBreak();
    return `${rest.slice(0, -1).trimEnd()} ${this.rest()}`.trim();
  }

  /** The next number. If there is none, the result is NaN and nothing is consumed. */
  number(): number {
    if (!this.more()) return Number.NaN;
    const { text } = this;
    const start = this.at;
    let at = start;
    let code = text.charCodeAt(at);
    const negative = code === MINUS;
    if (negative || code === PLUS) code = text.charCodeAt(++at);
    let value = 0;
    let digits = 0;
    let point = -1;
    for (; ; code = text.charCodeAt(++at)) {
      if (code >= ZERO && code <= ZERO + 9) {
        value = value * 10 + code - ZERO;
        digits++;
      } else if (point < 0 && (code === DOT || code === COMMA)) point = digits;
      else break;
    }
    if (digits > 0 && digits < POWERS_OF_TEN.length && this.endsValue(at)) {
      this.at = at;
      // Both terms are exact in a double, so the quotient is correctly rounded.
      return (negative ? -value : value) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
    }
    return this.unusualNumber(start);
  }

  /** The signed whole number that starts exactly here, or NaN with nothing consumed. */
  integer(): number {
    const { text } = this;
    const sign = text.charCodeAt(this.at);
    const start = sign === MINUS || sign === PLUS ? this.at + 1 : this.at;
    let at = start;
    let value = 0;
    for (let code = text.charCodeAt(at); code >= ZERO && code <= ZERO + 9; code = text.charCodeAt(++at))
      value = value * 10 + code - ZERO;
    if (at === start) return Number.NaN;
    this.at = at;
    return sign === MINUS ? -value : value;
  }

  /** Consumes the character with this code if it comes next. */
  take(code: number): boolean {
    if (this.text.charCodeAt(this.at) !== code) return false;
    this.at++;
    return true;
  }

  /** Whether a value may end at this position. */
  endsValue(at: number = this.at): boolean {
    const code = this.text.charCodeAt(at);
    // Old C libraries print infinity as 1.#INF, which is no comment.
    return (
      at >= this.text.length ||
      isBlank(code) ||
      (code === HASH && this.text.charCodeAt(at - 1) !== DOT) ||
      code === BACKSLASH
    );
  }

  /** Exponents, very long fractions, and a comma that separates values. */
  private unusualNumber(start: number): number {
    const pattern = /([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?),?/y;
    pattern.lastIndex = start;
    const value = Number(pattern.exec(this.text)?.[1].replace(',', '.'));
    if (!Number.isFinite(value) || !this.endsValue(pattern.lastIndex)) return Number.NaN;
    this.at = pattern.lastIndex;
    return value;
  }

  /** At a backslash: if only blanks follow it on its line, moves to the start of the next line. */
  private continues(): boolean {
    let at = this.at + 1;
    while (isBlank(this.text.charCodeAt(at)) && !isBreak(this.text.charCodeAt(at))) at++;
    if (at < this.text.length && !isBreak(this.text.charCodeAt(at))) return false;
    this.at = at;
    this.skipBreak();
    return true;
  }

  private skipStatement(): void {
    while (this.more()) this.at++;
    // A comment ends with its line even after a backslash, since comments often end in a Windows path.
    while (this.at < this.text.length && !isBreak(this.text.charCodeAt(this.at))) this.at++;
    this.skipBreak();
  }

  private skipBreak(): void {
    if (this.at >= this.text.length) return;
    this.take(CR);
    this.take(LF);
    this.line++;
  }
}

function isBreak(code: number): boolean {
  return code === LF || code === CR;
}

function isBlank(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE || code === BYTE_ORDER_MARK;
}
