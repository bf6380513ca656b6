import { existsSync } from 'node:fs';
import * as v from 'valibot';
import { suggestion } from '../../base/errors.ts';
import { type Folders, yamlLibrary } from '../../files/folders.ts';
import { BadInput, mapping, YamlFile } from '../../files/yaml-file.ts';
import { actionNamed, type KeyAction, NAMED_ACTIONS } from './key-actions.ts';
import { keymapVersion } from './keys.ts';

export const DEFAULT_KEYMAP = 'default';
const MAX_SEQUENCE = 3;
const MAX_BINDINGS = 1000;
const MAX_FILES = 8;

/** An action, or something to enter on the INFO-line. */
type Binding = KeyAction | { readonly enters: string };

export interface Keymap {
  readonly name: string;
  /** By the keys' names in lower case, with a blank between those of a sequence: `shift+tab`, `ctrl+a f1`. */
  readonly bindings: ReadonlyMap<string, Binding>;
}

const NAMED_KEYS = [
  ...'enter tab backspace escape space up down left right home end insert delete pageup pagedown'.split(' '),
  ...Array.from({ length: 20 }, (_, index) => `f${index + 1}`),
];
/** The keys with modifiers that terminals send, and that cannot be taken for another key or a control sequence. */
const REPORTED = [
  /^ctrl\+([a-z\\\]^_]|space)$/,
  /^alt\+[^[\]]$/,
  /^shift\+tab$/,
  /\+(up|down|left|right|home|end|insert|delete|pageup|pagedown|f\d+)$/,
];
const MODIFIERS = ['ctrl', 'alt', 'shift'];
/** Other spellings, and keys that a terminal cannot tell apart. */
const SAME_AS = new Map(
  Object.entries({
    control: 'ctrl',
    meta: 'alt',
    return: 'enter',
    esc: 'escape',
    del: 'delete',
    ins: 'insert',
    pgup: 'pageup',
    pgdn: 'pagedown',
    'ctrl+h': 'backspace',
    'ctrl+i': 'tab',
    'ctrl+m': 'enter',
    'ctrl+[': 'escape',
    'ctrl+@': 'ctrl+space',
  }),
);

const keymapFile = mapping({
  version: keymapVersion,
  extends: v.optional(v.pipe(v.string('the name of a keymap'), v.trim())),
  keys: v.record(v.string(), v.pipe(v.string('the name of an action'), v.trim()), 'a mapping from keys to actions'),
});

type KeymapError = (message: string) => BadInput;

function keyNamed(written: string, fault: KeymapError): string {
  const parts = written.split(/\+(?=.)/).map((part) => SAME_AS.get(part) ?? part);
  const key = parts.pop() ?? '';
  const stray = parts.find((part) => !MODIFIERS.includes(part));
  if (stray !== undefined) throw fault(`${stray} is not ctrl, alt or shift`);
  if (!/^[!-~]$/.test(key) && !NAMED_KEYS.includes(key))
    throw fault(`${key} is not the name of a key.${suggestion(key, NAMED_KEYS)}`);
  if (key.length === 1 && parts.includes('shift')) throw fault(`a terminal does not report shift with ${key}`);
  const spelt = [...MODIFIERS.filter((modifier) => parts.includes(modifier)), key].join('+');
  const name = SAME_AS.get(spelt) ?? spelt;
  if (name === spelt && parts.length > 0 && !REPORTED.some((form) => form.test(name)))
    throw fault(`${name} cannot be told from other keys on a terminal, so it would never act. Choose another key`);
  return name;
}

function sequenceNamed(written: string, fault: KeymapError): string {
  const words = written
    .trim()
    .toLowerCase()
    .replace(/(ctrl|alt|shift)\s*[+-]\s*(?=\S)/g, '$1+');
  const keys = words.split(/\s+/).map((word) => keyNamed(word, fault));
  if (keys.length > MAX_SEQUENCE) throw fault(`a sequence has ${MAX_SEQUENCE} keys at most`);
  if (keys[0]?.length === 1 || keys[0] === 'space')
    throw fault(`${keys[0]} is needed for typing, so it cannot come first`);
  return keys.join(' ');
}

function bindingOf(written: string, fault: KeymapError): Binding | undefined {
  if (/^[/=]\S/.test(written)) return { enters: written.replace(/^=/, '') };
  const action = actionNamed(written);
  if (action || written.toLowerCase() === 'none') return action;
  throw fault(`${written} is not an action.${suggestion(written, NAMED_ACTIONS) || ' The KEYS command lists them.'}`);
}

function overlaps(a: string, b: string): boolean {
  return a === b || (a[b.length] === ' ' && a.startsWith(b)) || (b[a.length] === ' ' && b.startsWith(a));
}

/** A file may extend the keymap of its own name, which is then the next one in the search order. */
function pathOf(name: string, folders: Folders, taken: readonly string[]): string | undefined {
  return [folders.user, folders.site, folders.shipped]
    .map((root) => yamlLibrary({ user: root, site: root, shipped: root }, 'keymaps').get(name.toLowerCase()))
    .find((path) => path !== undefined && !taken.includes(path));
}

function bindingsIn(path: string, folders: Folders, extending: readonly string[]): Map<string, Binding> {
  const file = new YamlFile(path);
  const { keys, extends: named } = file.check(keymapFile);
  const taken = [...extending, path];
  const base = pathOf(named ?? DEFAULT_KEYMAP, folders, taken);
  if (named !== undefined && (base === undefined || taken.length >= MAX_FILES)) {
    const exists = pathOf(named, folders, []) !== undefined;
    throw file.fault(
      ['extends'],
      exists ? `extending ${named} is circular, or more than ${MAX_FILES} deep` : `there is no keymap ${named}`,
    );
  }
  if (Object.keys(keys).length > MAX_BINDINGS) throw file.fault(['keys'], `has more than ${MAX_BINDINGS} keys`);
  const bindings = base === undefined ? new Map<string, Binding>() : bindingsIn(base, folders, taken);
  const own: string[] = [];
  for (const [written, action] of Object.entries(keys)) {
    const fault: KeymapError = (message) => file.fault(['keys', written], message);
    const sequence = sequenceNamed(written, fault);
    const clash = own.find((other) => overlaps(other, sequence));
    if (clash)
      throw fault(
        clash === sequence
          ? `${sequence} is given twice`
          : `${sequence} and ${clash} overlap, so one could never be typed`,
      );
    own.push(sequence);
    for (const other of bindings.keys()) if (overlaps(other, sequence)) bindings.delete(other);
    const binding = bindingOf(action, fault);
    if (binding) bindings.set(sequence, binding);
  }
  return bindings;
}

/** Reads a keymap, over the one that it extends. */
export function loadKeymap(nameOrFile: string, folders: Folders): Keymap {
  const path = pathOf(nameOrFile, folders, []) ?? nameOrFile;
  if (!existsSync(path))
    throw new BadInput(
      `There is no keymap ${nameOrFile}. There are: ${[...yamlLibrary(folders, 'keymaps').keys()].join(', ')}.`,
    );
  const bindings = bindingsIn(path, folders, []);
  if (![...bindings.values()].includes('enter')) throw new BadInput(`${path}:1: no key is left for the action enter`);
  return { name: nameOrFile, bindings };
}

/** A key's name as it is on the keyboard: `Ctrl+A F1`. */
export function keyLabel(sequence: string): string {
  return sequence.replace(/\b[a-z]|(?<=page)[ud]/g, (letter) => letter.toUpperCase());
}

/** The keys that do something, as they are on the keyboard. */
export function keysFor({ bindings }: Keymap, action: KeyAction): string[] {
  return [...bindings].flatMap(([sequence, binding]) => (binding === action ? keyLabel(sequence) : []));
}
