import { Refusal, suggestion } from '../../../base/errors.ts';
import { BUILT_IN_NAMES } from '../../../classic/language/variables.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';

/** z/OS host values, which do not exist here. `.VAR` can supply each as the variable of its name. */
const HOST_KEYWORDS = ['CPSER', 'DIR', 'OPSYS', 'UNIT'];
const KEYWORDS = [...BUILT_IN_NAMES, ...HOST_KEYWORDS];

const RELATIONS: readonly [spellings: readonly string[], signs: readonly number[]][] = [
  [['=', 'EQ'], [0]],
  [
    ['NE', '<>', '!=', '¬=', '^='],
    [-1, 1],
  ],
  [['GT', '>'], [1]],
  [
    ['GE', '>='],
    [0, 1],
  ],
  [['LT', '<'], [-1]],
  [
    ['LE', '<='],
    [-1, 0],
  ],
];

const CONDITION = /^(&?[\w@#$]+)(?:\s*(<>|[!¬^<>]=|[=<>])\s*|\s+([A-Z]{2})\s+)('[^']*'|"[^"]*"|\S+)$/i;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)$/;

export const CONDITION_HELP = `A condition is a keyword or &variable, a relation, and a value or &variable: USER=AB, &COUNT GT 5. The relations are = or EQ, NE, GT, GE, LT and LE. Numbers compare as numbers, and text in any case. The keywords are ${KEYWORDS.join(', ')}; the last four have a value only if .VAR gives them one. What has no value satisfies NE alone.`;

export function unquoted(word: string): string {
  return /^'.*'$|^".*"$/.test(word) ? word.slice(1, -1) : word;
}

function compare(left: string, right: string): number {
  if (NUMBER.test(left) && NUMBER.test(right)) return Math.sign(Number(left) - Number(right));
  const [a, b] = [left.toUpperCase(), right.toUpperCase()];
  return a === b ? 0 : a < b ? -1 : 1;
}

/** Whether a condition is true. It is read before its variables are replaced, so no value can change its form. */
export function holds({ variables }: SessionContext, condition: string): boolean {
  const [, subject = '', symbol, word, argument = ''] = CONDITION.exec(condition.trim()) ?? [];
  const [, signs] = RELATIONS.find(([spellings]) => spellings.includes(symbol ?? word?.toUpperCase() ?? '')) ?? [];
  if (!signs) throw new Refusal(`A condition looks like USER=AB or &COUNT GT 5, not "${condition.trim()}".`);
  if (!subject.startsWith('&') && !KEYWORDS.includes(subject.toUpperCase()))
    throw new Refusal(
      `There is no keyword ${subject}.${suggestion(subject, KEYWORDS) || ' A variable begins with &.'}`,
    );
  const left = variables.get(subject.replace('&', ''));
  const right = /^&[\w@#$]+$/.test(argument) ? variables.get(argument.slice(1)) : variables.expand(unquoted(argument));
  if (left === undefined || right === undefined) return signs.includes(-1) && signs.includes(1);
  const isDefaultProfile = subject.toUpperCase() === 'USER' && right.toUpperCase() === '#P';
  return signs.includes(compare(left, isDefaultProfile ? '/C' : right));
}
