import { HOME } from '../runtime/attention.ts';
import type { Position, ShownLine } from '../runtime/page.ts';
import { selectionStops } from './selection.ts';

/** The columns where Tab stops on a line. A command's field begins in column 2, so that column 1 stays for a label. */
export function stopsOn(lines: readonly ShownLine[], index: number): number[] {
  const line = lines[index];
  if (line === undefined) return [1];
  const inputs = line.regions?.filter(({ input }) => input !== undefined) ?? [];
  if (inputs.length > 0) return inputs.map(({ from }) => from);
  const text = line.spans[0]?.text ?? '';
  const rows = selectionStops(lines, index);
  // Of the comments, only a command that waits for its > to be blanked out is a field.
  if (line.ownWidth !== undefined) return text.startsWith('>') ? (/^>[^\s=]/.test(text) ? [0] : []) : [1, ...rows];
  return line.template ? [0] : rows;
}

export function stopAfter(stops: readonly Position[], { row, column }: Position): Position {
  return stops.find((stop) => stop.row > row || (stop.row === row && stop.column > column)) ?? HOME;
}

export function stopBefore(stops: readonly Position[], { row, column }: Position): Position {
  return stops.findLast((stop) => stop.row < row || (stop.row === row && stop.column < column)) ?? stops.at(-1) ?? HOME;
}
