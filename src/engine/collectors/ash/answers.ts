// The tables that answer questions about session history, live and in a replay.
import { Refusal, Unavailable } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { sumOf } from '../../../base/totals.ts';
import { DamagedData } from '../../../files/row-codec.ts';
import * as model from '../../../model/common/ash.ts';
import { parameterOf } from '../../../model/common/series.ts';
import type { Condition, MissingData } from '../../../model/query.ts';
import { answer, type Provider, type RowOf, type Table } from '../../../model/table.ts';
import { HOUR_SECONDS, type Hour } from './hour.ts';
import { DAY_SECONDS, type SampleStore } from './store.ts';
import { type Cut, overlaps, type Period, slotsIn, type Tally, talliesOf } from './tally.ts';

const PARAMETERS = ['system', 'by', 'from', 'to', 'span', 'columns'];
const LONGEST_SECONDS = 31 * DAY_SECONDS;
const MAX_FILTERS = 20;
const MAX_PATTERN_LENGTH = 200;
const MAX_SERIES = 7;
/** The lengths of a timeline's intervals, in seconds. */
const STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY_SECONDS];

export interface SampledSystem {
  readonly store: SampleStore;
  /** Why the latest sample was not taken. */
  readonly failure?: string | undefined;
  /** Why samples are not being saved. */
  readonly storageProblem?: string | undefined;
}

interface Question extends Cut, Period {
  readonly hours: readonly Hour[];
  readonly columns: number;
}

function numberOf(where: readonly Condition[], id: string): number | undefined {
  const value = parameterOf(where, id);
  if (value === undefined || (typeof value === 'number' && Number.isFinite(value))) return value;
  throw new Refusal(`Session history takes a number for ${id}.`);
}

function cutOf(where: readonly Condition[]): Cut {
  const dimension = (name: unknown): model.Dimension => {
    const found = model.DIMENSIONS.find((id) => id === name);
    if (found) return found;
    throw new Refusal(`Session history has no dimension "${excerpt(String(name), 20)}".`);
  };
  const filters = where.filter(({ field, is }) => is !== '=' || !PARAMETERS.includes(field));
  if (filters.length > MAX_FILTERS) throw new Refusal(`Session history takes at most ${MAX_FILTERS} filters.`);
  for (const { is, value } of filters) {
    if (is.endsWith('like') && String(value).length > MAX_PATTERN_LENGTH)
      throw new Refusal(`A pattern has at most ${MAX_PATTERN_LENGTH} characters.`);
  }
  return {
    by: dimension(parameterOf(where, 'by') ?? 'wait'),
    filters: filters.map((filter) => ({ ...filter, field: dimension(filter.field) })),
  };
}

function hasOnlyMinutes(hours: readonly Hour[], period: Period): boolean {
  return hours.some((hour) => !hour.hasSeconds && overlaps(hour, period));
}

function questionOf(where: readonly Condition[], store: SampleStore, nowMs: number): Question {
  const { hours } = store;
  const now = Math.floor(nowMs / 1000);
  // The sample of this second may be on its way.
  const end = Math.min(now + 1, Math.max(store.end, now - 1));
  const secondOf = (ms: number): number => (ms > 0 ? 0 : end) + Math.floor(ms / 1000);
  const given = numberOf(where, 'from');
  let to = Math.min(end, secondOf(numberOf(where, 'to') ?? 0));
  let from = given === undefined ? to - (numberOf(where, 'span') ?? model.DEFAULT_PERIOD_SECONDS) : secondOf(given);
  if (from >= to) throw new Refusal(`The period begins ${from >= end ? 'in the future' : 'after its end'}.`);
  if (to - from > LONGEST_SECONDS) throw new Refusal('A period is at most 31 days long.');
  const [oldest] = hours;
  if (given === undefined && oldest && oldest.start + HOUR_SECONDS > from) {
    const first = oldest.start + (oldest.slots(1)[0]?.[0] ?? 0);
    if (first < to) from = Math.max(from, first);
  }
  if (hasOnlyMinutes(hours, { from, to: from + 1 })) from = Math.floor(from / 60) * 60;
  if (hasOnlyMinutes(hours, { from: to - 1, to })) to = Math.ceil(to / 60) * 60;
  const columns = Math.max(1, Math.min(model.MAX_TIMELINE_COLUMNS, numberOf(where, 'columns') ?? 60));
  return { ...cutOf(where), hours, from: Math.floor(from), to, columns };
}

function largestFirst(counts: ReadonlyMap<string, number>): [name: string, seconds: number][] {
  return [...counts].sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1));
}

/** The counts of these names, and the sum of the others. */
function limitedTo(names: ReadonlySet<string>, counts: ReadonlyMap<string, number>): Map<string, number> {
  const kept = new Map<string, number>();
  for (const [name, seconds] of counts) {
    const key = names.has(name) ? name : model.OTHER_VALUES;
    kept.set(key, (kept.get(key) ?? 0) + seconds);
  }
  return kept;
}

function largestNames(tallies: readonly Tally[], count: number): Set<string> {
  const totals = new Map<string, number>();
  for (const { counts } of tallies)
    for (const [name, seconds] of counts) totals.set(name, (totals.get(name) ?? 0) + seconds);
  const largest = largestFirst(totals).slice(0, totals.size > count ? count - 1 : count);
  return new Set(largest.map(([name]) => name));
}

function loadRows(tally: Tally): RowOf<typeof model.ashLoad>[] {
  const total = sumOf(tally.counts.values(), (seconds) => seconds);
  return largestFirst(limitedTo(largestNames([tally], model.MAX_ASH_ROWS), tally.counts)).map(([name, seconds]) => ({
    name,
    average: seconds / tally.sampled,
    share: (100 * seconds) / total,
    seconds,
  }));
}

/** Intervals begin at multiples of their length, so that they keep their bounds as time passes. */
function intervalsOf(question: Question): Period[] {
  const { from, to, columns, hours } = question;
  const least = hasOnlyMinutes(hours, question) ? 60 : 1;
  const fits = (step: number): boolean => step >= least && Math.ceil((to - from) / step) + 1 <= columns;
  const step = STEPS.find(fits);
  if (step === undefined) return [{ from, to }];
  const first = Math.floor(from / step);
  return Array.from({ length: Math.ceil(to / step) - first }, (_, index) => ({
    from: Math.max(from, (first + index) * step),
    to: Math.min(to, (first + index + 1) * step),
  }));
}

function timelineRows(tallies: readonly Tally[]): RowOf<typeof model.ashTimeline>[] {
  const names = largestNames(tallies, MAX_SERIES);
  return tallies.flatMap(({ from, to, sampled, counts, hidden }): RowOf<typeof model.ashTimeline>[] => {
    const interval = { from: from * 1000, to: to * 1000, sampled };
    if (counts.size === 0) return [{ ...interval, name: null, average: sampled > 0 && hidden.size === 0 ? 0 : null }];
    return largestFirst(limitedTo(names, counts)).map(([name, seconds]) => ({
      ...interval,
      name,
      average: seconds / sampled,
    }));
  });
}

function missingIn(tallies: readonly Tally[], system: SampledSystem, isCurrent: boolean): MissingData[] {
  const { failure, storageProblem } = system;
  const hidden = new Set(tallies.flatMap((tally) => [...tally.hidden]));
  const isEmpty = tallies.every(({ sampled }) => sampled === 0);
  return [
    ...(isEmpty ? [{ what: 'session history', reason: 'No second of this period was sampled.' }] : []),
    ...[...hidden].map((reason) => ({ what: 'session states and waits', reason })),
    ...(failure !== undefined && isCurrent ? [{ what: 'the latest samples', reason: failure }] : []),
    ...(storageProblem === undefined ? [] : [{ what: 'saved session history', reason: storageProblem }]),
  ];
}

/** `systemOf` takes a kind of system, or nothing for the first, and throws `Unavailable` if it has no samples. */
export function answersFrom(systemOf: (kind: string | undefined) => SampledSystem, now: () => number): Provider[] {
  const answering = <T extends Table>(
    table: T,
    rowsFor: (question: Question, count: (periods: readonly Period[]) => Tally[]) => RowOf<T>[],
  ): Provider =>
    answer(table, (where, onMissing) => {
      try {
        const system = systemOf(parameterOf(where, 'system')?.toString());
        const question = questionOf(where, system.store, now());
        return rowsFor(question, (periods) => {
          const tallies = talliesOf(question.hours, question, periods);
          for (const missing of missingIn(tallies, system, question.to > system.store.end)) onMissing(missing);
          return tallies;
        });
      } catch (error) {
        throw error instanceof DamagedData
          ? new Unavailable(`Session history is unreadable: ${error.message}.`)
          : error;
      }
    });
  return [
    answering(model.ashLoad, (question, count) => count([question]).flatMap(loadRows)),
    answering(model.ashTimeline, (question, count) => timelineRows(count(intervalsOf(question)))),
    answering(model.ashPeriod, (question) => {
      const slots = question.hours.flatMap((hour) => (overlaps(hour, question) ? slotsIn(hour, question) : []));
      return [{ from: question.from * 1000, to: question.to * 1000, sampled: sumOf(slots, (slot) => slot[1]) }];
    }),
  ];
}
