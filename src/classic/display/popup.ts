import type { Position } from '../runtime/page.ts';
import { cellsOf, fit, showable, widthOf } from './cells.ts';
import type { Frame, FrameRow } from './frame.ts';
import type { Style } from './styled.ts';

export interface PopupItem {
  /** Set if it leads to a confirmation. */
  readonly asksFirst?: boolean;
  /** The letter or digit that chooses it, in capitals. Without one, the arrows or the mouse do. */
  readonly key?: string | undefined;
  readonly label: string;
  /** Entered on the INFO-line when it is chosen, with the cursor where it was. */
  readonly entry: string;
  readonly style?: Style | undefined;
}

/** A menu in a box over the screen. A command opens one by setting `session.popup`. */
export interface Popup {
  readonly title: string;
  readonly items: readonly PopupItem[];
  /** Its top left corner, where there is room. Otherwise it opens beside the cursor's row. */
  readonly at?: Position | undefined;
}

/** Where a popup is on the physical screen, with its border. */
export interface PopupBox extends Position {
  readonly width: number;
  /** The items in view. */
  readonly count: number;
}

const usage = (closeKey: string): string => `A letter or Enter chooses, ${closeKey} closes`;
/** Top left, top right, bottom left, bottom right, horizontal and vertical. */
const BORDERS = { unicode: '┌┐└┘─│', ascii: '++++-|' };
const LEAST_ITEMS_SHOWN = 8;
const INDENT = 4;

/** Places a popup so that it leaves the INFO-line and, if it can, the cursor's row in view. */
export function placePopup({ title, items, at }: Popup, cursor: Position, columns: number, rows: number): PopupBox {
  const widest = Math.max(usage('Esc').length + 8, widthOf(title), ...items.map(({ label }) => widthOf(label) + 1));
  const width = Math.min(columns - 1, widest + 6);
  const [above, below] = [cursor.row - 3, rows - (at?.row ?? cursor.row + 1) - 2];
  const isBelow = at !== undefined || below >= items.length || below >= above;
  const count = Math.min(items.length, Math.max(LEAST_ITEMS_SHOWN, isBelow ? below : above));
  const row = isBelow ? (at?.row ?? cursor.row + 1) : cursor.row - count - 2;
  return {
    row: Math.max(1, Math.min(row, rows - count - 2)),
    column: Math.max(0, Math.min(at?.column ?? INDENT, columns - 1 - width)),
    width,
    count,
  };
}

function overwritten(row: FrameRow, from: number, parts: readonly (readonly [string, Style])[]): FrameRow {
  const [cells, styles, attributes] = [[...row.cells], [...row.styles], [...(row.attributes ?? [])]];
  let column = from;
  // Half of a wide character cannot stay.
  if (cells[from] === '') cells[from - 1] = ' ';
  for (const [text, style] of parts)
    for (const cell of cellsOf(text)) [cells[column], styles[column], attributes[column++]] = [cell, style, undefined];
  if (cells[column] === '') cells[column] = ' ';
  return { cells, styles, attributes };
}

interface PopupView {
  readonly box: PopupBox;
  /** The first item in view, and the highlighted one. */
  readonly top: number;
  readonly current: number;
  /** Shown in place of the line that says how to choose. */
  readonly problem: string | undefined;
  readonly unicode: boolean;
  readonly closeKey: string;
}

export function drawPopup(frame: Frame, { title, items }: Popup, view: PopupView): Frame {
  const { box, top, current, problem } = view;
  const [topLeft = '', topRight = '', bottomLeft = '', bottomRight = '', across = '', side = ''] =
    BORDERS[view.unicode ? 'unicode' : 'ascii'];
  const inner = box.width - 2;
  const edge = (left: string, text: string, style: Style, right: string): [string, Style][] => {
    const label = ` ${fit(showable(text), inner - 3).trimEnd()} `;
    return [
      [left + across, 'heading'],
      [label, style],
      [across.repeat(inner - 1 - widthOf(label)) + right, 'heading'],
    ];
  };
  const place = box.count < items.length ? `${current + 1}/${items.length}  ` : '';
  const lines = [
    edge(topLeft, title, 'title', topRight),
    ...items.slice(top, top + box.count).map(({ key = ' ', label, style = 'plain' }, at): [string, Style][] => {
      const isCurrent = top + at === current;
      return [
        [side, 'heading'],
        [`${isCurrent ? '>' : ' '}${key}  `, isCurrent ? 'selected' : 'title'],
        [fit(showable(label), inner - 4), isCurrent ? 'selected' : style],
        [side, 'heading'],
      ];
    }),
    edge(bottomLeft, problem ?? place + usage(view.closeKey), problem ? 'error' : 'comment', bottomRight),
  ];
  const rows = frame.rows.map((row, at) => {
    const parts = lines[at - box.row];
    return parts ? overwritten(row, box.column, parts) : row;
  });
  // A letter may be typed anywhere on its rows, whatever form is under it.
  const fields = rows.flatMap(({ cells }, row) =>
    lines[row - box.row]
      ? { row, column: 0, length: cells.length, isProtected: false, isHidden: false, isModified: false }
      : frame.fields.filter((field) => field.row === row),
  );
  return { rows, fields, cursor: { row: box.row + 1 + current - top, column: box.column + 2 } };
}
