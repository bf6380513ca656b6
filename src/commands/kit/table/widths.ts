// Which columns of a table are in view, and how wide each is.

import { mostOf, sumOf } from '../../../base/totals.ts';
import { showable, widthOf } from '../../../classic/display/cells.ts';
import type { Row } from '../../../model/field.ts';
import { leastWidth } from '../layout/values.ts';
import type { Column } from './columns.ts';

/** The share of the line that a statement keeps before the optional columns get any. */
const STATEMENT_SHARE = 1 / 3;
/** How far other text may grow while a statement beside it is still cut. */
const WIDTH_BESIDE_STATEMENT = 20;
const NARROWEST_TEXT = 8;
const GAP = 2;

/** A place among the columns that scroll: one of them at the left or the right edge, less `offset` cells of its text. */
export interface ScrollPosition {
  readonly edge: 'left' | 'right';
  readonly index: number;
  readonly offset?: number;
}

export interface Cell {
  readonly column: Column;
  /** The width of its longest text, or of its heading. */
  readonly needed: number;
  width: number;
  /** How many cells of its text have scrolled off to the left. */
  offset: number;
}

export interface Arrangement {
  readonly cells: readonly Cell[];
  readonly gap: number;
  /** Set once it is scrolled: the first and the last of the columns that scroll, by index. */
  readonly range?: readonly [number, number];
  /** The next view to each side, if there is more. `home` is the panel's usual one. */
  readonly right: ScrollPosition | undefined;
  readonly left: ScrollPosition | 'home' | undefined;
}

export function scrolling(columns: readonly Column[]): Column[] {
  return columns.filter(({ isKey }) => !isKey);
}

function cellOf(column: Column, rows: readonly Row[]): Cell {
  const { id, field, heading } = column;
  const width = Math.max(leastWidth(field), heading.length);
  const textWidth = (row: Row): number => widthOf(showable(String(row[id] ?? 'N/A')));
  return { column, width, offset: 0, needed: field.type === 'text' ? mostOf(rows, textWidth, heading.length) : width };
}

function isText({ column }: Cell): boolean {
  return column.field.type === 'text';
}

function isStatement({ column }: Cell): boolean {
  return column.field.holds !== undefined;
}

function identifies(cell: Cell): boolean {
  return isText(cell) && !isStatement(cell) && (cell.column.isKey || cell.column.field.identifies === true);
}

function usedBy(cells: readonly Cell[], gap: number): number {
  return sumOf(cells, ({ width }) => width + gap) - gap;
}

/** Narrows the widest of some cells, one step at a time, until `excess` is gone. Returns what is left of it. */
function narrow(cells: readonly Cell[], excess: number, floorOf: (cell: Cell) => number): number {
  for (let left = excess; ; left--) {
    const able = cells.filter((cell) => cell.width > floorOf(cell));
    if (left <= 0 || able.length === 0) return left;
    able.reduce((a, b) => (b.width > a.width ? b : a)).width--;
  }
}

/** The usual view. Width goes first to what identifies a row, then to other text and SQL, and last to numbers. */
function atHome(columns: readonly Column[], rows: readonly Row[], width: number): Arrangement {
  const sized = (place: Column['place']): Cell[] =>
    columns.flatMap((column) => {
      if (column.place !== place) return [];
      const cell = cellOf(column, rows);
      if (identifies(cell)) cell.width = Math.max(cell.width, Math.min(cell.needed, width));
      return cell;
    });
  const cells = sized('usual');
  const reserved = (cell: Cell): number =>
    isStatement(cell) ? Math.max(0, Math.min(cell.needed, Math.floor(width * STATEMENT_SHARE)) - cell.width) : 0;
  for (const cell of sized('wide')) {
    if (usedBy([...cells, cell], GAP) + sumOf(cells, reserved) > width) break;
    cells.push(cell);
  }
  const gap = usedBy(cells, GAP) + sumOf(cells, reserved) <= width ? GAP : 1;
  const texts = cells.filter(isText);
  const others = texts.filter((cell) => !identifies(cell));
  const readable = ({ column }: Cell): number => Math.max(NARROWEST_TEXT, column.heading.length);
  let excess = narrow(texts, usedBy(cells, gap) - width, ({ needed }) => needed);
  excess = narrow(others, excess, readable);
  excess = narrow(texts, excess, readable);
  narrow(cells, excess, () => 1);
  const widen = (some: readonly Cell[], most: number): void => {
    for (const cell of some)
      cell.width += Math.max(0, Math.min(Math.min(cell.needed, most) - cell.width, width - usedBy(cells, gap)));
  };
  widen(
    others.filter((cell) => !isStatement(cell)),
    WIDTH_BESIDE_STATEMENT,
  );
  widen(others.filter(isStatement), width);
  widen(others, width);
  const each = Math.min(2, Math.floor((width - usedBy(cells, gap)) / cells.length));
  for (const cell of cells) if (cell.column.field.type !== 'time') cell.width += each;
  const isWhole = (column: Column): boolean =>
    cells.some((cell) => cell.column === column && cell.width >= cell.needed);
  const index = scrolling(columns).findIndex((column) => !isWhole(column));
  return { cells, gap, left: undefined, right: index < 0 ? undefined : { edge: 'left', index } };
}

/** The key columns, and then as many others as fit whole. One that is too long for that scrolls by itself. */
function scrolled(columns: readonly Column[], rows: readonly Row[], width: number, at: ScrollPosition): Arrangement {
  const whole = (column: Column): Cell => {
    const cell = cellOf(column, rows);
    return { ...cell, width: Math.min(width, cell.needed) };
  };
  const keys = columns.filter(({ isKey }) => isKey).map(whole);
  narrow(keys, usedBy(keys, GAP) - Math.floor(width / 2), () => 1);
  const room = width - usedBy(keys, GAP) - GAP;
  const others = scrolling(columns);
  const start = Math.max(0, Math.min(at.index, others.length - 1));
  const step = at.edge === 'left' ? 1 : -1;
  const cells: Cell[] = [];
  for (let column = others[start]; column; column = others[start + step * cells.length]) {
    const cell = whole(column);
    if (cells.length === 0 && cell.needed > room) {
      const needed = cell.needed;
      const offset = Math.min(at.offset ?? 0, Math.max(0, needed - (room - 1)));
      cells.push({ ...cell, offset, width: offset > 0 ? Math.min(room, needed - offset + 1) : room });
    } else if (usedBy([...cells, cell], GAP) <= room) cells.push(cell);
    else break;
  }
  if (step < 0) cells.reverse();
  const first = step > 0 ? start : start - cells.length + 1;
  const last = first + cells.length - 1;
  const { offset = 0, needed = 0, width: shown = 0 } = cells[0] ?? {};
  // The marks of a cut take one cell at each end.
  const page = Math.max(1, room - 2);
  const next = last + 1 < others.length ? ({ edge: 'left', index: last + 1 } as const) : undefined;
  const previous = first > 0 ? ({ edge: 'right', index: first - 1 } as const) : 'home';
  return {
    cells: [...keys, ...cells],
    gap: GAP,
    range: [first, last],
    right: needed - offset + Math.sign(offset) > shown ? { edge: 'left', index: first, offset: offset + page } : next,
    left: offset > 0 ? { edge: 'left', index: first, offset: Math.max(0, offset - page) } : previous,
  };
}

export function arrange(
  columns: readonly Column[],
  rows: readonly Row[],
  width: number,
  position: ScrollPosition | undefined,
): Arrangement {
  const home = atHome(columns, rows, width);
  if (!position || scrolling(columns).length === 0) return home;
  const there = scrolled(columns, rows, width, position);
  const [first = 0, last = 0] = there.range ?? [];
  const atHomeEnd = home.right?.index ?? Number.POSITIVE_INFINITY;
  if (position.edge === 'right' && last < atHomeEnd) return home;
  return typeof there.left === 'object' && there.left.edge === 'right' && first <= atHomeEnd
    ? { ...there, left: 'home' }
    : there;
}
