import * as v from 'valibot';
import { Refusal } from '../../base/errors.ts';
import { type Folders, yamlLibrary } from '../../files/folders.ts';
import { mapping, YamlFile } from '../../files/yaml-file.ts';
import type { SystemKind } from '../../model/source.ts';
import { twoDigits } from '../display/times.ts';
import { screenName } from '../screens/screen-space.ts';
import type { Setting, Settings } from '../settings/settings.ts';

const KEYMAP_VERSION = 1;
export const HIGHEST_PF_KEY = 99;

/** The PF key that a number on the INFO-line stands for. */
export function keyNumbered(typed: string): number | undefined {
  return /^\d\d?$/.test(typed) && Number(typed) > 0 ? Number(typed) : undefined;
}

interface PfKey {
  /** What it types on the INFO-line: a command or the name of a screen space. */
  readonly does: string;
  readonly note?: string | undefined;
  /** Its word in the line of keys at the top of a panel. */
  readonly hint?: string | undefined;
}

export type PfKeys = ReadonlyMap<number, PfKey>;
export type Mode = 'menu' | 'command';

export const keymapVersion = v.optional(
  v.picklist([KEYMAP_VERSION, String(KEYMAP_VERSION)], `${KEYMAP_VERSION}, the only version that this release reads`),
);

const words = v.pipe(v.string('text'), v.trim(), v.maxLength(64, 'at most 64 characters'));
const pfKeySet = mapping({
  version: keymapVersion,
  keys: v.record(
    v.pipe(v.string(), v.regex(/^0?[1-9]$|^[1-9]\d$/, `has a key that is not a number from 1 to ${HIGHEST_PF_KEY}`)),
    mapping({ does: words, note: v.optional(words), hint: v.optional(words) }),
    'a mapping from key numbers',
  ),
});

/** The PF keys of a mode: the set for all systems, overlaid by the one for this kind of system if there is one. */
export function loadPfKeys(folders: Folders, mode: Mode, system: SystemKind): PfKeys {
  const sets = yamlLibrary(folders, 'keymaps/pf');
  const keys = [mode, `${mode}-${system}`].flatMap((name) => {
    const path = sets.get(name);
    return path === undefined ? [] : Object.entries(new YamlFile(path).check(pfKeySet).keys);
  });
  return new Map(keys.map(([number, key]): [number, PfKey] => [Number(number), key]).sort(([a], [b]) => a - b));
}

const UNASSIGNED = '_';
const LONGEST_ENTRY = 64;
const LONGEST_NOTE = 32;

/** Reads what follows the equal sign of `.PFK26=DISKS /* Volumes`. An underscore unassigns the key. */
function parseAssignment(text: string): PfKey | undefined {
  const [entry = '', ...rest] = text.split('/*');
  const does = entry.trim();
  const note = rest.join('/*').trim().slice(0, LONGEST_NOTE).trimEnd();
  if (does.split(' ')[0] === UNASSIGNED) return undefined;
  if (does.length > LONGEST_ENTRY) throw new Refusal(`A key holds ${LONGEST_ENTRY} characters at most.`);
  if (!/^\/\w/.test(does) && !screenName(does.replace(/^=/, '')))
    throw new Refusal(`A key takes a screen space, an INFO-line command or _, not "${does}".`);
  return { does: does.replace(/^\S+/, (word) => word.toUpperCase()), note: note || undefined };
}

/** The user's own assignments, PF1 first. As settings, they are saved with a profile. */
export const pfKeySettings: readonly Setting<PfKey | undefined>[] = Array.from(
  { length: HIGHEST_PF_KEY },
  (_, index) => {
    const keyword = twoDigits(index + 1);
    return {
      id: `.PFK.${keyword}`,
      keyword,
      help: `What PF${index + 1} does.`,
      initial: '',
      width: LONGEST_ENTRY,
      parse: (text) => (text === '' ? undefined : parseAssignment(text)),
      spell(text) {
        if (text === '') return '';
        const key = parseAssignment(text);
        return key ? `${key.does}${key.note ? ` /* ${key.note}` : ''}` : UNASSIGNED;
      },
    };
  },
);

/** A set of keys with the user's assignments over it. They hold in both modes. */
export function withAssignments(keys: PfKeys, settings: Settings): PfKeys {
  const all = new Map<number, PfKey>();
  for (const [index, setting] of pfKeySettings.entries()) {
    const usual = keys.get(index + 1);
    const key = settings.text(setting) === '' ? usual : settings.get(setting);
    if (key) all.set(index + 1, key.does === usual?.does ? { ...key, hint: usual.hint } : key);
  }
  return all;
}

const KEY_LIST = 5;

/** On the main menu PF5 lists the keys, as in Classic. */
export function withKeyList(keys: PfKeys): PfKeys {
  if (keys.get(KEY_LIST)?.does !== '/PREV') return keys;
  return new Map(keys).set(KEY_LIST, { does: '/KEYS', note: 'List the keys', hint: 'Keys' });
}
