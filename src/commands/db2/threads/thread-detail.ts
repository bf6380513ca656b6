import type { Call } from '../../../classic/runtime/call.ts';
import { WAITS } from '../../../model/db2/counters.ts';
import { lockConflicts, ownedLocks } from '../../../model/db2/locks.ts';
import { threadBuffers, threads } from '../../../model/db2/threads.ts';
import { counter, duration, labelOf, text } from '../../../model/field.ts';
import { defineTable, type RowOf } from '../../../model/table.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail, writeInlinePairs } from '../../kit/layout/detail.ts';
import { explainColumns, readTable, type TableLayout, writeTable } from '../../kit/layout/table.ts';
import { ofChosenThread, threadMinor } from './chosen-thread.ts';
import { gridMinor } from './thread-minors.ts';

type ThreadRow = RowOf<typeof threads>;

const timeSpent = defineTable({
  name: 'timeSpent',
  help: "A thread's in-Db2 time, by CPU and wait.",
  key: ['what'],
  fields: {
    what: text('In-DB2 Times', 'CPU, or a type of wait. They add up to the first line.', 27),
    count: counter('Count', 'Waits of this type.', 8),
    total: duration('Total', 'The time so far.', 15),
    current: duration('Current', 'Elapsed and CPU time of the current Db2 call; the duration of the current wait.', 15),
  },
});

export const timeLayout: TableLayout<typeof timeSpent> = {
  from: timeSpent,
  columns: ['what', 'count', 'total', 'current'],
  unreported: true,
  empty: '',
};

const activityGrid: Grid<typeof threads> = [
  ['status', 'elapsed'],
  ['cpuRate', 'cpuTime'],
  ['uncommittedUpdates', 'unitOfWorkAge'],
];

/** The waits that any thread may have. The others are listed once they have happened. */
const USUAL_WAITS: readonly string[] = ['syncIoTime', 'asyncReadTime', 'lockTime', 'logWriteTime', 'cpuQueueTime'];

/** Writes the in-Db2 time breakdown of a thread or package. */
export function writeTimes(call: Call, thread: ThreadRow): void {
  const line = (id: 'db2CpuTime' | (typeof WAITS)[number]['time'], count?: number | null): RowOf<typeof timeSpent> => ({
    what: labelOf(threads.fields[id]),
    count,
    total: thread[id],
    current:
      (id === 'db2CpuTime' ? thread.db2CpuCurrent : null) ?? (thread.currentBucket === id ? thread.currentTime : 0),
  });
  const waits = WAITS.filter(({ time, count }) => USUAL_WAITS.includes(time) || thread[count]).map(({ time, count }) =>
    line(time, thread[count]),
  );
  // Largest first, so that the answer needs no scrolling.
  writeTable(call, timeLayout, [
    { what: labelOf(threads.fields.inDb2Time), total: thread.inDb2Time, current: thread.inDb2Current },
    ...[line('db2CpuTime'), ...waits].sort((a, b) => (b.total ?? 0) - (a.total ?? 0)),
  ]);
}

const activityFields = [
  ...fieldsIn(activityGrid),
  ...(['db2CpuTime', 'inDb2Time', 'inDb2Current', 'currentBucket', 'currentTime'] as const),
  ...WAITS.flatMap(({ time, count }) => [time, count]),
  'db2CpuCurrent' as const,
];

const activity = threadMinor({
  name: 'ACT',
  help: "The thread's status and in-Db2 time breakdown.",
  fields: activityFields,
  explains: [...explainGrid(threads, activityGrid), ...explainColumns(timeLayout)],
  show: (call) => (thread) => {
    call.report(activityFields, [thread]);
    writeDetail(call, threads, thread, activityGrid);
    writeTimes(call, thread);
  },
});

const ownersLayout: TableLayout<typeof lockConflicts> = {
  from: lockConflicts,
  columns: ['plan', 'connid', 'corrid', 'authid', 'level', 'status', 'time'],
  headings: { time: 'Held For' },
  zoom: { kind: 'THREAD', id: 'thread', name: 'plan' },
  empty: 'No thread owns it at this instant.',
};
const waitGrid: Grid<typeof threads> = [['lockWait', 'lockTimeout']];

const lockWait = threadMinor({
  name: 'WAIT',
  help: 'The lock that the thread is waiting for, and its owners.',
  fields: ['waitType', 'waitLevel', 'waitResource', 'lockWait', 'lockTimeout'],
  reads: [lockConflicts],
  explains: [...explainGrid(threads, waitGrid), ...explainColumns(ownersLayout)],
  async show(call) {
    const writeOwners = await readTable(call, ownersLayout, {
      where: { stat: 'OWN' },
      ...ofChosenThread(call, 'lock', 'waitLock'),
    });
    return (thread) => {
      if (!thread.waitResource) return call.comment('The thread is not waiting for a lock.');
      call.line('The thread is waiting for this lock:', 'warning');
      writeInlinePairs(call, threads, thread, ['waitType', 'waitLevel', 'waitResource']);
      writeDetail(call, threads, thread, waitGrid);
      call.write();
      call.line('It is owned by:', 'label');
      writeOwners();
    };
  },
});

const ownedLayout: TableLayout<typeof ownedLocks> = {
  from: ownedLocks,
  columns: ['type', 'level', 'resource', 'count', 'waiters'],
  empty: 'The thread owns no locks or claims.',
};

const owned = threadMinor({
  name: 'OWN',
  help: "The thread's locks and claims, blocking ones first.",
  fields: ['locksHeld'],
  reads: [ownedLocks],
  explains: explainColumns(ownedLayout),
  async show(call) {
    const writeLocks = await readTable(call, ownedLayout, { sort: ['-waiters'], ...ofChosenThread(call, 'thread') });
    return (thread) => {
      writeDetail(call, threads, thread, [['locksHeld']]);
      writeLocks();
    };
  },
});

const callGrid: Grid<typeof threads> = [
  ['status', 'sqlKind'],
  ['sqlCalls', 'sqlVerb'],
  ['package', 'sqlNumber'],
];
const callFields = [...fieldsIn(callGrid), 'sql', 'sqlActive'] as const;

const sqlCall = threadMinor({
  name: 'CALL',
  help: "The thread's current or last SQL statement.",
  fields: callFields,
  explains: explainGrid(threads, callGrid),
  show: (call) => (thread) => {
    call.report(callFields, [thread]);
    if (!thread.sql) return call.comment('The thread has not run any SQL yet.');
    call.line(thread.sqlActive ? 'This SQL call is active:' : 'No SQL call is active. The last one was:', 'label');
    writeDetail(call, threads, thread, [...callGrid, []]);
    call.paragraph(thread.sql, 'title');
  },
});

const bufferGrid = [
  ['getpages', 'hitPercent'],
  ['syncReads', 'getpagesPerRead'],
  ['prefetchRequests', 'prefetchPages'],
  ['updates'],
] as const;

const buffers = threadMinor({
  name: 'BUF',
  help: "The thread's buffer pool activity, in total and by pool.",
  fields: bufferGrid.flat(),
  reads: [threadBuffers],
  explains: explainGrid(threads, bufferGrid),
  async show(call) {
    const { rows } = await call.read(threadBuffers, { sort: ['pool'], ...ofChosenThread(call, 'thread') });
    return (thread) => {
      const pools = [{ ...thread, pool: 'ALL' }, ...rows];
      call.report(['pool', ...bufferGrid.flat()], pools);
      for (const row of pools) writeDetail(call, threadBuffers, row, [`Buffer Pool: ${row.pool}`, ...bufferGrid]);
    };
  },
});

export const threadDetails = [
  activity,
  lockWait,
  owned,
  sqlCall,
  buffers,
  gridMinor('LOCT', "The thread's lock, claim and drain request counts and outcomes.", [
    ['lockRequests', 'deadlocks'],
    ['unlockRequests', 'lockTimeouts'],
    ['changeRequests', 'lockSuspends'],
    ['escalationsToShared', 'escalationsToExclusive'],
    ['maxPageLocks', 'locksHeld'],
    ['claimRequests', 'claimsFailed'],
    ['drainRequests', 'drainsFailed'],
  ]),
  gridMinor('SQLS', "The thread's SQL counts by statement type.", [
    ['commits', 'aborts'],
    ['selects', 'inserts'],
    ['sqlUpdates', 'deletes'],
    ['opens', 'fetches'],
    ['closes', 'lockTables'],
    ['prepares', 'sqlCalls'],
    ['cacheHits', 'cacheMisses'],
    ['rowsReturned', 'rowsInserted'],
    ['rowsUpdated', 'rowsDeleted'],
    ['indexScans', 'spaceScans'],
    ['sorts', 'rowsSorted'],
    ['procedureCalls', 'functionCalls'],
    ['triggersFired', 'routineTimeouts'],
    ['parallelGroups', 'parallelFallbacks'],
  ]),
];
