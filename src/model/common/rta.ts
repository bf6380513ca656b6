import * as v from 'valibot';
import { Refusal } from '../../base/errors.ts';
import { type Range, wholeNumber } from '../../base/ranges.ts';
import { type Action, defineAction } from '../action.ts';
import { code, duration, type Field, flag, gauge, instant, rate, sql, text } from '../field.ts';
import { defineTable } from '../table.ts';
import { MAX_SLOTS } from './time-slots.ts';
import { MAX_ENTRY_LENGTH } from './work-groups.ts';

/** On PostgreSQL a transaction is named by its statement. An IMS name is one word, and may begin with a digit. */
function isStatement(name: unknown): boolean {
  return !/^[\w#@$]{1,8}$/.test(String(name));
}

const SCOPES = ['SYSTEM', 'GROUP', 'TRAN'] as const;
export type ScopeKind = (typeof SCOPES)[number];

export const INTERVAL_MINUTES: Range = { least: 1, most: 1440, unit: 'minutes' };
export const DEFAULT_INTERVALS = [1, 5, 30] as const;
export const DEFAULT_THRESHOLD_SECONDS = 1;
export const THRESHOLD_SECONDS = { least: 0.001, most: 3600, text: '1ms to 1h' } as const;

/** The retention and step of the two trends. */
export const FINE_TREND = { stepSeconds: 10, keptSeconds: 600 } as const;
export const COARSE_TREND = { stepSeconds: 60, keptSeconds: 3600 } as const;

export function checkedIntervals(minutes: readonly number[]): readonly number[] {
  if (minutes.length !== 3) throw new Refusal('There are three intervals, in minutes, such as 1 5 30.');
  for (const [index, length] of minutes.entries()) {
    const before = minutes[index - 1];
    if (before !== undefined && (length <= before || length % before !== 0))
      throw new Refusal(`Each interval is a larger multiple of the one before: ${length} is not, after ${before}.`);
  }
  return minutes;
}

function time(heading: string, help: string): Field<number> {
  return duration(heading, help, 6);
}

const scopeFields = {
  scope: text('Scope', 'SYSTEM for all work, GROUP or TRAN.'),
  group: sql('Group', 'SYSTEM, the name of the group, or the transaction.', {
    sqlIf: (row) => row.scope === 'TRAN' && isStatement(row.group),
  }),
  number: code('No.', 'The number of the group.'),
};

/** Times are whole microseconds, which a recording stores in a few bytes. */
const meanFields = {
  count: gauge('Count', 'Transactions that completed.', 5),
  failed: gauge('Failed', 'Transactions that abended, ended in an SQL error or were rejected; in no other figure.', 6),
  switched: gauge('Switched', 'Completed transactions that another program sent.'),
  processingTime: time('Total', 'Their total processing time.'),
  inputQueue: time('I', 'Mean input queue time of messages from terminals, with scheduling and program load.'),
  programInputQueue: time('PI', 'Mean input queue time of messages from other programs.'),
  processing: time('P', 'Mean processing time.'),
  outputQueue: time('O', 'Mean time that the reply spent on the output queue.'),
  r0: time('R0', 'Mean response time inside the system: I or PI, and P.'),
  r1: time('R1', 'Mean response time with the output queue: R0 and O.'),
  r0max: time('Max', 'The longest R0.'),
};

const responseFields = {
  ...scopeFields,
  ...meanFields,
  r0p50: time('p50', 'The median R0.'),
  r0p95: time('p95', 'The 95th percentile of R0.'),
  r0p99: time('p99', 'The 99th percentile of R0.'),
};

const threshold = time('Limit', 'The threshold for its mean R0: its own, or else that of SYSTEM.');

const windowFields = {
  ...responseFields,
  threshold,
  since: instant('Since', 'When counting began.'),
  seconds: duration('Covers', 'The time since counting began.', 6),
  perSecond: rate('Rate', 'Transactions completed per second.'),
};

export const rtaIntervals = defineTable({
  name: 'rtaIntervals',
  help: 'Response times since each of the three intervals was last cleared.',
  key: ['scope', 'group', 'interval'],
  fields: { ...windowFields, interval: duration('Interval', 'The length of the interval.', 6) },
});

export const rtaRecent = defineTable({
  name: 'rtaRecent',
  help: 'Response times in the last 30 to 60 seconds, with thresholds and baselines.',
  repeats: [rtaIntervals.name],
  key: ['scope', 'group'],
  fields: {
    ...windowFields,
    usualR0: time('Usual', 'The median of its mean R0 in each earlier minute of the last hour.'),
    bestR0: time('Best', 'The lowest of its mean R0 in each earlier minute of the last hour.'),
  },
});

export const rtaSlots = defineTable({
  name: 'rtaSlots',
  help: 'Response times in the latest occurrence of each time slot.',
  key: ['scope', 'group', 'slot'],
  fields: { ...windowFields, slot: text('Slot', 'The part of the day, as hhmm-hhmm.', 9) },
});

const trendFields = {
  serial: code('Serial', "The row's sequence number."),
  time: instant('Time', 'The end of the step.'),
  ...responseFields,
};

export const rtaTrend = defineTable({
  name: 'rtaTrend',
  help: 'Response times for every 10 seconds of the last 10 minutes in which work ended.',
  key: ['serial'],
  log: 'serial',
  repeats: [rtaIntervals.name],
  fields: trendFields,
});

export const rtaMinutes = defineTable({
  name: 'rtaMinutes',
  help: 'Response times for every minute of the last hour in which work ended.',
  key: ['serial'],
  log: 'serial',
  repeats: [rtaIntervals.name],
  fields: trendFields,
});

export const rtaWorst = defineTable({
  name: 'rtaWorst',
  help: 'The transactions and terminals with the longest mean R0 in a one-minute window that slides every 30 seconds.',
  key: ['scope', 'group', 'kind', 'name'],
  fields: {
    ...scopeFields,
    kind: text('Kind', 'TRAN or TERM.'),
    name: sql('Name', 'The transaction or the logical terminal.', { sqlIf: (row) => isStatement(row.name) }),
    ...meanFields,
    threshold,
  },
});

export const rtaThresholds = defineTable({
  name: 'rtaThresholds',
  help: 'The thresholds for mean R0 that have been set.',
  key: ['scope', 'group'],
  fields: { ...scopeFields, threshold },
});

export const rtaStatus = defineTable({
  name: 'rtaStatus',
  help: 'The response time collector and its settings.',
  fields: {
    running: flag('Running', 'Whether it counts transactions as they end.'),
    detailed: flag('Detailed', 'Whether the source reports single transactions, and so queue times and percentiles.'),
    since: instant('Since', 'When it was last started, stopped or cleared.'),
    intervals: text('Intervals', 'The three intervals in minutes, with blanks between.'),
    slots: text('Slots', 'The time slots, with blanks between.'),
  },
});

function control(name: string, help: string): Action<Record<string, never>> {
  return defineAction({ name: `rta.${name}`, help, level: 1, args: v.object({}) });
}

export const startRta = control('start', 'Starts counting transactions as they end.');
export const stopRta = control('stop', 'Stops counting transactions. Existing counts stay until they expire.');
export const clearRta = control('clear', 'Clears all response times.');

export const setIntervals = defineAction({
  name: 'rta.intervals',
  help: 'Sets the three intervals, and clears them.',
  level: 1,
  args: v.object({ minutes: v.pipe(v.array(wholeNumber(INTERVAL_MINUTES)), v.maxLength(3)) }),
});

export const changeSlots = defineAction({
  name: 'rta.slots',
  help: 'Replaces, adds or deletes time slots such as 0900-1200.',
  level: 1,
  args: v.object({
    change: v.picklist(['replace', 'add', 'delete']),
    slots: v.pipe(v.array(v.string()), v.maxLength(MAX_SLOTS, `must be at most ${MAX_SLOTS}`)),
  }),
});

const withinRange = `must be ${THRESHOLD_SECONDS.text}`;

export const setThreshold = defineAction({
  name: 'rta.threshold',
  help: 'Sets or removes the threshold for the mean R0 of all work, a group or a transaction.',
  level: 1,
  args: v.object({
    scope: v.picklist(SCOPES),
    name: v.pipe(v.string(), v.maxLength(MAX_ENTRY_LENGTH, `must be at most ${MAX_ENTRY_LENGTH} characters`)),
    seconds: v.nullable(
      v.pipe(
        v.number(),
        v.minValue(THRESHOLD_SECONDS.least, withinRange),
        v.maxValue(THRESHOLD_SECONDS.most, withinRange),
      ),
    ),
  }),
});
