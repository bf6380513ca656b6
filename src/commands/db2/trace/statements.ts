import { Refusal } from '../../../base/errors.ts';
import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { type Setting, textSetting } from '../../../classic/settings/settings.ts';
import { type TraceStatement, traceEvents, traceStatements, traceUnits } from '../../../model/db2/application-trace.ts';
import { major } from '../../kit/groups.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail } from '../../kit/layout/detail.ts';
import { takeForm, writeForm } from '../../kit/layout/form.ts';
import { explainColumns, isRearranged, type TableLayout, writeList, writeTable } from '../../kit/layout/table.ts';
import { introduceUnit, ofChosenUnit, type TracePosition, TraceState } from './chosen.ts';
import { lockSummary, NO_SQL, readLocks } from './programs.ts';

const CHOICES = 'FIRST/LAST/NEXT/PREV/nnnnn/-nnnnn/Snnnnn';
const PAGING = ['TOP', 'BOTTOM', 'UP', 'DOWN'];
/** The lines of the logical screen that are left to the panel around a page of events. */
const LINES_AROUND = 20;

const control: Setting<string> = {
  ...textSetting(
    {
      form: 'ATD1',
      keyword: 'CONTROL',
      initial: 'NEXT',
      help: `Where Enter goes: ${CHOICES}, the last three being n calls forward, n back, and the next call of statement n. ${PAGING.join(', ')} page through the events of one call.`,
    },
    6,
  ),
  unsaved: true,
  spell(typed) {
    const word = typed.toUpperCase() || 'NEXT';
    if (/^(FIRST|LAST|NEXT|PREV|[-S]?\d{1,5})$/.test(word) || PAGING.includes(word)) return word;
    throw new Refusal(`CONTROL must be one of ${CHOICES}, not "${typed}".`);
  },
};

function move(position: TracePosition, word: string, numbers: readonly TraceStatement[]): string | undefined {
  const { call, page } = position;
  const last = Math.max(1, numbers.length);
  const pages: Record<string, number> = {
    TOP: 0,
    BOTTOM: Number.MAX_SAFE_INTEGER,
    UP: Math.max(0, page - 1),
    DOWN: page + 1,
  };
  position.page = pages[word] ?? 0;
  if (word in pages) return undefined;
  const calls = numbers.filter(({ number }) => number === Number(word.slice(1))).map((row) => row.call ?? 1);
  const targets: Record<string, number> = { FIRST: 1, LAST: last, NEXT: call + 1, PREV: call - 1 };
  const wanted = word.startsWith('S')
    ? (calls.find((each) => each > call) ?? calls[0])
    : (targets[word] ?? call + Number(word));
  if (wanted === undefined) return `No call is statement ${word.slice(1)}.`;
  position.call = Math.min(last, Math.max(1, wanted));
  return wanted === position.call ? undefined : `This is the ${wanted < 1 ? 'first' : 'last'} call.`;
}

type Show = (call: Call, position: TracePosition) => Promise<(statement: TraceStatement | undefined) => void>;

function callCommand(name: string, help: string, explains: Command['explains'], show: Show): Command {
  return major('trace', {
    name,
    help,
    more: [`Each Enter moves as CONTROL says. ${control.help}`],
    reads: [traceUnits, traceStatements, ...(name === 'ATD1' ? [] : [traceEvents])],
    explains,
    async run(call) {
      const { session } = call;
      const refusals = takeForm(call, [control]);
      const [unit, numbers] = await Promise.all([
        introduceUnit(call),
        call.read(traceStatements, { ...ofChosenUnit(call), fields: ['call', 'number'], sort: ['call'] }),
      ]);
      if (!unit) return;
      const { unitKey } = unit;
      const zoom = session.page.subjects.get('TRACESQL');
      let position = session.state(TraceState).position;
      if (position.unitKey !== unitKey || (zoom && zoom !== position.zoom)) {
        position = { unitKey, zoom, call: Number(zoom?.id ?? 1), page: 0 };
        session.state(TraceState).position = position;
      } else if (call.enterPressed && refusals.length === 0)
        call.note = move(position, session.settings.get(control), numbers.rows);
      const [{ rows }, write] = await Promise.all([
        call.read(traceStatements, { where: { unitKey, call: position.call } }),
        show(call, position),
      ]);
      writeForm(call, [control], 1, session.settings, () => CHOICES);
      const current = Math.min(position.call, numbers.total);
      call.line(`Current=${current}  Total Number of SQL Calls=${numbers.total}  (ENTER moves)`, 'label');
      write(rows[0]);
      if (refusals.length > 0) throw new Refusal(refusals.join(' '));
    },
  });
}

const callLine: TableLayout<typeof traceStatements> = {
  from: traceStatements,
  columns: ['began', 'program', 'verb', 'number', 'sqlCode', 'inDb2Time', 'db2CpuTime'],
  empty: NO_SQL,
};
const lockLine: TableLayout<typeof traceStatements> = {
  ...callLine,
  columns: ['began', 'program', 'verb', 'number', 'lockRequests', 'locksOwned', 'lockTime'],
};
const FIGURES: Grid<typeof traceStatements> = [
  ['rowsLooked', 'getpages', 'syncIoTime'],
  ['rowsReturned', 'syncReads', 'asyncReadTime'],
  ['rowsUpdated', 'prefetchPages', 'lockTime'],
  ['rowsInserted', 'lockRequests', 'drainLockTime'],
  ['rowsDeleted', 'sorts', 'serviceTime'],
  ['rowsSorted', 'sortTime', 'logWriteTime'],
  ['parallelGroups', 'parallelWaitTime', 'cpuQueueTime'],
  ['sqlCalls', 'locksOwned', 'remoteTime'],
];
const eventList: TableLayout<typeof traceEvents> = {
  from: traceEvents,
  columns: ['offset', 'task', 'event', 'detail', 'took'],
  wide: ['time'],
  empty: 'The trace collected no events here.',
};

function writeStatement(call: Call, statement: TraceStatement | undefined): void {
  const also = ['call', 'sqlText', 'access', 'object', ...fieldsIn(FIGURES)] as const;
  writeTable(call, { ...callLine, also }, statement ? [statement] : []);
  if (!statement) return;
  const { mode, sqlText, access, object } = statement;
  const scan = access ? `, ${access === 'SEQD' ? 'sequential' : 'index'} scan of ${object}` : '';
  call.line(`${mode} SQL Call Text${scan}`, 'heading');
  call.paragraph(sqlText ?? 'The trace had STATSQL=N.');
  call.write();
  writeDetail(call, traceStatements, statement, FIGURES);
}

function ofCall({
  unitKey = null,
  call,
}: TracePosition): { field: 'unitKey' | 'call'; is: '='; value: string | number | null }[] {
  return [
    { field: 'unitKey', is: '=', value: unitKey },
    { field: 'call', is: '=', value: call },
  ];
}

export const statementCommands = [
  callCommand(
    'ATD1',
    'One traced SQL statement: its text, its scan, its counts and its waits.',
    [...(explainColumns(callLine) ?? []), ...explainGrid(traceStatements, FIGURES)],
    async (call) => (statement) => writeStatement(call, statement),
  ),
  callCommand(
    'ATD2',
    'The locks that one traced SQL statement acquired.',
    [...(explainColumns(lockLine) ?? []), ...(explainColumns(lockSummary) ?? [])],
    async (call, position) => {
      const writeLocks = await readLocks(call, ofCall(position));
      return (statement) => {
        writeTable(call, lockLine, statement ? [statement] : []);
        writeLocks();
      };
    },
  ),
  callCommand(
    'ATD3',
    'The events of one traced SQL statement, up to the next.',
    explainColumns(eventList),
    async (call, position) => {
      const { rows, total } = await call.read(traceEvents, {
        where: ofCall(position),
      });
      if (isRearranged(call, eventList))
        return () => {
          if (rows.length < total) call.leaveOut(`Only the first ${rows.length} of ${total} events were read.`);
          writeList(call, eventList, rows);
        };
      const size = call.rowsWanted(Math.max(10, call.session.logicalRows - LINES_AROUND));
      position.page = Math.max(0, Math.min(position.page, Math.ceil(rows.length / size) - 1));
      const first = position.page * size;
      const page = rows.slice(first, first + size);
      return () => {
        if (page.length < total)
          call.leaveOut(
            `Events ${first + 1} to ${first + page.length} of ${total}. CONTROL takes ${PAGING.join(', ')}.`,
          );
        writeTable(call, eventList, page);
      };
    },
  ),
];
