import type { Line } from './styled.ts';

/** The heading lines of the table that has a row at `index`, by their place on the logical screen. */
function headingsOver(lines: readonly Line[], index: number): number[] {
  const row = lines[index];
  if (!row?.table || row.heading) return [];
  const headings: number[] = [];
  for (let at = 0; at < index; at++) if (lines[at]?.table === row.table && lines[at]?.heading) headings.push(at);
  return headings;
}

/** The headings that have scrolled off while their table is still in view. They cover the first rows of the body. */
export function pinnedHeadings(lines: readonly Line[], top: number): number[] {
  const table = lines[top]?.table;
  if (!table) return [];
  const headings = headingsOver(
    lines,
    lines[top]?.heading ? lines.findIndex((line) => line.table === table && !line.heading) : top,
  );
  return lines[top + headings.length]?.table === table ? headings : [];
}

/** The logical line on a physical row. Row 0 is the INFO-line, which is -1. */
export function lineIndexAt(lines: readonly Line[], top: number, row: number): number {
  return row === 0 ? -1 : (pinnedHeadings(lines, top)[row - 1] ?? top + row - 1);
}

/** The scroll position that makes a line the first in view, below its headings if it has any. */
export function topShowing(lines: readonly Line[], index: number): number {
  return index - headingsOver(lines, index).length;
}

/** The scroll position that has a line in view: `top` if it is already, or else one near it. `rows` counts the INFO-line. */
export function topKeepingInView(lines: readonly Line[], top: number, rows: number, index: number): number {
  if (index > top + rows - 2) return index - (rows - 2);
  if (index >= top + pinnedHeadings(lines, top).length) return top;
  return index <= rows - 2 ? 0 : topShowing(lines, index);
}

/** The scroll position one screenful away, such that no row is skipped under a heading. `rows` counts the INFO-line. */
export function topAfterPage(lines: readonly Line[], top: number, rows: number, down: boolean): number {
  return down ? topShowing(lines, top + rows - 1) : top + pinnedHeadings(lines, top).length - (rows - 1);
}

/** `rows 21-40 of 312` for the longest table in view that does not fit, if there is one. */
export function rowsInView(lines: readonly Line[], top: number, rows: number): string | undefined {
  const from = top + pinnedHeadings(lines, top).length;
  const counts = new Map<NonNullable<Line['table']>, { above: number; shown: number }>();
  for (const [index, { table, heading, area }] of lines.slice(0, top + rows - 1).entries()) {
    if (!table || heading || area) continue;
    const count = counts.get(table) ?? { above: 0, shown: 0 };
    count[index < from ? 'above' : 'shown']++;
    counts.set(table, count);
  }
  const [cut] = [...counts]
    .filter(([table, { shown }]) => shown > 0 && shown < table.rows)
    .sort(([, a], [, b]) => b.shown - a.shown);
  return cut && `rows ${cut[1].above + 1}-${cut[1].above + cut[1].shown} of ${cut[0].rows}`;
}
