import type { Field, Frame } from '../classic/display/frame.ts';
import { MARGIN } from '../classic/display/styled.ts';
import type { Position } from '../classic/runtime/page.ts';
import type { Palette } from './palette.ts';
import type { Capabilities } from './protocol/capabilities.ts';
import type { Input } from './protocol/inbound.ts';
import { FIELD, type Image, isAttribute } from './protocol/outbound.ts';

const BLANK = 0x40;

/** A control byte from a terminal would be an order if it were sent back. */
function asCharacter(code = 0): number {
  return (code & 0xff) < BLANK ? BLANK : code;
}

export function addressOf({ row, column }: Position, columns: number): number {
  return row * columns + column;
}

export function positionOf(address: number, columns: number): Position {
  return { row: Math.floor(address / columns), column: address % columns };
}

/**
 * A field's attribute takes a cell, and no text may be lost to it. It goes in the blank before the field, or else in
 * a blank of the field's margin. With neither, the field is joined to the one before it.
 */
function attributeAddress(cells: Uint16Array, field: Field, columns: number): number | undefined {
  const start = addressOf(field, columns);
  const inMargin = field.column === 0 ? Array.from({ length: MARGIN }, (_, offset) => start + offset) : [];
  const before = (start + cells.length - 1) % cells.length;
  const places = field.isProtected ? [start, before] : [before, ...inMargin];
  return places.find((at) => cells[at] === BLANK || isAttribute(cells[at]));
}

/** A frame as a terminal's buffer holds it. Fields are padded with blanks, since a terminal does not send nulls back. */
export function imageOf(frame: Frame, { rows, columns, codePage }: Capabilities, palette: Palette): Image {
  const cells = new Uint16Array(rows * columns).fill(BLANK);
  const looks = new Uint16Array(rows * columns);
  for (const [index, { cells: text, styles, attributes }] of frame.rows.entries()) {
    let look = 0;
    for (let column = 0, at = index * columns; column < columns; column++, at++) {
      if (column === 0 || styles[column] !== styles[column - 1] || attributes?.length)
        look = palette.look(styles[column] ?? 'plain', attributes?.[column]);
      if (text[column] !== ' ') cells[at] = codePage.encode(text[column] ?? ' ');
      looks[at] = look;
    }
  }
  // Text that is typed in a field with no attribute of its own must not fall under the protection of the one before.
  let protecting: number | undefined;
  for (const field of frame.fields) {
    const { row, column, length, isProtected, isHidden, isModified } = field;
    const at = attributeAddress(cells, field, columns);
    const start = addressOf(field, columns);
    if (isHidden) cells.fill(0, start, start + length);
    if (at === undefined) {
      if (!isProtected && protecting !== undefined) cells[protecting] = FIELD.isAttribute;
      continue;
    }
    const isBright = palette.isBright(frame.rows[row]?.styles ?? [], column, column + length);
    const display = isHidden ? FIELD.hidden : isBright ? FIELD.bright : 0;
    cells[at] = FIELD.isAttribute | display | (isProtected ? FIELD.skipped : 0) | (isModified ? FIELD.modified : 0);
    looks[at] = 0;
    protecting = isProtected ? at : undefined;
  }
  return { cells, looks };
}

/**
 * Marks every input field as modified if the fields differ from those of `before`, and otherwise keeps their marks.
 * Writing an attribute replaces the terminal's own mark, and text typed just then would stay in view but never be sent.
 */
export function keepModifiedMarks({ cells }: Image, before: Image): void {
  const layout = (cell = 0): number => (isAttribute(cell) ? cell | FIELD.modified : 0);
  const isSame = cells.every((cell, at) => layout(cell) === layout(before.cells[at]));
  for (let at = 0; at < cells.length; at++) {
    const cell = cells[at] ?? 0;
    if (!isAttribute(cell) || cell & FIELD.skipped) continue;
    cells[at] = isSame ? (before.cells[at] ?? cell) : cell | FIELD.modified;
  }
}

/** `image`, with what was typed on it in the cells that the write of `shown` has replaced. */
export function withTyping(image: Image, shown: Image, { fields }: Input): Image {
  const cells = image.cells.slice();
  for (const [start, codes] of fields) {
    for (let at = start; at < cells.length && !isAttribute(image.cells[at]); at++)
      if (image.cells[at] !== shown.cells[at] || image.looks[at] !== shown.looks[at])
        cells[at] = asCharacter(codes[at - start]);
  }
  return { ...image, cells };
}
