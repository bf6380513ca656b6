import { cellsOf } from './cells.ts';
import type { FrameRow } from './frame.ts';

/** The columns where the text begins, in any letter case. */
export function columnsOf(text: string, cells: readonly string[]): number[] {
  const wanted = cellsOf(text).map((cell) => cell.toLowerCase());
  return [...cells.keys()].filter((column) =>
    wanted.every((cell, offset) => cells[column + offset]?.toLowerCase() === cell),
  );
}

export function markFound(text: string, { cells, styles }: FrameRow): void {
  for (const column of columnsOf(text, cells)) styles.fill('selected', column, column + cellsOf(text).length);
}
