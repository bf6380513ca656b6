import { Refusal } from '../../../base/errors.ts';
import { formatDate } from '../../../classic/display/times.ts';
import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { queryOf, type ReadOptions } from '../../../classic/runtime/read-options.ts';
import type { Action } from '../../../model/action.ts';
import * as model from '../../../model/db2/application-trace.ts';
import type { RowOf } from '../../../model/table.ts';
import { immediate, major } from '../../kit/groups.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail } from '../../kit/layout/detail.ts';
import { issueOnEnter } from '../../kit/layout/on-enter.ts';
import { explainColumns, readTable, type TableLayout, tableCommand } from '../../kit/layout/table.ts';
import { refuseOperands } from '../../kit/operands/words.ts';
import { entryOf, NO_TRACE, queuedTrace, TraceState, writeThread } from './chosen.ts';

const { applicationTraces, traceThreads, traceUnits } = model;
type TraceTable = typeof applicationTraces;

const NO_ENTRY = 'There is no such entry in the queue. A trace that is started with a DSN, in A.A, gets one.';
const GRID: Grid<TraceTable> = [
  ['status', 'remaining'],
  ['started', 'limit'],
  ['ended', 'records'],
  ['used', 'size'],
];

const threadList: TableLayout<typeof traceThreads> = {
  from: traceThreads,
  columns: ['plan', 'connid', 'corrid', 'authid', 'inDb2Time', 'db2CpuTime', 'sqlCalls', 'commits', 'aborts'],
  wide: ['getpages', 'syncReads'],
  headings: { inDb2Time: 'InDB2', db2CpuTime: 'CPU' },
  zoom: { kind: 'TRACETHD', id: 'thread', name: 'plan' },
  empty: 'No thread that matches has run.',
};

function writeAbout(call: Call, trace: RowOf<TraceTable>): void {
  const { dsn, request, problem, owner, system, started } = trace;
  writeDetail(call, applicationTraces, trace, GRID);
  const date = started ? ` on ${formatDate(started, call.session.status)}` : '';
  call.paragraph(`Trace ${trace.trace} of ${system}${date}, for ${owner}: ${request}${dsn ? ` DSN=${dsn}` : ''}`);
  if (problem) call.paragraph(problem, 'warning');
}

function traceView(name: string, help: string, none: string, usual: (call: Call) => ReadOptions<TraceTable>): Command {
  return major('trace', {
    name,
    help,
    usage: `${name} [QUEUED|number]`,
    more: ['With QUEUED it shows the entry that you zoomed on in A.H, and with a number that trace.'],
    reads: [applicationTraces, traceThreads],
    explains: [...explainGrid(applicationTraces, GRID), ...(explainColumns(threadList) ?? [])],
    async run(call) {
      const chosen = call.operands === '' ? usual(call) : queuedTrace(call);
      const within = { field: 'trace', equals: 'trace', of: queryOf(applicationTraces, chosen) } as const;
      const [{ rows }, writeThreads] = await Promise.all([
        call.read(applicationTraces, chosen),
        readTable(call, threadList, { within, sort: ['-inDb2Time'] }),
      ]);
      if (!rows[0]) return call.comment(call.operands === '' ? none : NO_ENTRY);
      writeAbout(call, rows[0]);
      call.write();
      writeThreads();
    },
  });
}

const unitList: TableLayout<typeof traceUnits> = {
  from: traceUnits,
  columns: [
    'began',
    'outcome',
    'program',
    'inDb2Time',
    'db2CpuTime',
    'sqlCalls',
    'sorts',
    'lockRequests',
    'rowsLooked',
  ],
  wide: ['getpages', 'syncReads', 'lockTime'],
  zoom: { kind: 'TRACEUOW', id: 'unitKey', name: 'plan' },
  empty: NO_TRACE,
};

const units = major('trace', {
  name: 'ATVC',
  help: 'The units of work of a traced thread, the latest first.',
  more: ["Shows the thread zoomed on, or else the latest trace's thread with most in-Db2 time."],
  reads: [traceUnits, traceThreads],
  explains: explainColumns(unitList),
  async run(call) {
    const zoomed = call.session.page.subjects.get('TRACETHD');
    const chosen: ReadOptions<typeof traceThreads> = zoomed
      ? { where: { thread: zoomed.id } }
      : { sort: ['-trace', '-inDb2Time'], limit: 1 };
    const within = { field: 'thread', equals: 'thread', of: queryOf(traceThreads, chosen) } as const;
    const [{ rows }, writeUnits] = await Promise.all([
      call.read(traceThreads, chosen),
      readTable(call, unitList, { within, sort: ['-unit'] }),
    ]);
    if (!rows[0]) return call.comment(zoomed ? 'That trace has been discarded.' : NO_TRACE);
    writeThread(call, rows[0]);
    call.write();
    writeUnits();
  },
});

const status = immediate('trace', {
  name: 'ATSS',
  help: 'The status of the trace in memory, and how many traces to files are active.',
  ours: true,
  reads: [applicationTraces],
  async run(call) {
    const { rows } = await call.read(applicationTraces);
    const toFiles = rows.filter((row) => row.kind === 'FILE' && row.status === 'ACTIVE').length;
    const inMemory = rows.find(({ kind }) => kind === 'MEMORY')?.status ?? 'INACTIVE';
    call.report(['trace', 'kind', 'dsn', 'units', ...fieldsIn(GRID)], rows);
    call.beside(`  Current Trace Status: ${inMemory}${toFiles > 0 ? `   Active to files: ${toFiles}` : ''}`, 'label');
  },
});

function control(name: string, help: string, action: Action<{ trace?: number }>, queued: boolean): Command {
  return immediate('trace', {
    name,
    help,
    usage: queued ? `${name} [number]` : name,
    acts: [action],
    run(call) {
      if (!queued) refuseOperands(call);
      const trace = queued ? entryOf(call) : undefined;
      if (queued && trace === undefined)
        throw new Refusal(`Zoom on an entry in A.H first, or give its number: ${name} 1.`);
      return issueOnEnter(call, action, { trace });
    },
  });
}

const QUEUE = {
  from: applicationTraces,
  columns: ['trace', 'kind', 'status', 'system', 'started', 'ended', 'owner', 'plans', 'dsn'],
  wide: ['records', 'units', 'used'],
} as const;

export const traceCommands = [
  status,
  traceView(
    'ATVW',
    'The trace in memory: its status, and its threads by their time in Db2.',
    'There is no trace in memory. A.A starts one, and A.H lists those in files.',
    () => ({ where: { kind: 'MEMORY' }, limit: 1 }),
  ),
  traceView(
    'ATVD',
    'The selected trace file: its request, and its threads by their time in Db2.',
    'No trace file is selected. A.D selects one.',
    ({ session }) => {
      const dsn = session.state(TraceState).file;
      return { where: { kind: 'VIEW', ...(dsn && { dsn }) }, sort: ['-trace'], limit: 1 };
    },
  ),
  units,
  tableCommand('trace', {
    name: 'ATQM',
    help: 'The queue of file traces: scheduled, active, complete, or selected for viewing.',
    ...QUEUE,
    where: [{ field: 'kind', is: '!=', value: 'MEMORY' }],
    sort: ['-trace'],
    zoom: { kind: 'TRACE', id: 'trace', name: 'dsn' },
    empty: 'The queue is empty. A trace that is started with a DSN, in A.A, comes here; A.D selects an older file.',
  }),
  tableCommand('trace', {
    name: 'ATQV',
    help: 'The queue entry zoomed on, or else the latest.',
    usage: 'ATQV [number]',
    ...QUEUE,
    reading: queuedTrace,
    empty: NO_ENTRY,
  }),
  control('ATST', 'Stops the trace in memory. Its data can still be viewed.', model.stopApplicationTrace, false),
  control('ATSD', 'Releases the trace file that you selected. The file stays.', model.forgetApplicationTrace, false),
  control('ATQS', 'Stops a trace in the queue, and writes its file.', model.stopApplicationTrace, true),
  control(
    'ATQX',
    'Deletes an entry from the queue, and so cancels a scheduled trace. The file stays.',
    model.forgetApplicationTrace,
    true,
  ),
];
