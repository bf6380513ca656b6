import * as v from 'valibot';
import { type Range, wholeNumber } from '../../base/ranges.ts';
import { defineAction } from '../action.ts';
import { code, flag, gauge, instant, text } from '../field.ts';
import { defineTable } from '../table.ts';
import type { WorkClass } from '../work.ts';

export const GROUP_NUMBERS: Range = { least: 1, most: 30 };
export const ALL_GROUPS = 99;
/** The name that stands for all work, which no group may have. */
export const SYSTEM = 'SYSTEM';
/** Stands for the transactions or subjects that are past a collector's limit. */
export const OTHERS = '(others)';
export const MAX_GROUP_ENTRIES = 100;
export const MAX_ENTRY_LENGTH = 63;

export const ENTRY_KINDS = ['TRAN', 'CLASS', 'PSB', 'TERM', 'NODE', 'DB', 'USER', 'APPL'] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

export const ENTRY_KEYS = {
  TRAN: 'transaction',
  CLASS: 'class',
  PSB: 'psb',
  TERM: 'lterm',
  NODE: 'node',
  DB: 'database',
  USER: 'user',
  APPL: 'application',
} as const satisfies Record<EntryKind, keyof WorkClass>;

/** Names are compared without regard to case or blanks, so that `CLASS 1` can be typed as one word. */
export function nameKey(name: string): string {
  return name.replaceAll(' ', '').toUpperCase();
}

export const workGroups = defineTable({
  name: 'workGroups',
  help: 'The entries of the groups that bottleneck and response time analysis report by.',
  key: ['number', 'kind', 'value'],
  fields: {
    number: code('Group', 'The number of the group.'),
    name: text('Name', 'The name of the group.'),
    kind: text('Kind', 'What the entry tests: TRAN, CLASS, PSB, TERM, NODE, DB, USER or APPL.'),
    value: text('Value', 'The name or number that work must have; * and ? are wildcards.'),
  },
});

export const globals = defineTable({
  name: 'globals',
  help: 'The global defaults that are loaded.',
  fields: {
    suffix: text('Suffix', 'The cc of the KIPGLBcc file that was loaded last.'),
    builtIn: flag('Built In', 'Whether the built-in defaults apply because there is no file.'),
    loaded: instant('Loaded', 'When they were loaded.'),
    maxGroups: gauge('MAXG', 'The highest group number in use.'),
  },
});

const entries = v.pipe(
  v.array(v.pipe(v.string(), v.maxLength(200, 'must be at most 200 characters'))),
  v.maxLength(MAX_GROUP_ENTRIES, `must be at most ${MAX_GROUP_ENTRIES}`),
);

export const changeGroup = defineAction({
  name: 'groups.change',
  help: 'Creates or empties a group, or adds or deletes entries such as TRAN=PAY1.',
  level: 1,
  args: v.object({
    change: v.picklist(['create', 'add', 'delete', 'empty']),
    number: wholeNumber({ least: 1, most: ALL_GROUPS }),
    name: v.optional(v.string()),
    entries,
  }),
});

export const setMaxGroups = defineAction({
  name: 'groups.limit',
  help: 'Sets the highest group number in use.',
  level: 1,
  args: v.object({ most: wholeNumber(GROUP_NUMBERS) }),
});

export const SUFFIX = /^[A-Z0-9]{2}$/;

export const loadGlobals = defineAction({
  name: 'globals.load',
  help: 'Replaces the groups and the settings of both collectors with those of a KIPGLBcc file.',
  level: 1,
  args: v.object({ suffix: v.pipe(v.string(), v.regex(SUFFIX, 'must be two letters or digits')) }),
});
