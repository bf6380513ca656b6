// The arithmetic of the stacked chart.
import { groupedBy, mostOf, sumOf } from '../../../base/totals.ts';
import type { Colour } from '../../../classic/display/styled.ts';
import type { ashTimeline } from '../../../model/common/ash.ts';
import type { RowOf } from '../../../model/table.ts';

export interface Interval {
  readonly from: number;
  readonly to: number;
  /** Null where the load is not known. */
  readonly total: number | null;
  readonly averages: ReadonlyMap<string, number>;
}

/** Each has its own character, so that the chart can be read without colour. */
export interface Series {
  readonly name: string;
  readonly symbol: string;
  readonly colour: Colour;
}

/** The usual wait classes always look the same. */
const USUAL: readonly (readonly [name: RegExp, symbol: string, colour: Colour])[] = [
  [/^CPU( usage)?$/, '#', 'green'],
  [/^Lock$/, 'L', 'red'],
  [/^(IO|Database I\/O waits)$/, 'O', 'blue'],
  [/^LWLock$/, 'W', 'pink'],
  [/^Idle in transaction$/, 'X', 'yellow'],
];
const SPARE_SYMBOLS = '*%@&$+~';
const SPARE_COLOURS: readonly Colour[] = ['turquoise', 'white', 'pink', 'yellow', 'blue'];

export function intervalsOf(rows: readonly RowOf<typeof ashTimeline>[]): Interval[] {
  return [...groupedBy(rows, ({ from }) => from ?? 0)].map(([from, own]) => ({
    from,
    to: own[0]?.to ?? from,
    total: own.some(({ average }) => typeof average === 'number') ? sumOf(own, ({ average }) => average) : null,
    averages: new Map(own.flatMap(({ name, average }) => (name && average ? [[name, average]] : []))),
  }));
}

/** From the bottom of the stack up: the usual classes, then the others by name. */
export function seriesOf(intervals: readonly Interval[]): Series[] {
  const names = [...new Set(intervals.flatMap(({ averages }) => [...averages.keys()]))].sort();
  const series: Series[] = USUAL.flatMap(([pattern, symbol, colour]) => {
    const name = names.find((each) => pattern.test(each));
    return name === undefined ? [] : { name, symbol, colour };
  });
  const others = names.filter((name) => !series.some((usual) => usual.name === name));
  for (const [index, name] of others.entries()) {
    const choices = [...(/^[A-Z]/i.exec(name)?.[0].toUpperCase() ?? ''), ...SPARE_SYMBOLS];
    const symbol = choices.find((choice) => !series.some((each) => each.symbol === choice)) ?? '*';
    series.push({ name, symbol, colour: SPARE_COLOURS[index % SPARE_COLOURS.length] ?? 'white' });
  }
  return series;
}

/** A round number of sessions for the top of the axis. */
export function topOf(intervals: readonly Interval[]): number {
  const peak = mostOf(intervals, ({ total }) => total, 1);
  const unit = 10 ** Math.floor(Math.log10(peak));
  return Math.ceil(peak / unit - 1e-9) * unit;
}

/** An interval's cells from the bottom up, shared among its series by largest remainder. Any load fills one. */
export function stackOf({ total, averages }: Interval, series: readonly Series[], cellsPerSession: number): Series[] {
  if (!total) return [];
  const height = Math.max(1, Math.round(total * cellsPerSession));
  const shares = series.map((each) => ({ each, exact: ((averages.get(each.name) ?? 0) * height) / total }));
  const left = height - sumOf(shares, ({ exact }) => Math.floor(exact));
  const roundedUp = shares.toSorted((a, b) => (b.exact % 1) - (a.exact % 1)).slice(0, left);
  return shares.flatMap((share) =>
    Array.from({ length: Math.floor(share.exact) + (roundedUp.includes(share) ? 1 : 0) }, () => share.each),
  );
}

/** Neighbouring intervals that are all unknown, all in a spike, or all neither. */
export interface Stretch {
  readonly kind: 'unknown' | 'spike' | 'usual';
  readonly first: number;
  last: number;
}

/** A spike is above the usual load, the lowest tenth's, by a third of the way to the peak, by half, and by half a session. */
export function stretchesOf(intervals: readonly Interval[]): Stretch[] {
  const totals = intervals.flatMap(({ total }) => total ?? []).sort((a, b) => a - b);
  const usual = totals[Math.floor(totals.length / 10)] ?? 0;
  const threshold = usual + Math.max(((totals.at(-1) ?? 0) - usual) / 3, usual / 2, 0.5);
  const stretches: Stretch[] = [];
  for (const [index, { total }] of intervals.entries()) {
    const kind = total === null ? 'unknown' : total > threshold ? 'spike' : 'usual';
    const previous = stretches.at(-1);
    if (previous?.kind === kind) previous.last = index;
    else stretches.push({ kind, first: index, last: index });
  }
  return stretches;
}
