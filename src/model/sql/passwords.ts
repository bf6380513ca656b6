// Finds passwords in SQL, and in the SQL, connection strings and URLs inside its strings and comments.
import { contentOf, merged, replaceSpans, type Span, type Token, tokenizations } from './tokens.ts';

const HIDDEN = '***';
/** A string that is nested deeper than this is hidden whole. */
const MAX_DEPTH = 6;

const KEY = '(?:pass(?:word|wd|phrase)|pwd|client_secret|secret_(?:access_)?key)';
const KEY_NAME = new RegExp(`${KEY}"?$`, 'i');
const SETTING_NAME = new RegExp(`^'\\w+\\.[\\w.]*${KEY}'$`, 'i');
/** Without one of these there is no password: a key, a URL, or an escape or a continued string that could spell one. */
const MAY_HAVE_PASSWORD = new RegExp(`${KEY}|identified|connect|u&'|://|\\\\|'\\s+'|'\\s*--`, 'i');
/** What may stand between a key and its string: an assignment, a type, a string's prefix, a call such as crypt(. */
const BETWEEN = /^(?:(?:text|varchar|constant|default|to|is|like|[:=<>!(]|\w+ \(|\d+ \)) )*(?:(?:[nxbg]|[gub]x) )?$/i;
const MAX_BETWEEN = 10;
/** A string that leaves the password to format() or to a concatenation. */
const TEMPLATE = new RegExp(`${KEY}(?:\\s*=\\s*|\\s+)'?(?:(%(?:\\d+\\$)?[Ls])|$)|://[^\\s:/@]*:(?:(%s)|$)`, 'i');

const KEY_AND_VALUE = new RegExp(
  String.raw`(${KEY}"?\s*(?:=>?|:(?![:=]))\s*)(?:'((?:[^'\\]|\\[^]?)*)|"((?:[^"\\]|\\[^]?)*)|\{([^}]*)\}(?=;|$)|((?:[^ \t\n\r\f\v\\]|\\[^]?)+))`,
  'dgi',
);
const KEY_AND_STRING = new RegExp(`${KEY}\\s+(?:[en]|u&)?'((?:[^']|'')*)`, 'dgi');
/** In a comment, the word after a key is taken for a password if it has a digit. */
const KEY_AND_WORD = new RegExp(`${KEY}\\s+(?:is\\s+)?([^\\s\\d'$]{0,64}\\d\\S*)`, 'dgi');
const URL_PASSWORD = /:\/\/[^\s:/[]*:([^\s/]*)@/dg;
/** In a PostgreSQL URL, whatever follows the first colon and is not a port, even if the text ends before the @. */
const POSTGRES_URL_PASSWORD = /postgres(?:ql)?:\/\/[^\s:/@[]*:(?!\d+(?:[/?,'"\s]|$))([^@]*)/dgi;
const CUT_URL_PASSWORD = /:\/\/[^\s:/@[]*:([^\s/@]*)$/dg;

interface Nesting {
  readonly depth: number;
  readonly inComment: boolean;
  readonly cut: boolean;
  /** The results so far. Both tokenizations of a text have most of their strings in common. */
  readonly searched: Map<string, Span[]>;
}

function bodyOf({ parts, start, end }: Token): Span {
  return { start: parts[0]?.start ?? start, end: parts.at(-1)?.end ?? end };
}

function captured(text: string, pattern: RegExp): Span[] {
  return [...text.matchAll(pattern)].flatMap(({ indices }) => {
    const [start = 0, end = 0] = indices?.[1] ?? [];
    return { start, end };
  });
}

/** The values of password=value, as in a connection string, the query of a URL, an environment variable or JSON. */
function keyValues(text: string, tokens: readonly Token[]): Span[] {
  const strings = tokens.filter(({ kind }) => kind === 'string');
  let passed = 0;
  return [...text.matchAll(KEY_AND_VALUE)].flatMap((match) => {
    const [start = 0, end = 0] = match.indices?.slice(2).find(Boolean) ?? [];
    const bare = match[5];
    if (bare === undefined) return { start, end };
    if (/^\$\d+[,;)]*$/.test(bare)) return [];
    // A value that runs past the end of a nested string is found, with its true end, when that string is searched.
    while ((strings[passed]?.end ?? text.length) <= start) passed++;
    const around = strings[passed];
    const nested = around !== undefined && around.start < match.index && !around.unclosed;
    if (nested && /^[\s,;)]?$/.test(text.charAt(around.end)) && end >= around.end) return [];
    const inUrl = /[?&](?:ssl)?$/.test(text.slice(Math.max(0, match.index - 4), match.index));
    const next = inUrl ? bare.search(/&\w+=/) : -1;
    return { start, end: next < 0 ? end : start + next };
  });
}

/** The values that SQL's own syntax gives as passwords: PASSWORD 'x', password = 'x', IDENTIFIED BY x, USING 'x'. */
function clauseValues(text: string, tokens: readonly Token[]): Span[] {
  const code = tokens.filter(({ kind }) => kind !== 'comment');
  const words = code.map(({ start, end }) => text.slice(start, end).toLowerCase());
  const spans: Span[] = [];
  let statement: 'role' | 'connect' | undefined;
  for (const [index, word] of words.entries()) {
    const before = words[index - 1] ?? '';
    if (word === ';') statement = undefined;
    else if (word === 'connect' && (before === '' || before === ';')) statement = 'connect';
    else if (/^(create|alter)$/.test(before) && /^(role|user|group)$/.test(word)) statement = 'role';
    const next = code[index + 1];
    const afterNext = code[index + 2];
    if (!next) break;
    if (SETTING_NAME.test(word) && words[index + 1] === ',' && afterNext?.kind === 'string')
      spans.push(bodyOf(afterNext));
    const certain =
      (word === 'by' && before === 'identified') ||
      (word === 'using' && statement === 'connect') ||
      (word === 'password' && statement === 'role');
    if (!certain && (code[index]?.kind === 'string' || !KEY_NAME.test(word))) continue;
    const following = code.slice(index + 1, index + 1 + MAX_BETWEEN);
    const distance = following.findIndex(({ kind }) => kind === 'string');
    const value = following[distance];
    const between = words.slice(index + 1, index + 1 + distance).map((each) => `${each} `);
    if (value && BETWEEN.test(between.join(''))) spans.push(bodyOf(value));
    // A password without its single quotes is a syntax error, but the server still shows the statement.
    else if (certain && /^(word|name|number)$/.test(next.kind) && words[index + 1] !== 'null')
      spans.push(next.kind === 'name' ? bodyOf(next) : { start: next.start, end: endOfWord(text, next.end) });
  }
  return spans;
}

function endOfWord(text: string, from: number): number {
  return from + text.slice(from).search(/[\s;]|$/);
}

/** Whether || or a comma follows a token, perhaps after comments or a cast. */
function isJoinedOn(text: string, tokens: readonly Token[], index: number): boolean {
  let next = index + 1;
  while (tokens[next]?.kind === 'comment') next++;
  return /[|,:]/.test(text.charAt(tokens[next]?.start ?? text.length));
}

/** The passwords inside strings, comments and quoted names. */
function nestedValues(text: string, tokens: readonly Token[], outer: Nesting): Span[] {
  const templates = new Set<Token>();
  const spans = tokens.flatMap((token, index) => {
    if (token.kind !== 'string' && token.kind !== 'comment' && token.kind !== 'name') return [];
    if (!MAY_HAVE_PASSWORD.test(text.slice(token.start, token.end))) return [];
    if (outer.depth === MAX_DEPTH) return bodyOf(token);
    const { value, offsets } = contentOf(text, token);
    const template = token.kind === 'string' ? TEMPLATE.exec(value) : null;
    if (template && (template[1] || template[2] || isJoinedOn(text, tokens, index))) templates.add(token);
    const cut = outer.cut && token.end === text.length && (token.unclosed ?? true);
    const inner = { ...outer, depth: outer.depth + 1, inComment: token.kind === 'comment', cut };
    const key = `${inner.depth} ${inner.inComment} ${cut} ${value}`;
    const found = outer.searched.get(key) ?? passwordsIn(value, inner);
    outer.searched.set(key, found);
    return found.map(({ start, end }) => ({ start: offsets[start] ?? 0, end: offsets[end] ?? 0 }));
  });
  if (templates.size === 0) return spans;
  // Any other string beside a template may be the password that goes into it.
  return [...spans, ...tokens.filter((token) => token.kind === 'string' && !templates.has(token)).map(bodyOf)];
}

function passwordsIn(text: string, nesting: Nesting): Span[] {
  const { depth, inComment, cut } = nesting;
  const patterns = [
    ...(depth > 0 ? [URL_PASSWORD, POSTGRES_URL_PASSWORD] : []),
    ...(depth > 0 && cut ? [CUT_URL_PASSWORD] : []),
    // The apostrophes of a comment need not come in pairs, so its strings cannot be told from its start.
    ...(inComment ? [KEY_AND_STRING, KEY_AND_WORD] : []),
  ];
  const spans = [
    ...patterns.flatMap((pattern) => captured(text, pattern)),
    ...tokenizations(text, 'postgres').flatMap((tokens) => [
      ...clauseValues(text, tokens),
      ...nestedValues(text, tokens, nesting),
      ...(depth > 0 ? keyValues(text, tokens) : []),
    ]),
  ];
  return merged(spans.filter(({ start, end }) => end > start));
}

/** Everything but the contents of strings, comments and quoted names, in each way to read the text. */
function structuresOf(sql: string): string[] {
  return tokenizations(sql, 'postgres').map((tokens) =>
    tokens.map(({ kind, start, end }) => (kind === 'word' ? sql.slice(start, end) : kind)).join(' '),
  );
}

/** A statement with *** for each password. Where it is not certain where one ends, `***...` stands for all the rest. */
export function hidePasswords(sql: string): string {
  const spans = MAY_HAVE_PASSWORD.test(sql)
    ? passwordsIn(sql, { depth: 0, inComment: false, cut: true, searched: new Map() })
    : [];
  if (spans.length === 0) return sql;
  const hidden = replaceSpans(sql, spans, HIDDEN);
  // If a quote went with a password, later strings would be taken for code, and masking would leave them in.
  const [before, after] = [structuresOf(sql), structuresOf(hidden)];
  if (before.every((structure, index) => structure === (after[index] ?? after[0]))) return hidden;
  return `${sql.slice(0, spans[0]?.start)}${HIDDEN}...`;
}
