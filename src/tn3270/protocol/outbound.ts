// The 3270 data stream to a terminal.
import type { Capabilities } from './capabilities.ts';
import { GRAPHIC_ESCAPE } from './code-page.ts';
import { SET_ATTRIBUTE, SET_BUFFER_ADDRESS } from './inbound.ts';

const COMMAND = { write: 0xf1, eraseWrite: 0xf5, eraseWriteAlternate: 0x7e };
const CONTROL = { resetModified: 0x01, unlockKeyboard: 0x02, alarm: 0x04 };
const START_FIELD = 0x1d;
const INSERT_CURSOR = 0x13;
const REPEAT_TO_ADDRESS = 0x3c;
const ATTRIBUTE_TYPE = { highlighting: 0x41, colour: 0x42 };
const MAX_12_BIT_CELLS = 4096;
const SHORTEST_REPEAT = 5;

export const READ_MODIFIED: readonly number[] = [0xf6];
/** Write Structured Field: Read Partition, Query. */
export const QUERY: readonly number[] = [0xf3, 0x00, 0x05, 0x01, 0xff, 0x02];

/** The bits of a field attribute. `isAttribute` is ours, and tells such a cell from a character. */
export const FIELD = { isAttribute: 0x8000, skipped: 0x30, bright: 0x08, hidden: 0x0c, modified: 0x01 };

/** What is in a terminal's buffer. */
export interface Image {
  /** By address: a `CharacterCode`, or a field attribute. */
  readonly cells: Uint16Array;
  /** By address: the colour's attribute value times 256, plus the highlighting's. */
  readonly looks: Uint16Array;
}

export function isAttribute(cell: number | undefined): boolean {
  return cell !== undefined && cell >= FIELD.isAttribute;
}

/** Six bits as the printable EBCDIC byte that ends in them. */
function printable(bits: number): number {
  const digit = bits & 0x0f;
  const isLetterOrDigit = bits === 0x30 || (digit >= 1 && digit <= 9 && bits !== 0x21);
  return bits | (isLetterOrDigit ? 0xc0 : 0x40);
}

function addressBytes(address: number, cells: number): [number, number] {
  return cells > MAX_12_BIT_CELLS
    ? [address >> 8, address & 0xff]
    : [printable(address >> 6), printable(address & 0x3f)];
}

/** Adds the orders that write the cells in which `image` differs from `before`, and then place the cursor. */
function withOrders(bytes: number[], image: Image, before: Image | undefined, cursor: number | undefined): number[] {
  const { cells, looks } = image;
  const differs = (at: number): boolean =>
    before ? cells[at] !== before.cells[at] || looks[at] !== before.looks[at] : cells[at] !== 0;
  let [next, current] = [-1, 0];
  for (let at = 0; at < cells.length; at++) {
    if (!differs(at)) continue;
    const [cell = 0, look = 0] = [cells[at], looks[at]];
    if (at !== next) bytes.push(SET_BUFFER_ADDRESS, ...addressBytes(at, cells.length));
    next = at + 1;
    if (isAttribute(cell)) {
      bytes.push(START_FIELD, printable(cell & 0x3f));
      continue;
    }
    if (look >> 8 !== current >> 8) bytes.push(SET_ATTRIBUTE, ATTRIBUTE_TYPE.colour, look >> 8);
    if ((look & 0xff) !== (current & 0xff)) bytes.push(SET_ATTRIBUTE, ATTRIBUTE_TYPE.highlighting, look & 0xff);
    current = look;
    let end = next;
    while (cells[end] === cell && looks[end] === look && differs(end)) end++;
    if (end - at >= SHORTEST_REPEAT) {
      bytes.push(REPEAT_TO_ADDRESS, ...addressBytes(end % cells.length, cells.length));
      [at, next] = [end - 1, end];
    }
    if (cell > 0xff) bytes.push(GRAPHIC_ESCAPE);
    bytes.push(cell & 0xff);
  }
  if (cursor !== undefined) bytes.push(SET_BUFFER_ADDRESS, ...addressBytes(cursor, cells.length), INSERT_CURSOR);
  return bytes;
}

/** Replaces the whole screen, and unlocks the keyboard unless it is to stay locked. */
export function eraseWrite(
  image: Image,
  cursor: number,
  { alarm, isLocked }: { alarm: boolean; isLocked?: boolean },
  { usesAlternateSize }: Capabilities,
): number[] {
  const control = CONTROL.resetModified | (isLocked ? 0 : CONTROL.unlockKeyboard) | (alarm ? CONTROL.alarm : 0);
  const command = usesAlternateSize ? COMMAND.eraseWriteAlternate : COMMAND.eraseWrite;
  return withOrders([command, printable(control)], image, undefined, cursor);
}

/** Writes only what has changed. It leaves the keyboard, the modified flags and any other cell as they are. */
export function writeChanges(image: Image, before: Image, cursor: number | undefined, alarm: boolean): number[] {
  return withOrders([COMMAND.write, printable(alarm ? CONTROL.alarm : 0)], image, before, cursor);
}
