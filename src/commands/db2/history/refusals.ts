// Timeouts and deadlocks, with their blockers.

import type { Call } from '../../../classic/runtime/call.ts';
import { pastEntries } from '../../../model/common/history.ts';
import { lockRefusals } from '../../../model/db2/completed.ts';
import { extendTable, type FieldId, type RowOf, type Table } from '../../../model/table.ts';
import { ask, parameters, stamp } from '../../analysis/history/queries.ts';
import { major } from '../../kit/groups.ts';
import { writeInlinePairs } from '../../kit/layout/detail.ts';
import { explainColumns, readTable, type TableLayout } from '../../kit/layout/table.ts';
import { scopeOf, writeScope } from './thread-scope.ts';

export const pastRefusals = extendTable(pastEntries, lockRefusals.fields);
const reads = [pastEntries, lockRefusals];

const layout: TableLayout<Table> = {
  from: pastRefusals,
  columns: ['time', 'kind', 'plan', 'level', 'holderPlan', 'holderLevel', 'waited', 'object'],
  wide: ['corrid', 'holderCorrid', 'type'],
  also: ['resource', 'thread'],
  zoomOf: ({ time, thread, plan }) => ({ kind: 'REFUSAL', id: `${time}/${thread}`, name: String(plan) }),
  empty: 'No lock request timed out or met a deadlock in this time.',
};

export function writeRefusal(call: Call, row: RowOf<typeof pastRefusals>): void {
  const pairs = (label: string, ids: readonly FieldId<typeof pastRefusals>[]): void =>
    writeInlinePairs(call, pastRefusals, row, ids, [{ text: label.padEnd(9), style: 'heading' }]);
  call.line(`${row.kind} at ${stamp(call, row.time, true)}`, 'warning');
  pairs('Victim', ['plan', 'corrid', 'authid']);
  pairs('Wanted', ['type', 'level', 'waited']);
  call.paragraph(row.resource ?? '');
  if (row.sql) call.paragraph(row.sql, 'title');
  pairs('Held by', ['holderPlan', 'holderCorrid', 'holderLevel']);
  if (row.holderSql) call.paragraph(row.holderSql, 'title');
  if (row.holderWanted) call.paragraph(`The holder was itself waiting for ${row.holderWanted}.`);
}

const list = major('history', {
  name: 'HLKC',
  ours: true,
  help: 'Timeouts and deadlocks in near-term history, newest first, with their blockers.',
  more: ['HAFL sets the period; its filters do not apply.'],
  reads,
  explains: explainColumns(layout),
  async run(call) {
    const scope = await scopeOf(call);
    const write = await readTable(call, layout, { where: parameters({ table: lockRefusals.name, ...scope.bounds }) });
    writeScope(call, scope, []);
    write();
  },
});

const detail = major('history', {
  name: 'HLKX',
  ours: true,
  help: 'The timeout or deadlock that was zoomed on, or else the latest, with the SQL of both threads.',
  reads,
  async run(call) {
    const [time, thread] = call.session.page.subjects.get('REFUSAL')?.id.split('/') ?? [];
    const where = thread === undefined ? [] : parameters({ from: Number(time), to: Number(time) + 1, thread });
    const rows = await ask(call, pastRefusals, lockRefusals, where, 1);
    call.report(Object.keys(lockRefusals.fields), rows);
    for (const row of rows) writeRefusal(call, row);
    if (rows.length === 0) call.comment('History holds no such timeout or deadlock.');
  },
});

export const refusalCommands = [list, detail];
