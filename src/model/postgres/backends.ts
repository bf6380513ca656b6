import { lockConflicts, ownedLocks } from '../db2/locks.ts';
import { threads } from '../db2/threads.ts';
import { code, duration, flag, gauge, sql, text } from '../field.ts';
import { defineTable } from '../table.ts';

// These are the thread and lock tables of every source, under the same names and field ids, in PostgreSQL's words.

export const LOCK_WAIT = 'WAIT-LOCK';
export const IDLE_IN_TRANSACTION = ['idle in transaction', 'idle in transaction (aborted)'];

const backendId = text('Backend', 'The PID and the start time, which no other backend shares.');
const lockType = text('Type', 'The kind of lock, as pg_locks names it. A wait for a row is one for a transactionid.');
const lockMode = text('Mode', 'The lock mode, without the word Lock.', { width: 6 });
const resource = text('Resource', 'What the lock covers, by name wherever that can be looked up.', { width: 16 });

export const backendNames = {
  pid: code('PID', 'The process id; N/A for a prepared transaction, which has no process.', { width: 7 }),
  corrid: text('PID', 'The process id, or "prepared" for a prepared transaction.', { width: 7 }),
  plan: text('Application', 'The application_name, or else the kind of process.'),
  connid: text('Database', 'The database that it is connected to.'),
  authid: text('User', 'The role that it logged in as.'),
  status: text('State', `Its state in pg_stat_activity, or ${LOCK_WAIT} while it waits for a lock.`, {
    width: 12,
    alerts: [LOCK_WAIT, ...IDLE_IN_TRANSACTION, 'prepared'],
  }),
};

export const backends = defineTable({
  name: threads.name,
  help: 'The server processes and the prepared transactions, except the connection that monitors them.',
  key: ['id'],
  fields: {
    id: backendId,
    ...backendNames,
    application: text('Application', 'The application_name. A parallel worker is marked below its leader.', {
      width: 11,
    }),
    backendType: text('Type', 'The kind of process, such as client backend or autovacuum worker.', {
      label: 'Backend Type',
    }),
    location: text('Client', 'The address of the client, or "local" on a Unix socket.', { width: 9 }),
    parent: text('Leader', 'The id of the backend that this parallel worker works for; 0 when it is not one.'),
    groupPid: code('Leader', 'The PID of the leader of a parallel worker, and its own PID for any other backend.'),
    parallel: flag('Worker', 'Whether it is a parallel worker.'),
    workers: gauge('Workers', 'Parallel workers that work for it now.', { label: 'Parallel Workers' }),
    state: text('State', 'Its state in pg_stat_activity; N/A for a background process, or where it is hidden.', {
      alerts: IDLE_IN_TRANSACTION,
    }),
    waitEventType: text('Wait Type', 'The class of the event that it waits for.', { label: 'Wait Event Type' }),
    waitEvent: text('Wait Event', 'The event that it waits for.'),
    activity: text('State / Wait Event', 'The wait event of a backend that is active and waits, and else its state.', {
      width: 19,
      alerts: [
        ...IDLE_IN_TRANSACTION,
        ...['relation', 'tuple', 'transactionid', 'virtualxid', 'advisory', 'object'].map((type) => `Lock:${type}`),
      ],
    }),
    idle: flag('Idle', 'Whether it has no statement and no transaction, and makes nobody wait.'),
    inDb2: flag('Active', 'Whether it is running a statement.'),
    elapsed: duration('Age', 'The age of its transaction or, outside one, the time in its present state.', {
      width: 6,
    }),
    unitOfWorkAge: duration('Xact', 'The time since its transaction began.', { label: 'Transaction Age', width: 6 }),
    queryAge: duration('Query', 'The time that its running statement has taken.', { label: 'Query Age', width: 6 }),
    idleInTransaction: duration('Idle', 'How long it has left a transaction open without a statement.', {
      label: 'Idle In Transaction',
      width: 6,
    }),
    connectedFor: duration('Connected', 'The time since the process started.', { label: 'Connected For', width: 6 }),
    xid: text('XID', 'Its transaction id, which it gets when it first writes.', { label: 'Transaction Id' }),
    xminAge: gauge('Xmin Age', 'Transactions since its oldest snapshot. Vacuum cannot remove rows newer than that.'),
    gid: text('GID', 'The name that a prepared transaction was given.'),
    sql: sql('Query', 'The statement that is running, or else the last one that ran, on one line.', {
      width: 18,
      oneLineOf: 'sqlLines',
    }),
    sqlLines: sql('Query', 'That statement with its line breaks, where it differs.'),
    sqlActive: flag('Active', 'Whether that statement is still running.'),
    sqlCut: flag('Cut', 'Whether the text is cut short, at track_activity_query_size or at 64 KiB.'),
    locksHeld: gauge('Locks', 'Locks that it holds in pg_locks. Row locks are kept in the rows, and not counted.', {
      label: 'Locks Held',
      width: 5,
    }),
    inConflict: flag('Conflict', 'Whether it waits for a lock, or makes another wait.'),
    blockers: text('Blockers', 'The ids of the backends that it waits for, with commas between.'),
    blockedBy: text('Blocked By', 'The PIDs of the backends that it waits for.'),
    waitLock: text('Lock', 'The id of the lock that it waits for.'),
    waitType: lockType,
    waitLevel: lockMode,
    waitObject: text('Object', 'The table or other object behind that lock.'),
    waitResource: resource,
    lockWait: duration('Waited', 'How long it has waited for that lock.', { label: 'Lock Wait', width: 6 }),
  },
});

const lockFields = {
  thread: backendId,
  lock: text('Lock', 'Identifies the locked resource.'),
  type: lockType,
  level: lockMode,
  object: text('Object', 'The table or other object that the resource belongs to.'),
  resource,
  waiters: gauge('Waiters', 'How many backends wait for it.'),
};

export const backendConflicts = defineTable({
  name: lockConflicts.name,
  help: 'Each lock that someone waits for: the holders that are in the way, then the waiters in their order.',
  key: ['lock', 'thread', 'stat'],
  fields: {
    ...lockFields,
    ...backendNames,
    activity: backends.fields.activity,
    stat: text('Stat', 'OWN for a backend that holds the lock, WAIT for one that wants it.', {
      width: 4,
      alerts: ['WAIT'],
    }),
    time: duration('Time', "How long a waiter has waited, or the age of a holder's transaction.", { width: 6 }),
  },
});

export const backendLocks = defineTable({
  name: ownedLocks.name,
  help: 'The locks that backends hold. Past its first 100, the locks of a backend are summed up by type and mode.',
  key: ['thread', 'lock', 'level'],
  fields: { ...lockFields, count: gauge('Number', 'How many locks the line stands for.') },
});
