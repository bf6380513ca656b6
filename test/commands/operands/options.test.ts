import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadKeymap } from '../../../src/classic/input/keymap.ts';
import { programFor } from '../../../src/cli/program.ts';
import { KeyDecoder } from '../../../src/terminal/key-decoder.ts';
import { scratch, scratchFolders } from '../../support/folders.ts';

const start = (line) => programFor(scratchFolders(), () => {}).parseAsync(line.split(' '), { from: 'user' });

test.each([
  ['--seed 2 run L', '--seed is before the subcommand'],
  ['--replay night.ilr config discover', '--replay is before the subcommand'],
  ['serve --append', '--append applies only to --record'],
  ['serve --replay night.ilr --mask-literals', '--mask-literals applies only to recording'],
  ['drill --list --seed 1', 'does not take --seed'],
  ['drill --list deadlock', 'does not take deadlock'],
])('infoline %s is refused', (line, reason) => expect(start(line)).rejects.toThrow(reason));

test('an option that leaves the result right is only warned of', async () => {
  const said = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => said.mockRestore());
  await expect(start('run L --speed 5 --keymap putty --token-file none')).rejects.toThrow('--token-file');
  expect(said.mock.calls.join('\n')).toMatch(/--speed has no effect on run.*\n.*--keymap has no effect on run/);
});

function bind(key) {
  const file = join(scratch(), 'keys.yaml');
  writeFileSync(file, `keys:\n  ${JSON.stringify(key)}: enter\n`);
  return loadKeymap(file, scratchFolders());
}

test.each(['alt+enter', 'ctrl+alt+t', 'shift+enter', 'ctrl+tab', 'ctrl+1', 'alt+space', 'alt+[', 'ctrl+a alt+escape'])(
  'a keymap with %s is refused at its line',
  (key) => expect(() => bind(key)).toThrow(`:2: ${key.split(' ').at(-1)} cannot be told from other keys`),
);

test('every character that a keymap takes with ctrl or alt is one that the terminal reports', () => {
  const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
  const reported = ascii.flatMap((char) => [char, `\x1b${char}`]).flatMap((sent) => new KeyDecoder().read(sent));
  const keys = new Set(['escape', ...reported.map(({ key }) => key)]);
  const usual = loadKeymap('default', scratchFolders()).bindings;
  const bound = ascii.slice(33, 127).flatMap((char) =>
    ['ctrl+', 'alt+', 'ctrl+alt+'].flatMap((modifiers) => {
      try {
        const { bindings } = bind(modifiers + char);
        return [...bindings.keys()].filter((key) => !isDeepStrictEqual(bindings.get(key), usual.get(key)));
      } catch {
        return [];
      }
    }),
  );
  expect(bound).toContain('alt+t');
  expect(bound.filter((key) => !keys.has(key))).toEqual([]);
});
