import { code, counter, db2Sql, duration, instant, text, timer } from '../field.ts';
import { defineTable } from '../table.ts';
import { activityCounters, timeBuckets } from './counters.ts';
import { lockConflicts } from './locks.ts';
import { poolUse } from './pool-use.ts';
import { threadId, threadNames, threads } from './threads.ts';

const END_REASONS = [
  'NORMAL',
  'TIMEOUT',
  'DEADLOCK',
  'CANCELED',
  'LOCK LIMIT',
  'UNAVAILABLE',
  'RES LIMIT',
  'ABEND',
] as const;
export type EndReason = (typeof END_REASONS)[number];

const live = threads.fields;
const holderPlan = text('Holder', 'The plan of the thread that was in the way.', { width: 8 });
const holderCorrid = text('Holder Corrid', 'The correlation id of that thread.', { width: 12 });
const sequence = code('Seq', 'Counts the rows from 1, so that a reader can go on where it stopped and see a gap.');

/** It has no derived fields, so that reading it costs nothing for the rows that were read before. */
export const completedThreads = defineTable({
  name: 'completedThreads',
  help: 'The accounting of the threads that ended last, oldest first. A busy system keeps a sample, and all that had trouble.',
  key: ['sequence'],
  log: 'sequence',
  repeats: ['threadTotals'],
  fields: {
    sequence,
    endTime: instant('End Time', 'When its work ended.'),
    reason: text('Term Status', 'Why it ended: NORMAL, or what made it roll back.', {
      width: 11,
      alerts: END_REASONS.slice(1),
    }),
    id: threadId,
    ...threadNames,
    connection: live.connection,
    jobName: live.jobName,
    transaction: live.transaction,
    package: live.package,
    collection: live.collection,
    location: live.location,
    workstation: live.workstation,
    endUser: live.endUser,
    parent: live.parent,
    elapsed: live.elapsed,
    cpuTime: live.cpuTime,
    inDb2Time: live.inDb2Time,
    maxPageLocks: live.maxPageLocks,
    sql: live.sql,
    sqlKind: live.sqlKind,
    resourceLimit: live.resourceLimit,
    resourceHighWater: live.resourceHighWater,
    waitType: { ...live.waitType, help: 'The kind of lock in its longest wait.' },
    waitLevel: live.waitLevel,
    waitResource: live.waitResource,
    lockWait: { ...live.lockWait, help: 'How long that wait lasted.' },
    holderPlan,
    holderCorrid,
    poolUse,
    ...timeBuckets,
    ...activityCounters,
  },
});

export const threadTotals = defineTable({
  name: 'threadTotals',
  help: 'The accounting of every thread that has ended, summed. Past 500 rows, new names are summed under OTHER.',
  key: ['plan', 'authid', 'connid', 'connection'],
  fields: {
    plan: live.plan,
    authid: live.authid,
    connid: live.connid,
    connection: live.connection,
    threads: counter('Threads', 'Threads that have ended. Parallel tasks add their work but are not counted.'),
    elapsed: timer('Elapsed', 'Their elapsed times, added up.'),
    cpuTime: live.cpuTime,
    inDb2Time: live.inDb2Time,
    ...timeBuckets,
    ...activityCounters,
  },
});

const lock = lockConflicts.fields;

export const lockRefusals = defineTable({
  name: 'lockRefusals',
  help: 'The latest timeouts and deadlocks, oldest first: who wanted what, and who was in the way.',
  key: ['sequence'],
  log: 'sequence',
  fields: {
    sequence,
    time: instant('Time', 'When the request was refused.'),
    kind: text('Event', 'TIMEOUT or DEADLOCK.', { width: 8 }),
    thread: threadId,
    ...threadNames,
    plan: { ...threadNames.plan, heading: 'Victim' },
    type: lock.type,
    level: lock.level,
    object: lock.object,
    resource: lock.resource,
    waited: duration('Waited', 'How long the request had waited.', { width: 7 }),
    sql: db2Sql('SQL', 'The statement that made the request.', { width: 30 }),
    holder: text('Thread', 'The thread that was in the way longest.', { label: 'Holder Thread', width: 6 }),
    holderPlan,
    holderCorrid,
    holderAuthid: text('Holder Authid', 'Its authorization id.', { width: 8 }),
    holderLevel: text('Held', 'The level that it held; N/A if it was only ahead in the queue.', { width: 4 }),
    holderSql: db2Sql('Holder SQL', 'The statement that it was running, or ran last.', { width: 30 }),
    holderWanted: text('Holder Wanted', 'The lock that it was itself waiting for.', { width: 30 }),
  },
});
