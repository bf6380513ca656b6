import type { Call } from '../../../classic/runtime/call.ts';
import { orderingOf, type SortBy } from '../../../classic/runtime/read-options.ts';
import { comparing } from '../../../model/query.ts';
import type { RowOf, Table } from '../../../model/table.ts';
import { chosenOrder, type TableLayout, writeList } from './table.ts';

/** Writes computed rows, which the engine cannot sort. The sort key works on them. */
export function writeSorted<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  rows: readonly RowOf<T>[],
  usual: readonly SortBy<T>[],
): void {
  const chosen = chosenOrder(call, layout);
  const sort = [...(chosen === undefined ? [] : [chosen]), ...usual];
  writeList(call, layout, rows.toSorted(comparing(sort.map(orderingOf))), sort[0] ?? '');
}
