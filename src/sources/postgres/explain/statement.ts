// Decides from its text alone whether a monitored statement may be sent to the server for its plan.
import { Refusal } from '../../../base/errors.ts';
import { contentOf, type Token, tokenizations } from '../../../model/sql/tokens.ts';

const PLANNABLE = ['select', 'insert', 'update', 'delete', 'merge', 'with', 'values', 'table'];

export interface PlannableStatement {
  /** Without the comments and semicolons around it. */
  readonly sql: string;
  readonly hasParameters: boolean;
  /** Every word and quoted name, any of which may name a table or a type. */
  readonly names: readonly string[];
  /** The names that may call a function: `f(x)`, and `x.f`, which means the same. */
  readonly calls: readonly string[];
  /** Its operator characters, with a blank for all that is between two operators. */
  readonly symbols: string;
}

function refuse(why: string): never {
  throw new Refusal(`No plan: ${why}.`);
}

function codeOf(text: string): Token[] {
  const [tokens = [], other] = tokenizations(text, 'postgres');
  const ends = (list: readonly Token[]): string => list.map(({ end }) => end).join();
  if (other && ends(other) !== ends(tokens))
    refuse("where its strings end depends on its session's standard_conforming_strings, which is not known");
  if (tokens.some(({ unclosed }) => unclosed)) refuse('it ends inside a string, a name or a comment');
  return tokens.filter(({ kind }) => kind !== 'comment');
}

/** Throws `Refusal` unless the text is one whole query or data change. */
export function plannable(text: string | null | undefined, cut: boolean): PlannableStatement {
  if (!text) refuse('there is no statement text');
  if (cut) refuse('its text is cut short, at track_activity_query_size or 64 KiB');
  if (text.includes('\ufffd')) refuse('its text has characters that could not be decoded');
  const raw = ({ start, end }: Token): string => text.slice(start, end);
  const all = codeOf(text);
  const tokens = all.slice(0, all.findLastIndex((token) => raw(token) !== ';') + 1);
  const words = tokens.map((token) => raw(token).toLowerCase());
  const symbols = tokens.map((token) => (token.kind === 'symbol' ? raw(token) : ' ')).join('');
  if (text.endsWith('***...') || [symbols, ...words].some((part) => part.includes('***')))
    refuse('a password in its text is masked');
  if (words.includes(';')) refuse('its text holds several statements');
  const first = words.find((word) => word !== '(') ?? '';
  if (first === 'execute') refuse("EXECUTE names a prepared statement, which exists only in that backend's session");
  if (!PLANNABLE.includes(first))
    refuse(
      `only SELECT, INSERT, UPDATE, DELETE and MERGE are explained${/^[a-z]{1,20}$/.test(first) ? `, not ${first.toUpperCase()}` : ''}`,
    );
  if (words.some((word, at) => word === 'into' && !['insert', 'merge', 'as', '.'].includes(words[at - 1] ?? '')))
    refuse('SELECT INTO creates a table');
  if (tokens.some(({ kind, start }) => kind === 'name' && /u&$/i.test(text.slice(Math.max(0, start - 2), start))))
    refuse('a name with Unicode escapes cannot be checked');
  const namesWhere = (wanted: (at: number) => boolean): string[] => {
    const found = tokens.filter(({ kind }, at) => (kind === 'word' || kind === 'name') && wanted(at));
    return [...new Set(found.map((token) => contentOf(text, token).value.replaceAll('""', '"')))];
  };
  return {
    sql: text.slice(tokens[0]?.start, tokens.at(-1)?.end),
    hasParameters: tokens.some(({ kind }) => kind === 'parameter'),
    names: namesWhere(() => true),
    calls: namesWhere((at) => words[at + 1] === '(' || words[at - 1] === '.'),
    symbols,
  };
}
