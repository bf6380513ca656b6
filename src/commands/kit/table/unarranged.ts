// A table's rows as they would be with no filter, sort or sideways scroll. A subpanel takes its status from these.

import type { Line } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { Row } from '../../../model/field.ts';
import { valueSpan } from '../layout/values.ts';
import type { Column } from './columns.ts';
import type { TableView } from './view.ts';
import { arrange } from './widths.ts';

/** Has an entry for each call whose status is wanted. The lines are never shown. */
export const unarrangedLines = new WeakMap<Call, Line[]>();

export function wantsUnarranged(call: Call, { filter, order, position }: TableView): boolean {
  return unarrangedLines.has(call) && (filter ?? order ?? position) !== undefined;
}

export function noteUnarranged(call: Call, columns: readonly Column[], rows: readonly Row[]): void {
  const { cells } = arrange(columns, rows, call.width, undefined);
  const lines = rows.map((row) => ({
    spans: cells.map(({ column: { field, id }, width }) => valueSpan(call, field, row, id, width)),
    regions: [{ from: 0, to: call.width }],
  }));
  unarrangedLines.set(call, [...(unarrangedLines.get(call) ?? []), ...lines]);
}
