/** A place in a plot, from 0 to 1: left to right, and bottom to top. */
export interface PlotPosition {
  readonly x: number;
  readonly y: number;
}

/** The unbroken stretches of one series. */
export type Strokes = readonly (readonly PlotPosition[])[];

export type PlotCell = { readonly char: string; readonly series: number } | undefined;

/** Draws series into rows of cells. Where they cross, the first is on top. */
export type Painter = (series: readonly Strokes[], columns: number, rows: number) => PlotCell[][];

/** What tells the series apart without colour. */
export const MARKS = '*o#x%@';

/** The dot at a fraction of an axis. */
export function dotAt(share: number, dots: number): number {
  return Math.max(0, Math.min(dots - 1, Math.round(share * (dots - 1))));
}

/** Draws with ASCII marks: one for each point and each column between two points, and dots up a steep slope. */
export const paintPlainly: Painter = (series, columns, rows) => {
  const cells: PlotCell[][] = Array.from({ length: rows }, () => Array.from({ length: columns }));
  const put = (column: number, level: number, char: string, index: number): void => {
    const row = cells[rows - 1 - level];
    if (row && (row[column] === undefined || (row[column].char === ':' && char !== ':')))
      row[column] = { char, series: index };
  };
  for (const [index, strokes] of series.entries()) {
    for (const stroke of strokes) {
      let last: number | undefined;
      const mark = (column: number, y: number): void => {
        const level = dotAt(y, rows);
        const from = last ?? level;
        for (let between = Math.min(from, level) + 1; between < Math.max(from, level); between++)
          put(column, between, ':', index);
        put(column, level, MARKS.charAt(index), index);
        last = level;
      };
      for (const [at, place] of stroke.entries()) {
        const before = stroke[at - 1] ?? place;
        const [from, to] = [dotAt(before.x, columns), dotAt(place.x, columns)];
        for (let column = from + 1; column < to; column++)
          mark(column, before.y + ((place.y - before.y) * (column - from)) / (to - from));
        mark(to, place.y);
      }
    }
  }
  return cells;
};
