import type { SessionContext } from '../../../classic/runtime/context.ts';
import { threads } from '../../../model/db2/threads.ts';
import type { Exception } from '../../../model/exception.ts';
import type { Row } from '../../../model/field.ts';
import { matchesPattern } from '../../../model/query.ts';
import { SavedList } from './lists.ts';

export const EVERY_EXCEPTION = 'ALL';

/** What a rule can test, and the field of a thread that holds it. */
export const CRITERIA = {
  PLAN: 'plan',
  AUTHID: 'authid',
  CONNTYPE: 'connection',
  CICSTRAN: 'transaction',
  CICSCONN: 'connid',
  PSBNAME: 'corrid',
  IMSID: 'connid',
  PACKDBRM: 'package',
  PAKCOLID: 'collection',
  CORRID: 'corrid',
  REQLOC: 'location',
} as const;

export const RULE_FIELDS = [...new Set([...Object.values(CRITERIA), 'parent'])];

/** By keyword: the criteria, THRDTYPE, THRESHOLD and EXCLUDE. One that is blank is absent. */
export type Rule = Readonly<Record<string, string>>;

/** An IMS thread's correlation id is its region's four digits, and then its PSB. */
const PSB_IN_CORRID = 4;

const lists = new Map<string, SavedList>();

function listFor(name: string): SavedList {
  const list = lists.get(name) ?? new SavedList('XTHD', name);
  lists.set(name, list);
  return list;
}

export function rulesOf(session: SessionContext, name: string): Rule[] {
  return listFor(name)
    .of(session)
    .map((item) => Object.fromEntries(new URLSearchParams(item)));
}

export function setRules(session: SessionContext, name: string, rules: readonly Rule[]): void {
  listFor(name).set(
    session,
    rules.map((rule) => String(new URLSearchParams({ EXCLUDE: 'NO', ...rule }))),
  );
}

export function takesRules({ table }: Exception): boolean {
  return table.name === threads.name;
}

function threadTypeOf({ connection, parent }: Row): string {
  return parent && parent !== '0' ? '6' : connection === 'DDF' ? '4' : '1';
}

function meets(thread: Row, rule: Rule): boolean {
  const met = Object.entries(CRITERIA).every(([keyword, field]) => {
    const value = String(thread[field] ?? '').slice(keyword === 'PSBNAME' ? PSB_IN_CORRID : 0);
    return rule[keyword] === undefined || matchesPattern(rule[keyword], value);
  });
  return met && [undefined, threadTypeOf(thread)].includes(rule.THRDTYPE);
}

/** The thresholds that rules may give, and a thread's own: the first matching rule's, or none if excluded. */
export function ruledThresholds(
  session: SessionContext,
  exception: Exception,
  usual: number,
): { all: number[]; ruled: boolean; of(row: Row): number | undefined } {
  const rules = takesRules(exception)
    ? [EVERY_EXCEPTION, exception.name].flatMap((name) => rulesOf(session, name))
    : [];
  return {
    all: [usual, ...rules.flatMap(({ THRESHOLD }) => (THRESHOLD === undefined ? [] : Number(THRESHOLD)))],
    ruled: rules.length > 0,
    of(row) {
      const rule = rules.find((candidate) => meets(row, candidate));
      return rule?.EXCLUDE === 'YES' ? undefined : Number(rule?.THRESHOLD ?? usual);
    },
  };
}
