import { plural } from '../../../base/plural.ts';
import { fit, showable, sliceCells, wrap } from '../../../classic/display/cells.ts';
import { type Line, type LineRegion, MARGIN, type Span, type Subject } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { orderingOf } from '../../../classic/runtime/read-options.ts';
import type { Row } from '../../../model/field.ts';
import { keyOf, type RowOf, type Table } from '../../../model/table.ts';
import { alignmentOf, valueSpan } from '../layout/values.ts';
import type { TableLayout } from './layout.ts';
import { columnsOf } from './layout-columns.ts';
import { type ShownTable, shownTables, type TableView } from './view.ts';
import { arrange, type Cell, scrolling } from './widths.ts';

/** What a filter did to a table's rows. */
export interface FilterCounts {
  readonly passed: number;
  /** Rows that fail only because a value is N/A. */
  readonly unknown: number;
  readonly total: number;
}

export interface Listing<T extends Table> {
  readonly view: TableView;
  /** In the order to show them. */
  readonly rows: readonly RowOf<T>[];
  /** Rows from before the filter, if the table's other fields cannot be read when they are wanted. */
  readonly given?: readonly Row[] | undefined;
  readonly order: string | undefined;
  readonly counts: FilterCounts | undefined;
}

function subjectOf<T extends Table>({ zoom, zoomOf }: TableLayout<T>, row: RowOf<T>): Subject | undefined {
  if (zoomOf) return zoomOf(row);
  const id = zoom && row[zoom.id];
  return zoom && id !== null && id !== undefined
    ? {
        kind: zoom.kind,
        id: String(id),
        name: String(row[zoom.name] ?? ''),
        ...(zoom.lastingId && { lastingId: String(row[zoom.lastingId]) }),
      }
    : undefined;
}

function rowKeyOf(table: Table, row: RowOf<Table>): string | undefined {
  const hasKey = table.key.length > 0 && table.key.every((id) => row[id] !== undefined);
  return hasKey ? `${table.name} ${keyOf(table, row)}` : undefined;
}

/** Says what the user has changed about a table. `marked` is the cells whose headings can show the order. */
export function writeNotes(
  call: Call,
  { view: { filter, order }, columns, arrangement: { range } }: ShownTable,
  counts: FilterCounts | undefined,
  table: NonNullable<Line['table']>,
  marked: readonly Cell[],
): void {
  const { field, descending } = orderingOf(order ?? '');
  const hidden = columns.find((column) => column.id === field && !marked.some((cell) => cell.column === column));
  const unknown = counts?.unknown ? `, and ${counts.unknown} not known (N/A)` : '';
  const places = [...new Set(range)].map((index) => index + 1).join('-');
  const notes = [
    filter && counts && `FILTER ${filter.text}: ${counts.passed} of ${plural(counts.total, 'row')}${unknown}.`,
    filter && call.session.options.interactive && 'FILTER OFF shows all.',
    hidden && `Sorted by ${hidden.heading}, ${descending ? 'descending' : 'ascending'}.`,
    range && `Columns ${places} of ${scrolling(columns).length}. LEFT and RIGHT scroll.`,
  ].filter(Boolean);
  const above = { table, heading: true };
  for (const text of notes.length > 0 ? wrap(notes.join(' '), call.width) : [])
    call.write([filter ? { text, style: 'warning', attribute: 'reverse' } : { text, style: 'comment' }], above);
  if (counts?.passed === 0 && counts.total > 0)
    call.write([{ text: `The filter hides every row: ${counts.total} not shown.`, style: 'warning' }], above);
}

function ruleUnder(shown: ShownTable, cell: Cell, showsMore: boolean): Span {
  const { order, arrangement } = shown;
  const { column, width } = cell;
  const sortMark = order === `-${column.id}` ? 'v' : order === column.id ? '^' : '';
  const isFirst = arrangement.range && cell === arrangement.cells.find((each) => !each.column.isKey);
  const end = sortMark + (showsMore && arrangement.right && cell === arrangement.cells.at(-1) ? '>' : '');
  const text = (isFirst ? '<' : '').padEnd(width - end.length, '-') + end;
  return { text: text.slice(0, width), style: sortMark ? 'heading' : 'rule' };
}

function cellSpan(call: Call, { column: { id, field }, width, offset }: Cell, row: Row): Span {
  const value = row[id];
  const span = valueSpan(call, field, row, id, width);
  if (offset === 0 || typeof value !== 'string') return span;
  return { ...span, text: fit(value === '' ? '' : `~${sliceCells(showable(value), offset)}`, width) };
}

/** Writes a table: notes on its view, its headings, and last one line for each row. */
export function drawTable<T extends Table>(call: Call, layout: TableLayout<T>, listing: Listing<T>): void {
  const { view, rows, given, order, counts } = listing;
  const { interactive } = call.session.options;
  const columns = columnsOf(call, layout, given);
  const arrangement = arrange(columns, rows, call.width, view.position);
  const { cells, gap } = arrangement;
  const shown: ShownTable = { command: call.command?.name ?? '', view, columns, arrangement, order };
  const table = { rows: rows.length };
  shownTables.set(table, shown);
  const above: Omit<Line, 'spans'> = { table, heading: true };
  writeNotes(call, shown, counts, table, cells);
  if (rows.length === 0) {
    const first = call.output.length;
    if (!counts?.total) call.allClear(layout.empty);
    call.output.push(...call.output.splice(first).map((line) => ({ ...line, ...above })));
    return;
  }
  const spaced = (spans: readonly Span[]): Span[] =>
    spans.flatMap((span, index) => (index === 0 ? span : [{ text: ' '.repeat(gap) }, span]));
  let from = MARGIN;
  const regions = cells.map(({ column: { id, field, heading }, width }): LineRegion => {
    from += width + gap;
    return {
      from: from - width - gap,
      to: from,
      help: { title: heading, text: field.help },
      sort: () => view.sortBy(id),
    };
  });
  const headings = cells.map(
    ({ column: { heading, field }, width }): Span => ({
      text: fit(heading, width, alignmentOf(field)),
      style: 'heading',
    }),
  );
  call.write(spaced(headings), { regions, ...above });
  call.write(spaced(cells.map((cell) => ruleUnder(shown, cell, interactive))), { regions, ...above });
  for (const row of rows) {
    const zoom = subjectOf(layout, row);
    const rowKey = rowKeyOf(layout.from, row);
    call.write(spaced(cells.map((cell) => cellSpan(call, cell, row))), {
      table,
      regions: [...regions, { from: 0, to: call.session.columns, zoom, rowKey }],
    });
  }
}
