import * as v from 'valibot';
import { defineAction } from '../action.ts';
import { bytes, code, db2Sql, duration, gauge, instant, text } from '../field.ts';
import { matchesPattern } from '../query.ts';
import { defineTable, type RowOf } from '../table.ts';
import { threadNames } from './threads.ts';

function time(heading: string, help: string, label = heading): ReturnType<typeof duration> {
  return duration(heading, help, { label, width: 7 });
}

/** What is measured for a statement, and for a unit of work. Counts and CPU include its parallel tasks. */
export const traceFigures = {
  inDb2Time: time('InDB2 Time', 'Elapsed time inside Db2.'),
  db2CpuTime: time('InDB2 CPU', 'Processor time inside Db2, with that of parallel tasks.'),
  sqlCalls: gauge('SQL', 'SQL calls, with each PREPARE, FETCH and CLOSE.', { label: 'SQL Calls', width: 5 }),
  sorts: gauge('Sorts', 'Sorts.', { width: 5 }),
  rowsSorted: gauge('Recs', 'Rows that were sorted.', { label: 'Rows Sorted' }),
  sortTime: time('Sort Time', 'Elapsed time of the sorts.'),
  lockRequests: gauge('Locks', 'Requests for a lock not yet held.', { width: 5 }),
  getpages: gauge('Pages', 'Getpage requests.', { label: 'Get Pages' }),
  syncReads: gauge('SyncIO', 'Pages read one at a time while the thread waited.', { label: 'Sync Reads' }),
  prefetchPages: gauge('PfPages', 'Pages that prefetch read for it.', { label: 'Prefetch Pages' }),
  rowsLooked: gauge('Rows', 'Rows that its scans set out to examine.', { label: 'Rows Looked' }),
  rowsReturned: gauge('Returned', 'Rows given to the program.', { label: 'Rows Returned' }),
  rowsUpdated: gauge('Update', 'Rows changed.', { label: 'Rows Update' }),
  rowsInserted: gauge('Insert', 'Rows added.', { label: 'Rows Insert' }),
  rowsDeleted: gauge('Delete', 'Rows removed.', { label: 'Rows Delete' }),
  parallelGroups: gauge('Groups', 'Scans that were split among parallel tasks.', { label: 'Parall Groups' }),
  syncIoTime: time('SyncWait', 'Time waiting for single pages.'),
  asyncReadTime: time('ReadWait', 'Time waiting for prefetch.'),
  lockTime: time('LockWait', 'Time waiting for locks.'),
  drainLockTime: time('DrainLokWait', "Time waiting behind a utility's drain."),
  serviceTime: time('UnitWait', 'Time waiting for a data set to be opened or extended, or a package loaded.'),
  logWriteTime: time('LogWrtWait', 'Time waiting for the log to reach disk.'),
  cpuQueueTime: time('CPUWait', 'Time in Db2 waiting for a processor.'),
  remoteTime: time('RemoteWait', 'Time waiting for another location to answer.'),
  parallelWaitTime: time('ParallWait', 'Time waiting for parallel tasks.'),
};

const trace = code('Id', 'The number of the trace in this engine.', { width: 3 });
const unit = code('UOW', 'The number of the unit of work within the trace.');
const unitKey = text('Unit', 'The trace and the unit of work.');
const thread = text('Thread', 'The trace and the names of the thread.');
const call = code('Call', 'The place of the statement within its unit of work.', { width: 4 });
const program = text('Progname', 'The package that was running.');
const began = instant('Start', 'When it began, or the trace first saw it.', { label: 'Start Time' });
const object = text('Pageset', 'The database and the table space.', { width: 17 });
const repeats = ['threads', 'ownedLocks', 'cachedStatements'];

export const applicationTraces = defineTable({
  name: 'applicationTraces',
  help: 'The application traces that the engine holds: in memory, written to a file, or read from one.',
  key: ['trace'],
  fields: {
    trace,
    kind: text('Kind', 'MEMORY, FILE, or VIEW for a file that was selected for viewing.', { width: 6 }),
    status: text('Status', 'SCHEDULED, ACTIVE, INACTIVE, MEM FULL, DSN FULL, ABENDED or OBSOLETE.', {
      label: 'Trace Status',
      width: 9,
      alerts: ['MEM FULL', 'DSN FULL', 'ABENDED'],
    }),
    system: text('SSID', 'The Db2 subsystem that was traced.', { width: 4 }),
    owner: text('Owner', 'Who asked for it.', { label: 'Request Owner' }),
    dsn: text('Dataset', 'The file that it is kept in.', { label: 'DSN', width: 12 }),
    plans: text('Plans', 'The plans that it traces.'),
    request: text('Request', 'What was asked for.'),
    started: instant('Start', 'When it started, or is to start.', { label: 'Trace Start Time' }),
    ended: instant('End', 'When it ended.', { label: 'Trace End Time' }),
    limit: duration('Limit', 'How long it may run.', { label: 'Trace Time Limit', decimals: 0 }),
    remaining: duration('Left', 'How long it will still run.', { label: 'Trace Time Remaining', decimals: 0 }),
    records: gauge('Records', 'Events, statements and units of work.', { label: 'Trace Records Collected' }),
    units: gauge('UOWs', 'Units of work.', { label: 'UOW Records Collected' }),
    used: bytes('Used', 'The space that its records count for.', { label: 'Space Used' }),
    size: bytes('Size', 'The space at which it stops.', { label: 'Space Limit' }),
    problem: text('Problem', 'Why its file could not be written.'),
  },
});

export const traceThreads = defineTable({
  name: 'traceThreads',
  help: 'The traced threads. Those with the same four names are one row.',
  key: ['thread'],
  repeats,
  fields: {
    thread,
    trace,
    ...threadNames,
    inDb2Time: traceFigures.inDb2Time,
    db2CpuTime: traceFigures.db2CpuTime,
    sqlCalls: traceFigures.sqlCalls,
    getpages: traceFigures.getpages,
    syncReads: traceFigures.syncReads,
    commits: gauge('Commits', 'Units of work that were committed.'),
    aborts: gauge('Aborts', 'Units of work that were rolled back.'),
  },
});

export const traceUnits = defineTable({
  name: 'traceUnits',
  help: 'The traced units of work.',
  key: ['unitKey'],
  repeats,
  fields: {
    unitKey,
    thread,
    trace,
    unit,
    ...threadNames,
    connection: text('Attach', 'How the work reached Db2.'),
    jobName: text('Jobname', 'The job, region or user.'),
    transaction: text('Tran', 'The CICS or IMS transaction.'),
    began,
    program,
    outcome: text('Outcome', 'COMMIT, ABORT, ENDED with its thread, or INFLIGHT.', { alerts: ['ABORT'] }),
    ...traceFigures,
  },
});

export const traceStatements = defineTable({
  name: 'traceStatements',
  help: 'The traced SQL statements. A cursor is one statement, from its OPEN to its CLOSE.',
  key: ['unitKey', 'call'],
  repeats,
  fields: {
    unitKey,
    unit,
    call,
    began,
    program,
    verb: text('Sql Call', 'The kind of statement.'),
    number: code('Stmt#', 'The number of the statement in its program.'),
    mode: text('Mode', 'Static or Dynamic.'),
    sqlText: db2Sql('SQL Text', 'The statement.', { width: 20 }),
    sqlCode: code('Ret', 'The SQLCODE; N/A for a statement that had not ended.', { label: 'Retcode', width: 4 }),
    access: text('Scan', 'INDX through an index, or SEQD page after page.', { width: 4, alerts: ['SEQD'] }),
    object,
    locksOwned: gauge('Owned', 'The locks that the thread held when the statement ended.', { label: 'Locks Owned' }),
    ...traceFigures,
  },
});

export const traceEvents = defineTable({
  name: 'traceEvents',
  help: 'The traced events, each with the statement that it was part of or came after.',
  key: ['sequence'],
  log: 'sequence',
  repeats,
  fields: {
    sequence: code('Seq', 'Its place among the events that the engine holds.'),
    unitKey,
    unit,
    call,
    program,
    time: instant('Time', 'When it happened; for a wait or a read, when that ended.'),
    offset: time('Offset', 'How long after the start of the unit of work.'),
    task: code('TN', 'The number of the parallel task; 0 for the thread itself.', { width: 2 }),
    event: text('Event Type', 'What happened.', { width: 12, alerts: ['LOCK SUSPEND', 'ROLLBACK'] }),
    lockType: text('Type', 'The type of the lock.', { width: 4 }),
    level: text('Level', 'The level of the lock.', { width: 3 }),
    object,
    detail: text('Event Resource Information', 'What it happened to.', { width: 41 }),
    took: time('Took', 'How long the wait, the I/O or the sort took.'),
  },
});

export type TraceUnit = RowOf<typeof traceUnits>;
export type TraceStatement = RowOf<typeof traceStatements>;
export type TraceEventRow = RowOf<typeof traceEvents>;
export const LOCK_ACQUIRE = 'LOCK ACQUIRE';

export const MOST_NAMES = 5;
export const MOST_FILE_MEGABYTES = 8;

const name = v.pipe(v.string(), v.maxLength(16));
const names = v.optional(v.pipe(v.array(name), v.maxLength(MOST_NAMES)), []);
const optionalName = v.optional(name, '');
const wanted = v.optional(v.boolean(), true);
const file = v.pipe(v.string(), v.maxLength(1024));

function whole(least: number, most: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
}

const criteria = v.object({
  plans: names,
  authids: names,
  tsoUser: optionalName,
  jobName: optionalName,
  cicsTran: optionalName,
  cicsConn: optionalName,
  psbName: optionalName,
  imsId: optionalName,
});
export type TraceCriteria = v.InferOutput<typeof criteria>;

const request = v.object({
  ...criteria.entries,
  staticSql: wanted,
  sqlData: wanted,
  lockData: wanted,
  scanData: wanted,
  threadData: wanted,
  connectData: wanted,
  dsn: v.optional(file, ''),
  reuse: v.optional(v.boolean(), false),
  megabytes: v.optional(whole(1, 4), 2),
  minutes: v.optional(whole(1, 60), 5),
  flushSeconds: v.optional(whole(1, 300), 300),
  startMs: v.optional(v.pipe(v.number(), v.finite())),
});
export type TraceRequest = v.InferOutput<typeof request>;

/** Whether the criteria select a thread. Each may hold * and ?; the plan ALL is every plan. */
export function selects(asked: TraceCriteria, who: TraceUnit): boolean {
  const anyOf = (patterns: readonly string[], value: string | null | undefined): boolean =>
    patterns.length === 0 || patterns.some((pattern) => matchesPattern(pattern, value ?? ''));
  const from = (connection: string, pattern: string, value: string | null | undefined): boolean =>
    pattern === '' || (who.connection === connection && anyOf([pattern], value));
  return (
    (asked.plans.includes('ALL') || anyOf(asked.plans, who.plan)) &&
    anyOf(asked.authids, who.authid) &&
    from('TSO', asked.tsoUser, who.jobName) &&
    from(who.connection === 'UTILITY' ? 'UTILITY' : 'BATCH', asked.jobName, who.jobName) &&
    from('CICS', asked.cicsTran, who.transaction) &&
    from('CICS', asked.cicsConn, who.connid) &&
    // The correlation id of an IMS thread is the number of its region and the name of its PSB.
    from('IMS', asked.psbName, who.corrid?.slice(4)) &&
    from('IMS', asked.imsId, who.connid)
  );
}

export const startApplicationTrace = defineAction({
  name: 'applicationTrace.start',
  help: 'Starts or schedules an application trace.',
  level: 1,
  args: request,
});

export const stopApplicationTrace = defineAction({
  name: 'applicationTrace.stop',
  help: 'Stops an application trace, by default the one in memory. What it collected stays.',
  level: 1,
  args: v.object({ trace: v.optional(v.number()) }),
});

export const forgetApplicationTrace = defineAction({
  name: 'applicationTrace.forget',
  help: "Takes a trace off the engine's list, by default the file that the caller selected. The file stays.",
  level: 1,
  args: v.object({ trace: v.optional(v.number()) }),
});

const selection = v.object({
  ...criteria.entries,
  dsn: file,
  system: optionalName,
  fromMs: v.optional(v.number()),
  toMs: v.optional(v.number()),
});
export type TraceSelection = v.InferOutput<typeof selection>;

export const openTraceFile = defineAction({
  name: 'applicationTrace.open',
  help: 'Reads a trace file for viewing.',
  level: 1,
  args: selection,
});

export const createTraceFile = defineAction({
  name: 'applicationTrace.create',
  help: 'Makes an empty trace file with a limit on its size.',
  level: 1,
  args: v.object({ dsn: file, megabytes: whole(1, MOST_FILE_MEGABYTES) }),
});

/** Where a source puts what it traces. It leaves out the fields that name the trace. */
export interface TraceSink {
  /** The number for a unit of work that has just begun. */
  nextUnit(): number;
  unit(row: TraceUnit): void;
  statement(row: TraceStatement): void;
  event(row: TraceEventRow): void;
  /** Called when all the records of one event are in, which is the time at which the trace may be stopped. */
  settled(): void;
}

export interface TraceTap {
  /** The units of work and the statements that have not ended, as they stand now. */
  inFlight(): { units: TraceUnit[]; statements: TraceStatement[] };
  stop(): void;
}

/** A source's way to follow threads. */
export type TraceFeed = (request: TraceRequest, sink: TraceSink) => TraceTap;
