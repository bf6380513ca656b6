import { code, counter, instant, text } from '../field.ts';
import { defineTable } from '../table.ts';
import { DB2_COMMANDS, type Db2CommandName } from './actions.ts';

const PARAMETER_GROUPS = [
  'THREAD',
  'TRACE',
  'LOG',
  'ARCHIVE',
  'DDF',
  'IRLM',
  'STORAGE',
  'DATASET',
  'ROUTINE',
  'UTILITY',
  'PERFORMANCE',
  'POOL',
  'STARTUP',
] as const;
export type ParameterGroup = (typeof PARAMETER_GROUPS)[number];

export const parameters = defineTable({
  name: 'parameters',
  help: 'The installation parameters that the subsystem obeys.',
  key: ['group', 'name'],
  fields: {
    group: text('Group', 'The panel that shows it.'),
    name: text('Keyword', 'Its name in DSNZPARM.', { width: 8 }),
    title: text('Parameter', 'What it governs.', { width: 24 }),
    value: text('Value', 'Its value now; NONE for a limit that is not set.', { width: 8 }),
    effect: text('In Effect', 'What has been measured against it.', { width: 20 }),
  },
});

export const db2Traces = defineTable({
  name: 'db2Traces',
  help: "Db2's own traces that are active.",
  key: ['number'],
  fields: {
    number: code('TNO', 'The number that STOP TRACE knows it by.', { label: 'Number', width: 3 }),
    type: text('Type', 'What it records.', { width: 11, alerts: ['GLOBAL'] }),
    classes: text('Trace Class', 'The classes of event within that type.', { label: 'Class', width: 11 }),
    destination: text('Dest', 'Where its records go.', { label: 'Destination', width: 4 }),
    plan: text('Planname', 'The plans that it is limited to.', { label: 'Plan', width: 8 }),
    authid: text('Authid', 'The ids that it is limited to.', { width: 8 }),
    started: instant('Started', 'When it was started.'),
    writes: text('Writes', 'When it writes a record.', { label: 'Writes For' }),
    records: counter('Records', 'Records that it has written.', { label: 'Records Written' }),
  },
});

/** The field of commandCounts for a command: START DATABASE is startDatabase. */
export function commandFieldOf(command: Db2CommandName): string {
  return command.toLowerCase().replace(/ (.)/g, (_match, letter: string) => letter.toUpperCase());
}

export const commandCounts = defineTable({
  name: 'commandCounts',
  help: 'How often each Db2 command has been issued since Db2 started.',
  key: [],
  fields: Object.fromEntries(
    DB2_COMMANDS.map((command) => [
      commandFieldOf(command),
      counter(command, 'Times that an operator or a job issued it.'),
    ]),
  ),
});
