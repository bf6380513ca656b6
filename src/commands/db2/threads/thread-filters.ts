import { choiceSetting } from '../../../classic/settings/settings.ts';
import type { threads } from '../../../model/db2/threads.ts';
import type { FieldId } from '../../../model/table.ts';
import { formCommand } from '../../kit/layout/form.ts';
import { above, pattern, type ThreadFilterSetting, threadLimit } from '../../kit/threads/filters.ts';

const processing = choiceSetting(
  {
    form: 'THFL',
    keyword: 'PROCESSINGINDB2',
    help: 'YES for threads that are inside Db2 now, NO for the others.',
    initial: '',
  },
  ['YES', 'NO', ''],
);

const connectionType = pattern('CONNTYPE', 'connection', 8, 'IMS, CICS, TSO, BATCH, UTILITY, DDF or ALL');

export const FILTERS: readonly ThreadFilterSetting<FieldId<typeof threads>>[] = [
  pattern('PLAN', 'plan', 8, 'The plan'),
  pattern('AUTHID', 'authid', 8, 'The authorization id'),
  pattern('CONNID', 'connid', 8, 'The connection id'),
  pattern('LOCATION', 'location', 16, 'The remote location'),
  pattern('PARENTACE', 'parent', 8, 'The parent of a parallel task, or 0 to leave such tasks out'),
  pattern('CORRID', 'corrid', 12, 'The correlation id'),
  pattern('ENDUSERID', 'endUser', 16, "A remote client's user"),
  pattern('WORKSTATION', 'workstation', 18, "A remote client's computer"),
  pattern('TRANSACTIONID', 'transaction', 18, 'The transaction'),
  pattern('PACKAGE/DBRM', 'package', 8, 'The package', ['PACKAGE', 'DBRM']),
  pattern('COLLECTION', 'collection', 18, "The package's collection"),
  {
    ...connectionType,
    condition: (operator, value) => connectionType.condition(operator, value.replace(/^ALL$/i, '*')),
  },
  pattern('DB2STAT', 'status', 12, 'The status', ['STATUS']),
  above('GETPAGES', 'getpages', 'getpages'),
  above('UPDATES', 'updates', 'page updates'),
  above('COMMITS', 'commits', 'commits'),
  above('ELAPTIME', 'elapsed', 'elapsed seconds'),
  above('ELAPTIME/COMMIT', 'elapsedPerCommit', 'elapsed seconds per commit'),
  above('DB2TIME', 'inDb2Time', 'seconds in Db2'),
  above('DB2TIME/COMMIT', 'inDb2PerCommit', 'seconds in Db2 per commit'),
  {
    ...processing,
    condition: (_operator, value) => ({ field: 'inDb2', is: '=', value: processing.parse(value) === 'YES' }),
  },
  threadLimit,
];

/** For a command that has a generic declaration too. An IMS session gets this one, for its attached Db2. */
export const ON_DB2 = { system: 'db2', alsoOn: ['ims'] } as const;

export const threadFilterForm = formCommand('threads', {
  ...ON_DB2,
  name: 'THFL',
  labels: 'R',
  help: 'Shows and changes the filters of all thread lists.',
  more: [
    'Type over a value and press Enter; blank it to drop the filter, or put R in column 1 to drop them all. The same keywords after a command, as in THDA PLAN=PAY* ELAPTIME>5, apply to that line alone and replace the saved ones.',
  ],
  settings: FILTERS,
});
