// The sessions and locks of any system. Each system extends these tables with its own fields and help.
import { duration, flag, gauge, sql, text } from '../field.ts';
import { defineTable } from '../table.ts';

/** The fields that name a session, wherever it appears. */
export const sessionNames = {
  name: text('Session', 'What operators call it, such as a process id.', { storedAs: 'corrid', width: 7 }),
  application: text('Application', 'The program that opened it.', { storedAs: 'plan' }),
  database: text('Database', 'The database that it is connected to.', { storedAs: 'connid' }),
  user: text('User', 'The user that it runs as.', { storedAs: 'authid' }),
  status: text('State', 'Its current state or wait.', { width: 12, alerts: ['WAIT-LOCK'] }),
};

export const sessions = defineTable({
  name: 'threads',
  help: 'The sessions that are connected now.',
  key: ['id'],
  fields: {
    id: text('Id', 'Identifies one session, and is never reused.'),
    ...sessionNames,
    client: text('Client', 'The address of the client.', { storedAs: 'location', width: 9 }),
    idle: flag('Idle', 'Whether it has no statement and no transaction, and blocks nobody.'),
    active: flag('Active', 'Whether it is running a statement.', { storedAs: 'inDb2' }),
    elapsed: duration('Age', 'The age of its transaction or, outside one, of its current state.', 6),
    transactionAge: duration('Xact', 'The time since its transaction began.', {
      storedAs: 'unitOfWorkAge',
      label: 'Transaction Age',
      width: 6,
    }),
    query: sql('Query', 'The running statement, or else the last one, on one line.', { storedAs: 'sql', width: 18 }),
    queryActive: flag('Active', 'Whether that statement is still running.', { storedAs: 'sqlActive' }),
    inConflict: flag('Conflict', 'Whether it waits for a lock, or blocks another session.'),
    blockers: text('Blockers', 'The ids of its blockers, separated by commas; empty if it has none.'),
    waitLock: text('Lock', 'The id of the lock that it waits for.'),
    waitType: text('Type', 'The type of that lock.', 4),
    waitMode: text('Mode', 'The lock mode that it requested.', { storedAs: 'waitLevel', width: 6 }),
    waitResource: text('Resource', 'What that lock covers.', { width: 16, identifies: true }),
    lockWait: duration('Waited', 'How long it has waited for that lock.', { label: 'Lock Wait', width: 6 }),
  },
});

const lockFields = {
  session: text('Id', 'The id of the session.', { storedAs: 'thread' }),
  lock: text('Lock', 'Identifies the locked resource.'),
  type: text('Type', 'The lock type.'),
  mode: text('Mode', 'The lock mode held or requested.', { storedAs: 'level', width: 6 }),
  object: text('Object', 'The table or other object that the resource belongs to.'),
  resource: text('Resource', 'What the lock covers.', { width: 16, identifies: true }),
  waiters: gauge('Waiters', 'How many are waiting for the lock.'),
};

export const lockWaits = defineTable({
  name: 'lockConflicts',
  help: 'Each lock with a waiter: its blocking holders, then its waiters in order.',
  key: ['lock', 'session', 'stat'],
  fields: {
    ...lockFields,
    ...sessionNames,
    stat: text('Stat', 'OWN for a holder of the lock, WAIT for a waiter.', { width: 4, alerts: ['WAIT'] }),
    time: duration('Time', "How long a waiter has waited, or the age of a holder's transaction.", 6),
  },
});

export const heldLocks = defineTable({
  name: 'ownedLocks',
  help: 'The locks that sessions hold.',
  key: ['session', 'lock', 'mode'],
  fields: { ...lockFields, count: gauge('Number', 'How many locks the line stands for.') },
});
