// The menus of the action bar. Each item enters something that can also be typed on the INFO-line.

import { Refusal } from '../../base/errors.ts';
import { listed } from '../../base/word-lists.ts';
import type { PopupItem } from '../../classic/display/popup.ts';
import { mouse } from '../../classic/input/pointer.ts';
import { quoted } from '../../classic/language/operands.ts';
import { parseInfoLine } from '../../classic/language/syntax.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../classic/runtime/control.ts';
import { runStatement } from '../../classic/runtime/statement.ts';
import { whyUnavailable } from '../../classic/screens/row-actions.ts';
import { autoUpdate } from '../../classic/settings/settings.ts';
import { isReplay } from '../analysis/replay/controls.ts';
import { infoLine } from '../kit/groups.ts';
import { ALL_SYSTEMS } from './context.ts';
import { currentWorkspace, usualSubpanel } from './controls.ts';
import { hasSnapshots } from './history.ts';
import { declaresSubpanel, type Workspace } from './subpanel.ts';

interface BarMenu {
  readonly name: string;
  items(session: SessionControl, workspace: Workspace): PopupItem[] | Promise<PopupItem[]>;
}

/** The shipped workspaces' letters, in the order of the Navigate menu. */
const LETTERS: Readonly<Record<string, string>> = {
  [ALL_SYSTEMS]: 'A',
  KOBSITST: 'E',
  KOBTHRD: 'T',
  KOBLOCKS: 'L',
  KOBWAITS: 'B',
  KOBRESP: 'R',
};
const MOST_NUMBERED = 9;

function item(key: string | undefined, label: string, entry: string): PopupItem {
  return { key, label, entry };
}

function digitFor(index: number): string | undefined {
  return index < MOST_NUMBERED ? String(index + 1) : undefined;
}

function viewItems(session: SessionControl, workspace: Workspace): PopupItem[] {
  const { subpanels, maximized, snapshotMs } = workspace;
  const current = usualSubpanel(session, workspace);
  const number = current ? subpanels.indexOf(current) + 1 : 0;
  const toggle = (key: string, label: string, command: string, isOn: boolean): PopupItem =>
    item(key, `Turn ${label} ${isOn ? 'off' : 'on'}`, `${command} ${isOn ? 'OFF' : 'ON'}`);
  return [
    ...(current
      ? [
          item('M', maximized ? 'Bring the other subpanels back' : `Maximize ${current.title}`, `/MAXIMIZE ${number}`),
          item('C', `${current.state === 'COLLAPSED' ? 'Expand' : 'Collapse'} ${current.title}`, `/COLLAPSE ${number}`),
          item('X', `Close ${current.title}`, `/CLOSE ${number}`),
        ]
      : []),
    item('R', 'Restore all subpanels', '/RESTORE'),
    ...subpanels.flatMap((subpanel, index) =>
      subpanel === maximized ? [] : item(digitFor(index), `Show only ${subpanel.title}`, `/MAXIMIZE ${index + 1}`),
    ),
    ...(isReplay(session) || hasSnapshots(session) ? [item('E', 'Earlier in history', '/PREV')] : []),
    ...(isReplay(session) || snapshotMs !== undefined ? [item('L', 'Later in history', '/NEXT')] : []),
    ...(snapshotMs === undefined ? [] : [item('N', 'Current data', '/NOW')]),
    toggle('U', 'automatic update', '/AUP', session.settings.get(autoUpdate)),
    toggle('O', 'the mouse', '/MOUSE', session.settings.get(mouse)),
  ];
}

/** Every workspace that works on this system. The user's own are numbered. */
function workspaceItems(session: SessionControl): PopupItem[] {
  session.library.noticeChanges();
  const spaces = session.library
    .all()
    .filter((space) => space.lines.some(declaresSubpanel) && !whyUnavailable(session, space));
  const overview = spaces.find(({ header }) => header.ROLE === 'OVERVIEW');
  const shipped = Object.keys(LETTERS).flatMap((known) => spaces.filter(({ name }) => name === known));
  const own = spaces.filter((space) => space !== overview && !shipped.includes(space));
  return [...shipped.slice(0, 2), ...(overview ? [overview] : []), ...shipped.slice(2), ...own].map((space) => {
    const { name, header } = space;
    const key = space === overview ? 'O' : (LETTERS[name] ?? digitFor(own.indexOf(space)));
    return item(key, `${name.padEnd(10)}${header.TITLE ?? ''}`, name);
  });
}

function toolItems(session: SessionControl): PopupItem[] {
  const tools = [
    ['W', 'Why is work slow?'],
    ['E', 'Exceptions'],
    ['H', 'History'],
    ['V', 'Plots'],
    ['P', 'Profile and options'],
  ] as const;
  const main = session.menus.withRole('MENU');
  const offered = main ? session.menus.optionsOf(main).map(({ key }) => key) : [];
  return [
    ...tools.flatMap(([key, label]) => (offered.includes(key) ? item(key, label, `${key}.`) : [])),
    item('C', 'Command screen', '/MODE'),
  ];
}

export const ACTION_BAR: readonly BarMenu[] = [
  {
    name: 'File',
    items: ({ page }) => [
      item('S', 'Save a copy of this workspace', '/COPY'),
      ...(page.space.name ? [item('R', `Read ${page.space.name} again`, '/RESHOW')] : []),
      item('P', 'Print to the log', '/PRINT'),
      item('X', 'Exit', '/STOP'),
    ],
  },
  {
    name: 'Edit',
    items: () => [
      item('E', 'Edit this workspace (/REP saves it)', '/DEF ON'),
      item('S', 'Sort the table', '/SORT'),
      item('C', "List the table's columns", '/COLUMNS'),
      item('F', 'Remove the filter', '/FILTER OFF'),
    ],
  },
  { name: 'View', items: viewItems },
  { name: 'Tools', items: toolItems },
  {
    name: 'Navigate',
    items: (session) => [
      ...workspaceItems(session),
      item('S', 'Another system', '/MENU SYSTEMS'),
      item('M', 'Main menu', 'ZMENU'),
    ],
  },
  { name: 'Help', items: () => [item('H', 'This workspace', '/HELP'), item('K', 'Keys', '/KEYS')] },
];

const SYSTEMS: BarMenu = {
  name: 'Systems',
  async items({ connection }) {
    const engines = (await connection.engines?.list(false)) ?? [
      { name: '', isCurrent: true, systems: connection.description.systems },
    ];
    return engines
      .flatMap(({ name, isCurrent, systems }) => systems.map(({ id }) => (isCurrent ? id : `${name}.${id}`)))
      .map((target, index) => item(digitFor(index), target, `/SYSTEM ${target}`));
  },
};

const ALL_MENUS: BarMenu = {
  name: 'Menus',
  items: () => ACTION_BAR.map(({ name }) => item(name.charAt(0), name, `/MENU ${name.toUpperCase()}`)),
};

/** Where a menu's name begins on the action bar, which has a blank on each side of a name. */
function columnOf(menu: BarMenu): number {
  return ACTION_BAR.slice(0, Math.max(0, ACTION_BAR.indexOf(menu))).reduce((at, { name }) => at + name.length + 2, 1);
}

const menuCommand = infoLine<SessionControl>('control', {
  name: '/MENU',
  ours: true,
  help: "Opens a menu of a workspace's action bar, or with no name lists them.",
  usage: '/MENU [FILE | EDIT | VIEW | TOOLS | NAVIGATE | HELP | SYSTEMS]',
  async run(call) {
    const { session, operands } = call;
    const workspace = currentWorkspace(call);
    const menus = [...ACTION_BAR, SYSTEMS];
    const menu =
      operands === '' ? ALL_MENUS : menus.find(({ name }) => name.toUpperCase().startsWith(operands.toUpperCase()));
    if (!menu) {
      const names = menus.map(({ name }) => name.toUpperCase());
      throw new Refusal(`/MENU takes ${listed(names, 'or')}, not ${quoted(operands)}.`);
    }
    if (session.attention.cursor?.row) session.nextCursor = session.attention.cursor;
    const at = { row: menu === SYSTEMS ? 3 : 2, column: columnOf(menu) };
    session.popup = { title: menu.name, items: await menu.items(session, workspace), at };
  },
});

function saveAs(name: string, call: ControlCall): void | Promise<void> {
  const { registry, system } = call.session;
  const statement = parseInfoLine(`/SAVE ${name}`, (word) => registry.find(word, system.kind));
  return statement && name !== '' ? runStatement(call, statement) : call.session.say('No copy was saved.');
}

const copyCommand = infoLine<SessionControl>('screens', {
  name: '/COPY',
  ours: true,
  help: 'Asks for a name, and saves this workspace under it as /SAVE does.',
  run(call) {
    currentWorkspace(call);
    call.session.prompt = { hidden: false, answer: saveAs };
    call.session.say('Type a name of up to 8 letters and digits for the copy, and press Enter.');
  },
});

export const actionBarCommands: readonly ControlCommand[] = [menuCommand, copyCommand];
