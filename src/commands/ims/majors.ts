import type { Command } from '../../classic/language/command.ts';
import type { Where } from '../../classic/runtime/read-options.ts';
import { imsRegions } from '../../model/ims/regions.ts';
import { imsClasses, imsDatabases, imsPsbs, imsTerminals, imsTransactions } from '../../model/ims/resources.ts';
import { imsBufferPools, imsDataSets, imsPools } from '../../model/ims/system.ts';
import type { FieldId, Table } from '../../model/table.ts';
import { GROUPS } from '../kit/groups.ts';
import { acrossMajor, acrossMinors } from '../kit/layout/across.ts';

/** Names that Classic has too. */
const CLASSIC_NAMES = ['RGNA', 'JPUI'];

type MajorSelection<T extends Table> = readonly [name: string, help: string, empty: string, where?: Where<T>];

/** The majors that select from one table, and the minors that they share. */
function family<T extends Table>(
  subject: { from: T; item: FieldId<T>; zoom?: string },
  selections: readonly MajorSelection<T>[],
  minors: Readonly<Record<string, FieldId<T>>>,
): Command[] {
  const majors = selections.map(([name, help, empty, where]) =>
    acrossMajor({ ...subject, name, help, empty, where, group: GROUPS.ims, ours: !CLASSIC_NAMES.includes(name) }),
  );
  return [...majors, ...acrossMinors(majors, subject.from, minors, CLASSIC_NAMES)];
}

const ANY_QUEUED = [{ field: 'queued', is: '>', value: 0 }] as const;
const STOPPED = { status: 'STOPPED' };

const regions = family(
  { from: imsRegions, item: 'name', zoom: 'REGION' },
  [
    ['RGNA', 'Selects all regions, with the control and DL/I regions.', 'No region is running.', { running: true }],
    ['RGND', 'Selects the dependent regions.', 'No dependent region is running.', { running: true, dependent: true }],
    ['RGNM', 'Selects the message processing regions.', 'No MPP is running.', { running: true, type: 'MPP' }],
    ['RGNB', 'Selects the batch message processing regions.', 'No BMP is running.', { running: true, type: 'BMP' }],
    ['RGNF', 'Selects the Fast Path regions.', 'No IFP is running.', { running: true, type: 'IFP' }],
    ['RGNT', 'Selects the threads of a DBCTL system.', 'There is no DBCTL thread.', { running: true, type: 'DBT' }],
    ['RGNC', 'Selects the control and DL/I regions.', 'IMS is not running.', { dependent: false }],
    ['RGNU', 'Selects the busy regions.', 'No region has work now.', { busy: true }],
  ],
  {
    RGID: 'id',
    RTYP: 'type',
    CLAS: 'classes',
    STAT: 'status',
    STME: 'stateTime',
    TRAN: 'transaction',
    PSBN: 'psb',
    LTRM: 'lterm',
    ETIM: 'elapsed',
    DBNM: 'database',
    VOLS: 'volume',
    BLKR: 'blocker',
    LKWT: 'lockWait',
    LOCK: 'locksHeld',
    UNCM: 'uncommitted',
    DTHD: 'db2Thread',
    DPLN: 'db2Plan',
    SCHD: 'schedules',
    MSGS: 'messages',
    DLIC: 'databaseCalls',
    SQLS: 'sqlCalls',
    CHKP: 'checkpoints',
    OCUP: 'occupancy',
    BUSY: 'busyTime',
    CPUT: 'cpuTime',
    CPUP: 'cpuRate',
    EXCP: 'ios',
    JPUI: 'privatePageIns',
    JPCI: 'commonPageIns',
    WKST: 'workingSet',
  },
);

const transactions = family(
  { from: imsTransactions, item: 'code', zoom: 'TRANSACTION' },
  [
    ['TRXA', 'Selects all transactions.', 'No transaction is defined.'],
    ['TRXQ', 'Selects the transactions with queued messages.', 'No message is queued.', ANY_QUEUED],
    ['TRXU', 'Selects the unschedulable transactions.', 'Every transaction can run.', { competing: false }],
  ],
  {
    CLAS: 'class',
    PSBN: 'psb',
    DPLN: 'plan',
    RTYP: 'runsIn',
    STAT: 'status',
    PRTY: 'priority',
    NPRI: 'normalPriority',
    LPRI: 'limitPriority',
    LCNT: 'limitCount',
    PLIM: 'procLim',
    PARL: 'parLim',
    MXRG: 'maxRgn',
    RGNS: 'regions',
    QLEN: 'queued',
    QAGE: 'oldest',
    OBST: 'obstacle',
    OBSN: 'obstacleName',
    ENQS: 'enqueued',
    DEQS: 'dequeued',
    DONE: 'completed',
    REJS: 'rejected',
    ABND: 'abends',
    INPT: 'meanInputQueue',
    PROC: 'meanProcessing',
    RESP: 'meanResponse',
  },
);

const classes = family(
  { from: imsClasses, item: 'class' },
  [
    ['CLSA', 'Selects all scheduling classes.', 'No class has transactions or regions.'],
    ['CLSQ', 'Selects the classes with queued messages.', 'No message is queued.', ANY_QUEUED],
  ],
  {
    STAT: 'status',
    TRNS: 'transactions',
    RGNS: 'regions',
    BUSY: 'busyRegions',
    QLEN: 'queued',
    ENQS: 'enqueued',
    DEQS: 'dequeued',
  },
);

const psbs = family(
  { from: imsPsbs, item: 'psb' },
  [
    ['PSBA', 'Selects all PSBs.', 'No PSB is defined.'],
    ['PSBS', 'Selects the scheduled PSBs.', 'No program is running.', [{ field: 'regions', is: '>', value: 0 }]],
    ['PSBU', 'Selects the stopped PSBs.', 'No program is stopped.', STOPPED],
  ],
  {
    STAT: 'status',
    RGNS: 'regions',
    SIZE: 'size',
    WORK: 'workSize',
    RESI: 'resident',
    COPY: 'copies',
    SCHD: 'schedules',
    ABND: 'abends',
  },
);

const databases = family(
  { from: imsDatabases, item: 'database' },
  [
    ['DMBA', 'Selects all databases.', 'No database is defined.'],
    ['DMBU', 'Selects the stopped databases.', 'No database is stopped.', STOPPED],
  ],
  {
    STAT: 'status',
    DORG: 'type',
    VOLS: 'volume',
    BPNM: 'bufferPool',
    BLKS: 'blocks',
    SIZE: 'dmbSize',
    USRS: 'users',
    DLIC: 'calls',
    UPDS: 'updates',
    EXCP: 'ios',
    IOTM: 'meanIo',
    LOCK: 'locks',
    WAIT: 'lockWaits',
    WTRS: 'lockWaiters',
  },
);

const terminals = family(
  { from: imsTerminals, item: 'lterm' },
  [
    ['LTMA', 'Selects all logical terminals.', 'No terminal is defined.'],
    ['LTMQ', 'Selects the logical terminals with queued output.', 'No output is queued.', ANY_QUEUED],
    ['LTMU', 'Selects the stopped logical terminals.', 'No terminal is stopped.', STOPPED],
  ],
  { STAT: 'status', NODE: 'node', LTYP: 'type', MSGI: 'inputs', MSGO: 'sent', QLEN: 'queued', QAGE: 'oldest' },
);

const pools = family(
  { from: imsPools, item: 'pool' },
  [['POOL', 'Selects the storage pools of IMS.', 'IMS has no pools.']],
  {
    UNIT: 'unit',
    SIZE: 'size',
    USED: 'used',
    FREE: 'free',
    PCTU: 'utilization',
    HIGH: 'highWater',
    REQS: 'requests',
    LOAD: 'loads',
    WAIT: 'waits',
    WTRS: 'waiters',
  },
);

const bufferPools = family(
  { from: imsBufferPools, item: 'pool' },
  [['DBBP', 'Selects the database buffer pools.', 'No buffer pool is defined.']],
  { DORG: 'type', SIZE: 'buffers', REQS: 'requests', HITS: 'hits', HITR: 'hitRatio', WTRS: 'waiters' },
);

const dataSets = family(
  { from: imsDataSets, item: 'dataSet' },
  [['DSNA', "Selects IMS's own data sets.", 'No data set has a volume.']],
  { VOLS: 'volume', EXCP: 'ios' },
);

export const majors: readonly Command[] = [
  regions,
  transactions,
  classes,
  psbs,
  databases,
  terminals,
  pools,
  bufferPools,
  dataSets,
].flat();
