import { eastAsianWidth } from 'get-east-asian-width';
import { plainText } from '../../base/plain-text.ts';

const ASCII = /^[ -~]*$/;
// Terminals disagree about how wide these are, and one wrong width shifts the rest of the line.
const UNMEASURABLE = /[\p{Emoji_Presentation}\p{Regional_Indicator}\u{10000}-\u{10ffff}]/gu;

/** Text that is safe in a frame, in which every character but a joiner takes one cell or two. */
export function showable(raw: string): string {
  return ASCII.test(raw) ? raw : plainText(raw.normalize('NFC')).replace(UNMEASURABLE, '?').replace(/\p{M}/gu, '');
}

/** A character, with the zero-width joiners and non-joiners around it, which take no cell of their own. */
const CELL = /\p{Join_Control}*(\P{Join_Control})\p{Join_Control}*/guy;

export function isJoiner(char: string): boolean {
  return /^\p{Join_Control}$/u.test(char);
}

/** One string for each cell. The second cell of a wide character is empty. */
export function cellsOf(text: string): string[] {
  if (ASCII.test(text)) return text.split('');
  return [...text.matchAll(CELL)].flatMap(([cell, char = '']) =>
    eastAsianWidth(char.codePointAt(0) ?? 0) === 2 ? [cell, ''] : cell,
  );
}

export function widthOf(text: string): number {
  return ASCII.test(text) ? text.length : cellsOf(text).length;
}

/** The text of some cells. Half of a wide character is a blank. */
export function sliceCells(text: string, from: number, to?: number): string {
  if (ASCII.test(text)) return text.slice(from, to);
  const all = cellsOf(text);
  const cells = all.slice(from, to);
  if (cells[0] === '') cells[0] = ' ';
  if (to !== undefined && all[to] === '' && cells.length > 0) cells[cells.length - 1] = ' ';
  return cells.join('');
}

/** Puts `~` in the last of `width` cells if there is anything but blanks beyond them. */
export function markCut(cells: string[], width: number): void {
  if (cells.findLastIndex((cell) => cell !== ' ') < width) return;
  if (cells[width - 1] === '') cells[width - 2] = ' ';
  cells[width - 1] = '~';
}

/** Exactly `width` cells. Text that is cut short ends in `~`. */
export function fit(text: string, width: number, align: 'left' | 'right' = 'left'): string {
  const spare = width - widthOf(text);
  if (spare < 0) return width > 0 ? `${sliceCells(text, 0, width - 1)}~` : '';
  return align === 'left' ? text + ' '.repeat(spare) : ' '.repeat(spare) + text;
}

/** Breaks text into lines at blanks, and inside a word only if it is longer than a line. */
export function wrap(text: string, width: number): string[] {
  const room = Math.max(2, width);
  const lines: string[] = [];
  let line = '';
  for (const word of showable(text).split(' ').filter(Boolean)) {
    if (line && widthOf(line) + 1 + widthOf(word) > room) {
      lines.push(line);
      line = '';
    }
    line = line ? `${line} ${word}` : word;
    while (widthOf(line) > room) {
      const head = sliceCells(line, 0, room).trimEnd();
      lines.push(head);
      line = line.slice(head.length);
    }
  }
  return line || lines.length === 0 ? [...lines, line] : lines;
}
