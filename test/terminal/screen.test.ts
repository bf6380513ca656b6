import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { environment, scratch } from '../support/folders.ts';
import { infoline } from '../support/program.ts';
import { atMenu, KEY, SMALL, start } from './pty.ts';

const CLEAR = '\x0c';

test('a first visit: threads, a lock conflict, its holder, and a screen space that runs again', async () => {
  const home = scratch();
  const pty = await atMenu([], { home });
  expect(await pty.see(/DNOW.*\d/)).toContain('DB2A');
  pty.type('T\r');
  const first = (await pty.see(/THDA[\s\S]*\d\d:\d\d/)).split('\n')[0];
  await pty.until(() => pty.screen().split('\n')[0] !== first);
  pty.type('=L\r');
  await pty.see('XLOK');
  const afterEnter = () => {
    pty.type('\r');
    return pty.screen();
  };
  await expect.poll(afterEnter, { timeout: 55_000, interval: 500 }).toMatch(/^\+ WAIT /m);
  const [, holder] = /^\+ OWN +(\S+)/m.exec(pty.screen());
  pty.type(KEY.down.repeat(2) + KEY.f11);
  await pty.see(/^ PLAN/m);
  pty.type('C\r');
  await pty.see(new RegExp(`ZLOCKW[\\s\\S]*${holder}`));
  pty.type('F\r');
  await pty.see(/ZSQL[\s\S]*(UPDATE|SELECT|INSERT|DELETE)/);
  pty.type(KEY.f3);
  await pty.see('XLOK');
  pty.type(KEY.f12);
  await pty.see('COMMAND SCREEN');
  pty.type('THDA\nXLOK\r/SAVE MINE\r');
  await pty.see('Saved MINE');
  pty.type('/STOP\r');
  expect(await pty.exited).toBe(0);

  // Typed before the program has drawn anything.
  const again = start(SMALL, { home });
  again.type('MINE\r');
  await again.see(/^ THDA[\s\S]*^ XLOK[\s\S]*WAITER/m);
  const { stdout } = await infoline(['run', 'MINE', '--cycles', '3', ...SMALL], { env: environment({ home }) });
  expect(stdout.match(/^ XLOK/gm)).toHaveLength(3);
}, 120_000);

test('it edits like a 3270', async () => {
  const pty = await atMenu();
  const line = (row, text) => pty.until(() => pty.screen().split('\n')[row] === text, undefined, text);
  const at = (row, column) => pty.until(() => pty.cursor.row === row && pty.cursor.column === column);
  pty.type(`${CLEAR}\t>abcdef`);
  await line(1, ' >abcdef');
  pty.type(`${KEY.left.repeat(4)}X`);
  await line(1, ' >abXdef');
  pty.type(`${KEY.insert}12`);
  await line(1, ' >abX12def');
  await pty.see(/^.* INS$/m);
  pty.type(`${KEY.insert}${KEY.delete}\x7f`);
  await line(1, ' >abX1ef');
  pty.type(`${KEY.right}\x0b`);
  await line(1, ' >abX1e');
  pty.type('\t\t');
  await at(3, 1);
  pty.type(KEY.backtab);
  await at(2, 1);
  pty.type(KEY.up + KEY.end);
  await at(1, 7);
  pty.type(KEY.home + KEY.up);
  await at(23, 1);
  pty.type('\x1b');
  await line(1, '');
  pty.type(`${KEY.home}\tXLOK\r`);
  await pty.see('WAITER');
  await at(0, 1);
  pty.type(KEY.left);
  await pty.see('Hold Mode');
  pty.type(CLEAR);
  await pty.until(() => pty.screen().trim().split('\n').length === 1);
});

function screensForKeys() {
  const numbers = Array.from({ length: 24 }, (_, index) => index + 1);
  return scratch({
    ...Object.fromEntries(numbers.map((key) => [`screens/K${key}`, `> key ${key} pressed\n`])),
    'screens/@ZPFKDEF': numbers.map((key) => ` .PFK${key}=K${key}\n`).join(''),
  });
}

const TILDES = [15, 17, 18, 19, 20, 21, 23, 24];
const F_KEYS = [...[...'PQRS'].map((letter) => `\x1bO${letter}`), ...TILDES.map((code) => `\x1b[${code}~`)];

test('F1-F12 and Shift+F1-F12 are PF1-PF24, also byte by byte and typed as a number', async () => {
  const pty = await atMenu(SMALL, { home: screensForKeys() });
  const shifted = [...[...'PQRS'].map((letter) => `\x1b[1;2${letter}`), ...TILDES.map((code) => `\x1b[${code};2~`)];
  for (const [index, keys] of [...F_KEYS, ...shifted].entries()) {
    pty.type(keys);
    await pty.see(`key ${index + 1} pressed`);
  }
  for (const byte of '\x1b[15;2~') {
    pty.type(byte);
    await sleep(15);
  }
  expect(await pty.see('key 17 pressed')).toMatch(/^ _{15} K17/);
  pty.type('10\r');
  await pty.see('key 10 pressed');
});

test('the c3270 keymap has its sequences, and Ctrl+C clears', async () => {
  const pty = await atMenu([...SMALL, '--keymap', 'c3270'], { home: screensForKeys() });
  for (const [index, key] of F_KEYS.entries()) {
    pty.type(`\x01${key}`);
    await pty.see(`key ${index + 13} pressed`);
  }
  pty.type('\x03\nXLOK\nOOPS');
  expect(await pty.see(/^ XLOK\n OOPS/m)).not.toContain('pressed');
  pty.type('\x12');
  await pty.until(() => !pty.screen().includes('OOPS'));
  pty.type('\x01q');
  expect(await pty.exited).toBe(130);
});

test('a pasted screen space fills lines and runs nothing until Enter', async () => {
  const pty = await atMenu();
  expect(pty.terminal.modes.bracketedPasteMode).toBe(true);
  pty.type(`${CLEAR}\x1b[200~*SCREEN VERSION=1\r> pasted\r XLOK\r\x1b[201~`);
  await pty.see(/^> pasted\n XLOK$/m);
  pty.type('> typed after');
  expect(await pty.see('> typed after')).not.toContain('WAITER');
  pty.type('\r');
  await pty.see(/> pasted\n XLOK[\s\S]*WAITER[\s\S]*> typed after/);
});

test('it follows the window, says when that is too small, and keeps what was typed', async () => {
  const pty = await atMenu();
  pty.type('L');
  pty.resize(132, 43);
  await pty.see(/^={131}$/m);
  pty.resize(40, 10);
  await pty.see(/too small: 40x10[\s\S]*80x24/);
  pty.resize(80, 24);
  await pty.see(/^ L_+ ZMENU[\s\S]*^>.{65}DB2 MAIN MENU$/m);
});

test('--cols narrows the screen, and a window that starts too small recovers', async () => {
  const pty = start([...SMALL, '--cols', '100'], { columns: 60, rows: 20 });
  await pty.see('too small');
  pty.resize(132, 43);
  const screen = await pty.see(/^={99}$/m);
  expect(Math.max(...screen.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(100);
});

function coloursOn(pty) {
  const { active } = pty.terminal.buffer;
  const cells = Array.from({ length: 24 * 80 }, (_, at) => active.getLine(Math.floor(at / 80)).getCell(at % 80));
  return [...new Set(cells.filter((cell) => !cell.isFgDefault()).map((cell) => cell.getFgColor()))];
}

/** The contrast of one of xterm's 216 colours with black or white, as WCAG defines it. */
function contrast(colour, backgroundLuminance) {
  const linear = (digit) =>
    (([0, 95, 135, 175, 215, 255][Math.floor((colour - 16) / digit) % 6] / 255 + 0.055) / 1.055) ** 2.4;
  const ratio = (0.2126 * linear(36) + 0.7152 * linear(6) + 0.0722 * linear(1) + 0.05) / (backgroundLuminance + 0.05);
  return Math.max(ratio, 1 / ratio);
}

test('256 colours are readable on a dark background, and on one that says it is light', async () => {
  const pty = await atMenu();
  const dark = coloursOn(pty);
  expect(dark.length).toBeGreaterThan(3);
  for (const colour of dark) expect(contrast(colour, 0)).toBeGreaterThan(4.5);
  expect(pty.output).toContain('\x1b]11;?');
  pty.type('\x1b]11;rgb:ffff/ffff/ffff\x1b\\');
  await pty.until(() => coloursOn(pty).every((colour) => !dark.includes(colour)));
  for (const colour of coloursOn(pty)) expect(contrast(colour, 1)).toBeGreaterThan(4.5);
  expect(pty.screen()).toMatch(/^ _{15} /);
});

test('the Linux console gets 16 colours, and NO_COLOR gets emphasis alone', async () => {
  const [linux, plain] = await Promise.all([
    atMenu(SMALL, { env: { TERM: 'linux' } }),
    atMenu(SMALL, { env: { NO_COLOR: '1' } }),
  ]);
  expect(coloursOn(linux).length).toBeGreaterThan(3);
  expect(linux.output).not.toMatch(/38;5|\]11;/);
  expect(coloursOn(plain)).toEqual([]);
  expect(plain.cellOf('DB2 MAIN MENU').isBold()).toBeTruthy();
});

const WIDE = {
  'screens/ONE': '> 日本語 café 😀|end\n',
  'screens/TWO': '> 中本文 café 😀|end\n',
  'screens/THREE': '> a日本b café 😀|end\n',
};

test('wide characters keep their columns as they change', async () => {
  const pty = await atMenu(SMALL, { home: scratch(WIDE) });
  for (const [name, text] of [
    ['ONE', '日本語'],
    ['TWO', '中本文'],
    ['THREE', 'a日本b'],
    ['ONE', '日本語'],
  ]) {
    pty.type(`${name}\r`);
    await pty.see(`> ${text} café ?|end`);
    expect(pty.terminal.buffer.active.getLine(1).getCell(15).getChars()).toBe('|');
  }
});

test('an ASCII locale gets nothing but ASCII, in the same columns', async () => {
  const pty = start([...SMALL, 'ONE'], { home: scratch(WIDE), env: { LC_ALL: 'C' } });
  await pty.see('> ?????? cafe ?|end');
  expect(pty.output).not.toMatch(/\P{ASCII}/u);
});

test('the mouse is off until asked for; then it points, zooms, presses a key and scrolls', async () => {
  const pty = await atMenu();
  expect(pty.terminal.modes.mouseTrackingMode).toBe('none');
  const click = (text) => {
    const lines = pty.screen().split('\n');
    const row = lines.findIndex((line) => line.includes(text));
    const place = `${lines[row].indexOf(text) + 1};${row + 1}`;
    pty.type(`\x1b[<0;${place}M\x1b[<0;${place}m`);
    return row;
  };
  pty.type('/MOUSE ON\rL\r');
  await pty.see('WAITER');
  const row = click('WAITER');
  await pty.until(() => pty.cursor.row === row);
  click('WAITER');
  await pty.see(/^ PLAN/m);
  click('Back PF3');
  await pty.see('XLOK');
  pty.type(`${KEY.home}/KEYS\r`);
  await pty.see(/rows 1-\d+ of/);
  pty.type('\x1b[<65;5;5M'.repeat(4));
  await pty.see(/rows [2-9]\d*-\d+ of.*\n\+ Press/);
});
