import { sumOf } from '../../../base/totals.ts';
import { fit } from '../../../classic/display/cells.ts';
import type { Span } from '../../../classic/display/styled.ts';
import { formatTime } from '../../../classic/display/times.ts';
import type { Command } from '../../../classic/language/command.ts';
import { type Call, LineState } from '../../../classic/runtime/call.ts';
import type { ReadOptions } from '../../../classic/runtime/read-options.ts';
import { systemTotals } from '../../../model/common/system-totals.ts';
import {
  type Field,
  gauge,
  labelOf,
  numberIn,
  percent,
  quotient,
  type Row,
  rate,
  ratio,
  text,
  type Value,
} from '../../../model/field.ts';
import { type FieldId, fieldsOf, keyOf, type RowOf, type Table } from '../../../model/table.ts';
import { major } from '../groups.ts';
import { refuseOperands } from '../operands/words.ts';
import { ownList } from '../table/own-list.ts';
import { type CommandDeclaration, fieldOf } from './declaration.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail } from './detail.ts';
import { formatValue, scaled, shortDuration } from './values.ts';

interface StatisticsSection<T extends Table> {
  readonly title?: string;
  /** Counters, and values derived from them. */
  readonly lines: readonly FieldId<T>[];
  /** Labels that differ from the fields' own. */
  readonly labels?: Partial<Record<FieldId<T>, string>>;
  /** Adds a last line with this label for their sum, and a column with each one's share of it. */
  readonly total?: string;
}

/** A statistics panel: current values in a grid, then counters with their rates. */
export interface StatisticsPanel<T extends Table = Table> {
  readonly from: T;
  readonly grid: Grid<T>;
  readonly sections: readonly StatisticsSection<T>[];
}

/** A row at both ends of an interval, and the divisors of its rates. */
interface StatisticsInterval {
  readonly now: Row;
  /** Empty for an interval that began when Db2 did. */
  readonly before: Row;
  readonly seconds: number;
  /** The threads that were created, and the commits, in the interval. */
  readonly threads: number | null;
  readonly commits: number | null;
}

interface StatisticsStyle {
  readonly unit: 'second' | 'minute';
  /** Whether to show the totals since Db2 started. */
  readonly totals: boolean;
}

const LIVE: StatisticsStyle = { unit: 'second', totals: true };
const FIGURE_IDS = ['total', 'interval', 'perTime', 'perThread', 'perCommit', 'share'] as const;
type FigureId = (typeof FIGURE_IDS)[number];
const FIGURE_FIELDS = {
  statistic: text('Id', 'Its id in JSON.'),
  total: gauge('Total', 'The quantity since the start.'),
  interval: gauge('Interval', 'The quantity in the interval.'),
  perThread: ratio('/Thread', 'The quantity for each thread created.'),
  perCommit: ratio('/Commit', 'The quantity for each commit.'),
  share: percent('Share', 'Its percentage of the total of its section.'),
};
type StatisticLine = Record<FigureId, number | null> & { readonly statistic: string; readonly field: Field };

/** Each counter's delta, with derived values recomputed for the interval. */
function changeOf(table: Table, { now, before }: Pick<StatisticsInterval, 'now' | 'before'>): Row {
  const change: Record<string, Value | undefined> = { ...now };
  const fields = Object.entries(table.fields);
  for (const [id, { cumulative }] of fields) {
    const value = numberIn(now, id);
    if (cumulative && value !== null) change[id] = value - (numberIn(before, id) ?? 0);
  }
  for (const [id, { derive, windowed }] of fields)
    if (derive && !windowed) change[id] = derive(change, { seconds: 0, change: () => null });
  return change;
}

function linesOf<T extends Table>(
  table: T,
  section: StatisticsSection<T>,
  interval: StatisticsInterval,
  change: Row,
  units: number,
): StatisticLine[] {
  const sum = (row: Row): number => sumOf(section.lines, (id) => numberIn(row, id));
  const line = (statistic: string, field: Field, total: number | null, moved: number | null): StatisticLine => {
    const counted = field.cumulative && field.type !== 'percent' ? moved : null;
    return {
      statistic,
      field,
      total,
      interval: moved,
      perTime: quotient(counted, units),
      perThread: quotient(counted, interval.threads),
      perCommit: quotient(counted, interval.commits),
      share: section.total === undefined ? null : quotient(counted, sum(change), 100),
    };
  };
  const labelled = (id: FieldId<T>): Field => ({
    ...fieldOf(table, id),
    ...(section.labels?.[id] && { label: section.labels[id] }),
  });
  const lines = section.lines.map((id) => line(id, labelled(id), numberIn(interval.now, id), numberIn(change, id)));
  if (section.total === undefined) return lines;
  const field: Field = { type: 'count', heading: section.total, help: 'The sum of the lines above.', cumulative: true };
  return [...lines, line(section.total, field, sum(interval.now), sum(change))];
}

function cellOf({ field, ...figures }: StatisticLine, id: FigureId, width: number): Span {
  const value = figures[id];
  if (value === null) return { text: fit(figures.total === null ? 'N/A' : 'n/c', width + 1, 'right'), style: 'rule' };
  let text = scaled(value, width, 2, field.type === 'bytes' ? 1024 : 1000);
  if (field.type === 'duration' && id !== 'share') text = shortDuration(value);
  else if (id === 'total' || id === 'interval') text = formatValue(field, value, width);
  return { text: fit(text, width + 1, 'right') };
}

/** Writes a panel for an interval. The live panels and those of history differ only in their `style`. */
export function writeStatistics<T extends Table>(
  call: Call,
  panel: StatisticsPanel<T>,
  interval: StatisticsInterval,
  style: StatisticsStyle = LIVE,
): void {
  const { from, grid, sections } = panel;
  const units = interval.seconds / (style.unit === 'minute' ? 60 : 1);
  const change = changeOf(from, interval);
  const shares = sections.some(({ total }) => total !== undefined);
  const divisor = (amount: number | null): string =>
    `(${amount === null ? 'N/A' : scaled(amount, 6, Number.isInteger(amount) ? 0 : 1)})`;
  const headings: Record<FigureId, readonly [string, string]> = {
    total: ['TOTAL', 'QUANTITY'],
    interval: ['INTERVAL', 'QUANTITY'],
    perTime: [`/${style.unit.toUpperCase()}`, divisor(units)],
    perThread: ['/THREAD', divisor(interval.threads)],
    perCommit: ['/COMMIT', divisor(interval.commits)],
    share: ['% OF', 'TOTAL'],
  };
  const leftOut = [!style.totals && 'total', interval.threads === null && 'perThread', !shares && 'share'];
  const ids = FIGURE_IDS.filter((id) => !leftOut.includes(id));
  const width = call.width >= 100 ? 11 : 8;
  const labelWidth = Math.min(36, call.width - ids.length * (width + 1));

  if (grid.length > 0) {
    const row: RowOf<Table> = style.totals ? interval.now : change;
    call.report(fieldsIn(grid), [row]);
    writeDetail<Table>(call, from, row, [...grid, []]);
  }
  const all = sections.map((section) => linesOf(from, section, interval, change, units));
  const { items, isRearranged, table, summary } = ownList(
    call,
    { label: text('Statistic', 'What is counted.'), ...FIGURE_FIELDS, perTime: rate(headings.perTime[0], 'The rate.') },
    all.flat(),
    ({ field, ...figures }) => ({ ...figures, label: labelOf(field) }),
    ['label', ...ids, 'statistic'],
  );
  for (const row of [0, 1]) {
    const text = ids.map((id) => fit(headings[id][row] ?? '', width + 1, 'right')).join('');
    call.write([{ text: ' '.repeat(labelWidth) + text, style: 'heading' }], { table, heading: true });
  }
  for (const [index, lines] of (isRearranged ? [items] : all).entries()) {
    const { title, total } = isRearranged ? { total: '', title: undefined } : (sections[index] ?? {});
    if (title !== undefined) call.write([{ text: title, style: 'heading' }], { table });
    for (const line of lines) {
      const label = labelOf(line.field);
      const cells = ids.filter((id) => id !== 'share' || total !== undefined).map((id) => cellOf(line, id, width));
      const regions = [{ from: 0, to: call.session.columns, help: { title: label, text: line.field.help } }];
      call.write([{ text: fit(label, labelWidth), style: 'label' }, ...cells], { table, regions });
    }
  }
  call.report(
    ['statistic', ...ids],
    items.map(({ field: _field, ...figures }) => figures),
    summary,
  );
}

interface StatisticsSample {
  readonly key: string;
  readonly startedMs: number;
  readonly row: Row;
  readonly totals: RowOf<typeof systemTotals>;
}

/** The two latest samples that a line has seen at different times. */
const samples = new LineState<{ before?: StatisticsSample | undefined; latest?: StatisticsSample }>(() => ({}));

/** Whether a sample is of the same row, in the same run of Db2, and no earlier. A replay can jump across a restart. */
function follows(table: Table, latest: StatisticsSample, sample: StatisticsSample): boolean {
  const fell = (id: string): boolean => (numberIn(sample.row, id) ?? 0) < (numberIn(latest.row, id) ?? 0);
  return (
    latest.key === sample.key &&
    Math.abs(latest.startedMs - sample.startedMs) < 1000 &&
    (sample.totals.uptime ?? 0) >= (latest.totals.uptime ?? 0) &&
    !fieldsOf(table).some(({ id, field }) => field.cumulative && fell(id))
  );
}

/** The interval since the line's last cycle. The first cycle's, and one after a step back in time, begin with Db2. */
function intervalUpTo(call: Call, table: Table, sample: StatisticsSample): StatisticsInterval {
  const seen = samples.of(call.entry);
  const { latest } = seen;
  const uptime = sample.totals.uptime ?? 0;
  if (!latest || !follows(table, latest, sample)) seen.before = undefined;
  else if (uptime > (latest.totals.uptime ?? 0)) seen.before = latest;
  seen.latest = sample;
  const moved = changeOf(systemTotals, { now: sample.totals, before: seen.before?.totals ?? {} });
  return {
    now: sample.row,
    before: seen.before?.row ?? {},
    seconds: numberIn(moved, 'uptime') ?? 0,
    threads: numberIn(moved, 'threadsCreated'),
    commits: numberIn(moved, 'commits'),
  };
}

function writePeriod(call: Call, { seconds }: StatisticsInterval): void {
  const zone = call.session.status;
  const { timeMs } = zone;
  const pairs = [
    ['Report Interval', shortDuration(seconds)],
    ['Start', formatTime(timeMs - Math.floor(Math.round(seconds * 1e6) / 1000), zone)],
    ['End', formatTime(timeMs, zone)],
  ];
  call.write(
    pairs.flatMap(([label, value]): Span[] => [{ text: `${label}: `, style: 'label' }, { text: `${value}    ` }]),
  );
}

interface StatisticsDeclaration<T extends Table> extends CommandDeclaration {
  readonly panel: StatisticsPanel<T>;
  /** Chooses the row of a table that has several. */
  readonly reading?: (call: Call) => ReadOptions<T>;
  readonly empty?: string;
  readonly below?: (call: Call) => Promise<() => void>;
}

export function statisticsCommand<T extends Table>(declaration: StatisticsDeclaration<T>): Command {
  const { panel, reading, below, reads = [], more = [], empty = 'There are no statistics yet.' } = declaration;
  const { from, grid, sections } = panel;
  return major('resources', {
    ...declaration,
    more: [
      ...more,
      'The interval is the time since the last cycle, or on the first since Db2 started. /THREAD divides by the threads created in it, and /COMMIT by its commits; n/c means that there is nothing to divide by.',
    ],
    reads: [from, systemTotals, ...reads],
    explains: explainGrid(from, [...grid, ...sections.map(({ lines }) => lines)]),
    async run(call) {
      if (!reading) refuseOperands(call);
      const [
        {
          rows: [row],
        },
        {
          rows: [totals = {}],
        },
        writeBelow,
      ] = await Promise.all([
        call.read(from, { ...reading?.(call), limit: 1 }),
        call.read(systemTotals, { fields: ['uptime', 'threadsCreated', 'commits'] }),
        below?.(call),
      ]);
      if (!row) return call.comment(empty);
      const startedMs = call.session.status.timeMs - 1000 * (totals.uptime ?? 0);
      const interval = intervalUpTo(call, from, { key: keyOf(from, row), startedMs, row, totals });
      writePeriod(call, interval);
      writeStatistics(call, panel, interval);
      if (!writeBelow) return;
      call.write();
      writeBelow();
    },
  });
}
