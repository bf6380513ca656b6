import { formatDate } from '../../../classic/display/times.ts';
import { sessions } from '../../../model/common/access.ts';
import { text } from '../../../model/field.ts';
import { extendTable } from '../../../model/table.ts';
import { immediate } from '../../kit/groups.ts';
import { explainColumns, type TableLayout, writeTable } from '../../kit/layout/table.ts';

const dated = extendTable(sessions, {
  startDate: text('Date', 'The date of logon.'),
  updateDate: text('Upd Date', 'The date of the last request.'),
});

const layout: TableLayout<typeof dated> = {
  from: dated,
  columns: ['user', 'terminal', 'mode', 'level', 'startDate', 'started', 'updated'],
  wide: ['updateDate', 'requests', 'id'],
  empty: 'Nobody is logged on.',
};

export const users = immediate('control', {
  name: '.VTM',
  help: 'Lists the users who are logged on to the engine.',
  lists: true,
  reads: [sessions],
  explains: explainColumns(layout),
  async run(call) {
    const { rows } = await call.read(sessions, { sort: ['id'] });
    const dateOf = (timeMs: number | null | undefined): string | null =>
      timeMs ? formatDate(timeMs, call.session.status) : null;
    writeTable(
      call,
      layout,
      rows.map((row) => ({ ...row, startDate: dateOf(row.started), updateDate: dateOf(row.updated) })),
    );
  },
});
