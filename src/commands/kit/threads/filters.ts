import { Refusal } from '../../../base/errors.ts';
import { type Keyword, parseKeywords } from '../../../classic/language/syntax.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { numberSetting, type Setting, textSetting } from '../../../classic/settings/settings.ts';
import type { Condition } from '../../../model/query.ts';
import { settingNamed } from '../layout/form.ts';
import { OPERATORS } from '../operands/comparisons.ts';
import { refuseComparison, refuseRepeats } from '../operands/keywords.ts';
import { filterKeywords } from '../table/layout-columns.ts';

type ThreadCondition<Id extends string> = Condition & { readonly field: Id };

export interface ThreadFilterSetting<Id extends string> extends Setting {
  /** The field that it tests, which FILTER and SORT then know by this keyword too. */
  readonly field?: Id;
  /** Nothing for the limit, which is not a condition. */
  condition?(operator: string, value: string): ThreadCondition<Id>;
}

/** A filter that is blank is not used. */
export function optional(setting: Setting): Setting {
  return { ...setting, parse: (text) => text && setting.parse(text), spell: (text) => text && setting.spell(text) };
}

export function pattern<const Id extends string>(
  keyword: string,
  field: Id,
  width: number,
  what: string,
  aliases?: string[],
): ThreadFilterSetting<Id> & Required<Pick<ThreadFilterSetting<Id>, 'condition'>> {
  return {
    ...textSetting(
      { form: 'THFL', keyword, aliases, help: `${what}; * stands for any characters and ? for one.`, initial: '' },
      width,
    ),
    field,
    condition(operator, value) {
      if (!['=', '<>', '!='].includes(operator)) throw new Refusal(`${keyword} takes = or <>, not ${operator}.`);
      return { field, is: operator === '=' ? 'like' : 'unlike', value };
    },
  };
}

export function above<const Id extends string>(keyword: string, field: Id, what: string): ThreadFilterSetting<Id> {
  const setting = numberSetting(
    { form: 'THFL', keyword, help: `Only threads with more ${what} than this.`, initial: '' },
    0,
    999_999_999,
  );
  return {
    ...optional(setting),
    operator: '>',
    field,
    condition: (operator, value) => ({ field, is: OPERATORS[operator] ?? '>', value: setting.parse(value) }),
  };
}

const mostThreads = numberSetting(
  { form: 'THFL', keyword: 'THREADLIM', help: 'The most threads to list.', initial: '' },
  1,
  99_999,
);
export const threadLimit: ThreadFilterSetting<never> = optional(mostThreads);

export interface ThreadFilter<Id extends string> {
  readonly where: readonly ThreadCondition<Id>[];
  readonly limit: number | undefined;
  /** The filters in force, as they would be typed. */
  readonly description: string;
}

/** Whether BY= asks for a list by package. */
function isByPackage(typed: readonly Keyword[]): boolean {
  const given = typed.flatMap((each) => (each.keyword === 'BY' ? { ...each, value: each.value.toUpperCase() } : []));
  for (const each of given) refuseComparison(each);
  refuseRepeats(given);
  const by = given[0]?.value ?? 'PLAN';
  if (by !== 'PLAN' && by !== 'PACKAGE') throw new Refusal(`BY must be PLAN or PACKAGE, not "${by}".`);
  return by === 'PACKAGE';
}

/** The saved filters, with those typed after a command in place of the saved ones of the same keyword. */
function threadFilterOf<Id extends string>(
  { session }: Call,
  typed: readonly Keyword[],
  filters: readonly ThreadFilterSetting<Id>[],
): ThreadFilter<Id> {
  const given = typed.map((keyword) => ({ ...keyword, filter: settingNamed(filters, keyword.keyword) }));
  const limits = given.filter(({ filter }) => filter.id === threadLimit.id);
  for (const each of limits) refuseComparison(each);
  refuseRepeats(limits);
  const saved = filters
    .filter((filter) => !given.some((other) => other.filter === filter))
    .map((filter) => ({
      filter,
      operator: filter.operator ?? '=',
      value: session.settings.text(filter),
    }));
  const active = [...saved, ...given].filter(({ value }) => value !== '');
  const limit = active.find(({ filter }) => filter.id === threadLimit.id);
  return {
    where: active.flatMap(({ filter, operator, value }) => filter.condition?.(operator, value) ?? []),
    limit: limit && mostThreads.parse(limit.value),
    description: active.map(({ filter, operator, value }) => filter.keyword + operator + value).join(' '),
  };
}

/** Reads the operands of a list of threads, and says on the screen if it is filtered. */
export function listOptions<Id extends string>(
  call: Call,
  filters: readonly ThreadFilterSetting<Id>[],
  example: string,
): { byPackage: boolean; filter: ThreadFilter<Id> } {
  const { keywords, rest } = parseKeywords(call.operands);
  if (rest !== '') throw new Refusal(`Expected a filter such as ${example}, not "${rest}".`);
  filterKeywords.set(
    call,
    filters.flatMap(({ keyword, aliases = [], field }) =>
      field ? [keyword, ...aliases].map((name) => [name, field] as const) : [],
    ),
  );
  const byPackage = isByPackage(keywords);
  const typed = keywords.filter(({ keyword }) => keyword !== 'BY');
  const filter = threadFilterOf(call, typed, filters);
  if (filter.description) call.paragraph(`Filtering is active: ${filter.description}`, 'warning');
  return { byPackage, filter };
}

/** Filters on the fields of `sessions`. The aliases are Db2's keywords, so that one screen space serves any system. */
export const SESSION_FILTERS = {
  database: pattern('DATABASE', 'database', 20, 'The database', ['CONNID', 'DB']),
  user: pattern('USER', 'user', 20, 'The user', ['AUTHID']),
  application: pattern('APPLICATION', 'application', 20, 'The application name', ['PLAN', 'APPL']),
  client: pattern('CLIENT', 'client', 20, "The client's address", ['LOCATION']),
  status: pattern('STATE', 'status', 20, 'The state, or WAIT-LOCK', ['STATUS', 'DB2STAT']),
  query: pattern('QUERY', 'query', 20, 'The text of the query'),
  elapsed: { ...above('AGE', 'elapsed', 'seconds of transaction age'), aliases: ['ELAPTIME'] },
};
