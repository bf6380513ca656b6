import type { Position } from '../runtime/page.ts';
import { cellsOf, markCut } from './cells.ts';
import type { Line, Span, Style } from './styled.ts';

/** One row of the physical screen, as wide as it is. The second cell of a wide character is empty. */
export interface FrameRow {
  readonly cells: string[];
  readonly styles: Style[];
  /** By column, for the few cells that have one. */
  readonly attributes?: readonly Span['attribute'][];
}

/** Some cells of a row, from this position on. */
export interface Field extends Position {
  readonly length: number;
  /** Nothing can be typed in it. */
  readonly isProtected: boolean;
  /** What is typed in it is not displayed. */
  readonly isHidden: boolean;
  /** It holds typing that no cycle has taken yet. */
  readonly isModified: boolean;
}

/** What a display shows. Every cell in it is safe to print. */
export interface Frame {
  readonly rows: readonly FrameRow[];
  readonly cursor: Position;
  /** In the order of the screen. */
  readonly fields: readonly Field[];
}

export function frameRow(line: Line | undefined, columns: number): FrameRow {
  const cells: string[] = [];
  const styles: Style[] = [];
  const attributes: Span['attribute'][] = [];
  for (const { text, style = 'plain', attribute } of line?.spans ?? []) {
    for (const cell of cellsOf(text)) {
      if (attribute) attributes[cells.length] = attribute;
      cells.push(cell);
      styles.push(style);
    }
  }
  markCut(cells, columns);
  const used = Math.min(cells.length, columns);
  cells.length = columns;
  styles.length = columns;
  return { cells: cells.fill(' ', used), styles: styles.fill('plain', used), attributes };
}
