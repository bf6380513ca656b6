import type { Row } from '../field.ts';
import {
  code,
  computed,
  db2Sql,
  duration,
  type Field,
  flag,
  gauge,
  numberIn,
  percent,
  perSecond,
  quotient,
  ratio,
  shareOfTime,
  text,
  timer,
} from '../field.ts';
import { defineTable } from '../table.ts';
import { activityCounters, type BucketId, bufferCounters, bufferRatios, timeBuckets } from './counters.ts';

export const CONNECTION_TYPES = ['IMS', 'CICS', 'TSO', 'BATCH', 'UTILITY', 'DDF'] as const;
export type ConnectionType = (typeof CONNECTION_TYPES)[number];

/** The fields that name a thread, wherever it appears. */
export const threadNames = {
  plan: text('Planname', 'The application plan that the thread runs under.', { label: 'Plan', width: 8 }),
  connid: text('Connid', 'The connection: a CICS region, an IMS system, TSO, BATCH or SERVER.', { width: 8 }),
  corrid: text('Corrid', 'The correlation id, which ties the thread to a job, a transaction or a user.', { width: 12 }),
  authid: text('Authid', 'The authorization id that the work runs under.', { width: 8 }),
};

export const threadId = text('Thread', 'Identifies one thread; no other ever has the same.', { width: 6 });

function perCommit(id: string): (row: Row) => number | null {
  return (row) => quotient(numberIn(row, id), numberIn(row, 'commits') || 1);
}

/** How long the thread has been in one kind of wait, or 0 if it is not in it. */
function presentWait(bucket: BucketId, label: string, what: string): Field<number> {
  return computed(duration('Waiting', `How long it has now been waiting ${what}.`, { label }), (row) =>
    row.currentBucket === bucket ? numberIn(row, 'currentTime') : 0,
  );
}

export const threads = defineTable({
  name: 'threads',
  help: 'The threads that are connected now.',
  key: ['id'],
  age: 'elapsed',
  fields: {
    id: threadId,
    ...threadNames,
    connection: text('Attach', 'How the work reached Db2: IMS, CICS, TSO, BATCH, UTILITY or DDF.', { width: 7 }),
    jobName: text('Jobname', 'The job, region or user whose address space the thread belongs to.', { width: 8 }),
    transaction: text('Tran', 'The CICS or IMS transaction, or the name that a remote client gave.', { width: 4 }),
    package: text('Package', 'The package that the thread is running.', { width: 8 }),
    collection: text('Collection', 'The collection that the package belongs to.', { width: 10 }),
    location: text('Location', 'Where a remote request came from.', { width: 10 }),
    workstation: text('Workstation', "The name of a remote client's computer.", { width: 11 }),
    endUser: text('End User', 'The user that a remote client says it works for.', { width: 8 }),
    parent: text('Parent', 'The thread that this parallel task works for; 0 when it is not one.', { width: 6 }),
    status: text('Status', 'What the thread is doing or waiting for at this instant.', {
      label: 'DB2 Status',
      width: 12,
      alerts: [
        'WAIT-LOCK',
        'WAIT-CTHREAD',
        'IN-ABORT',
        'WAIT-DRNLOCK',
        'WAIT-CLAIMER',
        'WAIT-LOGQSC',
        'WAIT-ARCHIVE',
        'WAIT-SP-SCHD',
      ],
    }),
    idle: flag('Idle', 'Whether the thread has no work and is only kept for reuse.'),
    inDb2: flag('In DB2', 'Whether Db2 has control, as opposed to the program.'),
    elapsed: duration('Elapsed', 'Time since the thread was created, or since the sign-on that reused it.', {
      label: 'Total Elapsed Time',
    }),
    unitOfWorkAge: duration('UOW Age', 'Time since the last commit.', { label: 'Time Since Commit' }),
    uncommittedUpdates: gauge('Uncommitted', 'Rows changed since the last commit.', { label: 'Uncommitted Updates' }),
    cpuTime: timer('CPU Time', 'Processor time used, inside and outside Db2.', { label: 'Total CPU Time' }),
    cpuRate: shareOfTime('cpuTime', 'CPU', 'The share of one processor that the thread used lately.', {
      label: 'CPU Utilization',
    }),
    inDb2Time: timer('In-DB2', 'Time inside Db2: its CPU time and all its waits.', { label: 'In-DB2 Elapsed Time' }),
    inDb2Current: duration('Current', 'Time in the Db2 call that is under way.', { label: 'Current Call Time' }),
    currentBucket: text('Spending', 'The id of the timer that is running for the thread now.'),
    currentTime: duration('Current', 'How long the present wait, or the present use of a processor, has lasted.'),
    elapsedPerCommit: computed(duration('Elap/Commit', 'Elapsed time for each commit.'), perCommit('elapsed')),
    inDb2PerCommit: computed(duration('DB2/Commit', 'Time inside Db2 for each commit.'), perCommit('inDb2Time')),
    ...timeBuckets,
    ...activityCounters,
    ...bufferRatios,
    sql: db2Sql('SQL', 'The statement that is running, or else the last one that ran.', { width: 30 }),
    sqlActive: flag('Active', 'Whether that statement is still running.'),
    sqlVerb: text('Call', 'The kind of that statement.', { label: 'SQL Call Type', width: 10 }),
    sqlKind: text('Kind', 'STATIC if it was bound beforehand, DYNAMIC if it is prepared when it runs.', {
      label: 'SQL Request Type',
    }),
    sqlNumber: code('Stmt', 'Its number within the program.', { label: 'SQL Statement Number' }),
    locksHeld: gauge('Locks', 'Locks that the thread holds now.', { label: 'Locks Held' }),
    maxPageLocks: gauge('Max Locks', 'The most page and row locks held at once.', { label: 'Maximum Page/Row Locks' }),
    inConflict: flag('Conflict', 'Whether the thread waits for a lock, or makes another wait.'),
    blockers: text('Blockers', 'The ids of the threads that it waits for, with commas between.'),
    waitLock: text('Lock', 'The id of the lock that it waits for.'),
    waitType: text('Type', 'The kind of lock that it waits for.', { width: 4 }),
    waitLevel: text('Lvl', 'The level that it asked for.', { label: 'Level', width: 3 }),
    waitResource: text('Resource', 'What that lock covers.', { width: 20 }),
    lockWait: duration('Waiting', 'How long it has waited for that lock.', { label: 'Wait For Lock Time' }),
    lockTimeout: duration('Timeout', 'How long this kind of connection may wait for a lock; N/A if for ever.', {
      label: 'IRLM Time Out Value',
    }),
    claimerWait: presentWait('claimerTime', 'Wait For Claimers', 'for claimers to commit'),
    drainWait: presentWait('drainLockTime', 'Wait For Drain Lock', 'behind a drain'),
    logQuiesceWait: presentWait('logQuiesceTime', 'Wait For Log Quiesce', 'for a log quiesce to end'),
    routineWait: presentWait('routineWaitTime', 'Curr Wait TCB Time', 'for a task to run a routine on'),
    serviceWait: presentWait('serviceTime', 'Wait For Service', 'for a service task'),
    remoteWait: presentWait('remoteTime', 'Wait For Remote SQL', 'for another location'),
    updateRate: perSecond('updates', 'Updates', 'Page updates a second, lately.', { label: 'Page Update Rate' }),
    syncReadRate: perSecond('syncReads', 'Reads', 'Synchronous reads a second, lately.', { label: 'Sync Read Rate' }),
    prefetchRate: perSecond('prefetchRequests', 'Prefetch', 'Prefetch requests a second, lately.', {
      label: 'Prefetch Rate',
    }),
    updatesPerCommit: computed(
      ratio('Upd/Commit', 'Page updates for each commit.', { label: 'Updates/Commit' }),
      perCommit('updates'),
    ),
    lockLimitPercent: percent('NUMLKUS', 'Its page and row locks as a share of the most that it may hold.', {
      label: 'Percent NUMLKUS',
    }),
    resourceLimit: duration('Limit', 'The processor time that one dynamic statement may use.', {
      label: 'Resource Limit In Effect (CPU)',
    }),
    resourceLimitOrigin: text(
      'Origin',
      'The authorization id and the plan in the row of the resource limit table that applies.',
      {
        label: 'Resource Limit Origin',
      },
    ),
    resourceHighWater: duration('HWM', 'The most processor time that one of its dynamic statements has used.', {
      label: 'Resource Limit High Water Mark (CPU)',
    }),
    resourcePercent: computed(
      percent('Of Limit', 'How near a statement has come to the limit.', {
        label: 'Ratio Of HWM To Resource Limit (CPU)',
      }),
      (row) => quotient(numberIn(row, 'resourceHighWater'), numberIn(row, 'resourceLimit'), 100),
    ),
    distributed: text('Dist', 'DBAT if it serves a remote client, ALLIED if it has sent SQL to another location.', {
      label: 'Dist Type',
      width: 6,
    }),
    routine: text('Routine', 'The procedure, function or trigger that it is in.', { width: 12 }),
    routineKind: text('Kind', 'PROCEDURE, FUNCTION or TRIGGER.', { width: 9 }),
    inProcedure: computed(
      flag('In Proc', 'Whether it is in a stored procedure, or waits for a task to run a routine on.'),
      (row) => row.routineKind === 'PROCEDURE' || row.currentBucket === 'routineWaitTime',
    ),
    hasClientIds: computed(flag('Client', 'Whether it has a workstation or an end user.'), (row) =>
      Boolean(row.workstation ?? row.endUser),
    ),
    routineSchema: text('Schema', 'The schema of that routine.', { width: 8 }),
    routineElapsed: duration('In Routine', 'How long it has been in that routine.'),
    environment: text('WLM Env', 'The WLM environment that runs the routine.', { width: 8 }),
    triggerDepth: gauge('Depth', 'How many triggers are running, one inside another.'),
    currentTasks: gauge('Tasks', 'Parallel tasks that work for it now.', { label: 'Current Parallel Tasks' }),
    parallel: text('Par', '* for a thread whose parallel tasks are running, P for such a task.', { width: 3 }),
    enclave: flag('Enclave', 'Whether it runs in a WLM enclave, as remote requests, procedures and functions do.'),
    serviceClass: text('SvcClass', 'The WLM service class of its work.', { width: 8 }),
    performanceIndex: ratio('P/I', 'The recent response time of its service class over the goal; above 1 misses it.', {
      width: 5,
    }),
  },
});

export const threadBuffers = defineTable({
  name: 'threadBuffers',
  help: "Each thread's use of each buffer pool.",
  key: ['thread', 'pool'],
  fields: {
    thread: threadId,
    pool: text('Pool', 'The buffer pool.', { label: 'Buffer Pool', width: 6 }),
    ...bufferCounters,
    ...bufferRatios,
  },
});
