import { Refusal } from '../../base/errors.ts';
import type { Call } from '../../classic/runtime/call.ts';
import type { ReadOptions, SortBy } from '../../classic/runtime/read-options.ts';
import { statements } from '../../model/postgres/server.ts';
import { major } from '../kit/groups.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail, writeInlinePairs } from '../kit/layout/detail.ts';
import { explainColumns, showTable, type TableLayout } from '../kit/layout/table.ts';
import { isWide } from './backend-lists.ts';
import { withNotices } from './notices.ts';
import { writeSql } from './sql-text.ts';

const ORDERS = new Map<string, SortBy<typeof statements>>([
  ['LOAD', '-load'],
  ['TOTAL', '-totalTime'],
  ['MEAN', '-meanTime'],
  ['CALLS', '-calls'],
]);

const NARROW: TableLayout<typeof statements> = {
  from: statements,
  columns: ['load', 'callRate', 'calls', 'totalTime', 'meanTime', 'sql'],
  also: ['database', 'user', 'rows', 'queryId'],
  zoom: { kind: 'STATEMENT', id: 'id', name: 'queryId' },
  empty: 'No statement has finished since pg_stat_statements was reset.',
};
const WIDE: typeof NARROW = {
  ...NARROW,
  columns: ['load', 'callRate', 'calls', 'totalTime', 'meanTime', 'rows', 'hitPercent', 'database', 'sql'],
};

const top = major('postgres', {
  name: 'TSQL',
  ours: true,
  help: 'The statements that take the most time, from pg_stat_statements.',
  usage: `TSQL [${[...ORDERS.keys()].join(' | ')}]`,
  more: ['A statement is counted when it ends, so one that is still waiting is in THDA and not here.'],
  reads: [statements],
  explains: explainColumns(WIDE),
  async run(call) {
    const order = ORDERS.get(call.operands.toUpperCase() || 'LOAD');
    if (!order) throw new Refusal(`TSQL takes ${[...ORDERS.keys()].join(', ')} or nothing, not "${call.operands}".`);
    const [{ rows, total }] = await Promise.all([
      call.read(statements, { fields: ['tracked'], limit: 1 }),
      showTable(call, isWide(call) ? WIDE : NARROW, { sort: [order, '-totalTime'] }),
    ]);
    const tracked = rows[0]?.tracked ?? 0;
    if (tracked > total) call.leaveOut(`These are the top ${total} of ${tracked} statements, by load, time and calls.`);
  },
});

const identity = ['database', 'user', 'queryId'] as const;
const grid: Grid<typeof statements> = [
  ['calls', 'callRate'],
  ['totalTime', 'load'],
  ['meanTime', 'rows'],
  ['hitPercent'],
  [],
];

export function chosenStatement({ session }: Call): ReadOptions<typeof statements> {
  const id = session.page.subjects.get('STATEMENT')?.id;
  return { where: id ? { id } : {}, sort: ['-totalTime'], limit: 1 };
}

const detail = major('postgres', {
  name: 'STMT',
  ours: true,
  help: 'The text and the figures of the statement that you zoomed on, or else of the one with the most total time.',
  reads: [statements],
  explains: explainGrid(statements, grid),
  async run(call) {
    const id = call.session.page.subjects.get('STATEMENT')?.id;
    const fields = [...identity, ...fieldsIn(grid), 'sql', 'sqlLines', 'sqlCut'] as const;
    const { rows } = await call.read(statements, { ...chosenStatement(call), fields });
    call.report(fields, rows);
    const [row] = rows;
    if (!row) return call.comment(id ? 'That statement is no longer among the top ones.' : NARROW.empty);
    writeInlinePairs(call, statements, row, identity);
    writeDetail(call, statements, row, grid);
    writeSql(call, row.sqlLines ?? row.sql ?? 'Its text is not available.');
    if (row.sqlCut) call.comment('The text is cut short here. infoline reads at most 64 KiB of it.');
  },
});

export const topStatements = [top, detail].map((command) => withNotices(['statements'], command));
