import { imsLockConflicts, imsRegions } from '../../model/ims/regions.ts';
import { imsTransactions } from '../../model/ims/resources.ts';
import { imsSystem } from '../../model/ims/system.ts';
import { machine } from '../../model/zos/machine.ts';
import { immediate } from '../kit/groups.ts';
import { detailCommand, explainGrid, fieldsIn, type Grid, writeDetail } from '../kit/layout/detail.ts';
import { explainColumns, type TableLayout, writeTable } from '../kit/layout/table.ts';
import { vitalsCommand } from '../kit/layout/vitals.ts';
import { ownersOnce } from '../kit/threads/lock-owners.ts';
import { waitList, ZOOM_TO_TRANSACTION } from './lists.ts';

const OF_DATABASES: Grid<typeof imsSystem> = [
  ['name', 'type'],
  ['uptime'],
  ['cpuRate', 'machineShare'],
  ['regions', 'busyRegions'],
  ['databaseCallRate', 'abends'],
  ['lockWaiters', 'deadlocks'],
];

const OF_MESSAGES: Grid<typeof imsSystem> = [
  'Messages',
  ['enqueueRate', 'dequeueRate'],
  ['queued', 'unschedulable'],
  ['outputQueued', 'rejected'],
  ['completed', 'meanResponse'],
  ['failed', 'failureRate'],
  'Db2',
  ['db2', 'db2Status'],
  ['db2Threads'],
];

const system = immediate('system', {
  name: 'ISYS',
  help: 'Summarizes IMS: regions, queues, rates, locks and the Db2 attachment.',
  more: ['Rates are over the last 5 to 10 seconds. DBCTL omits the message and Db2 parts.'],
  reads: [imsSystem],
  explains: explainGrid(imsSystem, [...OF_DATABASES, ...OF_MESSAGES]),
  async run(call) {
    const fields = fieldsIn([...OF_DATABASES, ...OF_MESSAGES]);
    const { rows } = await call.read(imsSystem, { fields });
    const [row = {}] = rows;
    call.report(fields, rows);
    writeDetail(call, imsSystem, row, row.type === 'DBCTL' ? OF_DATABASES : [...OF_DATABASES, ...OF_MESSAGES]);
  },
});

const vitals = vitalsCommand({
  name: 'INOW',
  help: 'The key IMS figures on one line.',
  from: imsSystem,
  fields: ['busyRegions', 'enqueueRate', 'queued', 'meanResponse'],
});

const locks: TableLayout<typeof imsLockConflicts> = {
  from: imsLockConflicts,
  columns: ['stat', 'region', 'psb', 'status', 'level', 'time', 'resource'],
  wide: ['id', 'transaction', 'type', 'waiters'],
  zoom: { kind: 'REGION', id: 'region', name: 'region' },
  keys: ['stat', 'region'],
  fold: ownersOnce('resource', ['region', 'level']),
  empty: 'No region waits for a lock, a pool or an intent conflict.',
};

const otherWaits: TableLayout<typeof imsRegions> = {
  ...waitList,
  columns: ['name', 'psb', 'status', 'stateTime', 'blocker', 'resource'],
  wide: ['transaction', 'db2Thread'],
};
const IN_CONFLICT = ['WT-DB2LK', 'WT-POOL', 'WT-INTNT'];

const intents: TableLayout<typeof imsTransactions> = {
  from: imsTransactions,
  columns: ['code', 'psb', 'queueState', 'queued', 'obstacleName', 'blocker'],
  headings: { obstacleName: 'Database' },
  zoom: ZOOM_TO_TRANSACTION,
  empty: '',
};

const conflicts = immediate('locks', {
  name: 'CONF',
  help: 'Shows IMS resource conflicts: lock owners and waiters, Db2 locks, full pools and intent.',
  reads: [imsLockConflicts, imsRegions],
  explains: explainColumns(locks),
  async run(call) {
    const hasQueues = call.session.connection.description.tables.includes(imsTransactions.name);
    const [owners, regions, queues] = await Promise.all([
      call.read(imsLockConflicts),
      call.read(imsRegions, { where: [{ field: 'status', is: 'like', value: 'WT-*' }] }),
      hasQueues ? call.read(imsTransactions, { where: { obstacle: 'INTENT' } }) : { rows: [] },
    ]);
    const waiting = regions.rows.filter(({ status }) => IN_CONFLICT.includes(status ?? ''));
    if (owners.rows.length > 0 || waiting.length + queues.rows.length === 0) writeTable(call, locks, owners.rows);
    if (waiting.length > 0) writeTable(call, otherWaits, waiting);
    if (queues.rows.length > 0) writeTable(call, intents, queues.rows);
  },
});

export const summaries = [
  system,
  vitals,
  conflicts,
  detailCommand('system', {
    name: 'MSYS',
    kind: 'immediate',
    help: 'Summarizes z/OS: CPU, storage and paging.',
    from: machine,
    grid: [
      'All work, as a percentage of all CPUs over the last 5 to 10 seconds',
      ['cpus', 'cpuBusy'],
      ['cpuTime', 'cpuQueue'],
      'Storage',
      ['storage', 'storageDemand'],
      ['pageIns', 'pageInRate'],
    ],
  }),
  detailCommand('ims', {
    ours: true,
    name: 'IPRM',
    kind: 'immediate',
    help: 'Shows the IMS system definition and log statistics.',
    from: imsSystem,
    grid: [
      ['name', 'type'],
      ['lockManager', 'lockTimeout'],
      ['checkpointInterval', 'db2'],
      ['definedTransactions', 'definedTerminals'],
      ['definedPsbs', 'definedDatabases'],
      'Log',
      ['logRecords', 'checkpoints'],
      ['checkWrites', 'checkWriteRate'],
      ['logBufferWaits', 'backoutReads'],
    ],
  }),
];
