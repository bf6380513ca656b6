// The session and lock panels of any system that declares none of its own.
import { Refusal } from '../../base/errors.ts';
import type { Feature } from '../../classic/language/command.ts';
import { lockWaits, sessions } from '../../model/common/sessions.ts';
import { extendTable } from '../../model/table.ts';
import { formCommand } from '../kit/layout/form.ts';
import { tableCommand } from '../kit/layout/table.ts';
import { treeFields } from '../kit/threads/blocking-trees.ts';
import { listOptions, SESSION_FILTERS, threadLimit } from '../kit/threads/filters.ts';
import { lockTreeCommand } from '../kit/threads/lock-tree.ts';

const FILTERS = [...Object.values(SESSION_FILTERS), threadLimit];
const empty = 'No session is waiting for a lock.';

export const sessionPanels: Feature = {
  commands: [
    tableCommand('threads', {
      name: 'THDA',
      help: 'Sessions that are not idle, oldest first.',
      usage: 'THDA [filter ...]',
      from: sessions,
      columns: ['id', 'name', 'user', 'application', 'status', 'elapsed', 'query'],
      wide: ['database', 'client', 'transactionAge'],
      also: ['active', 'blockers'],
      sort: ['-elapsed'],
      reading(call) {
        const { byPackage, filter } = listOptions(call, FILTERS, 'USER=ann');
        if (byPackage) throw new Refusal('This system has no packages.');
        return { where: [{ field: 'idle', is: '!=', value: true }, ...filter.where], limit: filter.limit };
      },
      empty: 'No active session matches.',
    }),
    formCommand('threads', {
      name: 'THFL',
      help: 'Shows and changes the filters of THDA.',
      settings: FILTERS,
    }),
    tableCommand('locks', {
      name: 'XLOK',
      help: lockWaits.help,
      from: lockWaits,
      columns: ['stat', 'session', 'name', 'application', 'type', 'mode', 'resource', 'time'],
      wide: ['user', 'status'],
      also: ['lock'],
      fixedOrder: true,
      empty,
    }),
    lockTreeCommand(
      {
        from: extendTable(sessions, treeFields),
        columns: ['branch', 'application', 'status', 'lockWait', 'blocked'],
        wide: ['user', 'transactionAge', 'wants'],
        also: ['id', 'depth', 'query'],
        readsAll: true,
        empty,
      },
      ({ id, name }) => ({ branch: name ?? id ?? '' }),
    ),
  ],
};
