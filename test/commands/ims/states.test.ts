import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EXECUTION_STATES, STATE_GROUPS } from '../../../src/model/ims/execution-states.ts';
import { model } from './support.ts';

const volumes = [{ name: 'V', serviceTime: '20ms' }];
const cpu = [{ cpu: '50ms' }];
const hold = (database, block = 1) => ({ dli: { database, call: 'REPL', block } });
const sql = (page = 1) => ({ update: { object: 'D.T', page } });

/** Three messages of T arrive together, for three regions unless the case says otherwise. */
function burst(transaction = {}, ims = {}, machine = {}) {
  const transactions = [{ code: 'T', count: 3, steps: cpu, ...transaction }, ...(ims.transactions ?? [])];
  return { volumes, ...machine, ims: { regions: [{ count: 3 }], ...ims, transactions } };
}
const costs = (named, more = {}) => ({ costs: named, ...more });
const oneRegion = { regions: [{ count: 1 }] };
const fastPath = (more = {}) => ({ regions: [{ type: 'IFP', transaction: 'T', count: 3 }], ...more });
const of = (type, more = {}) => [{ name: 'D', type, ...more }];
const pooled = (type, buffers) => ({
  bufferPools: [{ name: 'P', type, buffers }],
  databases: of(type, { bufferPool: 'P', volume: 'V', blocks: 100_000 }),
});
const crossing = (first, second) => [hold('D', first), { think: '10ms' }, hold('D', second)];
const db2 = (more = {}) => ({ db2: { log: { volume: 'V' }, ...more } });
const slowTerminal = { terminals: [{ name: 'L', sendTime: '50ms' }] };
const paging = (steps, ims) =>
  burst(
    { count: 1, perSecond: 500, steps },
    { regions: [{ count: 5 }], ...ims },
    {
      volumes: [{ name: 'V', serviceTime: '1ms' }],
      storage: { megabytes: 100, otherWork: 200, pagesPerCpuSecond: 1500, volume: 'V' },
    },
  );

/** For each mechanism: the states that it gives rise to, and a scenario that has it. */
const cases = [
  [['Using CPU in APPL', 'CPU Wait (DEP)'], burst({}, {}, { cpus: 1 })],
  [['Using CPU in IMS'], burst({ steps: [{ dli: { database: 'D' } }] }, costs({ dliCall: '20ms' }))],
  [['Block Loader', 'Block Mover Wait'], burst({}, { dataSets: { acblib: 'V' } })],
  [['PSB Pool'], burst({}, { psbs: [{ name: 'T', size: 60 }], pools: { psb: 100 } })],
  [['PSBW Pool'], burst({}, { psbs: [{ name: 'T', workSize: 60 }], pools: { psbw: 100 } })],
  [
    ['DMB Pool'],
    burst(
      { count: 1, steps: [{ io: { database: 'D', time: '50ms' } }] },
      {
        databases: [
          { name: 'D', dmbSize: 60 },
          { name: 'E', dmbSize: 60 },
        ],
        pools: { dmb: 100 },
        transactions: [{ code: 'U', count: 1, steps: [hold('E')] }],
      },
    ),
  ],
  [['Intent Conflict'], burst({}, { psbs: [{ name: 'T', exclusive: 'D' }] })],
  [['TM Scheduling Latch'], burst({}, costs({ schedule: '20ms' }))],
  [['SMGT Latch'], burst({}, costs({ poolSpace: '20ms' }))],
  [['DBCTL Latch'], burst({}, costs({ schedule: '20ms' }, { type: 'DBCTL' }))],
  [['Unschedulable'], burst({ stopped: true })],
  [['Wait for BMP'], burst({ runsIn: 'BMP' })],
  [['Wait for IFP'], burst({ count: 5 }, fastPath())],
  [['Wait for MPP'], burst({}, oneRegion)],
  [['Wait for GU', 'Wait for Reschedule'], burst({ procLim: 2, maxRgn: 1 })],
  [['Database I/O'], burst({ steps: [{ io: { database: 'D', time: '20ms' } }] })],
  [
    ['INDEXPCB'],
    burst(
      { steps: [{ dli: { database: 'D', call: 'ISRT' } }] },
      { databases: of('OSAM', { volume: 'V', secondaryIndex: true }) },
    ),
  ],
  [['Application I/O'], burst({ steps: [{ fileIo: { volume: 'V' } }] })],
  [['BLDL I/O', 'Program Fetch I/O'], burst({}, { dataSets: { pgmlib: 'V' } })],
  [['ISWITCHed to CTL', 'CPU Wait (CTL)'], burst({}, costs({ message: '10ms' }), { cpus: 1 })],
  [
    ['DEP Private Page', 'DEP Private Page (GFA)', 'DEP EXT Priv Page', 'LPA Page', 'LPA Page (GFA)', 'ELPA Page'],
    paging(cpu),
  ],
  [
    ['CSA Page', 'CSA Page (GFA)', 'ECSA Page', 'Cross Memory Page', 'X-MEM Page (GFA)'],
    paging([{ dli: { database: 'D' } }], costs({ dliCall: '20ms' })),
  ],
  [
    ['CSA Page (MSDB)', 'ECSA Page (MSDB)'],
    paging([{ dli: { database: 'D' } }], costs({ dliCall: '20ms' }, { databases: of('MSDB') })),
  ],
  [
    ['CTL Private Page', 'CTL Private Page (GFA)', 'CTL EXT Priv Page'],
    paging([{ cpu: '30ms' }], costs({ message: '3ms' })),
  ],
  [['PI Wait'], burst({ steps: [hold('D'), ...cpu] })],
  [['IRLM Conflict Wait'], burst({ steps: [hold('D'), ...cpu] }, { lockManager: 'IRLM' })],
  [['DEDB Segment'], burst({ steps: [hold('D'), ...cpu] }, { databases: of('DEDB') })],
  [['MSDB Segment'], burst({ steps: [hold('D'), ...cpu] }, { databases: of('MSDB') })],
  [['XCNQ Latch'], burst({ steps: [{ dli: { database: 'D' } }] }, costs({ lock: '20ms' }))],
  [['DBBP Latch'], burst({ steps: [{ dli: { database: 'D' } }] }, costs({ bufferSearch: '20ms' }, pooled('VSAM', 10)))],
  [['LOGL Latch'], burst({ steps: [{ dli: { database: 'D', call: 'ISRT' } }] }, costs({ logRecord: '20ms' }))],
  [['OSAM Buffer Wait'], burst({ steps: [{ dli: { database: 'D', block: 99 } }] }, pooled('OSAM', 10))],
  [['VSAM Buffer Handler'], burst({ steps: [{ dli: { database: 'D', block: 99 } }] }, pooled('VSAM', 10))],
  [['Other DL/I IWAIT'], burst({ steps: [{ dli: { database: 'D' } }] }, pooled('VSAM', 1))],
  [['Sync Point Wait'], burst({ steps: [hold('D')] }, { dataSets: { wads: 'V' } })],
  [['DB System Checkpoint Latch'], burst({}, costs({ checkpoint: '40ms' }, { checkpointEvery: '40ms' }))],
  [['Fast Path Sync Lock'], burst({}, fastPath(costs({ checkpoint: '40ms' }, { checkpointEvery: '40ms' })))],
  [
    ['Fast Path Syncpoint Processing', 'DEDB Area Lock'],
    burst(
      { steps: [{ dli: { database: 'D', call: 'REPL' } }] },
      fastPath(costs({ syncPoint: '20ms' }, { databases: of('DEDB') })),
    ),
  ],
  [
    ['Fast Path Buffer'],
    burst(
      { steps: [{ dli: { database: 'D' } }, ...cpu] },
      fastPath({ databases: of('DEDB'), pools: { fastPathBuffers: 1 } }),
    ),
  ],
  [['SHMSG I/O'], burst({}, { ...oneRegion, pools: { queueBuffers: 1 }, dataSets: { shmsg: 'V' } })],
  [['LGMSG I/O'], burst({ longMessage: true }, { ...oneRegion, pools: { queueBuffers: 1 }, dataSets: { lgmsg: 'V' } })],
  [['MFS Load'], burst({ formatSize: 4 }, { dataSets: { format: 'V' } })],
  [['Other Wait'], burst({ steps: [{ think: '20ms' }] })],
  [['IWAIT in Term'], burst({}, costs({ terminate: '20ms' }))],
  [['Other Abend'], burst({ steps: [{ abend: 1 }] }, costs({ backout: '20ms' }))],
  [
    ['Fast Path Other Abend', 'Fast Path IWAIT in Term'],
    burst({ steps: [{ abend: 1 }] }, fastPath(costs({ backout: '20ms', terminate: '20ms' }))),
  ],
  [
    ['Pseudo Abend'],
    burst(
      { count: 1, steps: crossing(1, 2) },
      costs({ backout: '20ms' }, { transactions: [{ code: 'U', count: 1, steps: crossing(2, 1) }] }),
    ),
  ],
  [
    ['Fast Path Pseudo Abend'],
    burst({ steps: [hold('D'), ...cpu] }, fastPath(costs({ backout: '20ms' }, { lockTimeout: '10ms' }))),
  ],
  [['Message on Non-Fast Path Output Queue'], burst({}, slowTerminal)],
  [['Message on Fast Path Output Queue'], burst({}, fastPath(slowTerminal))],
  [
    [
      'Ident IMS to ESS Wait',
      'Create Thread Wait',
      'User Sign on ESS Wait',
      'SQL Call Wait',
      'Prepare to Commit Wait',
      'Commit (Phase 2) Wait',
      'Terminate Thread Wait',
    ],
    burst(
      { plan: 'P', steps: [sql()] },
      costs({ identify: '9ms' }, oneRegion),
      db2({ costs: { createThread: '9ms', signon: '9ms', sqlCall: '9ms', commit: '9ms', terminateThread: '9ms' } }),
    ),
  ],
  [
    ['Abort (Rollback) Wait'],
    burst({ plan: 'P', steps: [sql(), 'rollback'] }, {}, db2({ costs: { undoRow: '20ms' } })),
  ],
  [
    ['Sys Not Operating Wait'],
    burst({ plan: 'P', steps: [sql()] }, {}, db2()),
    ({ operator }) => operator.stop('SUBSYS', ['DB2A']),
  ],
];

describe('a mechanism puts work in', () => {
  test.each(cases)('%s', (states, scenario, prepare) => {
    const site = model(scenario);
    prepare?.(site);
    expect(Object.keys(site.watch(3, 1500))).toEqual(expect.arrayContaining(states));
  });
});

const shown = new Set(cases.flatMap(([states]) => states));

test('those states span all seven groups, and take in every competing and non-competing one', () => {
  const arising = EXECUTION_STATES.filter(({ name }) => shown.has(name));
  expect(arising.length).toBe(shown.size);
  expect(shown.size).toBeGreaterThanOrEqual(35);
  expect(new Set(arising.map(({ group }) => group))).toEqual(new Set(Object.values(STATE_GROUPS)));
  expect(EXECUTION_STATES.filter(({ name, kind }) => kind !== 'executing' && !shown.has(name))).toEqual([]);
});

test('the manual page names every state that arises', () => {
  const page = readFileSync('docs/guide/ims.md', 'utf8');
  expect([...shown].filter((state) => !page.includes(state))).toEqual([]);
});

test('without those mechanisms, the same burst only uses its processors', () => {
  expect(Object.keys(model(burst()).watch(1))).toEqual(['Using CPU in APPL']);
});

test('DBCTL shows no queued work and no scheduling waits', () => {
  const scenario = burst({ count: 9 }, { type: 'DBCTL', psbs: [{ name: 'T', size: 60 }], pools: { psb: 100 } });
  const { work, watch } = model(scenario);
  expect(work.dbctl).toBe(true);
  expect(Object.keys(watch(1))).toEqual(['Using CPU in APPL']);
});
