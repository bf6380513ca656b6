import type { Field } from '../field.ts';
import { bytes, code, counter, db2Sql, flag, gauge, instant, percent, ratio, text, timer } from '../field.ts';
import { per } from '../quotient-fields.ts';
import { defineTable } from '../table.ts';
import { activityCounters, timeBuckets } from './counters.ts';
import { threadId, threadNames, threads } from './threads.ts';

function loadShare(kind: string, loads: string, requests: string): Field<number> {
  return per(
    loads,
    requests,
    percent('Load', 'The share of the requests that had to load it.', { label: `% of ${kind} Loads`, decimals: 2 }),
  );
}

export const edmStatistics = defineTable({
  name: 'edmStatistics',
  help: 'Requests to the EDM pool since Db2 started.',
  key: [],
  fields: {
    dbdPages: gauge('DBD Pages', 'Pages that hold database descriptors.', { label: 'DBD Pages Held' }),
    planPages: gauge('SKCT Pages', 'Pages that hold plans.', { label: 'SKCT Pages Held' }),
    packagePages: gauge('SKPT Pages', 'Pages that hold packages.', { label: 'SKPT Pages Held' }),
    statements: gauge('Statements', 'Dynamic statements in the cache.', { label: 'Number of Statements' }),
    dbdUsePercent: percent('DBD Use', 'The share of the DBD pool that threads are using.', {
      label: 'DBD Pool in Use',
    }),
    dbdFailures: counter('DBD Full', 'Threads ended because every descriptor in the pool was in use.', {
      label: 'Failures due to DBD Pool Full',
    }),
    skeletonFailures: counter('SKEL Full', 'Threads ended because every plan and package in the pool was in use.', {
      label: 'Failures due to SKEL Pool Full',
    }),
    dbdRequests: counter('DBD Reqs', 'Requests for the descriptor of a database.', {
      label: 'Database Descriptor (DBD) Reqs',
    }),
    dbdLoads: counter('DBD Loads', 'Those that had to read it from the directory.'),
    dbdLoadPercent: loadShare('DBD', 'dbdLoads', 'dbdRequests'),
    planRequests: counter('CT Reqs', 'Requests for a plan.', { label: 'Cursor Table (CT) Reqs' }),
    planLoads: counter('CT Loads', 'Those that had to read it from the directory.'),
    planLoadPercent: loadShare('CT', 'planLoads', 'planRequests'),
    packageRequests: counter('PT Reqs', 'Requests for a package.', { label: 'Package Table (PT) Reqs' }),
    packageLoads: counter('PT Loads', 'Those that had to read it from the directory.'),
    packageLoadPercent: loadShare('PT', 'packageLoads', 'packageRequests'),
    statementRequests: counter('DSC Reqs', 'Searches of the dynamic statement cache.', {
      label: 'Dynamic Sql (DSC) Reqs',
    }),
    statementLoads: counter('DSC Loads', 'Those that had to prepare the statement.'),
    statementLoadPercent: loadShare('DSC', 'statementLoads', 'statementRequests'),
  },
});

export const edmPools = defineTable({
  name: 'edmPools',
  help: 'The three parts of the EDM pool, in pages of 4 KB.',
  key: ['pool'],
  fields: {
    pool: text('Pool', 'DBD for descriptors, SKEL for plans and packages, STMT for dynamic statements.', { width: 4 }),
    total: gauge('Total', 'Its size; N/A if it has no limit.'),
    held: gauge('Held', 'Pages that hold something.'),
    inUse: gauge('In Use', 'Held pages that a thread is using.'),
    stealable: gauge('Stealable', 'Held pages that could be given to something else.'),
    free: gauge('Free', 'Pages that hold nothing.'),
    heldPercent: per('held', 'total', percent('Held%', 'Held pages as a share of the size.')),
    inUsePercent: per('inUse', 'total', percent('Use%', 'Pages in use as a share of the size.')),
    stolen: counter('Stolen', 'Entries thrown out to make room.'),
  },
});

const pages = gauge('Pages Alloc', 'Pages of 4 KB that it takes.');
const bytesUsed = bytes('Bytes Used', 'The bytes used in those pages.');
const sizes = {
  entries: gauge('Count', 'How many there are.'),
  pages,
  meanPages: per('pages', 'entries', ratio('Avg Pages', 'Pages for each.', { decimals: 1 })),
  mostPages: gauge('Max Pages', 'The pages of the largest.'),
  bytes: bytesUsed,
};

export const edmEntries = defineTable({
  name: 'edmEntries',
  help: 'The database descriptors, plans and packages that are in the EDM pool.',
  key: ['kind', 'collection', 'name'],
  fields: {
    kind: text('Type', 'DBD, SKCT for a plan, or SKPT for a package.', { width: 4 }),
    collection: text('Collection ID', 'The collection of a package.', { width: 18 }),
    name: text('Name', 'The database, plan or package.', { width: 8 }),
    pages,
    bytes: bytesUsed,
    users: gauge('Users', 'Threads that are using it.'),
    requests: counter('Requests', 'Times that a thread asked for it.'),
    loads: counter('Loads', 'Times that it was read from the directory.'),
    authCacheSize: bytes('Cache Size', "The size of a plan's cache of authorized ids."),
    authIds: gauge('Authids', 'The ids in that cache.'),
    authCachePercent: percent('% Used', 'How full that cache is.'),
  },
});

export const edmGroups = defineTable({
  name: 'edmGroups',
  help: 'What the EDM pool holds, summed by type of storage, and its packages by collection.',
  key: ['by', 'name'],
  fields: {
    by: text('By', 'TYPE or COLLECTION.'),
    name: text('Name', 'The type of storage, or the collection.', { width: 18 }),
    ...sizes,
  },
});

export const threadStorage = defineTable({
  name: 'threadStorage',
  help: "Each thread's own copies of its plan and its packages.",
  key: ['thread'],
  fields: { thread: threadId, ...threadNames, planPages: pages, planBytes: bytesUsed, ...sizes },
});

const spent = {
  elapsed: timer('Elapsed Time', 'Time inside Db2.', { width: 12 }),
  db2CpuTime: { ...timeBuckets.db2CpuTime, heading: 'CPU Time', label: 'CPU Time', width: 12 },
  waitTime: timer('Wait Time', 'The part of it that was not on a processor.', { width: 12 }),
};

export const threadPackages = defineTable({
  name: 'threadPackages',
  help: "Each connected thread's work, package by package.",
  key: ['thread', 'collection', 'package'],
  fields: {
    ...timeBuckets,
    ...activityCounters,
    ...spent,
    cpuTime: threads.fields.cpuTime,
    inDb2Time: threads.fields.inDb2Time,
    thread: threadId,
    ...threadNames,
    jobName: threads.fields.jobName,
    package: threads.fields.package,
    collection: threads.fields.collection,
    kind: text('Type', 'PACKAGE, or the PROCEDURE, FUNCTION or TRIGGER that the package belongs to.', { width: 9 }),
    current: flag('Current', 'Whether the thread is in it now.'),
    waits: counter('Waits', 'Waits inside Db2, of every kind.'),
    pages,
    bytes: bytesUsed,
  },
});

const statementFigures = {
  executions: counter('Execs', 'Times that it has been started.', { label: 'Times Executed' }),
  ...spent,
  getpages: { ...activityCounters.getpages, label: 'Getpages' },
};

export const STATEMENT_KEYS = ['authid', 'transaction', 'workstation', 'endUser'] as const;

export const cachedStatements = defineTable({
  name: 'cachedStatements',
  help: 'The dynamic and the static statements that are cached, with their work since they were put there.',
  key: ['token'],
  fields: {
    token: code('StmtID', 'Identifies the entry.', { label: 'Statement Token', width: 6 }),
    kind: threads.fields.sqlKind,
    text: db2Sql('SQL Text', 'The statement.', { width: 20 }),
    length: gauge('Len', 'The characters in its text.', { width: 4 }),
    number: threads.fields.sqlNumber,
    package: threads.fields.package,
    collection: threads.fields.collection,
    authid: threadNames.authid,
    transaction: { ...threads.fields.transaction, label: 'Transaction' },
    workstation: threads.fields.workstation,
    endUser: threads.fields.endUser,
    inserted: instant('Inserted', 'When it was put in the cache.', { label: 'Insert Time' }),
    users: gauge('Users', 'Threads that are running it now.', { label: 'Current Users' }),
    ...statementFigures,
    meanElapsed: per('elapsed', 'executions', timer('Avg Elapsed', 'Elapsed time for each execution.', { width: 7 })),
    meanCpu: per('db2CpuTime', 'executions', timer('Avg CPU', 'Processor time for each execution.', { width: 7 })),
    meanWait: per('waitTime', 'executions', timer('Avg Wait', 'Waiting for each execution.', { width: 7 })),
    meanGetpages: per('getpages', 'executions', ratio('Avg GetPg', 'Getpages for each execution.')),
    meanSyncReads: per('syncReads', 'executions', ratio('Avg SyncIO', 'Synchronous reads for each execution.')),
    syncReads: { ...activityCounters.syncReads, label: 'Buffer Reads' },
    rows: counter('Rows', 'Rows that it returned or changed.', { label: 'Rows Processed' }),
    sorts: activityCounters.sorts,
    indexScans: activityCounters.indexScans,
    spaceScans: activityCounters.spaceScans,
    parallelGroups: { ...activityCounters.parallelGroups, label: 'Parallel Groups' },
    syncIoTime: { ...timeBuckets.syncIoTime, label: 'Wait for Synch I/O' },
    asyncReadTime: { ...timeBuckets.asyncReadTime, label: 'Wait for Prefetch' },
    lockTime: { ...timeBuckets.lockTime, label: 'Wait for Lock' },
    drainLockTime: { ...timeBuckets.drainLockTime, label: 'Wait for Drain Lock' },
    serviceTime: { ...timeBuckets.serviceTime, label: 'Synch Exec Switch' },
    cpuQueueTime: { ...timeBuckets.cpuQueueTime, label: 'Wait for CPU' },
  },
});

export const statementGroups = defineTable({
  name: 'statementGroups',
  help: 'The dynamic statement cache, summed by who first prepared each statement.',
  key: ['by', 'name'],
  fields: {
    by: text('By', 'The field of cachedStatements that the row sums by.'),
    name: text('Name', 'The value of that field; N/A for statements without one.', { width: 12 }),
    entries: gauge('Entries', 'Statements in the cache.'),
    ...statementFigures,
  },
});

function bindCounters(label: string, what: string): Record<'attempts' | 'successes', Field<number>> {
  return {
    attempts: counter('Attempt', `Requests to ${what}.`, { label: `${label} Attempts` }),
    successes: counter('Success', 'Those that succeeded.', { label: `${label} Successes` }),
  };
}

const bind = bindCounters('Static Bind Pkg', 'bind a package');
const rebind = bindCounters('Rebind Pkg', 'rebind a package');
const free = bindCounters('Free Pkg', 'free a package');
const plan = bindCounters('Plan Allocation', 'give a thread its plan');
const packaged = bindCounters('Package Allocation', 'give a thread a package');

export const bindStatistics = defineTable({
  name: 'bindStatistics',
  help: 'Binds, and the allocation of plans and packages to threads, since Db2 started.',
  key: [],
  fields: {
    bindAttempts: bind.attempts,
    binds: bind.successes,
    rebindAttempts: rebind.attempts,
    rebinds: rebind.successes,
    freeAttempts: free.attempts,
    frees: free.successes,
    planAllocationAttempts: plan.attempts,
    planAllocations: plan.successes,
    packageAllocationAttempts: packaged.attempts,
    packageAllocations: packaged.successes,
    authChecks: counter('Checks', 'Checks that an id may run a plan.', { label: 'Auth Check Attempts' }),
    authCacheHits: counter('Cached', "Those that the plan's cache answered.", { label: 'Auth Check Using Cache' }),
  },
});
