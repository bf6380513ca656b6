import { BadInput, Refusal } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { keyNumbered } from '../../../classic/input/keys.ts';
import { HOME } from '../../../classic/runtime/attention.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import { type Header, type ScreenSpace, screenName } from '../../../classic/screens/screen-space.ts';
import { infoLine } from '../../kit/groups.ts';

export interface Places {
  readonly disk: boolean;
  readonly storage: boolean;
}

/** Both, disk, or in storage. */
export const PLACES: Readonly<Record<string, Places>> = {
  B: { disk: true, storage: true },
  D: { disk: true, storage: false },
  I: { disk: false, storage: true },
};

/** The name operand. A valid name cannot escape the library folder. */
export function memberName({ command }: ControlCall, typed = ''): string {
  const name = screenName(typed);
  if (name !== undefined) return name;
  const not = typed.trim() === '' ? '' : `, not "${excerpt(typed.trim(), 30)}"`;
  throw new Refusal(`${command?.name} needs a name of 1 to 8 letters, digits, @, # or $${not}.`);
}

/** A screen keeps its place in the menus only under its own name. */
function headerFor({ page, library }: SessionControl, name: string): Header {
  const { header } = page.space;
  if (name === page.space.name) return header;
  try {
    return (
      library.find(name)?.header ?? { TITLE: header.ROLE && header.ROLE !== 'OVERVIEW' ? undefined : header.TITLE }
    );
  } catch (error) {
    // A file that cannot be read may still be replaced.
    if (error instanceof BadInput) return {};
    throw error;
  }
}

/** How many top lines are the command screen's own hint, not user text. */
function adviceOn({ page }: SessionControl, name: string): number {
  if (name === page.space.name || page.space.header.ROLE !== 'COMMANDS') return 0;
  const program = page.program();
  const isAdvice = (line: string, index: number): boolean => line.startsWith('>') && line === page.space.lines[index];
  const first = program.findIndex((line, index) => line !== '' && !isAdvice(line, index));
  return first < 0 ? program.length : first;
}

/** The screen as it is now, less its first lines. The cursor keeps its place in the body, whatever is above that. */
function snapshot(session: SessionControl, name: string, skipped: number): ScreenSpace {
  const { page, attention } = session;
  const space = { name, header: headerFor(session, name), lines: page.program().slice(skipped) };
  const { row, column } = attention.cursor ?? HOME;
  const savedRow = row + page.top - skipped - session.bannerOf(page.space).length + session.bannerOf(space).length;
  const CURS = row === 0 || savedRow < 1 ? undefined : `(${savedRow + 1},${column + 1})`;
  return { ...space, header: { ...space.header, CURS } };
}

/** A warning if the saved screen space's name has another meaning. */
function cautionAbout({ storage, menus }: SessionControl, name: string, places: Places): string {
  if (!places.storage && storage.has(name)) return ` (the copy in main storage comes first: DELTI ${name})`;
  if (keyNumbered(name) !== undefined) return ` (typed on the INFO-line, ${name} is a PF key: RENM changes the name)`;
  const option = name.length === 1 ? menus.atPath(name) : undefined;
  return option && option.name !== name ? ` (where a menu has an option ${name}, that comes first)` : '';
}

function refuseIfTaken({ library, storage, page }: SessionControl, name: string, places: Places): void {
  if ((places.disk && library.userFile(name)) || (places.storage && storage.has(name)))
    throw new Refusal(`${name} already exists. /REP ${name} replaces it.`);
  if (library.isSupplied(name) && name !== page.space.name)
    throw new Refusal(`${name} is a supplied screen space. /REP ${name} overrides it with yours.`);
}

function save(call: ControlCall, replace: boolean): void {
  const { session, operands } = call;
  const { page, library, storage } = session;
  const [typed = '', ...rest] = operands.split(',');
  const name = memberName(call, typed.trim() || (replace ? page.space.name : ''));
  const stored = replace && storage.has(name);
  const letter = rest.join(',').trim().toUpperCase();
  const places =
    letter === '' ? { disk: !stored || library.userFile(name) !== undefined, storage: stored } : PLACES[letter];
  if (!places) throw new Refusal(`After the comma comes B (both), D (disk) or I (in storage), not "${letter}".`);
  if (!replace) refuseIfTaken(session, name, places);
  const advice = adviceOn(session, name);
  const space = snapshot(session, name, advice);
  const saved = places.disk ? [library.save(space)] : [];
  if (places.storage) library.store(space);
  page.space = space;
  page.entries.splice(0, advice);
  if (session.definition === 'ON') session.definition = 'OFF';
  const where = [...(places.storage ? ['main storage'] : []), ...saved].join(' and ');
  session.say(`Saved ${name} in ${where}${cautionAbout(session, name, places)}`);
}

const WHERE =
  'D writes a file in your screens folder; I keeps it in main storage, until the session ends; B does both. Move the cursor before you press Enter to save its place too.';

export const screenSpaceCommands: readonly ControlCommand[] = [
  infoLine('screens', {
    name: '/SAVE',
    aliases: ['/S'],
    help: 'Saves the commands and comments on the screen as a new screen space.',
    usage: '/SAVE name[,B | ,D | ,I]',
    more: [`Type the name on the INFO-line to run it again. ${WHERE} The default is D.`],
    run: (call) => save(call, false),
  }),
  infoLine('screens', {
    name: '/REP',
    help: 'Saves the screen in place of a screen space of the same name.',
    usage: '/REP [name][,B | ,D | ,I]',
    more: [`${WHERE} The default is wherever it is now. A supplied screen space is not changed: yours is found first.`],
    run: (call) => save(call, true),
  }),
  infoLine('screens', {
    name: '/RESHOW',
    help: 'Fetches a new copy of the current screen space, without the changes made on the screen.',
    run({ session: { navigation, page } }) {
      if (page.space.name === '') throw new Refusal('This screen has no saved copy.');
      navigation.replace(navigation.named(page.space.name));
    },
  }),
];
