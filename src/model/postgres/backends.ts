import { heldLocks, lockWaits, sessionNames, sessions } from '../common/sessions.ts';
import { code, duration, flag, gauge, sql, text } from '../field.ts';
import { extendTable } from '../table.ts';
import { processFields } from './host.ts';

export const LOCK_WAIT = 'WAIT-LOCK';
export const IDLE_IN_TRANSACTION = ['idle in transaction', 'idle in transaction (aborted)'];

const { name, application, status } = sessionNames;
const { id, client, query } = sessions.fields;
const type = text('Type', 'The locktype in pg_locks. A row lock wait shows as transactionid.');

const backendFields = {
  pid: code('PID', 'The process id; N/A for a prepared transaction.', 7),
  name: { ...name, heading: 'PID', help: 'The process id, or "prepared" for a prepared transaction.' },
  application: { ...application, help: 'The application_name, or else the backend type.' },
  status: {
    ...status,
    help: `Its state in pg_stat_activity, or ${LOCK_WAIT} while it waits for a lock.`,
    alerts: [LOCK_WAIT, ...IDLE_IN_TRANSACTION, 'prepared'],
  },
  state: text('State', 'Its state in pg_stat_activity; N/A for a background process, or if hidden.', {
    alerts: IDLE_IN_TRANSACTION,
  }),
  waitEvent: text('Wait Event', 'The wait_event in pg_stat_activity.'),
  activity: text('State / Wait Event', 'The wait event of an active backend that waits, or else its state.', {
    width: 19,
    alerts: [
      ...IDLE_IN_TRANSACTION,
      ...['relation', 'tuple', 'transactionid', 'virtualxid', 'advisory', 'object'].map((kind) => `Lock:${kind}`),
    ],
  }),
};

export const backends = extendTable(
  { ...sessions, help: "The server processes and prepared transactions, except the monitor's own connection." },
  {
    id: { ...id, heading: 'Backend', help: 'The PID and the start time, which are unique together.' },
    ...backendFields,
    listedAs: text('Application', 'The application_name. A parallel worker is marked below its leader.', {
      storedAs: 'application',
      width: 11,
    }),
    backendType: text('Type', 'The backend_type, such as client backend or autovacuum worker.', 'Backend Type'),
    client: { ...client, help: 'The address of the client, or "local" on a Unix socket.' },
    parent: text('Leader', "The id of a parallel worker's leader; 0 for any other backend."),
    groupPid: code('Leader', "The PID of a parallel worker's leader; its own PID for any other backend."),
    parallel: flag('Worker', 'Whether it is a parallel worker.'),
    workers: gauge('Workers', 'Its parallel workers now.', 'Parallel Workers'),
    waitEventType: text('Wait Type', 'The wait_event_type in pg_stat_activity.', 'Wait Event Type'),
    queryAge: duration('Query', 'The time since its running statement began.', { label: 'Query Age', width: 6 }),
    idleInTransaction: duration('Idle', 'How long it has been idle in transaction.', {
      label: 'Idle In Transaction',
      width: 6,
    }),
    connectedFor: duration('Connected', 'The time since the process started.', { label: 'Connected For', width: 6 }),
    xid: text('XID', 'Its transaction id, assigned at its first write.', 'Transaction Id'),
    xminAge: gauge('Xmin Age', 'Transactions since its oldest snapshot. Vacuum cannot remove rows newer than that.'),
    gid: text('GID', 'The global identifier of a prepared transaction.'),
    query: { ...query, oneLineOf: 'sqlLines' },
    sqlLines: sql('Query', 'That statement with its line breaks, where it differs.'),
    sqlCut: flag('Cut', 'Whether the text is truncated, at track_activity_query_size or at 64 KiB.'),
    locksHeld: gauge('Locks', 'Locks that it holds in pg_locks. Row locks are stored in the rows, and not counted.', {
      label: 'Locks Held',
      width: 5,
    }),
    blockedBy: text('Blocked By', 'The PIDs of its blockers.'),
    waitType: type,
    waitObject: text('Object', 'The table or other object of that lock.'),
    ...processFields,
  },
);

export const backendConflicts = extendTable(lockWaits, { type, ...backendFields });

export const backendLocks = extendTable(
  { ...heldLocks, help: 'The locks that backends hold. Past the first 100 of each, they are summed by type and mode.' },
  { type },
);
