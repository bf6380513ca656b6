import { join } from 'node:path';
import { BadInput, Refusal } from '../../../base/errors.ts';
import { plural } from '../../../base/plural.ts';
import { sumOf } from '../../../base/totals.ts';
import { wrap } from '../../../classic/display/cells.ts';
import { quoted } from '../../../classic/language/operands.ts';
import type { ControlCall, ControlCommand } from '../../../classic/runtime/control.ts';
import { LIBRARY_LEVELS } from '../../../classic/screens/library.ts';
import { misnamedIn } from '../../../classic/screens/screen-files.ts';
import { formatScreenSpace } from '../../../classic/screens/screen-space.ts';
import { immediate } from '../../kit/groups.ts';
import { inColumns } from '../../kit/layout/name-columns.ts';
import { wordsIn } from '../../kit/operands/words.ts';
import { memberName, PLACES, type Places } from '../control/screen-spaces.ts';

const SHELF_TITLES = { user: 'Yours', site: "The site's", shipped: 'Shipped' };
const SYNONYMS: Readonly<Record<string, string>> = { '': 'B', C: 'D', X: 'I' };
const MISNAMED =
  'These files of yours are not used, as a name has 1 to 8 letters, digits, @, # or $, and may end in .txt:';
const WHERE = 'I in column 6 limits it to main storage and D to your files; B, the default, is both.';

/** The letter in column 6, and the words after it. */
function operandsOf({ argument, operands, command }: ControlCall): { places: Places; words: string[] } {
  const places = PLACES[SYNONYMS[argument] ?? argument];
  if (!places) throw new Refusal(`${command?.name} takes B, D or I in column 6, not "${argument}".`);
  return { places, words: wordsIn(operands.slice(argument.length)) };
}

/** EBCDIC order, in which letters come before digits. */
function collated(name: string): string {
  const order = '$#@ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
  return [...name].map((char) => String.fromCharCode(65 + order.indexOf(char))).join('');
}

function listScreens(call: ControlCall): void {
  const { library, storage, options } = call.session;
  const { places, words } = operandsOf(call);
  const [first = '$', second, third] = words.filter((word) => !/^thru$/i.test(word)).map((word) => word.toUpperCase());
  if (third !== undefined) throw new Refusal(`SCRN takes two names at most. Remove ${quoted(third)}.`);
  const bound = (word: string): string => (word === '*' ? '' : memberName(call, word.replace(/\*$/, '')));
  const from = bound(first) || '$';
  const to = (words.length === 0 ? '' : bound(second ?? first)).padEnd(8, '9');
  const chosen = (names: Iterable<string>): string[] =>
    [...names]
      .filter((name) => collated(name) >= collated(from) && collated(name) <= collated(to))
      .sort((a, b) => (collated(a) < collated(b) ? -1 : 1));
  const bytes = sumOf(storage.values(), (space) => Buffer.byteLength(formatScreenSpace(space)));
  const inStorage = {
    place: 'storage',
    title: `In-storage screen facility: ${plural(storage.size, 'member')}, ${bytes} bytes used`,
    names: chosen(storage.keys()),
  };
  const onDisk = LIBRARY_LEVELS.map((shelf) => ({
    place: shelf,
    title: `${SHELF_TITLES[shelf]}: ${join(options.folders[shelf], 'screens')}`,
    names: chosen(library.namesOn(shelf)),
  }));
  const shelves = [...(places.storage ? [inStorage] : []), ...(places.disk ? onDisk : [])];
  call.rewrite(`>SCRN${call.argument || 'B'} ${from} thru ${to}`);
  const misnamed = places.disk && words.length === 0 ? misnamedIn(join(options.folders.user, 'screens')) : [];
  call.leaveComments([
    ...wrap(misnamed.length > 0 ? `${MISNAMED} ${misnamed.slice(0, 10).join(', ')}` : '', call.width).filter(Boolean),
    ...shelves.flatMap(({ title, names }) => [
      ...wrap(title, call.width),
      ...inColumns(names.length > 0 ? names : ['(none)'], call.width - 2, 8).map((line) => `  ${line}`),
    ]),
  ]);
  call.report(
    ['name', 'place'],
    shelves.flatMap(({ place, names }) => names.map((name) => ({ name, place }))),
  );
}

function load(call: ControlCall): void {
  const { library } = call.session;
  const names = call.operands.split(/[\s,]+/).map((word) => memberName(call, word));
  call.commentOut();
  const errors = names.flatMap((name) => {
    try {
      const space = library.onDisk(name);
      if (space) library.store(space);
      return space ? [] : `Member not found - ${name}`;
    } catch (error) {
      if (error instanceof BadInput || error instanceof Refusal) return error.message;
      throw error;
    }
  });
  const loaded = names.length - errors.length;
  call.note = `${plural(loaded, 'member')} loaded`;
  if (errors.length > 0) throw new Refusal([...errors, call.note].join('; '));
}

function locate(
  call: ControlCall,
  name: string,
  places: Places,
): { stored: boolean; file: string | undefined; said: string } {
  const { library, storage } = call.session;
  const stored = places.storage && storage.has(name);
  const file = places.disk ? library.userFile(name) : undefined;
  if (stored || file)
    return { stored, file, said: stored ? `${file ? 'both In-storage and on disk' : 'In-storage'}` : 'on disk' };
  throw new Refusal(
    `Member "${name}" ${library.isSupplied(name) ? 'is supplied, and cannot be changed' : 'not found'}`,
  );
}

function rename(call: ControlCall): void {
  const { library, storage } = call.session;
  const { places, words } = operandsOf(call);
  if (words.length !== 2) throw new Refusal('RENM takes the old name and the new one.');
  const [from = '', to = ''] = words.map((word) => memberName(call, word));
  call.commentOut();
  const { stored, file, said } = locate(call, from, places);
  if ((stored && storage.has(to)) || (file && library.userFile(to))) throw new Refusal(`Member "${to}" already exists`);
  if (file) library.renameFile(file, to);
  const space = stored && storage.get(from);
  if (space) {
    library.unstore(from);
    library.store({ ...space, name: to });
  }
  call.note = `Member "${from}" Renamed to "${to}" ${said}`;
}

function remove(call: ControlCall): void {
  const { library } = call.session;
  const { places, words } = operandsOf(call);
  if (words.length > 1) throw new Refusal('DELT takes one name.');
  // A dot does not stand for D here: the name must be the one that is deleted.
  if (words[0]?.includes('.')) throw new Refusal('DELT needs the name as SCRN shows it, with no dots.');
  const name = memberName(call, words[0]);
  call.commentOut();
  const { stored, file, said } = locate(call, name, places);
  if (file) library.deleteFile(file);
  if (stored) library.unstore(name);
  const older = file && library.userFile(name);
  call.note = `Member "${name}" deleted ${said}${older ? `; ${older} now takes its place` : ''}`;
}

export const memberCommands: readonly ControlCommand[] = [
  immediate('screens', {
    name: 'SCRN',
    help: 'Lists the screen spaces, in the order in which they are searched for.',
    usage: 'SCRN[B | D | I] [from [to] | start*]',
    more: ['I or X in column 6 lists only main storage, and D or C only the files. /DCL clears the list.'],
    run: listScreens,
  }),
  immediate('screens', {
    name: 'LSCR',
    help: 'Loads screen spaces into main storage, where they are found first and need no disk.',
    usage: 'LSCR name ...',
    run: load,
  }),
  immediate('screens', {
    name: 'RENM',
    help: 'Renames a screen space of yours.',
    usage: 'RENM[B | D | I] old new',
    more: [WHERE],
    run: rename,
  }),
  immediate('screens', {
    name: 'DELT',
    help: 'Deletes a screen space of yours.',
    usage: 'DELT[B | D | I] name',
    more: [WHERE],
    run: remove,
  }),
];
