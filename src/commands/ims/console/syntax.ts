import { Refusal, suggestion } from '../../../base/errors.ts';

// IMS operator commands are a verb and then keywords, each with its values: /ASSIGN CLASS 1 2 TO REGION 3.

const MAX_WORDS = 60;

const VERBS = {
  DISPLAY: ['DIS'],
  START: ['STA'],
  STOP: ['STO', 'PSTOP', 'PST'],
  DBRECOVERY: ['DBR'],
  ASSIGN: ['ASS'],
  CHANGE: ['CHA'],
} as const;

const KEYWORDS = {
  TRAN: ['TRANSACTION', 'TRANS', 'TRA'],
  PROGRAM: ['PROG', 'PGM', 'PSB'],
  DATABASE: ['DB', 'DATABASES', 'AREA'],
  CLASS: ['CLS'],
  LTERM: ['LTERMS'],
  SUBSYS: ['SUBSYSTEM'],
  REGION: ['REG', 'REGIONS', 'MSGREG', 'JOBNAME'],
  ACTIVE: ['A', 'ACT'],
  QUEUE: ['Q'],
  STATUS: [],
  POOL: [],
  SIZE: [],
  COUNT: [],
  NPRI: ['CPRI'],
  PLMCT: ['PROCLIM'],
  PARLIM: [],
  MAXRGN: [],
  ABDUMP: [],
  CANCEL: [],
} as const;

export type ImsVerb = keyof typeof VERBS;
export type ImsKeyword = keyof typeof KEYWORDS;

export interface OperatorCommand {
  readonly verb: ImsVerb;
  /** The keyword after the verb, with its values. */
  readonly subject: ImsKeyword;
  readonly names: readonly string[];
  /** The other keywords, with theirs. */
  readonly clauses: ReadonlyMap<ImsKeyword, readonly string[]>;
}

function spelt<Name extends string>(table: Readonly<Record<Name, readonly string[]>>, word: string): Name | undefined {
  for (const name in table) if (name === word || table[name].includes(word)) return name;
  return undefined;
}

/** Keywords that stand alone, and those that may follow a list of names and so end it. */
const WITHOUT_VALUES: readonly ImsKeyword[] = ['ACTIVE', 'QUEUE', 'STATUS', 'ABDUMP', 'CANCEL'];
const AFTER_NAMES =
  /^(TRAN(S|SACTION)?|CLASS|CLS|REG(ION)?|SIZE|COUNT|[NC]PRI|PLMCT|PROCLIM|PARLIM|MAXRGN|ABDUMP|CANCEL)$/;

export function parseOperatorCommand(text: string): OperatorCommand {
  const all = text
    .toUpperCase()
    .replace(/^\//, '')
    .replace(/\.$/, '')
    .split(/[\s,=()]+/)
    .filter(Boolean);
  if (all.length > MAX_WORDS) throw new Refusal(`An IMS command has at most ${MAX_WORDS} words.`);
  const [first = '', second = '', ...rest] = all;
  const verb = spelt(VERBS, first);
  if (verb === undefined) {
    const advice = suggestion(first, Object.keys(VERBS)) || ` The commands are /${Object.keys(VERBS).join(' /')}.`;
    throw new Refusal(`/${first.slice(0, 12)} is not an IMS command here.${advice}`);
  }
  const subject = spelt(KEYWORDS, second);
  if (subject === undefined) {
    const advice = suggestion(second, Object.keys(KEYWORDS)) || ' Type /ICMD in column 1 for the forms.';
    throw new Refusal(
      `/${verb} needs a keyword such as TRAN or REGION${second && `, not ${second.slice(0, 12)}`}.${advice}`,
    );
  }
  const names: string[] = [];
  const clauses = new Map<ImsKeyword, string[]>();
  let values = names;
  let current: ImsKeyword = subject;
  for (const word of rest) {
    // The word after a keyword is its value even if it is spelt like a keyword, as in POOL PSB.
    const isValue =
      values.length === 0 &&
      !WITHOUT_VALUES.includes(current) &&
      !(current === 'REGION' && /^(CLASS|JOBNAME)$/.test(word));
    const keyword = !isValue && AFTER_NAMES.test(word) ? spelt(KEYWORDS, word) : undefined;
    if (keyword === undefined) {
      if (isValue || !['TO', 'JOBNAME'].includes(word)) values.push(word);
      continue;
    }
    if (keyword === subject || clauses.has(keyword)) throw new Refusal(`${keyword} is given twice.`);
    current = keyword;
    values = [];
    clauses.set(keyword, values);
  }
  return { verb, subject, names, clauses };
}

/** Refuses the keywords that a form of a command has no use for. */
export function allowOnly({ verb, subject, clauses }: OperatorCommand, ...allowed: readonly ImsKeyword[]): void {
  for (const keyword of clauses.keys())
    if (!allowed.includes(keyword)) throw new Refusal(`/${verb} ${subject} does not take ${keyword}.`);
}

export function numbersOf(keyword: ImsKeyword, words: readonly string[]): number[] {
  const wrong = words.find((word) => !/^\d{1,9}K?$/.test(word) || (word.endsWith('K') && keyword !== 'SIZE'));
  if (wrong !== undefined || words.length === 0)
    throw new Refusal(`${keyword} needs a whole number${wrong === undefined ? '' : `, not ${wrong.slice(0, 12)}`}.`);
  return words.map((word) => Number.parseInt(word, 10));
}

export function numberOf(keyword: ImsKeyword, words: readonly string[] | undefined): number | undefined {
  if (words && words.length > 1) throw new Refusal(`${keyword} takes one number. Remove ${words[1]}.`);
  return words && numbersOf(keyword, words)[0];
}
