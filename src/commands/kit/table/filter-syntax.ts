import { Refusal } from '../../../base/errors.ts';
import { quoted } from '../../../classic/language/operands.ts';
import type { Comparison } from '../../../model/query.ts';
import { OPERATORS } from '../operands/comparisons.ts';

export const MAX_FILTER_LENGTH = 256;
export const MAX_FILTER_TERMS = 16;

/** Text to find anywhere in a row, or a comparison of a column with one value or with any of several. */
export type Term =
  | { readonly text: string; readonly negated: boolean }
  | { readonly name: string; readonly is: Comparison; readonly values: readonly string[] };

interface Token {
  readonly kind: 'word' | 'quoted' | 'operator' | 'comma';
  readonly text: string;
}

const COMPARING: ReadonlyMap<string, Comparison> = new Map([
  ...Object.entries(OPERATORS),
  ...Object.entries({ '==': '=', EQ: '=', NE: '!=', LT: '<', LE: '<=', GT: '>', GE: '>=' } as const),
]);
const TOKEN = /\s*(?:"([^"]*)"|'([^']*)'|([!^]=|[<>=]+)|(,)|((?!["'])(?:(?![!^]=)[^\s<>=,])+))/gy;

function tokensOf(text: string): Token[] {
  let length = 0;
  const tokens = [...text.matchAll(TOKEN)].map(([whole, double, single, operator, comma, word]): Token => {
    length += whole.length;
    if (word !== undefined) return { kind: 'word', text: word };
    if (operator !== undefined) return { kind: 'operator', text: operator };
    return comma ? { kind: 'comma', text: comma } : { kind: 'quoted', text: double ?? single ?? '' };
  });
  if (length < text.length)
    throw new Refusal(`The quote before ${quoted(text.slice(length).trim().slice(1))} is not closed.`);
  return tokens;
}

function isValue(token: Token | undefined): token is Token {
  return token?.kind === 'word' || token?.kind === 'quoted';
}

/** Reads `plan=PAY*,ORD* elapsed>5s "some text"`. `isColumn` lets a heading of two words go without quotes. */
export function parseFilter(written: string, isColumn: (name: string) => boolean): Term[] {
  if (written.length > MAX_FILTER_LENGTH) throw new Refusal(`A filter has at most ${MAX_FILTER_LENGTH} characters.`);
  const tokens = tokensOf(written.trim());
  const isOperatorAt = (at: number): boolean => {
    const { kind, text = '' } = tokens[at] ?? {};
    if (kind !== 'word') return kind === 'operator';
    return COMPARING.has(text.toUpperCase()) && isValue(tokens[at + 1]) && isColumn(tokens[at - 1]?.text ?? '');
  };
  const isValueAt = (at: number): boolean => isValue(tokens[at]) && !isOperatorAt(at + 1);
  const wordsAt = (at: number, count: number): string =>
    tokens
      .slice(at, at + count)
      .map(({ text }) => text)
      .join(' ');
  const terms: Term[] = [];
  for (let at = 0, token = tokens[0]; token; token = tokens[at]) {
    if (token.kind === 'operator') throw new Refusal(`Put a column before ${token.text}, or quotes around the text.`);
    const length = [3, 2, 1].find((count) => isOperatorAt(at + count) && (count === 1 || isColumn(wordsAt(at, count))));
    if (token.kind === 'comma' || length === undefined) {
      if (token.text === '') throw new Refusal('There is no text between the quotes.');
      const negated = token.kind === 'word' && /^!./.test(token.text);
      if (token.kind !== 'comma') terms.push({ text: token.text.slice(negated ? 1 : 0), negated });
      at++;
      continue;
    }
    const [name, operator] = [wordsAt(at, length), wordsAt(at + length, 1)];
    const is = COMPARING.get(operator.toUpperCase());
    if (!is) throw new Refusal(`${quoted(operator)} is not a comparison. Use =, <>, <, <=, > or >=.`);
    at += length + 1;
    if (!isValueAt(at))
      throw new Refusal(`${name}${operator} needs a value. Put quotes around one that is empty or holds =, < or >.`);
    const values = [wordsAt(at++, 1)];
    for (; tokens[at]?.kind === 'comma' && isValueAt(at + 1); at += 2) values.push(wordsAt(at + 1, 1));
    if (values.length > 1 && is !== '=' && is !== '!=') throw new Refusal(`${name}${operator} takes one value.`);
    terms.push({ name, is, values });
  }
  if (terms.length === 0) throw new Refusal('Give the text to look for, or column=value.');
  if (terms.length > MAX_FILTER_TERMS) throw new Refusal(`A filter has at most ${MAX_FILTER_TERMS} conditions.`);
  return terms;
}
