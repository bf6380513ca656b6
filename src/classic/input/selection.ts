import type { FrameRow } from '../display/frame.ts';
import { MARGIN, type Subject } from '../display/styled.ts';
import type { ShownLine } from '../runtime/page.ts';
import { isSameRow, itemsOn } from './anchor.ts';

/** A row of a list, the lines of one finding, or an item of an across-list. */
export interface Selection {
  /** Its first and last logical lines. */
  readonly first: number;
  readonly last: number;
  /** Its columns. A whole row begins at 0. */
  readonly from: number;
  readonly to: number;
}

type Columns = Pick<Selection, 'from' | 'to'>;

const WHOLE_ROW: Columns = { from: 0, to: Number.POSITIVE_INFINITY };
const MARK = '>';

export function hasInput(line: ShownLine | undefined): boolean {
  return line?.regions?.some(({ input }) => input !== undefined) ?? false;
}

/** The parts of a line that can be selected. A line that is there to be typed on has none. */
export function selectableOn(line: ShownLine | undefined): readonly Columns[] {
  if (!line || line.heading || line.template || hasInput(line)) return [];
  const items = itemsOn(line, 0);
  return items.length === 0 && line.table ? [WHOLE_ROW] : items;
}

/** Where the cursor rests on a selection, and where its action letter is typed. */
export function actionColumn({ from }: Columns): number {
  return Math.max(MARGIN, from);
}

/** Whether a line goes on with the row above it, as a finding's evidence or a blocker's SQL does. */
function continuesRow(lines: readonly ShownLine[], index: number): boolean {
  const [above, line] = [lines[index - 1], lines[index]];
  if (!above || !line || line.table || above.entry !== line.entry) return false;
  const [[a], [b]] = [itemsOn(above, 0), itemsOn(line, 0)];
  return a?.from === 0 && b?.from === 0 && isSameRow(a, b);
}

/** What can be selected at a column of a logical line. Column 1 is for labels, and selects nothing. */
export function selectionAt(lines: readonly ShownLine[], index: number, column: number): Selection | undefined {
  const part = selectableOn(lines[index]).find(({ from, to }) => column > 0 && column >= from && column < to);
  if (!part) return undefined;
  let [first, last] = [index, index];
  while (continuesRow(lines, first)) first--;
  while (continuesRow(lines, last + 1)) last++;
  return { first, last, from: part.from, to: part.to };
}

/** The nearest line from `start` on, in one direction, that has a row to select or a field to type in. */
export function nextStop(lines: readonly ShownLine[], start: number, step: 1 | -1): number | undefined {
  for (let index = start; index >= 0 && index < lines.length; index += step)
    if (hasInput(lines[index]) || (selectableOn(lines[index]).length > 0 && !continuesRow(lines, index))) return index;
  return undefined;
}

/** The columns where Tab stops for the rows or items of a line. */
export function selectionStops(lines: readonly ShownLine[], index: number): number[] {
  return continuesRow(lines, index) ? [] : selectableOn(lines[index]).map(actionColumn);
}

/** What a zoom at this column of a line would open. */
export function subjectAt(line: ShownLine | undefined, column: number): Subject | undefined {
  return line?.regions?.find(({ zoom, from, to }) => zoom && column >= from && column < to)?.zoom;
}

/** Shows one line of a selection in reverse video, with a mark before its first for a display that has none. */
export function highlight({ cells, styles }: FrameRow, selection: Selection, index: number): void {
  if (index < selection.first || index > selection.last) return;
  const from = Math.max(1, selection.from);
  styles.fill('selected', from, Math.min(selection.to, styles.length - 1));
  const markAt = selection.from === 0 ? 1 : cells[from] === ' ' ? from : from - 1;
  if (index === selection.first && cells[markAt] === ' ') cells[markAt] = MARK;
}
