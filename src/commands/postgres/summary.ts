import { databases, replication, server } from '../../model/postgres/server.ts';
import { major } from '../kit/groups.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail, writeInlinePairs } from '../kit/layout/detail.ts';
import { explainColumns, readTable, type TableLayout, tableCommand } from '../kit/layout/table.ts';
import { vitalsCommand } from '../kit/layout/vitals.ts';
import { withNotices } from './notices.ts';
import { serverViews } from './server-views.ts';

const identity = [['version', 'role', 'uptime', 'login'], ['address']] as const;

const grid: Grid<typeof server> = [
  ['commitRate', 'commits'],
  ['rollbackRate', 'aborts'],
  ['hitPercent', 'totalHitPercent'],
  ['syncReadRate', 'updateRate'],
  ['walRate', 'tempBytes'],
  ['connections', 'connectionLimit'],
  ['threads', 'idleInTransaction'],
  ['lockSuspensions', 'deadlocks'],
  ['longestTransaction', 'xidAge'],
  ['replicationLag'],
];

const summary = major('system', {
  name: 'DSYS',
  help: 'Server summary: commits, rollbacks, cache hits, WAL, connections, lock waits and deadlocks.',
  more: [
    'Rates are over the last 5 to 10 seconds, and N/A in the first second. Totals are since the statistics were reset.',
  ],
  reads: [server],
  explains: explainGrid(server, grid),
  async run(call) {
    const more = ['lockTimeouts', 'getpages', 'syncReads', 'logBytes', 'connectionsUsed', 'statsReset'] as const;
    const fields = [...identity.flat(), ...fieldsIn(grid), ...more];
    const { rows } = await call.read(server, { fields });
    const [row = {}] = rows;
    call.report(fields, rows);
    for (const ids of identity) writeInlinePairs(call, server, row, ids);
    call.write();
    writeDetail(call, server, row, grid);
  },
});

const vitals = vitalsCommand({
  name: 'DNOW',
  help: 'Active backends, connections, commit rate and lock waits on one line.',
  from: server,
  fields: ['threads', 'connections', 'commitRate', 'lockSuspensions'],
});

const databaseList = tableCommand('postgres', {
  name: 'PGDB',
  ours: true,
  help: 'Each database, with its connections, its rates and the age of its oldest transaction id.',
  from: databases,
  sort: ['-connections', 'database'],
  columns: ['database', 'connections', 'commitRate', 'rollbackRate', 'hitPercent', 'deadlocks', 'xidAge'],
  wide: ['updateRate', 'syncReadRate', 'tempBytes', 'commits'],
  also: ['aborts', 'totalHitPercent'],
  headings: { commitRate: 'Commit/s', rollbackRate: 'Rollback/s', updateRate: 'Change/s', syncReadRate: 'Read/s' },
  zoom: { kind: 'DATABASE', id: 'database', name: 'database' },
  empty: 'There are no databases.',
});

const standbys: TableLayout<typeof replication> = {
  from: replication,
  columns: ['pid', 'application', 'client', 'state', 'syncState', 'behindBytes', 'lag'],
  empty: 'No standby is connected to this server.',
};

const replicationList = major('postgres', {
  name: 'REPL',
  ours: true,
  help: 'The replication lag of this standby, and of each standby of this server.',
  reads: [replication, server],
  explains: explainColumns(standbys),
  async run(call) {
    const fields = ['role', 'replicationLag', 'walRate'] as const;
    const [{ rows }, writeStandbys] = await Promise.all([
      call.read(server, { fields }),
      readTable(call, standbys, { sort: ['-behindBytes'] }),
    ]);
    writeInlinePairs(call, server, rows[0] ?? {}, fields);
    writeStandbys();
  },
});

export const summaries = [
  withNotices(['activity', 'locks', 'summary'], summary),
  withNotices(['activity'], vitals),
  withNotices(['summary'], databaseList),
  withNotices(['replication'], replicationList),
  ...serverViews,
];
