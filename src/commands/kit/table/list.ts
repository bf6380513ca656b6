// Every table takes these steps in this order: filter, sort, cut to a limit, report, draw.

import type { Call } from '../../../classic/runtime/call.ts';
import { conditionsOf, orderingOf, type ReadOptions } from '../../../classic/runtime/read-options.ts';
import type { Row } from '../../../model/field.ts';
import { comparing, type Rows } from '../../../model/query.ts';
import { MAX_ROWS } from '../../../model/service.ts';
import { reportOf } from '../../../model/stored-ids.ts';
import type { RowOf, Table } from '../../../model/table.ts';
import { drawTable, type FilterCounts, type Listing } from './draw.ts';
import { applyFilter } from './filter.ts';
import { fieldsOf, type TableLayout } from './layout.ts';
import { columnsOf, viewOf } from './layout-columns.ts';
import { noteUnarranged, wantsUnarranged } from './unarranged.ts';
import type { TableView } from './view.ts';
import { scrolling } from './widths.ts';

/** Lines of the logical screen that a table leaves for the panel around it. */
const LINES_RESERVED = 15;
const LEAST_ROOM = 5;
/** No column takes fewer cells, with its gap. */
const NARROWEST_COLUMN = 4;

export function roomForRows({ session }: Call): number {
  return Math.max(LEAST_ROOM, session.logicalRows - LINES_RESERVED);
}

/** Whether the user has filtered or sorted a table. Its command must then pass on every row, and not just the first. */
export function isRearranged<T extends Table>(call: Call, layout: TableLayout<T>): boolean {
  const { filter, order } = viewOf(call, layout);
  return filter !== undefined || order !== undefined;
}

export function chosenOrder<T extends Table>(call: Call, layout: TableLayout<T>): string | undefined {
  return viewOf(call, layout).order;
}

function filtered<R extends RowOf<Table>>(
  { session }: Call,
  { filter }: TableView,
  rows: readonly R[],
  total: number,
): { rows: readonly R[]; counts: FilterCounts | undefined } {
  if (!filter) return { rows, counts: undefined };
  const { passed, unknown } = applyFilter(filter, rows, session.status);
  return { rows: passed, counts: { passed: passed.length, unknown, total } };
}

/** `order` is the one that the rows are in already. */
export function listingOf<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  given: readonly RowOf<T>[],
  order: string | undefined,
): Listing<T> {
  const view = viewOf(call, layout, given);
  if (wantsUnarranged(call, view)) noteUnarranged(call, columnsOf(call, layout, given), given.slice(0, layout.most));
  const { rows, counts } = filtered(call, view, given, given.length);
  const sorted =
    view.order === undefined || view.order === order ? rows : rows.toSorted(comparing([orderingOf(view.order)]));
  return { view, rows: sorted.slice(0, layout.most), given, counts, order: view.order ?? order };
}

/** What JSON says of a filter. */
export function summaryOf({ view: { filter }, counts }: Pick<Listing<Table>, 'view' | 'counts'>): Row | undefined {
  return filter && counts && { filter: filter.text, rowsBeforeFilter: counts.total };
}

/** Reports and draws as many rows as there is room for, of `total`. Returns those that it drew. */
function write<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  listing: Listing<T>,
  room: number,
  total = listing.rows.length,
): readonly RowOf<T>[] {
  const { view, rows } = listing;
  const [shown, reported] = [rows.slice(0, room), rows.slice(0, Math.max(room, call.rowsWanted(room)))];
  if (!layout.unreported) call.report(...reportOf(layout.from, fieldsOf(layout), reported), summaryOf(listing));
  const drawn = (view.order === undefined && !view.filter && layout.fold?.(shown)) || shown;
  drawTable(call, layout, { ...listing, rows: drawn });
  if (total > shown.length)
    call.leaveOut(
      shown.length === room
        ? `${total - shown.length} more rows do not fit. Filter, sort, or start with a larger --lrows.`
        : `These are the first ${shown.length} of ${total} rows.`,
      reported.length === total,
    );
  return drawn;
}

/**
 * Writes rows that the caller has read or made, filtered and sorted as the user chose. `order` is the order that they
 * are in, to mark in the headings. Returns the rows of the last lines that it wrote.
 */
export function writeTable<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  rows: readonly RowOf<T>[],
  order?: string,
): readonly RowOf<T>[] {
  return write(call, layout, listingOf(call, layout, rows, order), Number.POSITIVE_INFINITY);
}

/** Like `writeTable`, for a list that may be longer than the logical screen. */
export function writeList<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  rows: readonly RowOf<T>[],
  order?: string,
): readonly RowOf<T>[] {
  return write(call, layout, listingOf(call, layout, rows, order), roomForRows(call));
}

/** The fields to read for a layout: its own, and those that the user has filtered on, sorted by or scrolled to. */
export function fieldsInUse<T extends Table>(call: Call, layout: TableLayout<T>): string[] {
  const { filter, order, position } = viewOf(call, layout);
  const tested = filter?.tests.flatMap(({ fields }) => fields) ?? [];
  // A leading -- comment ends at a line break, which only that field has.
  const withLines = layout.columns.flatMap((id) => layout.from.fields[id]?.oneLineOf ?? []);
  const used = [
    ...fieldsOf(layout),
    ...withLines,
    ...layout.from.key,
    ...tested,
    ...(order ? [orderingOf(order).field] : []),
  ];
  if (!position) return [...new Set(used)];
  const ids = scrolling(columnsOf(call, layout)).map(({ id }) => id);
  const [index, reach] = [Math.min(position.index, ids.length), Math.ceil(call.width / NARROWEST_COLUMN)];
  const inReach =
    position.edge === 'left' ? ids.slice(index, index + reach) : ids.slice(Math.max(0, index - reach), index + 1);
  return [...new Set([...used, ...inReach])];
}

/** Every row that a filter may pass. If they are more than one read gives, the engine makes the tests that it can. */
async function readForFilter<T extends Table>(
  call: Call,
  table: T,
  reading: ReadOptions<T>,
  { filter }: TableView,
): Promise<Rows<RowOf<T>>> {
  const all = await call.read(table, { ...reading, limit: MAX_ROWS });
  if (all.total === all.rows.length) return all;
  const own = conditionsOf(reading.where);
  // In a query of history, `by` sums the rows up, and a condition would apply before that.
  const tests = own.some(({ field }) => field === 'by') ? [] : (filter?.tests ?? []);
  const more = tests.flatMap(({ condition }) =>
    !condition || own.some(({ field }) => field === condition.field) ? [] : condition,
  );
  const fewer =
    more.length > 0 ? await call.read(table, { ...reading, where: [...own, ...more], limit: MAX_ROWS }) : all;
  if (fewer.total > fewer.rows.length) {
    call.leaveOut(`The filter searched only the first ${fewer.rows.length} of ${fewer.total} rows. Add column=value.`);
  }
  return { rows: fewer.rows, total: all.total };
}

/** Reads a table as the user has filtered and sorted it. Returns its writer, so that other output can come first. */
export async function readTable<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  reading: ReadOptions<T> = {},
): Promise<() => void> {
  const view = viewOf(call, layout);
  const room = roomForRows(call);
  const sort = [...(view.order === undefined ? [] : [view.order]), ...(reading.sort ?? [])];
  const limit = Math.min(reading.limit ?? MAX_ROWS, call.rowsWanted(room));
  const query = { ...reading, fields: fieldsInUse(call, layout), sort, limit };
  const [read, unarranged] = await Promise.all([
    view.filter ? readForFilter(call, layout.from, query, view) : call.read(layout.from, query),
    wantsUnarranged(call, view) ? call.read(layout.from, { ...query, sort: reading.sort ?? [] }) : undefined,
  ]);
  if (unarranged) noteUnarranged(call, columnsOf(call, layout), unarranged.rows);
  const { rows, counts } = filtered(call, view, read.rows, read.total);
  const order = layout.fixedOrder ? view.order : sort[0];
  return () =>
    void write(call, layout, { view, rows: rows.slice(0, limit), order, counts }, room, counts?.passed ?? read.total);
}

export async function showTable<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  reading?: ReadOptions<T>,
): Promise<void> {
  (await readTable(call, layout, reading))();
}
