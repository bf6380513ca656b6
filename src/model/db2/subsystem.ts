import {
  computed,
  counter,
  duration,
  gauge,
  numberIn,
  overRateWindow,
  percent,
  perSecond,
  quotient,
  ratio,
  shareOfTime,
  text,
  timer,
} from '../field.ts';
import { per } from '../quotient-fields.ts';
import { defineTable } from '../table.ts';
import { activityCounters, timeBuckets } from './counters.ts';

const cpuTime = timer('CPU Time', 'Processor time used by threads, inside and outside Db2.');
const cpuRate = shareOfTime('cpuTime', 'CPU', 'Processor time that the threads used lately; 100% is one processor.');
const threadCount = gauge('Threads', 'Threads that are doing work now.');
const commitRate = perSecond('commits', 'Commits', 'Commits a second, lately.', { label: 'Thread Commit Rate' });

export const subsystem = defineTable({
  name: 'subsystem',
  help: 'Totals for the Db2 subsystem since it started, and recent rates.',
  key: [],
  fields: {
    ...activityCounters,
    ...timeBuckets,
    threads: { ...threadCount, label: 'Active Threads' },
    threadLimit: gauge('CTHREAD', 'The most local threads that there may be; N/A if there is no limit.'),
    threadsQueued: gauge('Queued', 'Local requests that wait at CTHREAD now.'),
    inDb2Time: timer('In-DB2', 'Time that threads have spent inside Db2.'),
    uptime: timer('Up', 'Time since Db2 started.'),
    localThreads: gauge('Local', 'Threads that count against CTHREAD now, the idle ones too.', {
      label: 'Local Threads',
    }),
    threadPercent: per(
      'localThreads',
      'threadLimit',
      percent('Of CTHREAD', 'Their share of that limit.', { label: 'Percent of CTHREAD' }),
    ),
    threadHighWater: gauge('HWM', 'The most local threads that there have been.', { label: 'HWM for CTHREAD' }),
    background: gauge('Batch', 'Batch jobs and utilities that are connected.', { label: 'Batch Connections' }),
    backgroundLimit: gauge('IDBACK', 'The most that there may be; N/A if there is no limit.'),
    backgroundPercent: per(
      'background',
      'backgroundLimit',
      percent('Of IDBACK', 'Their share of that limit.', { label: 'Percent of IDBACK' }),
    ),
    backgroundHighWater: gauge('HWM', 'The most batch connections that there have been.', { label: 'HWM for IDBACK' }),
    foreground: gauge('TSO', 'TSO users that are connected.', { label: 'TSO Connections' }),
    foregroundLimit: gauge('IDFORE', 'The most that there may be; N/A if there is no limit.'),
    foregroundPercent: per(
      'foreground',
      'foregroundLimit',
      percent('Of IDFORE', 'Their share of that limit.', { label: 'Percent of IDFORE' }),
    ),
    foregroundHighWater: gauge('HWM', 'The most TSO connections that there have been.', { label: 'HWM for IDFORE' }),
    identifies: counter('Identify', 'Jobs, utilities and TSO users that connected.', { label: 'Identify Requests' }),
    connectionsRefused: counter('Refused', 'Those that were turned away at IDBACK or IDFORE.', {
      label: 'Identify Requests Refused',
    }),
    threadsCreated: counter('Creates', 'Threads created.', { label: 'Create Thread Requests' }),
    threadsTerminated: counter('Terminates', 'Threads that went away.', { label: 'Terminate Thread Requests' }),
    abends: counter('Abends', 'Threads whose work ended badly.', { label: 'Abends Detected - End of Task' }),
    signons: counter('Signons', 'Times that a CICS or IMS thread took on a new transaction.', {
      label: 'Signon Requests',
    }),
    proceduresRunning: gauge('Procedures', 'Stored procedures that are running now.', { label: 'Procedures Running' }),
    procedureSpaces: gauge('Spaces', 'The address spaces that they are in.', { label: 'Procedure Address Spaces' }),
    functionsRunning: gauge('Functions', 'User-defined functions that are running now.', {
      label: 'Functions Running',
    }),
    functionSpaces: gauge('Spaces', 'The address spaces that they are in.', { label: 'Function Address Spaces' }),
    triggersRunning: gauge('Triggers', 'Triggers that are running now.', { label: 'Triggers Running' }),
    triggerDepth: gauge('Depth', 'The most triggers that one thread is in, one inside another.', {
      label: 'Deepest Trigger Stack',
    }),
    writeIos: counter('Writes', 'I/Os that wrote changed pages to disk.'),
    pagesWritten: counter('Written', 'Pages that those I/Os wrote.'),
    cpuTime,
    cpuRate: { ...cpuRate, label: 'Thread CPU' },
    systemCpuTime: timer('System CPU', "Processor time of Db2's own tasks: prefetch, deferred writes and the log."),
    systemCpuRate: shareOfTime('systemCpuTime', 'Sys CPU', "Processor time of Db2's own tasks, lately.", {
      label: 'SSAS+DBAS+IRLM+DIST CPU',
    }),
    commitRate,
    createRate: perSecond('threadsCreated', 'Creates', 'New threads a second, lately.', {
      label: 'Create Thread Rate',
    }),
    signonRate: perSecond('signons', 'Signons', 'Sign-ons a second, lately.', { label: 'Thread Signon Rate' }),
    syncReadRate: perSecond('syncReads', 'Reads', 'Synchronous reads a second, lately.', {
      label: 'Synch Read I/O Rate',
    }),
    prefetchRate: perSecond('prefetchRequests', 'Prefetch', 'Prefetch requests a second, lately.', {
      label: 'Prefetch Req Rate',
    }),
    updateRate: perSecond('updates', 'Updates', 'Page updates a second, lately.', { label: 'Update Request Rate' }),
    writeRate: perSecond('writeIos', 'Writes', 'Write I/Os a second, lately.', { label: 'Write I/O Rate' }),
    getpagesPerRead: overRateWindow(
      ratio('Getpages/Read I/O', 'Getpages for each synchronous read, lately.'),
      (recent) => quotient(recent.change('getpages'), recent.change('syncReads')),
    ),
    pagesPerWrite: overRateWindow(ratio('Pages/Write I/O', 'Pages in each write I/O, lately.'), (recent) =>
      quotient(recent.change('pagesWritten'), recent.change('writeIos')),
    ),
    lockSuspensions: gauge('Lock Waits', 'Threads that wait for a lock now.', { label: 'Current Lock Suspensions' }),
    lockTimeouts: { ...activityCounters.lockTimeouts, label: 'Locking Timeouts' },
    deadlocks: { ...activityCounters.deadlocks, label: 'Locking Deadlocks' },
    escalations: computed(
      counter('Escalations', 'Lock escalations, to either level.', { label: 'Locking Escalations' }),
      (row) => (numberIn(row, 'escalationsToShared') ?? 0) + (numberIn(row, 'escalationsToExclusive') ?? 0),
    ),
  },
});

const connectionFields = {
  connection: text('Attach', 'IMS, CICS, TSO, BATCH, UTILITY or DDF.', { width: 7 }),
  threads: threadCount,
  idleThreads: gauge('Idle', 'Threads that are kept for reuse.'),
  allThreads: computed(
    gauge('Threads', 'Threads that are connected, at work or kept for reuse.'),
    (row) => (numberIn(row, 'threads') ?? 0) + (numberIn(row, 'idleThreads') ?? 0),
  ),
  cpuTime,
  cpuRate,
  getpages: activityCounters.getpages,
  getpageRate: perSecond('getpages', 'Getpage Rate', 'Getpages a second, lately.'),
  commits: activityCounters.commits,
  commitRate,
  elapsed: duration('Elapsed Time', 'The mean age of the threads that are doing work.'),
};

export const connectionTypes = defineTable({
  name: 'connectionTypes',
  help: 'Activity by the way that work reaches Db2, with a last row for all of it.',
  key: ['connection'],
  fields: {
    ...connectionFields,
    title: text('Connection Type', 'The way that the work reaches Db2.', { width: 15 }),
    connections: gauge('Connections', 'Regions, jobs, users and remote locations that are connected now.'),
  },
});

export const connections = defineTable({
  name: 'connections',
  help: 'The CICS regions, IMS systems, jobs, users and remote locations that are connected now.',
  key: ['connection', 'name'],
  age: 'age',
  fields: {
    ...connectionFields,
    name: text('Name', 'The region, system, job, user or location.', { width: 8 }),
    age: duration('Connected', 'How long it has been connected.'),
    threadLimit: gauge('THRDMAX', 'The most threads that a CICS region may have at work; N/A if there is no limit.'),
    threadPercent: per(
      'threads',
      'threadLimit',
      percent('THRDMAX', 'Its threads at work as a share of the most that it may have.'),
    ),
    waiting: gauge('Queued', 'Transactions that wait in the region for a thread.'),
    readOnlyCommits: activityCounters.readOnlyCommits,
    readOnlyCommitRate: perSecond(
      'readOnlyCommits',
      'RO Commits',
      'Commits a second that had changed nothing, lately.',
    ),
    db2CpuTime: timeBuckets.db2CpuTime,
    db2CpuRate: shareOfTime('db2CpuTime', 'DB2 CPU', 'The part of its processor time that was inside Db2.'),
  },
});
