import { Refusal, suggestion } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { type Keyword, parseKeywords } from '../../../classic/language/syntax.ts';
import type { Call } from '../../../classic/runtime/call.ts';

export interface Operands {
  /** By keyword in capitals, without quotes. */
  readonly values: Map<string, string>;
  readonly words: string[];
}

/** Refuses a keyword given two different values. */
export function refuseRepeats(given: readonly Pick<Keyword, 'keyword' | 'value'>[]): void {
  const values = new Map<string, string>();
  for (const { keyword, value } of given) {
    if ((values.get(keyword) ?? value) !== value)
      throw new Refusal(`${keyword} is given twice, with different values.`);
    values.set(keyword, value);
  }
}

/** Refuses a comparison where a keyword can only be given a value. A form may show it with an operator of its own. */
export function refuseComparison({ keyword, operator }: Keyword, own = '='): void {
  if (operator !== '=' && operator !== own) throw new Refusal(`${keyword} takes ${own} here, not ${operator}.`);
}

// A bare value may be a list with commas, up to the next keyword.
const OPERAND =
  /[\s,]*(?:(\w+)\s*=(?:'((?:[^']|'')*)'|\(([^)]*)\)|(NO BOX|(?:(?!,\s*\w+\s*=)\S)*))|([^\s,=]+))[\s,]*/giy;

/** Reads the given keywords, once each. Values may be lists or empty: `NAME='Pay roll', LIST=ETIM,WTRE TERSE`. */
export function listOperandsOf({ operands }: Pick<Call, 'operands'>, keywords: readonly string[]): Operands {
  const given: Pick<Keyword, 'keyword' | 'value'>[] = [];
  const words: string[] = [];
  let length = 0;
  for (const [whole, written, quoted, bracketed, bare = '', word] of operands.matchAll(OPERAND)) {
    length += whole.length;
    const keyword = written?.toUpperCase();
    if (keyword === undefined) words.push(word?.toUpperCase() ?? '');
    else if (keywords.includes(keyword))
      given.push({ keyword, value: quoted?.replaceAll("''", "'") ?? bracketed ?? bare.replace(/,$/, '') });
    else throw new Refusal(`There is no keyword ${keyword}.${suggestion(keyword, keywords)}`);
  }
  if (length < operands.length) throw new Refusal(`Expected KEYWORD=value, not "${operands.slice(length)}".`);
  refuseRepeats(given);
  return { values: new Map(given.map(({ keyword, value }) => [keyword, value])), words };
}

/** Reads `KEY=value` operands, each of the allowed keywords once and with one value, and the plain words among them. */
export function keywordsIn(
  { command }: Call,
  operands: string,
  allowed: readonly string[],
): { keywords: Map<string, string>; words: string[] } {
  const keywords = new Map<string, string>();
  const words: string[] = [];
  for (let left = operands.trim(); left !== ''; ) {
    const { keywords: found, rest } = parseKeywords(left);
    for (const { keyword, operator, value } of found) {
      const choices = allowed.length > 0 ? `It takes ${allowed.join('=, ')}=.` : '';
      if (!allowed.includes(keyword) || operator !== '=')
        throw new Refusal(`${command?.name} does not take ${excerpt(keyword, 20)}${operator}. ${choices}`);
      if (keywords.has(keyword)) throw new Refusal(`${keyword}= is given twice.`);
      if (value === '') throw new Refusal(`${keyword}= needs a value.`);
      keywords.set(keyword, value);
    }
    const [taken = '', word = ''] = /^[\s,]*([^\s,]*)/.exec(rest) ?? [];
    if (word !== '') words.push(word);
    left = rest.slice(taken.length).trim();
  }
  return { keywords, words };
}
