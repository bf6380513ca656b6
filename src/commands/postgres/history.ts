import type { Command } from '../../classic/language/command.ts';
import { databases, server } from '../../model/postgres/server.ts';
import { historyOf } from '../analysis/history/statistics.ts';

const ofTheServer = { system: 'postgres', ours: true, alsoReads: [databases] } as const;
const WORK = ['commits', 'aborts', 'getpages', 'syncReads', 'updates', 'deadlocks', 'tempBytes'] as const;

export const postgresHistories: readonly Command[] = [
  ...historyOf({
    ...ofTheServer,
    summary: 'HSMS',
    detail: 'HSMD',
    subject: 'the PostgreSQL server',
    panel: {
      from: server,
      grid: [
        ['connections', 'connectionLimit'],
        ['threads', 'replicationLag'],
      ],
      sections: [{ lines: [...WORK, 'logBytes'] }],
    },
    columns: [
      { heading: 'Conns', of: ['connections'] },
      { heading: 'Commits', of: ['commits'] },
      { heading: 'Rollbacks', of: ['aborts'] },
      { heading: 'Blocks', of: ['getpages'] },
      { heading: 'Read', of: ['syncReads'] },
      { heading: 'Changed', of: ['updates'] },
      { heading: 'WAL', of: ['logBytes'] },
    ],
  }),
  ...historyOf({
    ...ofTheServer,
    summary: 'HLKS',
    detail: 'HLKD',
    subject: "PostgreSQL's locks and open transactions",
    panel: {
      from: server,
      grid: [['lockSuspensions', 'idleInTransaction'], ['longestTransaction']],
      sections: [{ lines: ['deadlocks', 'aborts'] }],
    },
    columns: [
      { heading: 'Deadlocks', of: ['deadlocks'] },
      { heading: 'Lock Waits', of: ['lockSuspensions'] },
      { heading: 'Idle In Xact', of: ['idleInTransaction'] },
      { heading: 'Longest Xact', of: ['longestTransaction'] },
    ],
  }),
  ...historyOf({
    summary: 'HDBS',
    detail: 'HDBD',
    ours: true,
    subject: "PostgreSQL's databases",
    panel: {
      from: databases,
      grid: [['database', 'connections']],
      sections: [{ lines: WORK }],
    },
    choice: { usage: '[database]', patternOf: (database) => database },
    columns: [
      { heading: 'Commits', of: ['commits'] },
      { heading: 'Rollbacks', of: ['aborts'] },
      { heading: 'Blocks', of: ['getpages'] },
      { heading: 'Read', of: ['syncReads'] },
      { heading: 'Changed', of: ['updates'] },
      { heading: 'Deadlk', of: ['deadlocks'] },
      { heading: 'Temp', of: ['tempBytes'] },
    ],
  }),
];
