import type { Call } from '../../../classic/runtime/call.ts';
import { queryOf, type ReadOptions } from '../../../classic/runtime/read-options.ts';
import { bufferPools, dataSets, openStatistics, pageSets } from '../../../model/db2/storage.ts';
import { major } from '../../kit/groups.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail, writeInlinePairs } from '../../kit/layout/detail.ts';
import { statisticsCommand } from '../../kit/layout/statistics.ts';
import { explainColumns, readTable, type TableLayout, tableCommand } from '../../kit/layout/table.ts';
import { subjectOf, whereSubject } from '../../kit/operands/subject.ts';
import { bufferPoolPanel } from './panels.ts';

/** A pool may be named without its BP, as in `BP 1`. */
function wherePool(call: Call): { field: 'pool'; is: 'like'; value: string }[] {
  const pool = subjectOf(call, 'POOL');
  return pool === undefined ? [] : [{ field: 'pool', is: 'like', value: /^\d/.test(pool) ? `BP${pool}` : pool }];
}

const poolLayout: TableLayout<typeof bufferPools> = {
  from: bufferPools,
  columns: [
    'pool',
    'size',
    'allocated',
    'inUse',
    'recentHitPercent',
    'getpageRate',
    'readRate',
    'prefetchRate',
    'writeRate',
  ],
  wide: ['inUsePercent', 'getpages', 'syncReads'],
  zoom: { kind: 'POOL', id: 'pool', name: 'pool' },
  empty: 'No table space has been used, so no pool is active.',
};
const openGrid: Grid<typeof openStatistics> = [['open', 'openHighWater'], ['openLimit'], []];

const manager = major('resources', {
  name: 'BMGR',
  help: 'Each buffer pool, with its hit ratio and rates over the last 5 to 10 seconds.',
  reads: [bufferPools, openStatistics],
  explains: [...explainGrid(openStatistics, openGrid), ...explainColumns(poolLayout)],
  async run(call) {
    const [{ rows }, writePools] = await Promise.all([
      call.read(openStatistics),
      readTable(call, poolLayout, { sort: ['pool'] }),
    ]);
    writeDetail(call, openStatistics, rows[0] ?? {}, openGrid);
    writePools();
    call.comment('Hit ratios and rates: last 5 to 10 seconds. BP has them since Db2 started.');
  },
});

const detail = statisticsCommand({
  name: 'BP',
  help: 'The settings and statistics of one buffer pool.',
  usage: 'BP [pool]',
  more: ['Shows the pool named, as in BP 1, or zoomed on; otherwise the one with most getpages.'],
  panel: bufferPoolPanel,
  reading: (call) => ({ where: wherePool(call), sort: ['-getpages'] }),
  empty: 'There is no such buffer pool. BMGR lists them.',
});

const snapshot = tableCommand('resources', {
  name: 'BPSN',
  help: 'The open page sets of one buffer pool, or of all, most reads first.',
  usage: 'BPSN [pool]',
  from: pageSets,
  columns: ['pageSet', 'pool', 'claimers', 'residentPages', 'changedPages', 'getpages', 'syncReads', 'hitPercent'],
  wide: ['type', 'status', 'dataSets', 'updates'],
  headings: { claimers: 'Users', residentPages: 'In Pool' },
  zoom: { kind: 'PAGESET', id: 'pageSet', name: 'pageSet' },
  reading: (call) => ({
    where: [...wherePool(call), { field: 'open', is: '=', value: true }],
    sort: ['-syncReads', 'pageSet'],
  }),
  empty: 'No open page set uses such a pool.',
});

const dataSetGrid: Grid<typeof dataSets> = [
  ['residentPages', 'changedPages'],
  ['syncReads', 'syncDelay'],
  ['prefetchPages', 'longestSyncRead'],
  ['pagesWritten', 'prefetchDelay'],
  ['writeIos', 'extents'],
];

const ofPageSet = major('resources', {
  name: 'BPSD',
  help: 'The data sets of one page set: their pages in the pool, and their I/O.',
  usage: 'BPSD [database.space]',
  more: ['Shows the page set named, or zoomed on; otherwise the one with most reads.'],
  reads: [pageSets, dataSets],
  explains: explainGrid(dataSets, dataSetGrid),
  async run(call) {
    const chosen: ReadOptions<typeof pageSets> = {
      where: whereSubject(call, 'PAGESET', pageSets, 'pageSet'),
      sort: ['-syncReads'],
      limit: 1,
    };
    const names = ['pool', 'pageSet', 'status'] as const;
    const [
      {
        rows: [pageSet],
      },
      { rows },
    ] = await Promise.all([
      call.read(pageSets, { ...chosen, fields: names }),
      call.read(dataSets, { within: { field: 'pageSet', equals: 'pageSet', of: queryOf(pageSets, chosen) } }),
    ]);
    call.report(['dataSet', 'volume', ...fieldsIn(dataSetGrid)], rows);
    if (!pageSet) return call.comment('There is no such page set. BPSN lists them.');
    writeInlinePairs(call, pageSets, pageSet, names);
    for (const row of rows) writeDetail(call, dataSets, row, [[], `${row.dataSet} on ${row.volume}`, ...dataSetGrid]);
  },
});

export const bufferPoolCommands = [manager, detail, snapshot, ofPageSet];
