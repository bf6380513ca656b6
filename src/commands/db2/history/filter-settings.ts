// HAFL's options and their conditions.

import { DATE_AND_TIME_FORM, DAY_MS, type DateAndTime, parseDateAndTime } from '../../../base/calendar.ts';
import { Refusal } from '../../../base/errors.ts';
import { clockAt, instantAt } from '../../../base/time-zone.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import type { Setting } from '../../../classic/settings/settings.ts';
import type { endedThreads } from '../../../model/db2/thread-history.ts';
import type { Condition } from '../../../model/query.ts';
import type { FieldId } from '../../../model/table.ts';
import { OPERATORS } from '../../kit/operands/comparisons.ts';
import { namesIn } from '../../kit/operands/words.ts';

type HistoryThreadField = FieldId<typeof endedThreads>;
export type HistoryFilter = Setting<Condition[]>;
const MOST_VALUES = 5;
const OPERATOR = /^(\^=|<>|!=|>=|<=|[=<>])?\s*(.*)$/s;

/** Classic's names for connection types, where ours differ. */
export const CONNECTION_NAMES: Readonly<Record<string, string>> = {
  CALLATCH: 'BATCH',
  ...Object.fromEntries(['DLI', 'IMSBPP', 'IMSMPP', 'IMSCTRL', 'IMSBMP'].map((name) => [name, 'IMS'])),
  ...Object.fromEntries(['SYSDIR', 'APPLDIR', 'DIST'].map((name) => [name, 'DDF'])),
};

function option<Value>(
  keyword: string,
  width: number,
  help: string,
  parse: (text: string) => Value,
  initial = '',
): Setting<Value> {
  const spell = (text: string): string => {
    if (text.length > 100) throw new Refusal(`${keyword} may have 100 characters at most.`);
    parse(text);
    return text.toUpperCase();
  };
  return { id: `HAFL.${keyword}`, keyword, width, help, initial, parse, spell };
}

function timeOption(keyword: string, alias: string, help: string): Setting<DateAndTime | undefined> {
  const setting = option(
    keyword,
    19,
    `${help} It is ${DATE_AND_TIME_FORM}; a time alone is its latest occurrence.`,
    (text) => {
      const when = parseDateAndTime(text);
      if (when || text === '') return when;
      throw new Refusal(`${keyword} must be ${DATE_AND_TIME_FORM}, not "${text}".`);
    },
  );
  return { ...setting, aliases: [alias] };
}

/** Its value is seconds. */
function span(keyword: string, help: string, initial = ''): Setting<number | undefined> {
  const parse = (text: string): number | undefined => {
    const [, amount, unit = ''] = /^(\d+)\s*(M|MINS?|MINUTES?|H|HRS?|HOURS?)$/i.exec(text) ?? [];
    const seconds = Number(amount) * (/^h/i.test(unit) ? 3600 : 60);
    if (text === '' || (seconds > 0 && seconds <= DAY_MS / 1000)) return seconds || undefined;
    throw new Refusal(`${keyword} must be a number and MINS or HOURS, up to 24 HOURS, not "${text}".`);
  };
  return option(keyword, 10, help, parse, initial);
}

function names(
  keyword: string,
  field: HistoryThreadField,
  what: string,
  renamed: Readonly<Record<string, string>> = {},
): HistoryFilter {
  const help = `Up to ${MOST_VALUES} ${what}, with wildcards * and ?. A leading ^= or <> excludes them.`;
  return option(keyword, 50, help, (text) => {
    const [, operator = '=', list = ''] = OPERATOR.exec(text) ?? [];
    const values = namesIn(list);
    const is = OPERATORS[operator];
    if (is !== '=' && is !== '!=') throw new Refusal(`${keyword} takes =, ^= or <>, not ${operator}.`);
    if (values.length > MOST_VALUES) throw new Refusal(`${keyword} takes ${MOST_VALUES} values at most.`);
    return values.map((value) => ({ field, is: is === '=' ? 'like' : 'unlike', value: renamed[value] ?? value }));
  });
}

function amount(keyword: string, field: HistoryThreadField, what: string): HistoryFilter {
  const help = `Only threads with more ${what} than this. Put <, <=, =, >= or ^= in front for another comparison.`;
  const setting = option(keyword, 12, help, (text): Condition[] => {
    const [, operator = '>', number = ''] = OPERATOR.exec(text) ?? [];
    if (text === '') return [];
    if (!/^(\d{1,12}\.?\d*|\.\d+)$/.test(number)) throw new Refusal(`${keyword} must be a number, not "${text}".`);
    return [{ field, is: OPERATORS[operator] ?? '>', value: Number(number) }];
  });
  return { ...setting, operator: '>' };
}

export const startTime = timeOption('START-DATE/TIME', 'START', 'When the report begins, in place of RELATIVE-START.');
export const endTime = timeOption('END-DATE/TIME', 'END', 'When the report ends, in place of RELATIVE-END.');
export const relativeStart = span(
  'RELATIVE-START',
  'How long ago the report begins, such as 30 MINS or 2 HOURS.',
  '1 HOUR',
);
export const relativeEnd = span('RELATIVE-END', 'How long after its start the report ends. Blank is now.');

/** Minutes. */
export const reportInterval = option(
  'REPORT-INTERVAL',
  10,
  'Minutes per report line, from 1 to 60.',
  (text) => {
    const minutes = Number(/^(\d+)\s*(M|MINS?|MINUTES?)?$/i.exec(text)?.[1]);
    if (minutes >= 1 && minutes <= 60) return minutes;
    throw new Refusal(`REPORT-INTERVAL must be a number of minutes from 1 to 60, not "${text}".`);
  },
  '15',
);

export const TIME_OPTIONS: readonly Setting[] = [startTime, endTime, relativeStart, relativeEnd, reportInterval];

export const SUMMARY_FILTERS: readonly HistoryFilter[] = [
  names('PLAN', 'plan', 'plans'),
  names('AUTHID', 'authid', 'authorization ids'),
  names('CONNID', 'connid', 'connection ids'),
  names('CONNTYPE', 'connection', 'of IMS, CICS, TSO, BATCH, UTILITY and DIST', CONNECTION_NAMES),
];

export const DETAIL_NAMES: readonly HistoryFilter[] = [
  names('PACKAGE', 'package', 'packages'),
  names('CORRID', 'corrid', 'correlation ids'),
];

export const DETAIL_AMOUNTS: readonly HistoryFilter[] = [
  amount('GETPAGES', 'getpages', 'getpages'),
  amount('DEADLK/TIMEOUT', 'lockFailures', 'deadlocks and timeouts'),
  amount('LOCK-ESCAL', 'escalations', 'lock escalations'),
  amount('COMMIT', 'commits', 'commits'),
  amount('DB2-CPU-TIME', 'db2CpuTime', 'seconds of in-Db2 CPU'),
  amount('DB2-ELAP-TIME', 'inDb2Time', 'seconds in Db2'),
  amount('IO-WAIT-TIME', 'ioTime', 'seconds of I/O wait'),
];

export const ALL_FILTERS: readonly HistoryFilter[] = [...SUMMARY_FILTERS, ...DETAIL_NAMES, ...DETAIL_AMOUNTS];

export function conditionsFrom({ settings }: SessionContext, filters: readonly HistoryFilter[]): Condition[] {
  return filters.flatMap((filter) => settings.get(filter));
}

/** The bounds that the time options give. Times without a date need the session to know the source's time. */
export interface TimeBounds {
  readonly from?: number | undefined;
  readonly to?: number | undefined;
  readonly ago?: number | undefined;
  readonly lasting?: number | undefined;
}

export function boundsOf({ settings, status }: SessionContext): TimeBounds {
  const onDayOf = (timeMs: number, { dateMs, timeOfDayMs = 0 }: DateAndTime): number =>
    (dateMs ?? Math.floor(clockAt(status, timeMs) / DAY_MS) * DAY_MS) + timeOfDayMs;
  const [start, end] = [settings.get(startTime), settings.get(endTime)];
  const ago = start ? undefined : (settings.get(relativeStart) ?? 3600);
  let from = start && instantAt(status, onDayOf(status.timeMs, start));
  if (start && from !== undefined && from > status.timeMs && start.dateMs === undefined)
    from = instantAt(status, onDayOf(status.timeMs, start) - DAY_MS);
  const begins = from ?? status.timeMs - (ago ?? 0) * 1000;
  // A date with no time ends when that day does.
  const to = end && instantAt(status, onDayOf(begins, { timeOfDayMs: DAY_MS, ...end }), 'last');
  if (to !== undefined && to <= begins)
    throw new Refusal('The end of the report must be after its start. HAFL sets both.');
  if (to !== undefined && Math.min(to - begins, clockAt(status, to) - clockAt(status, begins)) > DAY_MS)
    throw new Refusal('A report may cover 24 hours at most.');
  return { from, to, ago, lasting: end ? undefined : (settings.get(relativeEnd) ?? (start && DAY_MS / 1000)) };
}
