import { above, type Exception, exceptionsOf } from '../exception.ts';
import { backends } from './backends.ts';
import { databases, server } from './server.ts';

const ofServer = exceptionsOf('postgres', 'SY');

function ofBackend(declaration: Omit<Exception<typeof backends>, 'system' | 'group' | 'table'>): Exception {
  return exceptionsOf(
    'postgres',
    'TH',
  )({
    ours: true,
    table: backends,
    subject: ['name', 'application', 'database', 'user'],
    zoom: { kind: 'THREAD', id: 'id' },
    ...declaration,
  });
}

export const postgresExceptions: readonly Exception[] = [
  ofBackend({
    name: 'PGLT',
    help: 'The age of an open or prepared transaction exceeds the threshold, in seconds.',
    advice:
      'It holds its locks, and vacuum cannot remove dead rows that it might see. Zoom to see whether it is active, waiting or idle. End a prepared one with COMMIT PREPARED or ROLLBACK PREPARED.',
    see: ['THDA'],
    where: [
      { field: 'parallel', is: '=', value: false },
      { field: 'backendType', is: '!=', value: 'autovacuum worker' },
    ],
    limit: above('transactionAge', 300),
    message: (_, time) => `Transaction has been open for ${time}`,
  }),
  ofBackend({
    name: 'PGIT',
    help: 'The time idle in transaction exceeds the threshold, in seconds.',
    advice:
      'The client has begun a transaction and sends nothing. Have it commit, or terminate it: a cancel does nothing to an idle backend. idle_in_transaction_session_timeout prevents it.',
    see: ['THDA STATE="idle in*"'],
    limit: above('idleInTransaction', 60),
    message: (_, time) => `Idle in transaction for ${time}`,
  }),
  ofBackend({
    name: 'PGLW',
    help: 'A lock wait exceeds the threshold, in seconds.',
    advice: 'LTRE shows the root blocker. End its transaction; cancelling a waiter does not release the lock.',
    see: ['LTRE'],
    limit: above('lockWait', 10),
    also: ['waitResource', 'blockedBy'],
    message: ({ waitResource, blockedBy }, time) =>
      `Lock wait is ${time} on ${waitResource}${blockedBy ? `, behind ${blockedBy}` : ''}`,
  }),
  ofServer({
    name: 'PGCN',
    ours: true,
    help: 'Connections exceed the threshold, as a percentage of non-reserved max_connections.',
    advice:
      'At the limit, new connections are refused. Look for a connection leak, or for a lock that blocks many backends. A pooler helps more than a higher max_connections.',
    see: ['DSYS', 'THDQ'],
    table: server,
    limit: above('connectionsUsed', 80, [0, 100]),
    also: ['connections', 'connectionLimit'],
    message: ({ connections, connectionLimit }, share) =>
      `${connections} of ${connectionLimit} connections used (${share})`,
  }),
  ofServer({
    name: 'PGRL',
    ours: true,
    help: 'Replication lag of this standby, or of the slowest standby, exceeds the threshold, in seconds.',
    advice:
      'Readers of the standby see stale data, and a failover would take longer. Check the network, the disks of the standby, and long queries on it that delay WAL replay.',
    see: ['REPL'],
    table: server,
    limit: above('replicationLag', 60),
    message: (_, time) => `Replication lag is ${time}`,
  }),
  ofServer({
    name: 'PGXA',
    ours: true,
    help: 'The transaction id age of a database (wraparound risk) exceeds the threshold, in millions.',
    advice:
      'Near 2,000 million the server refuses to write. End the oldest transactions, prepared transactions and unused replication slots, which prevent freezing; then run VACUUM in that database.',
    see: ['PGDB'],
    table: databases,
    subject: ['database'],
    limit: { field: 'xidAge', trips: '>', threshold: 500, range: [0, 2147], unit: 1e6 },
    message: ({ database }, age) => `Transaction id age of database ${database} is ${age}`,
  }),
];
