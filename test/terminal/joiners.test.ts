import { expect, test } from 'vitest';
import { plainText } from '../../src/base/plain-text.ts';
import { cellsOf, showable, widthOf, wrap } from '../../src/classic/display/cells.ts';
import { infoline } from '../support/program.ts';
import { atMenu, SMALL } from './pty.ts';

/** Persian for "books": six letters, with a non-joiner before the plural ending. */
const BOOKS = '\u06a9\u062a\u0627\u0628\u200c\u0647\u0627';

test('joiners are kept, and other invisible characters are not', () => {
  expect(plainText(`${BOOKS} a\u200db \u200b\u200e\u202e\u2066\x1b`)).toBe(`${BOOKS} a\u200db ?????`);
  expect(showable(BOOKS)).toBe(BOOKS);
});

test('a joiner takes no cell', () => {
  expect(cellsOf('\u200da\u200c\u65e5\u200db')).toEqual(['\u200da\u200c', '\u65e5\u200d', '', 'b']);
  expect(widthOf(BOOKS)).toBe(6);
  expect(wrap('\u200cab\u200ccde', 2)).toEqual(['\u200cab\u200c', 'cd', 'e']);
});

test('CSV keeps a joiner, and its lines end in LF', async () => {
  const { stdout, stderr } = await infoline(['run', '-', ...SMALL, '--format', 'csv'], {
    input: ` .VAR SET &WORD ${BOOKS}\n .VAR LIST\n`,
  });
  expect(stderr).toBe('');
  expect(stdout).toContain(BOOKS);
  expect(stdout).toMatch(/^[^\r]*\n$/);
});

test.each([
  ['C.UTF-8', BOOKS],
  ['C', '??????'],
])('typed in the locale %s, a joiner does not shift the line', async (LANG, shown) => {
  const pty = await atMenu(SMALL, { env: { LANG } });
  const column = pty.screen().indexOf('ZMENU');
  pty.type(`${BOOKS}x`);
  await pty.see(`${shown}x`);
  await pty.until(() => pty.cursor.column === 8);
  expect(pty.terminal.buffer.active.getLine(0).getCell(column).getChars()).toBe('Z');
});
