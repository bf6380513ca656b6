import { duration, gauge, text } from '../field.ts';
import { defineTable } from '../table.ts';
import { threadId, threadNames } from './threads.ts';

const lockFields = {
  thread: threadId,
  lock: text('Lock', 'The id of the locked resource.'),
  type: text(
    'Type',
    'PSET table space, DPAG data page, ROW row, CLAM claim, WDRN drain of writers, CDRN drain of all.',
    { width: 4 },
  ),
  level: text(
    'Lvl',
    'Held or requested: S share, U update, X exclusive; IS, IX, SIX intent; CS read claim, WR write claim.',
    { width: 3 },
  ),
  object: text('Object', 'The locked table space or table.', { width: 17 }),
  resource: text('Resource', 'The database (DB), page set (PS), and page (PG) in hexadecimal.', { width: 30 }),
};

export const lockConflicts = defineTable({
  name: 'lockConflicts',
  help: 'Owners and waiters of each contended lock: worst conflict first, owners before waiters.',
  key: ['lock', 'thread', 'stat'],
  fields: {
    ...lockFields,
    ...threadNames,
    plan: { ...threadNames.plan, heading: 'Plan' },
    stat: text('Stat', 'OWN for a holder, WAIT for a waiter.', { width: 4, alerts: ['WAIT'] }),
    status: text('Status', 'The thread status.', { width: 12 }),
    time: duration('Time', 'How long an owner has held the lock, or a waiter has waited.'),
    waiters: gauge('Waiters', 'Threads waiting for this lock.'),
  },
});

export const ownedLocks = defineTable({
  name: 'ownedLocks',
  help: "Locks held. Past a thread's first 100, they are summed by object, type and level.",
  key: ['thread', 'lock'],
  fields: {
    ...lockFields,
    count: gauge('Number', 'Locks in this row.'),
    waiters: gauge('Waiters', 'Threads waiting for them.'),
  },
});
