import type { Line } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { Row } from '../../../model/field.ts';
import type { Fields, Table } from '../../../model/table.ts';
import { writeNotes } from './draw.ts';
import type { TableLayout } from './layout.ts';
import { columnsOf } from './layout-columns.ts';
import { isRearranged, listingOf, summaryOf } from './list.ts';
import { type ShownTable, shownLists, shownTables } from './view.ts';

export interface OwnList<Item> {
  /** Those that pass the filter, in the user's order. */
  readonly items: readonly Item[];
  /** Whether the user has filtered or sorted them, so that sections and subtotals no longer apply. */
  readonly isRearranged: boolean;
  readonly isSorted: boolean;
  /** For the `table` of its lines, if each item is one line below headings. */
  readonly table: NonNullable<Line['table']>;
  /** For `call.report`. */
  readonly summary: Row | undefined;
}

function layoutOf(fields: Fields, columns: readonly string[]): TableLayout<Table> {
  return { from: { name: 'list', help: '', key: [], fields }, columns, empty: '' };
}

/** For a command that reads only the first rows unless the user has filtered or sorted them. */
export function isOwnListRearranged(call: Call, fields: Fields, shownIds: readonly string[]): boolean {
  return isRearranged(call, layoutOf(fields, shownIds));
}

/**
 * FILTER and SORT for a list that its command draws in a form of its own. Text is looked for in `shownIds`, by default
 * all of `fields`. It writes the line that says a filter is on, so call it just before drawing.
 */
export function ownList<Item extends object>(
  call: Call,
  fields: Fields,
  items: readonly Item[],
  rowOf: (item: Item) => Row,
  shownIds: readonly string[] = Object.keys(fields),
): OwnList<Item> {
  const layout = layoutOf(fields, shownIds);
  const byRow = new Map(items.map((item) => [{ ...rowOf(item) }, item]));
  const listing = listingOf<Table>(call, layout, [...byRow.keys()], undefined);
  const { view, rows, given, counts, order } = listing;
  const columns = columnsOf<Table>(call, layout, given);
  const cells = columns.flatMap((column) =>
    column.place === 'usual' ? { column, needed: 0, width: 0, offset: 0 } : [],
  );
  const arrangement = { cells, gap: 0, left: undefined, right: undefined };
  const shown: ShownTable = { command: call.command?.name ?? '', view, columns, arrangement, order };
  const table = { rows: rows.length };
  shownTables.set(table, shown);
  shownLists.set(call.entry, shown);
  writeNotes(call, shown, counts, table, []);
  return {
    items: rows.flatMap((row) => [byRow.get(row)].filter((item) => item !== undefined)),
    isRearranged: view.filter !== undefined || order !== undefined,
    isSorted: order !== undefined,
    table,
    summary: summaryOf(listing),
  };
}
