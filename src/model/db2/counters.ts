import { byteCounter, computed, counter, type Field, numberIn, percent, quotient, ratio, timer } from '../field.ts';

export const bufferCounters = {
  getpages: counter('GetPg', 'Page requests, with or without a read I/O.', { label: 'Getpage Requests' }),
  syncReads: counter('SyncIO', 'Synchronous page reads.', { label: 'Synchronous Read I/O' }),
  updates: counter('Update', 'Page updates, one per row changed.', { label: 'Page Updates' }),
  prefetchRequests: counter('Prefetch', 'Sequential prefetch requests.', { label: 'Seq Prefetch Requests' }),
  prefetchPages: counter('PfPages', 'Pages read by prefetch.', { label: 'Prefetch Pages Read' }),
};

export const bufferRatios = {
  getpagesPerRead: computed(
    ratio('GP/Read', 'Getpages per synchronous read; higher is better.', { label: 'Getpage/Read I/O' }),
    (row) => quotient(numberIn(row, 'getpages'), numberIn(row, 'syncReads')),
  ),
  hitPercent: computed(
    percent('Hit', 'Percentage of getpages that needed no read.', { label: 'BP Hit Percentage' }),
    (row) => {
      const getpages = numberIn(row, 'getpages') ?? 0;
      const read = (numberIn(row, 'syncReads') ?? 0) + (numberIn(row, 'prefetchPages') ?? 0);
      return quotient(Math.max(0, getpages - read), getpages, 100);
    },
  ),
};

/** Counted per thread, per connection type and for the subsystem. */
export const activityCounters = {
  ...bufferCounters,
  commits: counter('Commit', 'Units of work committed.'),
  aborts: counter('Abort', 'Units of work rolled back.'),
  sqlCalls: counter('SQL', 'SQL requests of every kind.', { label: 'Total SQL Reqs' }),
  selects: counter('Select', 'Singleton SELECTs.'),
  inserts: counter('Insert', 'INSERT statements.'),
  sqlUpdates: counter('Update', 'UPDATE statements.'),
  deletes: counter('Delete', 'DELETE statements.'),
  opens: counter('Open', 'Cursors opened.', { label: 'Open Cursor' }),
  fetches: counter('Fetch', 'FETCH calls, one per row returned.'),
  closes: counter('Close', 'Cursors closed.', { label: 'Close Cursor' }),
  prepares: counter('Prepare', 'Dynamic statements prepared.'),
  lockTables: counter('Lock Table', 'LOCK TABLE statements.'),
  rowsReturned: counter('Rows', 'Rows returned by queries.', { label: 'Rows Returned' }),
  rowsSorted: counter('Sorted', 'Rows sorted.', { label: 'Rows Sorted' }),
  logBytes: { ...counter('Log', 'Bytes of log records written.', { label: 'Log Bytes Written' }), type: 'bytes' },
  lockRequests: counter('Locks', 'Requests for new locks.', { label: 'Lock Requests' }),
  unlockRequests: counter('Unlocks', 'Unlock requests; a commit releases all locks with one.', {
    label: 'Unlock Requests',
  }),
  changeRequests: counter('Changes', 'Lock promotion requests.', { label: 'Change Requests' }),
  lockSuspends: counter('Suspends', 'Lock requests that waited.', { label: 'Suspends - Lock Only' }),
  lockTimeouts: counter('Timeouts', 'Lock requests that timed out.', { label: 'Timeouts Detected' }),
  deadlocks: counter('Deadlocks', 'Lock requests refused to break a deadlock.', { label: 'Deadlocks Detected' }),
  escalationsToShared: counter('Esc S', 'Lock escalations to an S table space lock.', {
    label: 'Escalations to Shared',
  }),
  escalationsToExclusive: counter('Esc X', 'Lock escalations to an X table space lock.', {
    label: 'Escalations to Exclusive',
  }),
  claimRequests: counter('Claims', 'Read or write claims on table spaces.', { label: 'Claim Requests' }),
  claimsFailed: counter('Failed', 'Claims that timed out behind a drain or found the table space unavailable.', {
    label: 'Claims Failed',
  }),
  drainRequests: counter('Drains', 'Drain requests by utilities.', { label: 'Drain Requests' }),
  drainsFailed: counter('Failed', 'Drains that timed out waiting for claimers.', { label: 'Drains Failed' }),
  readOnlyCommits: counter('RO Commit', 'Commits with no updates.', { label: 'Read Only Commit Requests' }),
  twoPhaseCommits: counter('Phase 1', 'Prepare requests from CICS or IMS.', { label: 'Commit Phase 1 Requests' }),
  rowsInserted: counter('Inserted', 'Rows inserted.', { label: 'Rows Inserted' }),
  rowsUpdated: counter('Updated', 'Rows updated.', { label: 'Rows Updated' }),
  rowsDeleted: counter('Deleted', 'Rows deleted.', { label: 'Rows Deleted' }),
  sorts: counter('Sorts', 'Sorts for queries.', { label: 'Sorts Performed' }),
  indexScans: counter('IX Scans', 'Statements that used index access.', { label: 'Index Scans' }),
  spaceScans: counter('TS Scans', 'Statements that used a table space scan.', { label: 'Tablespace Scans' }),
  cacheHits: counter('Found', 'Short prepares: statement cache hits.', { label: 'Prepares (Copy Found)' }),
  cacheMisses: counter('Not Found', 'Full prepares: statement cache misses.', { label: 'Prepares (Copy NFound)' }),
  procedureCalls: counter('Call', 'Stored procedures called.', { label: 'Procedures Executed' }),
  functionCalls: counter('Functions', 'User-defined functions invoked.', { label: 'Functions Executed' }),
  routineTimeouts: counter('Timed Out', 'Routines that timed out waiting for a TCB.', { label: 'Routines Timed Out' }),
  triggersFired: counter('Triggers', 'Triggers fired.', { label: 'Triggers Executed' }),
  parallelGroups: counter('Groups', 'Scans run in parallel.', { label: 'Total Parallel Groups' }),
  parallelTasks: counter('Tasks', 'Parallel tasks started.', { label: 'Total Parallel Tasks' }),
  parallelFallbacks: counter('Ran Seq', 'Parallel scans run sequentially because of their locks.', {
    label: 'Ran Seq (Cursor)',
  }),
  immediateWrites: counter('Imm Write', 'Synchronous page writes, with the pool nearly full.', {
    label: 'Immediate Writes',
  }),
  logRecords: counter('Log Recs', 'Log records written.', { label: 'Log Records Written' }),
  remoteSql: counter('SQL Sent', 'Remote SQL requests sent.', { label: 'SQL Sent' }),
  bytesSent: byteCounter('Sent', 'Bytes sent to another location.', { label: 'Bytes Sent' }),
  bytesReceived: byteCounter('Received', 'Bytes received from another location.', { label: 'Bytes Received' }),
  drainLockWaits: counter('Count', 'Drain lock waits.'),
  claimerWaits: counter('Count', 'Waits for claimers to commit.'),
  serviceWaits: counter('Count', 'Waits for data set open or extend, or package load.'),
  logQuiesceWaits: counter('Count', 'Waits for ARCHIVE LOG MODE(QUIESCE).'),
  archiveReadWaits: counter('Count', 'Waits for an archive log.'),
  routineWaits: counter('Count', 'Waits for a TCB to run a routine.'),
  parallelWaits: counter('Count', 'Waits for parallel tasks.'),
  remoteWaits: counter('Count', 'Remote SQL waits.'),
  syncIoWaits: counter('Count', 'Synchronous read waits.'),
  asyncReadWaits: counter('Count', 'Prefetch read waits.'),
  logWriteWaits: counter('Count', 'Log write waits.'),
  threadQueueWaits: counter('Count', 'Waits at the thread limit.', { label: 'Create Thread Waits' }),
  cpuQueueWaits: counter('Count', 'CPU dispatch waits in Db2.'),
} satisfies Record<string, Field<number>>;

/** The components of a thread's time. Exactly one runs at any instant. */
export const timeBuckets = {
  db2CpuTime: timer('Db2 CPU', 'CPU time in Db2.', { label: 'In-DB2 CPU Time' }),
  syncIoTime: timer('Sync I/O', 'Synchronous read wait time.', { label: 'Synchronous I/O Wait' }),
  asyncReadTime: timer('Async Read', 'Prefetch wait time.', { label: 'Asynchronous Read I/O Wait' }),
  lockTime: timer('Lock Wait', 'Lock wait time.', { label: 'Local Lock/Latch Wait' }),
  logWriteTime: timer('Log Wait', 'Log write wait time.', { label: 'Log Write I/O Wait' }),
  threadQueueTime: timer('Queued', 'Wait time at the thread limit.', { label: 'Create Thread Queue Wait' }),
  cpuQueueTime: timer('CPU Wait', 'CPU dispatch wait time in Db2.', { label: 'CPU Dispatch Wait' }),
  drainLockTime: timer('Drain Lock', "Wait time behind a utility's drain.", { label: 'Drain Lock Wait' }),
  claimerTime: timer('Claimers', 'Drain wait time for claimers to commit.', { label: 'Drain of Claims Wait' }),
  serviceTime: timer('Service', 'Wait time for data set open or extend, or package load.', {
    label: 'DB2 Service Task Wait',
  }),
  logQuiesceTime: timer('Quiesce', 'Wait time for ARCHIVE LOG MODE(QUIESCE).', { label: 'Archive Log Quiesce Wait' }),
  archiveReadTime: timer('Archive', 'Archive log mount wait time.', { label: 'Archive Read from Tape Wait' }),
  routineWaitTime: timer('TCB Wait', 'Wait time for a TCB to run a routine.', { label: 'Wait for TCB Time' }),
  parallelWaitTime: timer('Parallel', 'Parallel task wait time.', { label: 'Parallel Query Sync Wait' }),
  remoteTime: timer('Remote', 'Remote SQL wait time.', { label: 'Remote SQL Wait' }),
  applicationCpuTime: timer('Appl CPU', 'CPU time outside Db2.'),
  applicationTime: timer('Appl Wait', 'Non-CPU time outside Db2.'),
};

export type CounterId = keyof typeof activityCounters;
export type BucketId = keyof typeof timeBuckets;

/** Each wait in Db2: its timer, its counter, and its thread status, if it has one. */
export const WAITS: readonly { time: BucketId; count: CounterId; status?: string }[] = [
  { time: 'syncIoTime', count: 'syncIoWaits', status: 'WAIT-SYNC-IO' },
  { time: 'asyncReadTime', count: 'asyncReadWaits', status: 'WAIT-ASYNCRD' },
  { time: 'lockTime', count: 'lockSuspends', status: 'WAIT-LOCK' },
  { time: 'logWriteTime', count: 'logWriteWaits' },
  { time: 'threadQueueTime', count: 'threadQueueWaits', status: 'WAIT-CTHREAD' },
  { time: 'cpuQueueTime', count: 'cpuQueueWaits' },
  { time: 'drainLockTime', count: 'drainLockWaits', status: 'WAIT-DRNLOCK' },
  { time: 'claimerTime', count: 'claimerWaits', status: 'WAIT-CLAIMER' },
  { time: 'serviceTime', count: 'serviceWaits', status: 'WAIT-SERVICE' },
  { time: 'logQuiesceTime', count: 'logQuiesceWaits', status: 'WAIT-LOGQSC' },
  { time: 'archiveReadTime', count: 'archiveReadWaits', status: 'WAIT-ARCHIVE' },
  { time: 'routineWaitTime', count: 'routineWaits', status: 'WAIT-SP-SCHD' },
  { time: 'parallelWaitTime', count: 'parallelWaits', status: 'WAIT-LOCKPQS' },
  { time: 'remoteTime', count: 'remoteWaits', status: 'WAIT-REMSQL' },
];
