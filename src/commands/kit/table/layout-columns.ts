import { type Call, LineState } from '../../../classic/runtime/call.ts';
import type { Row } from '../../../model/field.ts';
import type { FieldId, Table } from '../../../model/table.ts';
import { fieldOf } from '../layout/declaration.ts';
import type { Column } from './columns.ts';
import type { TableLayout } from './layout.ts';
import { TableView, tableViews } from './view.ts';
import { applyViewLines } from './view-lines.ts';

/** The keywords that a command's own filters have for its fields, which FILTER and SORT then take too. */
export const filterKeywords = new LineState<readonly (readonly [keyword: string, id: string])[]>(() => []);

function keysOf<T extends Table>({ from, columns, keys, zoom }: TableLayout<T>): readonly FieldId<T>[] {
  if (keys) return keys;
  const isName = (id: FieldId<T>): boolean => fieldOf(from, id).type === 'text' && !fieldOf(from, id).holds;
  const named = columns.filter((id) => (id === zoom?.name || from.key.includes(id)) && !fieldOf(from, id).holds);
  if (named.length > 0) return named;
  return columns.slice(0, Math.min(2, Math.max(0, columns.findIndex(isName))) + 1);
}

/** A layout's columns, and then its table's other fields. With `rows`, only those that the rows have. */
export function columnsOf<T extends Table>(call: Call, layout: TableLayout<T>, rows: readonly Row[] = []): Column[] {
  const { from, columns, wide = [], headings } = layout;
  const [keys, keywords] = [keysOf(layout), filterKeywords.of(call)];
  const [first, last] = layout.readsOnDemand ? [] : [rows[0], rows.at(-1)];
  const others: FieldId<T>[] = Object.keys(from.fields).filter((id) => !first || !last || id in first || id in last);
  return [...new Set([...columns, ...wide, ...others])].map((id) => {
    const field = fieldOf(from, id);
    return {
      id,
      field,
      heading: headings?.[id] ?? field.heading,
      place: columns.includes(id) ? 'usual' : wide.includes(id) ? 'wide' : 'other',
      isKey: keys.includes(id),
      keywords: keywords.flatMap(([keyword, named]) => (named === id ? keyword : [])),
    };
  });
}

/** The view of one of a command's tables, with what the screen's FILTER and SORT lines ask for. */
export function viewOf<T extends Table>(call: Call, layout: TableLayout<T>, rows?: readonly Row[]): TableView {
  const views = tableViews.of(call.entry);
  const view = views.get(layout.from.name) ?? new TableView();
  views.set(layout.from.name, view);
  applyViewLines(call, view, () => columnsOf(call, layout, rows));
  return view;
}
