// The one SQL tokenizer. It accepts any text: a statement may be wrong, or cut short in the middle of any token.

/** `prose` is a message in English, in which an apostrophe inside a word does not begin a string. */
export type Dialect = 'postgres' | 'db2' | 'prose';

/** The offsets of a part of a text. `end` is that of the character after it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Token extends Span {
  /** A `name` is in double quotes. A `parameter` is a marker such as $1. White space is no token. */
  readonly kind: 'word' | 'name' | 'string' | 'number' | 'parameter' | 'comment' | 'symbol';
  /** What is between the delimiters: one span, or one for each line of a continued string. */
  readonly parts: readonly Span[];
  /** How a string writes special characters. Each but `none` also doubles its quotes. */
  readonly escapes?: 'none' | 'quotes' | 'backslash' | 'unicode';
  readonly unclosed?: boolean;
}

const SPACE = /[ \t\n\r\f\v]*/y;
const WORDS: Readonly<Record<Dialect, RegExp>> = {
  postgres: /[A-Za-z_\x80-\uffff][\w$\x80-\uffff]*/y,
  db2: /[A-Za-z_$#@\x80-\uffff][\w$#@\x80-\uffff]*/y,
  prose: /[A-Za-z]{2,}'(?:s|t|d|ll|re|ve)\b|[A-Za-z]+s'(?= )|[A-Za-z_\x80-\uffff][\w$\x80-\uffff]*/y,
};
const NUMBER = /0[xX][\da-fA-F_]+|0[oObB][\d_]+|(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eE][-+]?\d+)?/y;
const PARAMETER = /\$\d+/y;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\x80-\uffff][\w\x80-\uffff]*)?\$/y;
/** Prefixes that change no rule, such as X, B, N and Db2's G, GX, UX and BX, are words before a plain string. */
const STRING_START = /(?:[eE]|[uU]&)?'/y;
const LINE_COMMENT = /--[^\n\r]*/y;

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}

function delimited(kind: Token['kind'], text: string, start: number, width: number, close: number): Token {
  const unclosed = close < 0;
  const parts = [{ start: start + width, end: unclosed ? text.length : close }];
  return { kind, start, end: unclosed ? text.length : close + width, parts, escapes: 'none', unclosed };
}

/** The offset of the closing quote, or -1. */
function closingQuote(text: string, from: number, quote: string, backslash: boolean): number {
  for (let at = from; at < text.length; at++) {
    if (backslash && text[at] === '\\') at++;
    else if (text[at] === quote && text[++at] !== quote) return at - 1;
  }
  return -1;
}

/** The offset of the end mark of a comment, which may have others inside it, or -1. */
function closingComment(text: string, from: number): number {
  for (let at = from, depth = 1; at < text.length; at++) {
    if (text.startsWith('/*', at)) depth++;
    else if (!text.startsWith('*/', at)) continue;
    else if (--depth === 0) return at;
    at++;
  }
  return -1;
}

/** The offset of the quote that continues a string, or -1. The line break that SQL requires may have been removed. */
function continuation(text: string, from: number): number {
  for (let at = from; ; ) {
    at += matchAt(SPACE, text, at).length;
    const comment = matchAt(LINE_COMMENT, text, at);
    if (!comment) return text[at] === "'" ? at : -1;
    at += comment.length;
  }
}

function quotedString(text: string, start: number, opening: string, backslash: boolean): Token {
  const escapes = opening.length === 3 ? 'unicode' : opening.length === 2 || backslash ? 'backslash' : 'quotes';
  const parts: Span[] = [];
  for (let from = start + opening.length; ; ) {
    const close = closingQuote(text, from, "'", escapes === 'backslash');
    parts.push({ start: from, end: close < 0 ? text.length : close });
    if (close < 0) return { kind: 'string', start, end: text.length, parts, escapes, unclosed: true };
    from = continuation(text, close + 1) + 1;
    if (from === 0) return { kind: 'string', start, end: close + 1, parts, escapes };
  }
}

function tokenAt(text: string, start: number, dialect: Dialect, backslash: boolean): Token {
  const simple = (kind: Token['kind'], pattern: RegExp, mark = 0): Token | undefined => {
    const end = start + matchAt(pattern, text, start).length;
    return end > start ? { kind, start, end, parts: [{ start: start + mark, end }] } : undefined;
  };
  if (text.startsWith('/*', start)) return delimited('comment', text, start, 2, closingComment(text, start + 2));
  if (text[start] === '"') return delimited('name', text, start, 1, closingQuote(text, start + 1, '"', false));
  const opening = matchAt(STRING_START, text, start);
  if (opening === "'" || (opening && dialect !== 'db2')) return quotedString(text, start, opening, backslash);
  const tag = dialect === 'db2' ? '' : matchAt(DOLLAR_QUOTE, text, start);
  if (tag) return delimited('string', text, start, tag.length, text.indexOf(tag, start + tag.length));
  return (
    simple('word', WORDS[dialect]) ??
    simple('number', NUMBER) ??
    simple('parameter', PARAMETER) ??
    (dialect === 'prose' ? undefined : simple('comment', LINE_COMMENT, 2)) ?? {
      kind: 'symbol',
      start,
      end: start + 1,
      parts: [],
    }
  );
}

function tokenize(text: string, dialect: Dialect, backslash: boolean): Token[] {
  const tokens: Token[] = [];
  for (let at = matchAt(SPACE, text, 0).length; at < text.length; ) {
    const token = tokenAt(text, at, dialect, backslash);
    tokens.push(token);
    at = token.end + matchAt(SPACE, text, token.end).length;
  }
  return tokens;
}

/**
 * The tokens of a text, in each way that the server may have read it. A backslash escapes a quote in a session that
 * has standard_conforming_strings off, and a monitor cannot see another session's settings.
 */
export function tokenizations(text: string, dialect: Dialect): Token[][] {
  const standard = tokenize(text, dialect, false);
  return dialect !== 'db2' && text.includes('\\') ? [standard, tokenize(text, dialect, true)] : [standard];
}

const ESCAPES = {
  none: /(?!)/y,
  quotes: /''/y,
  backslash: /''|\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[\s\S])/y,
  unicode: /''|\\(?:[\da-fA-F]{4}|\+[\da-fA-F]{6}|\\)/y,
};
const UESCAPE = /\s*uescape\s*'[^']'/iy;
const CONTROLS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** One UTF-16 unit for an escape. Only ASCII matters to syntax, so any other character becomes U+FFFD. */
function unescaped(sequence: string, unicode: boolean): string {
  const body = sequence.slice(1);
  const octal = !unicode && /^[0-7]/.test(body);
  if (body.length === 1 && !octal) return CONTROLS[body] ?? body;
  const code = Number.parseInt(body.replace(/^[xuU+]/, ''), octal ? 8 : 16);
  return code < 0x80 ? String.fromCharCode(code) : '\ufffd';
}

/** The value of a string, comment or name, with the offset in `sql` of each of its characters and of its end. */
export function contentOf(sql: string, token: Token): { value: string; offsets: number[] } {
  const { parts, escapes = 'none' } = token;
  const chosen = escapes === 'unicode' ? matchAt(UESCAPE, sql, token.end).at(-2) : undefined;
  const text = chosen ? sql.replaceAll(chosen, '\\') : sql;
  const offsets: number[] = [];
  let value = '';
  for (const { start, end } of parts) {
    for (let at = start; at < end; ) {
      const sequence = text[at] === "'" || text[at] === '\\' ? matchAt(ESCAPES[escapes], text, at) : '';
      value += sequence ? unescaped(sequence, escapes === 'unicode') : text[at];
      offsets.push(at);
      at += sequence.length || 1;
    }
  }
  offsets.push(parts.at(-1)?.end ?? 0);
  return { value, offsets };
}

export function merged(spans: readonly Span[]): Span[] {
  const result: { start: number; end: number }[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && start < last.end) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}

export function replaceSpans(text: string, spans: readonly Span[], mark: string): string {
  let result = '';
  let done = 0;
  for (const { start, end } of merged(spans)) {
    result += text.slice(done, start) + mark;
    done = end;
  }
  return result + text.slice(done);
}

export function oneLine(sql: string): string {
  return sql.replace(/\s+/g, ' ').trim();
}
