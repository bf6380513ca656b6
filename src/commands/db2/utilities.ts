import type { Call } from '../../classic/runtime/call.ts';
import { utilities } from '../../model/db2/utilities.ts';
import type { RowOf } from '../../model/table.ts';
import { major } from '../kit/groups.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail, writeInlinePairs } from '../kit/layout/detail.ts';
import { tableCommand } from '../kit/layout/table.ts';
import { whereSubject } from '../kit/operands/subject.ts';
import { ofChosenThread, threadMinor } from './threads/chosen-thread.ts';

const grid: Grid<typeof utilities> = [
  ['utility', 'utilityId'],
  ['phase', 'status'],
  ['count', 'progress'],
  ['started', 'elapsed'],
  ['drainAttempts', 'cpuTime'],
];

function writeUtility(call: Call, utility: RowOf<typeof utilities>): void {
  writeDetail(call, utilities, utility, [...grid, [], 'Utility Statement:']);
  call.paragraph(utility.statement ?? '', 'title');
}

const summary = tableCommand('threads', {
  name: 'UTIL',
  help: 'Active and stopped utilities, with their phases.',
  from: utilities,
  sort: ['-elapsed'],
  columns: ['elapsed', 'utility', 'utilityId', 'object', 'phase', 'count', 'status'],
  wide: ['cpuRate', 'progress', 'drainAttempts', 'jobName'],
  also: ['thread', 'plan', 'stopped'],
  zoomOf: ({ thread, plan, utilityId }) =>
    thread
      ? { kind: 'THREAD', id: thread, name: plan ?? '' }
      : { kind: 'UTILITY', id: utilityId ?? '', name: utilityId ?? '' },
  empty: 'No utility is running or stopped.',
});

const ofThread = threadMinor({
  name: 'UTID',
  help: "The thread's utility and its progress.",
  fields: ['id'],
  reads: [utilities],
  explains: explainGrid(utilities, grid),
  async show(call) {
    const { rows } = await call.read(utilities, ofChosenThread(call, 'thread'));
    return () => {
      call.report([...fieldsIn(grid), 'statement'], rows);
      if (rows[0]) writeUtility(call, rows[0]);
      else call.comment('The thread is not running a utility.');
    };
  },
});

const stopped = major('threads', {
  name: 'UTST',
  help: 'Stopped utilities, or one of them, with phase and reason.',
  usage: 'UTST [utilid]',
  more: ['A stopped utility restricts its table space until it is restarted or terminated.'],
  reads: [utilities],
  explains: explainGrid(utilities, [...grid, ['reason']]),
  async run(call) {
    const names = ['jobName', 'authid', 'reason'] as const;
    const where = [
      { field: 'stopped', is: '=', value: true } as const,
      ...whereSubject(call, 'UTILITY', utilities, 'utilityId'),
    ];
    const { rows } = await call.read(utilities, { where, sort: ['started'] });
    call.report([...names, ...fieldsIn(grid), 'statement'], rows);
    if (rows.length === 0) call.comment(where.length > 1 ? 'No such utility is stopped.' : 'No utility is stopped.');
    for (const [index, row] of rows.entries()) {
      if (index > 0) call.write();
      writeInlinePairs(call, utilities, row, names);
      writeUtility(call, row);
    }
  },
});

export const utilityCommands = [summary, ofThread, stopped];
