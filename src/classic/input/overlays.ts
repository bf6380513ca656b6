// What the editor draws over a cycle's lines: typed text and messages.
import { sliceCells, wrap } from '../display/cells.ts';
import { type FrameRow, frameRow } from '../display/frame.ts';
import { INFO_INPUT } from '../display/info-line.ts';
import type { Line } from '../display/styled.ts';
import type { Message } from '../runtime/attention.ts';
import type { TypedRow } from './typed-row.ts';

const MAX_MESSAGE_ROWS = 5;

export function overInfoLine(draft: TypedRow, shown: FrameRow): FrameRow {
  const typed = draft.over(shown);
  // A blank separates a long entry from the status fields that it runs over.
  const length = draft.cells.findLastIndex((cell) => cell !== ' ') + 1;
  const end = length > INFO_INPUT.to ? length + 1 : length;
  return {
    cells: [...typed.cells.slice(0, end), ...shown.cells.slice(end)],
    styles: [...typed.styles.slice(0, end), ...shown.styles.slice(end)],
  };
}

export function linesOfMessages(messages: readonly Message[], columns: number): Line[] {
  const width = columns - 3;
  const all = messages.flatMap(({ text, isError }) => wrap(text, width).map((line) => ({ line, isError })));
  const more = ` ~ (${all.length - MAX_MESSAGE_ROWS} more lines)`;
  return all.slice(0, MAX_MESSAGE_ROWS).map(({ line, isError }, at): Line => {
    const isCut = at === MAX_MESSAGE_ROWS - 1 && all.length > MAX_MESSAGE_ROWS;
    const text = isCut ? sliceCells(line, 0, width - more.length).trimEnd() + more : line;
    return { spans: [{ text: ` ${text} `, style: isError ? 'error' : 'notice' }] };
  });
}

/** A message covers the last rows, or the first when the cursor is there. */
export function coverWithMessages(rows: FrameRow[], lines: readonly Line[], cursorRow: number, columns: number): void {
  const last = rows.length - lines.length;
  rows.splice(cursorRow < last ? last : 1, lines.length, ...lines.map((line) => frameRow(line, columns)));
}
