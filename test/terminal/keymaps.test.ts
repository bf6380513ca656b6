import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadKeymap } from '../../src/classic/input/keymap.ts';
import { InputDispatcher } from '../../src/terminal/dispatcher.ts';
import { scratch, scratchFolders } from '../support/folders.ts';
import { logOn } from '../support/user.ts';

function keymapOf(text, name = 'mine') {
  return loadKeymap(name, scratchFolders({ home: scratch({ [`keymaps/${name}.yaml`]: text }) }));
}

test('a version 1 keymap adds to the one that it extends', () => {
  const { bindings } = loadKeymap(join(import.meta.dirname, '../fixtures/v1/keymap.yaml'), scratchFolders());
  expect(Object.fromEntries(bindings)).toMatchObject({
    'ctrl+a t': { enters: 'T.A' },
    'alt+b': { enters: '/BACK' },
    'ctrl+a f1': 'pf26',
    'ctrl+a f2': 'pf14',
    f1: 'pf1',
    'ctrl+a 1': 'pa1',
    'ctrl+a 2': 'pa2',
    'ctrl+a 3': 'pa3',
    'ctrl+c': 'clear',
    'ctrl+j': 'newline',
    'ctrl+r': 'reset',
  });
  expect(bindings.has('ctrl+l')).toBe(false);
});

test("a user's default.yaml changes the shipped one", () => {
  const { bindings } = keymapOf('keys:\n  Shift - Ctrl - F1: PF3\n  ESC: Clear\n', 'default');
  expect(Object.fromEntries(bindings)).toMatchObject({ 'ctrl+shift+f1': 'pf3', escape: 'clear', enter: 'enter' });
});

test.each([
  ['keys:\n  f1: pf1\n  f2: pf100', ':3: pf100 is not an action'],
  ['keys:\n  pagup: pf1', ':2: pagup is not the name of a key. Did you mean pageup?'],
  ['keys:\n  super+a: pf1', ':2: super is not ctrl, alt or shift'],
  ['keys:\n  q: quit', ':2: q is needed for typing'],
  ['keys:\n  tab: pf1\n  ctrl+i: pf2', ':3: tab is given twice'],
  ['keys:\n  ctrl+a: pf1\n  ctrl+a b: pf2', ':3: ctrl+a b and ctrl+a overlap'],
  ['keys:\n  ctrl+a a b c: pf2', ':2: a sequence has 3 keys at most'],
  ['keys: {}\nextends: nothing', ':2: there is no keymap nothing'],
  ['extends: mine\nkeys: {}', ':1: extending mine is circular'],
  ['version: 2\nkeys: {}', ':1: version must be 1'],
  ['keys:\n  enter: none', 'no key is left for the action enter'],
])('%j is refused', (text, message) => {
  expect(() => keymapOf(text)).toThrow(message);
});

test('a sequence takes the key after it, and a wrong one rings and types nothing', async () => {
  const user = await logOn({ scenario: 'two-jobs-one-page', at: '10s' });
  const dispatcher = new InputDispatcher(user.station, keymapOf('keys:\n  ctrl+a l: =L\n'));
  for (const input of [{ key: 'ctrl+a' }, { text: 'x' }, { key: 'ctrl+a' }, { text: 'LAB' }]) dispatcher.take(input);
  await user.station.settled();
  expect(user.screen()).toMatch(/^ AB_+ ZLOCKC/);
  expect(user.bells).toBe(1);
});

test('a bad set of PF keys is found at the start, though its mode is not yet in use', async () => {
  const home = scratch({ 'keymaps/pf/command.yaml': 'keys:\n  100: { does: /UP }\n' });
  await expect(logOn({ scenario: 'two-jobs-one-page', home })).rejects.toThrow('command.yaml:2:');
});
