import { counter, timer } from '../field.ts';
import { defineTable } from '../table.ts';

/** The one row of totals that a system extends. Statistics panels divide by these. */
export const systemTotals = defineTable({
  name: 'subsystem',
  help: 'Totals since the system started.',
  fields: {
    uptime: timer('Up', 'Time since the system started.'),
    threadsCreated: counter('Created', 'Threads created.'),
    commits: counter('Commits', 'Transactions committed.'),
  },
});
