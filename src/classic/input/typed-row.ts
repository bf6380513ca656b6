import { cellsOf, markCut } from '../display/cells.ts';
import type { FrameRow } from '../display/frame.ts';
import type { Edit } from '../runtime/page.ts';

/** One row that the user is typing on. Insert, Delete and Erase EOF act within a field, which ends at `end`. */
export class TypedRow {
  readonly cells: string[];
  readonly touched = new Set<number>();

  constructor(cells: readonly string[]) {
    this.cells = [...cells];
  }

  /** A row all of which has been typed. It may be longer than the screen is wide. */
  static replacing(cells: readonly string[], columns: number): TypedRow {
    const draft = new TypedRow([]);
    draft.erase(0, columns);
    draft.rewrite(0, cells);
    return draft;
  }

  /** Returns the cells that the character took, or 0 if there is no room for it. */
  put(column: number, char: string, end: number, inserting: boolean): number {
    const cells = cellsOf(char);
    if (column + cells.length > end) return 0;
    if (inserting) {
      if (this.cells.slice(end - cells.length, end).some((cell) => cell !== ' ' && cell !== '_')) return 0;
      this.rewrite(column, [...cells, ...this.cells.slice(column, end - cells.length)]);
    } else this.rewrite(column, cells);
    return cells.length;
  }

  /** Adds a zero-width joiner or non-joiner to the character before a column. After a blank it has nothing to join. */
  join(column: number, joiner: string): void {
    const before = column - (this.cells[column - 1] === '' ? 2 : 1);
    if (!/[^ _]/.test(this.cells[before] ?? '')) return;
    this.cells[before] += joiner;
    this.touched.add(before);
  }

  delete(column: number, end: number): void {
    if (column >= end) return;
    const width = this.cells[column + 1] === '' ? 2 : 1;
    this.rewrite(column, [...this.cells.slice(column + width, end), ...' '.repeat(width)]);
  }

  erase(column: number, end: number): void {
    this.rewrite(column, [...' '.repeat(end - column)]);
  }

  toEdit(): Edit {
    return { text: this.cells.join(''), touched: this.touched };
  }

  /** The row with what was typed in place of what was there. */
  over(row: FrameRow): FrameRow {
    const cells = [...this.cells, ...row.cells.slice(this.cells.length)];
    markCut(cells, row.cells.length);
    cells.length = row.cells.length;
    return {
      cells,
      styles: row.styles.map((style, column) => (this.touched.has(column) ? 'input' : style)),
    };
  }

  private rewrite(from: number, cells: readonly string[]): void {
    // Half of a wide character cannot stay.
    if (this.cells[from] === '') this.cells[from - 1] = ' ';
    if (this.cells[from + cells.length] === '') this.cells[from + cells.length] = ' ';
    for (const [offset, cell] of cells.entries()) {
      this.cells[from + offset] = cell;
      this.touched.add(from + offset);
    }
  }
}
