import { databases, server } from '../../model/postgres/server.ts';
import { column, historyOf } from '../analysis/history/statistics.ts';

const ofTheServer = { system: 'postgres', ours: true, alsoReads: [databases] } as const;
const WORK = ['commits', 'aborts', 'getpages', 'syncReads', 'updates', 'deadlocks', 'tempBytes'] as const;

export const postgresHistories = [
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
      column('Conns', 'connections'),
      column('Commits', 'commits'),
      column('Rollbacks', 'aborts'),
      column('Blocks', 'getpages'),
      column('Read', 'syncReads'),
      column('Changed', 'updates'),
      column('WAL', 'logBytes'),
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
      column('Deadlocks', 'deadlocks'),
      column('Lock Waits', 'lockSuspensions'),
      column('Idle In Xact', 'idleInTransaction'),
      column('Longest Xact', 'longestTransaction'),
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
      column('Commits', 'commits'),
      column('Rollbacks', 'aborts'),
      column('Blocks', 'getpages'),
      column('Read', 'syncReads'),
      column('Changed', 'updates'),
      column('Deadlk', 'deadlocks'),
      column('Temp', 'tempBytes'),
    ],
  }),
];
