import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeyDecoder, MAX_PASTE } from '../../src/terminal/key-decoder.ts';

function decode(...chunks) {
  const decoder = new KeyDecoder();
  return [...chunks.flatMap((chunk) => decoder.read(chunk)), ...decoder.flush()];
}

// kf1 to kf12, then khome, kend, kpp and kcbt, of each terminfo entry.
const TERMINALS = {
  xterm: 'OP OQ OR OS [15~ [17~ [18~ [19~ [20~ [21~ [23~ [24~ OH OF [5~ [Z',
  'tmux and screen': 'OP OQ OR OS [15~ [17~ [18~ [19~ [20~ [21~ [23~ [24~ [1~ [4~ [5~ [Z',
  putty: '[11~ [12~ [13~ [14~ [15~ [17~ [18~ [19~ [20~ [21~ [23~ [24~ [1~ [4~ [5~ [Z',
  'putty-vt100': 'OP OQ OR OS OT OU OV OW OX OY OZ O[ [1~ [4~ [5~ [Z',
  rxvt: '[11~ [12~ [13~ [14~ [15~ [17~ [18~ [19~ [20~ [21~ [23~ [24~ [7~ [8~ [5~ [Z',
  linux: '[[A [[B [[C [[D [[E [17~ [18~ [19~ [20~ [21~ [23~ [24~ [1~ [4~ [5~ \t',
};
const NAMES = [...Array.from({ length: 12 }, (_, index) => `f${index + 1}`), 'home', 'end', 'pageup', 'shift+tab'];

test.each(Object.entries(TERMINALS))('the keys of %s, wherever a read ends', (_, sequences) => {
  for (const [index, sequence] of sequences.split(' ').entries()) {
    const bytes = `\x1b${sequence}`;
    const expected = [{ key: NAMES[index] }, { text: 'x' }];
    expect(decode(`${bytes}x`)).toEqual(expected);
    expect(decode(...bytes, 'x')).toEqual(expected);
    for (let cut = 1; cut < bytes.length; cut++)
      expect(decode(bytes.slice(0, cut), `${bytes.slice(cut)}x`)).toEqual(expected);
  }
});

test.each([
  ['[1;2P', 'shift+f1'],
  ['O2S', 'shift+f4'],
  ['[1;2R', 'shift+f3'],
  ['[24;2~', 'shift+f12'],
  ['[25~', 'f13'],
  ['[34~', 'f20'],
  ['[23$', 'shift+f11'],
  ['[11^', 'ctrl+f1'],
  ['[1;5A', 'ctrl+up'],
  ['OM', 'enter'],
  ['1', 'alt+1'],
  ['', 'escape'],
])('ESC %s is %s', (sequence, key) => {
  expect(decode(`\x1b${sequence}`)).toEqual([{ key }]);
});

test('Escape and then a letter is not Alt with it', () => {
  expect(decode('\x1b', 't')).toEqual([{ key: 'escape' }, { text: 't' }]);
});

test('the keypad types, and an unknown or broken sequence types nothing', () => {
  expect(decode('\x1bOq\x1b[?1;2c\x1b[99~\x1b[1;\r')).toEqual([{ text: '1' }, { key: 'enter' }]);
});

test('both kinds of mouse report', () => {
  expect(decode('\x1b[<0;10;5M\x1b[<0;10;5m\x1b[M`!!')).toEqual([
    { click: { row: 4, column: 9 } },
    { wheel: -1, at: { row: 0, column: 0 } },
  ]);
});

test('no key in a paste is pressed, and a paste has a limit', () => {
  expect(decode(...'\x1b[200~a\r\x03\x1bOP\x1b[201~\r')).toEqual([{ pasted: 'a\r\x03\x1bOP' }, { key: 'enter' }]);
  expect(decode('\x1b[200~', 'x'.repeat(MAX_PASTE), '\r/STOP\r\x1b[201~')).toEqual([{ pasteTooLong: true }]);
});

test('whatever came before, no control character is typed and the next key is read', () => {
  const noise = fc.array(fc.string({ unit: fc.constantFrom(...'\x1b\x1b[[O];<0129~M$\x07\x9bé\r') }));
  const property = fc.property(noise, (chunks) => {
    const decoder = new KeyDecoder();
    const inputs = [...chunks.flatMap((chunk) => decoder.read(chunk)), ...decoder.flush()];
    expect(inputs.map(({ text }) => text ?? '').join('')).not.toMatch(/\p{Cc}/u);
    expect(decoder.read('\x1bOP')).toEqual([{ key: 'f1' }]);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

test('a screen space that is pasted with no marks around it is still a paste, and typing ahead is not', () => {
  expect(decode(' THDA\r XLOK\r', 'C.VAR SET &A 1 &B=2\r')).toEqual([
    { pasted: ' THDA\r XLOK\rC.VAR SET &A 1 &B=2\r' },
  ]);
  expect(decode('*SCREEN VERSION=1\rTHDA')).toEqual([{ pasted: '*SCREEN VERSION=1\rTHDA' }]);
  expect(decode('T\r/STOP\r')).toEqual([{ text: 'T' }, { key: 'enter' }, { text: '/STOP' }, { key: 'enter' }]);
  expect(decode(' THDA\n XLOK\r').at(-1)).toEqual({ key: 'enter' });
});
