import { connectionTypes, subsystem } from '../../model/db2/subsystem.ts';
import { major } from '../kit/groups.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail } from '../kit/layout/detail.ts';
import { explainColumns, readTable, type TableLayout } from '../kit/layout/table.ts';
import { vitalsCommand } from '../kit/layout/vitals.ts';

const grid: Grid<typeof subsystem> = [
  ['systemCpuRate', 'commitRate'],
  ['createRate', 'signonRate'],
  ['syncReadRate', 'prefetchRate'],
  ['updateRate', 'writeRate'],
  ['getpagesPerRead', 'pagesPerWrite'],
  ['lockSuspensions', 'lockTimeouts'],
  ['deadlocks', 'escalations'],
  ['threadsQueued', 'dbatsQueued'],
  [],
];

const byConnection: TableLayout<typeof connectionTypes> = {
  from: connectionTypes,
  columns: ['title', 'connections', 'allThreads', 'threads', 'cpuRate', 'getpageRate', 'elapsed'],
  wide: ['commitRate', 'queuedThreads'],
  headings: { threads: 'Active', commitRate: 'Commit Rate' },
  zoom: { kind: 'CONNECTION', id: 'connection', name: 'connection' },
  fixedOrder: true,
  unreported: true,
  empty: 'Nothing is connected.',
};

const summary = major('system', {
  name: 'DSYS',
  help: 'Summarizes the Db2 subsystem: rates, lock contention and connection types.',
  more: ['Rates are over the last 5 to 10 seconds. Timeouts, deadlocks and escalations are counted from the start.'],
  reads: [subsystem, connectionTypes],
  explains: [...explainGrid(subsystem, grid), ...explainColumns(byConnection)],
  async run(call) {
    const fields = [...fieldsIn(grid), 'threads', 'commits', 'aborts', 'getpages'] as const;
    const [{ rows }, writeConnections] = await Promise.all([
      call.read(subsystem, { fields }),
      readTable(call, byConnection),
    ]);
    call.report(fields, rows);
    writeDetail(call, subsystem, rows[0] ?? {}, grid);
    writeConnections();
    call.comment('Rates and ratios: last 5 to 10 seconds, all pools. CPU: percent of one CPU.');
  },
});

const vitals = vitalsCommand({
  name: 'DNOW',
  help: "Db2's key figures on one line.",
  from: subsystem,
  fields: ['threads', 'commitRate', 'lockSuspensions'],
});

export const summaries = [summary, vitals];
