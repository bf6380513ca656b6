import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { ConditionOn } from '../../../classic/runtime/read-options.ts';
import * as model from '../../../model/db2/application-trace.ts';
import { duration, gauge, type Row } from '../../../model/field.ts';
import { defineTable, type FieldId, idsOf, type Table } from '../../../model/table.ts';
import { major } from '../../kit/groups.ts';
import { writeSorted } from '../../kit/layout/sorted.ts';
import { explainColumns, type TableLayout } from '../../kit/layout/table.ts';
import { groupsOf, sumsOf, totalIn } from '../../kit/layout/totals.ts';
import { introduceUnit, ofChosenUnit } from './chosen.ts';

const { traceStatements, traceEvents, traceUnits } = model;

const summaries = defineTable({
  name: 'traceSummaries',
  help: 'Traced statements or events, summed.',
  fields: {
    ...traceEvents.fields,
    ...traceStatements.fields,
    count: gauge('Count', 'Occurrences.', 5),
    meanTime: duration('Avg Time', 'Mean elapsed time in Db2.', 7),
    meanCpu: duration('Avg CPU', 'Mean CPU time in Db2.', 7),
  },
});
type ProgramColumn = FieldId<typeof summaries>;

export const NO_SQL = 'This unit of work has no SQL, or the trace had SQLDATA=N.';
const FIGURES = idsOf(model.traceFigures);

function layoutOf(
  name: string,
  columns: readonly ProgramColumn[],
  empty: string,
  wide?: readonly ProgramColumn[],
): TableLayout<Table> {
  return { from: { ...summaries, name }, columns, wide, empty };
}

function sumOf(group: readonly [Row, ...Row[]]): Row {
  const count = group.length;
  const means = { meanTime: totalIn(group, 'inDb2Time') / count, meanCpu: totalIn(group, 'db2CpuTime') / count };
  return { ...group[0], ...sumsOf(group, FIGURES), count, ...means };
}

function writeHeading(call: Call, text: string): void {
  call.write();
  call.line(text, 'heading');
}

export const lockSummary = layoutOf(
  'locks',
  ['lockType', 'level', 'object', 'count'],
  'None, or the trace had LOCKDATA=N.',
);

/** Reads the locks that part of the chosen unit of work acquired. The result writes them by type, level and object. */
export async function readLocks(call: Call, part: readonly ConditionOn<typeof traceEvents>[]): Promise<() => void> {
  const { rows, total } = await call.read(traceEvents, {
    ...ofChosenUnit(call),
    where: [...part, { field: 'event', is: '=', value: model.LOCK_ACQUIRE }],
    fields: ['lockType', 'level', 'object'],
  });
  return () => {
    writeHeading(call, `Locks Acquired${total > rows.length ? ` (the first ${rows.length} of ${total})` : ''}`);
    writeSorted(call, lockSummary, groupsOf(rows, ['lockType', 'level', 'object']).map(sumOf), ['-count']);
  };
}

async function statementsOf(call: Call): Promise<readonly model.TraceStatement[] | undefined> {
  const [unit, { rows }] = await Promise.all([
    introduceUnit(call),
    call.read(traceStatements, { ...ofChosenUnit(call), sort: ['call'] }),
  ]);
  return unit && rows;
}

function unitCommand(name: string, help: string, layouts: readonly TableLayout<Table>[], run: Command['run']): Command {
  const explains = layouts.flatMap((layout) => explainColumns(layout) ?? []);
  const reads = [traceUnits, traceStatements, ...(layouts.includes(lockSummary) ? [traceEvents] : [])];
  return major('trace', { name, help, reads, explains, run });
}

const programList: TableLayout<Table> = {
  ...layoutOf(
    'programs',
    ['program', 'inDb2Time', 'db2CpuTime', 'sqlCalls', 'sorts', 'lockRequests', 'getpages', 'rowsLooked'],
    NO_SQL,
    ['syncReads', 'lockTime'],
  ),
  zoom: { kind: 'TRACEPGM', id: 'program', name: 'program' },
};
const sqlSummary = layoutOf(
  'sql',
  ['verb', 'number', 'count', 'inDb2Time', 'db2CpuTime', 'meanTime', 'meanCpu'],
  NO_SQL,
  ['sqlText'],
);
const sortSummary = layoutOf('sorts', ['verb', 'number', 'sorts', 'sortTime', 'rowsSorted'], 'None.');
const scanSummary = layoutOf(
  'scans',
  ['access', 'object', 'count', 'rowsLooked', 'rowsReturned', 'getpages', 'syncReads', 'prefetchPages'],
  'None, or the trace had SCANDATA=N.',
  ['syncIoTime', 'asyncReadTime', 'rowsUpdated', 'rowsDeleted'],
);
const sqlIndex: TableLayout<Table> = {
  ...layoutOf(
    'index',
    ['verb', 'number', 'program', 'count', 'inDb2Time', 'sqlCode', 'access', 'rowsLooked', 'getpages'],
    NO_SQL,
    ['syncReads', 'object', 'sqlText'],
  ),
  also: ['call'],
  zoom: { kind: 'TRACESQL', id: 'call', name: 'number' },
};

/** Statements in execution order, with consecutive repeats as one row. */
function runsOf(statements: readonly model.TraceStatement[]): Row[] {
  let run = 0;
  const numbered = statements.map((row, index) => {
    const before = statements[index - 1];
    if (before?.number !== row.number || before?.program !== row.program || before?.sqlCode !== row.sqlCode) run++;
    return { ...row, run };
  });
  return groupsOf(numbered, ['run']).map(sumOf);
}

export const programCommands = [
  unitCommand('ATVS', 'The programs that ran SQL in a traced unit of work.', [programList], async (call) => {
    const statements = await statementsOf(call);
    if (!statements) return;
    call.write();
    writeSorted(call, programList, groupsOf(statements, ['program']).map(sumOf), ['call']);
  }),
  unitCommand(
    'ATVP',
    "One program's SQL, sorts, locks and scans in a traced unit of work.",
    [sqlSummary, sortSummary, lockSummary, scanSummary],
    async (call) => {
      const program = call.session.page.subjects.get('TRACEPGM')?.id;
      const [all, writeLocks] = await Promise.all([
        statementsOf(call),
        readLocks(call, program ? [{ field: 'program', is: '=', value: program }] : []),
      ]);
      if (!all) return;
      const statements = all.filter((row) => !program || row.program === program);
      const byStatement = groupsOf(statements, ['program', 'number']).map(sumOf);
      writeHeading(call, `SQL Summary for ${program ?? 'every program'}`);
      writeSorted(call, sqlSummary, byStatement, ['-inDb2Time']);
      writeHeading(call, 'Scan Summary');
      writeSorted(
        call,
        scanSummary,
        groupsOf(
          statements.filter(({ access }) => access),
          ['access', 'object'],
        ).map(sumOf),
        ['-getpages'],
      );
      writeHeading(call, 'Sort Summary');
      writeSorted(
        call,
        sortSummary,
        byStatement.filter(({ sorts }) => sorts),
        ['-sortTime'],
      );
      writeLocks();
    },
  ),
  unitCommand('ATSI', 'The SQL statements of a traced unit of work, in execution order.', [sqlIndex], async (call) => {
    const statements = await statementsOf(call);
    if (!statements) return;
    call.write();
    writeSorted(call, sqlIndex, runsOf(statements), ['call']);
  }),
];
