import type { Line } from '../../../classic/display/styled.ts';
import { formatTime } from '../../../classic/display/times.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { type ConditionOn, orderingOf } from '../../../classic/runtime/read-options.ts';
import { type rtaIntervals, rtaStatus } from '../../../model/common/rta.ts';
import { nameKey } from '../../../model/common/work-groups.ts';
import { flag, numberIn, type Row, text } from '../../../model/field.ts';
import { comparing, equals } from '../../../model/query.ts';
import { extendTable, type RowOf, type Table } from '../../../model/table.ts';
import { onlyRow } from '../../kit/layout/detail.ts';
import { chosenOrder, type TableLayout, writeTable } from '../../kit/layout/table.ts';
import {
  type ChosenGroup,
  groupOf,
  SELECTION_TABLES,
  WORK,
  type WorkSelection,
} from '../../kit/operands/work-selection.ts';

export const VIEW_TABLES = [rtaStatus, ...SELECTION_TABLES];
export const SELECTING =
  'A number or GRP= chooses one group (see SETG), GRP=SYSTEM all work alone, and TRAN= some transactions; * and ? are wildcards.';
export const MARKING =
  'A * in column 2 marks a mean R0 above its threshold: see RTHR. Zoom on a row for its bottlenecks.';

const shownFields = {
  slow: flag('Slow', 'Whether the mean R0 is above the threshold.'),
  zoomId: text('Zoom', 'The operand that selects this work.'),
  zoomName: text('Zoom Name', 'Its name as one word.'),
};

type Scoped = Table<Pick<(typeof rtaIntervals)['fields'], 'scope' | 'group' | 'number'>>;

/** The rows of the work that was asked for. Groups are told apart later, when their numbers are known. */
export function conditionsFor({ group, transaction }: WorkSelection): ConditionOn<Scoped>[] {
  if (transaction !== undefined) {
    return [equals('scope', 'TRAN'), { field: 'group', is: 'like', value: transaction }];
  }
  if (group === undefined) return [{ field: 'scope', is: '!=', value: 'TRAN' }];
  return [equals('scope', nameKey(group) === 'SYSTEM' ? 'SYSTEM' : 'GROUP')];
}

export interface View<R> {
  readonly rows: readonly R[];
  readonly group: ChosenGroup | undefined;
  readonly status: RowOf<typeof rtaStatus>;
}

/** Awaits the rows, the group and the collector's state, and warns if the collector is stopped. */
export async function viewOf<R extends RowOf<Scoped>>(
  call: Call,
  selection: WorkSelection,
  reading: Promise<{ readonly rows: readonly R[] }>,
): Promise<View<R>> {
  const [{ rows }, group, status] = await Promise.all([reading, groupOf(call, selection), onlyRow(call, rtaStatus)]);
  if (!status.running) {
    const since = formatTime(status.since ?? 0, call.session.status);
    call.paragraph(`RTA has been stopped since ${since} and counts nothing. IRTA ON starts it.`, 'warning');
  }
  return { rows: group ? rows.filter(({ number }) => number === group.number) : rows, group, status };
}

function isSlow(row: Row): boolean {
  return (numberIn(row, 'r0') ?? 0) > (numberIn(row, 'threshold') ?? Number.POSITIVE_INFINITY);
}

/** A terminal has no bottlenecks of its own, so its row does not zoom. */
function zoomOf({ kind, name, scope, group, number }: Row): Row {
  if (kind === 'TERM') return {};
  const transaction = kind === 'TRAN' ? name : scope === 'TRAN' ? group : undefined;
  return {
    zoomId: transaction ? `TRAN=${transaction}` : `GRP=${number ?? group}`,
    zoomName: transaction ?? nameKey(String(group)),
  };
}

/** The columns of figures. A source that reports batches has few, and longer names. */
export const DETAILED_COLUMNS = [
  'count',
  'inputQueue',
  'programInputQueue',
  'processing',
  'outputQueue',
  'r0',
  'r1',
] as const;
const BATCH_COLUMNS = ['count', 'perSecond', 'processingTime', 'r0', 'r0p95', 'threshold'];

export interface ResponseLayout {
  readonly from: Table;
  /** The field of the first column, and its heading. */
  readonly name: readonly [string, string];
  readonly more: readonly string[];
  readonly wide: readonly string[];
  readonly also: readonly string[];
  readonly empty: string;
  partOf?(row: Row): string;
}

function marked(line: Line): Line {
  const [, name, ...rest] = line.spans;
  return {
    ...line,
    spans: [
      { text: '+', style: 'rule' },
      { text: '*', style: 'critical' },
      { text: name?.text ?? '', style: 'critical' },
      ...rest,
    ],
  };
}

function sortedInParts(rows: readonly Row[], { partOf }: ResponseLayout, order: string | undefined): readonly Row[] {
  if (order === undefined) return rows;
  return [...new Set(rows.map((row) => partOf?.(row)))].flatMap((part) =>
    rows.filter((row) => partOf?.(row) === part).sort(comparing([orderingOf(order)])),
  );
}

/** With no room for both at 80 columns, Failed takes the place of the median while there are failures to show. */
function detailedColumns({ more, wide }: ResponseLayout, rows: readonly Row[]): [shown: string[], wide: string[]] {
  const [count, ...times] = DETAILED_COLUMNS;
  const crowded = more.includes('r0p50');
  if (crowded && !rows.some(({ failed }) => failed))
    return [
      [count, ...times, ...more],
      ['failed', ...wide],
    ];
  return [
    [count, 'failed', ...times, ...more.filter((id) => id !== 'r0p50')],
    crowded ? ['r0p50', ...wide] : [...wide],
  ];
}

export function writeResponses(call: Call, layout: ResponseLayout, all: readonly Row[], detailed: boolean): void {
  const [name, heading] = layout.name;
  const figures = [...DETAILED_COLUMNS, ...layout.more];
  const [columns, wide] = detailed
    ? detailedColumns(layout, all)
    : [BATCH_COLUMNS.filter((id) => id in layout.from.fields), []];
  const table: TableLayout<Table> = {
    from: extendTable(layout.from, shownFields),
    columns: [name, ...columns],
    wide,
    also: [...figures, ...layout.wide, ...layout.also, 'scope', 'number', 'threshold', 'slow', 'failed'],
    headings: { [name]: heading },
    zoom: { kind: WORK, id: 'zoomId', name: 'zoomName' },
    empty: layout.empty,
  };
  const order = chosenOrder(call, table);
  const sorted = sortedInParts(all, layout, order).map((row) => ({ ...row, ...zoomOf(row), slow: isSlow(row) }));
  const rows = writeTable(call, table, sorted, order);
  let part: string | undefined;
  const lines = call.output.splice(call.output.length - rows.length);
  for (const [index, line] of lines.entries()) {
    const row = rows[index] ?? { slow: false };
    const title = layout.partOf?.(row);
    if (title !== undefined && title !== part) call.write([{ text: title, style: 'label' }], { table: line.table });
    part = title;
    call.output.push(row.slow ? marked(line) : line);
  }
}

/** The notes below a display. */
export function writeNotes(call: Call, { rows, status }: View<Row>): void {
  if (rows.some(isSlow)) call.comment('* Mean R0 is above its threshold (RTHR).');
  if (!status.detailed)
    call.comment('Queue times and percentiles are N/A: this source reports only counts and total times.');
}
