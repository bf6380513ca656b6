import { Refusal, suggestion } from '../../../base/errors.ts';
import { fit } from '../../../classic/display/cells.ts';
import { ACTION_HELP, actionNamed, NAMED_ACTIONS } from '../../../classic/input/key-actions.ts';
import { DEFAULT_KEYMAP, type Keymap, keyLabel, keysFor, loadKeymap } from '../../../classic/input/keymap.ts';
import { quoted } from '../../../classic/language/operands.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import type { ScreenSpace } from '../../../classic/screens/screen-space.ts';
import { text } from '../../../model/field.ts';
import { immediate, infoLine } from '../../kit/groups.ts';
import { ownList } from '../../kit/table/own-list.ts';
import { listedKeys } from './listed-keys.ts';

const KEYS_SCREEN: ScreenSpace = { name: 'KEYS', header: { TITLE: 'KEYS' }, lines: [' KEYS', ' ===='] };
const KEYS_WIDTH = 22;
const TYPED_WIDTH = 15;
const TYPED: Readonly<Record<string, string>> = {
  clear: '/CLEAR',
  pageUp: '/UP',
  pageDown: '/DOWN',
  find: '/FIND text',
  quit: '/STOP',
  enter: '',
};

const FIELDS = {
  keys: text('Press', 'The keys.'),
  typed: text('Or type', 'What to enter in their place.'),
  does: text('To do this', 'What they do.'),
};

/** With no terminal, the keys are those of the default keymap. */
export function keymapOf(session: SessionControl): Keymap {
  return session.keymap ?? loadKeymap(DEFAULT_KEYMAP, session.options.folders);
}

/** What a key does, where its command's help is too general. */
const PURPOSES: ReadonlyMap<string, string> = new Map([
  ['/FIND', 'Find the next'],
  ['/LEFT', 'Scroll the table left'],
  ['/RIGHT', 'Scroll the table right'],
  ['/SORT <', 'Sort by the previous column'],
  ['/SORT >', 'Sort by the next column'],
  ['/SORT -', 'Reverse the order'],
  ['/SUBPANEL', 'Go to the next subpanel'],
  ['/MAXIMIZE', 'Maximize a subpanel, or undo that'],
  ['/COLLAPSE', 'Collapse or expand a subpanel'],
  ['/CLOSE', 'Close a subpanel'],
  ['/RESTORE', 'Open all subpanels'],
  ['/MENU', 'Open the action bar'],
  ...['File', 'Edit', 'View', 'Tools', 'Navigate', 'Help'].map((menu): [string, string] => [
    `/MENU ${menu.toUpperCase()}`,
    `Open the ${menu} menu`,
  ]),
]);

function purposeOf({ registry }: SessionControl, entry: string): string {
  const name = entry.toUpperCase();
  return PURPOSES.get(name) ?? registry.all(name)[0]?.help ?? `Enter ${entry}`;
}

function showKeys(call: ControlCall): void {
  const { session } = call;
  const keymap = keymapOf(session);
  const rows = [
    ...[...listedKeys(session, true)].map(([number, { does, note }]) => ({
      keys: keysFor(keymap, `pf${number}`).join(', '),
      typed: String(number),
      does: `PF${String(number).padEnd(3)}${note ?? does}`,
    })),
    ...NAMED_ACTIONS.map((action) => ({
      keys: keysFor(keymap, action).join(', '),
      typed: TYPED[action] ?? `/KEY ${action.toUpperCase()}`,
      does: ACTION_HELP[action],
    })),
    ...[...keymap.bindings].flatMap(([sequence, binding]) =>
      typeof binding === 'string'
        ? []
        : { keys: keyLabel(sequence), typed: binding.enters, does: purposeOf(session, binding.enters) },
    ),
  ];
  const rest = call.width - KEYS_WIDTH - TYPED_WIDTH - 2;
  const line = (keys: string, typed: string, does: string): string =>
    `${fit(keys, KEYS_WIDTH)} ${fit(typed, TYPED_WIDTH)} ${fit(does, rest)}`.trimEnd();
  const { items, table, summary } = ownList(call, FIELDS, rows, (row) => row);
  call.beside(`   Keymap ${keymap.name}, ${session.navigation.mode} mode. .PFK assigns PF keys.`, 'comment');
  call.write([{ text: line('Press', 'Or type', 'To do this'), style: 'heading' }], { table, heading: true });
  call.write([{ text: line('-'.repeat(KEYS_WIDTH), '-'.repeat(TYPED_WIDTH), '-'.repeat(rest)), style: 'rule' }], {
    table,
    heading: true,
  });
  for (const { keys, typed, does } of items) call.write(line(keys, typed, does), { table });
  call.report(Object.keys(FIELDS), items, summary);
}

export const keyListCommands: readonly ControlCommand[] = [
  immediate('help', {
    name: 'KEYS',
    ours: true,
    help: 'Lists what each key does, and what to type on the INFO-line if the terminal intercepts the key.',
    run: showKeys,
  }),
  infoLine('help', {
    name: '/KEYS',
    ours: true,
    help: 'Shows the keys. Back returns.',
    run({ session: { navigation, page } }) {
      if (page.space !== KEYS_SCREEN) navigation.push(KEYS_SCREEN);
    },
  }),
  infoLine('control', {
    name: '/KEY',
    ours: true,
    help: 'Presses a key by its name.',
    usage: '/KEY name [text]',
    more: [
      `The text is put on the INFO-line first, as in /KEY COMPLETE TH. The names are PF1 to PF99, ${NAMED_ACTIONS.join(', ').toUpperCase()}.`,
    ],
    // The display station handles known keys, so only errors reach this.
    run({ operands }) {
      const [name = ''] = operands.toUpperCase().split(' ');
      throw new Refusal(
        `${name === '' || actionNamed(name) ? 'Type /KEY and the name of a key on the INFO-line' : `There is no key ${quoted(name)}`}.${
          suggestion(
            name,
            NAMED_ACTIONS.map((action) => action.toUpperCase()),
          ) || ' /KEYS lists them.'
        }`,
      );
    },
  }),
];
