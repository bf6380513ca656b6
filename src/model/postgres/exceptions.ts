import { type Exception, exceptionsOf } from '../exception.ts';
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
    subject: ['corrid', 'plan', 'connid', 'authid'],
    zoom: { kind: 'THREAD', id: 'id' },
    ...declaration,
  });
}

export const postgresExceptions: readonly Exception[] = [
  ofBackend({
    name: 'PGLT',
    help: 'A transaction, or a prepared transaction, has been open for longer than so many seconds.',
    advice:
      'While it is open it keeps its locks, and vacuum cannot remove the rows that it might see. Zoom to see whether it works, waits or is idle. End a prepared one with COMMIT PREPARED or ROLLBACK PREPARED.',
    see: ['THDA'],
    where: [
      { field: 'parallel', is: '=', value: false },
      { field: 'backendType', is: '!=', value: 'autovacuum worker' },
    ],
    limit: { field: 'unitOfWorkAge', trips: '>', threshold: 300 },
    message: (_, time) => `Transaction has been open for ${time}`,
  }),
  ofBackend({
    name: 'PGIT',
    help: 'A backend has been idle in a transaction for longer than so many seconds.',
    advice:
      'The client has begun a transaction and sends nothing. Have it commit, or terminate it: a cancel does nothing to an idle backend. idle_in_transaction_session_timeout keeps it from happening again.',
    see: ['THDA STATE="idle in*"'],
    limit: { field: 'idleInTransaction', trips: '>', threshold: 60 },
    message: (_, time) => `Idle in transaction for ${time}`,
  }),
  ofBackend({
    name: 'PGLW',
    help: 'A backend has waited for a lock for longer than so many seconds.',
    advice: 'LTRE shows the backend at the root of the wait. End its transaction; cancelling a waiter cures nothing.',
    see: ['LTRE'],
    limit: { field: 'lockWait', trips: '>', threshold: 10 },
    also: ['waitResource', 'blockedBy'],
    message: ({ waitResource, blockedBy }, time) =>
      `Lock wait is ${time} on ${waitResource}${blockedBy ? `, behind ${blockedBy}` : ''}`,
  }),
  ofServer({
    name: 'PGCN',
    ours: true,
    help: 'More than so many percent of the connections that ordinary roles may have are in use.',
    advice:
      'At the limit, new clients are turned away. Look for an application that leaks connections, or for a lock that they pile up behind. A pooler helps more than a higher max_connections.',
    see: ['DSYS', 'THDQ'],
    table: server,
    limit: { field: 'connectionsUsed', trips: '>', threshold: 80, range: [0, 100] },
    also: ['connections', 'connectionLimit'],
    message: ({ connections, connectionLimit }, share) =>
      `${connections} of ${connectionLimit} connections used (${share})`,
  }),
  ofServer({
    name: 'PGRL',
    ours: true,
    help: 'This standby, or the slowest standby of this primary, is more than so many seconds behind.',
    advice:
      'Readers of the standby see old data, and a failover would take longer. Check the network, the disks of the standby, and long queries on it that hold up replay.',
    see: ['REPL'],
    table: server,
    limit: { field: 'replicationLag', trips: '>', threshold: 60 },
    message: (_, time) => `Replication lag is ${time}`,
  }),
  ofServer({
    name: 'PGXA',
    ours: true,
    help: 'The oldest unfrozen transaction id of a database is more than so many million transactions old.',
    advice:
      'Near 2,000 million the server refuses to write. End the oldest transactions, prepared transactions and unused replication slots, which hold vacuum back; then run VACUUM in that database.',
    see: ['PGDB'],
    table: databases,
    subject: ['database'],
    limit: { field: 'xidAge', trips: '>', threshold: 500, range: [0, 2147], unit: 1e6 },
    message: (_, age) => `Transaction id age is ${age}`,
  }),
];
