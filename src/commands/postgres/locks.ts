import type { Command } from '../../classic/language/command.ts';
import { backendConflicts, backendNames, backends, LOCK_WAIT } from '../../model/postgres/backends.ts';
import { extendTable } from '../../model/table.ts';
import { GROUPS } from '../kit/groups.ts';
import { explainColumns, showTable, type TableLayout } from '../kit/layout/table.ts';
import { refuseOperands } from '../kit/operands/words.ts';
import { treeRows } from '../kit/threads/blocking-trees.ts';
import { lockTreeCommand } from '../kit/threads/lock-tree.ts';
import { isWide, ZOOM_TO_BACKEND } from './backend-lists.ts';
import { withNotices } from './notices.ts';

const EMPTY = 'No backend is waiting for a lock.';

/** Width goes to text columns from the left, so the resource comes before the application. */
const NARROW: TableLayout<typeof backendConflicts> = {
  from: backendConflicts,
  columns: ['stat', 'corrid', 'type', 'level', 'resource', 'plan'],
  also: ['pid', 'object', 'time', 'status', 'activity', 'connid', 'authid'],
  headings: { plan: 'Appl' },
  zoom: { ...ZOOM_TO_BACKEND, id: 'thread' },
  fixedOrder: true,
  empty: EMPTY,
};
const WIDE: typeof NARROW = { ...NARROW, headings: {}, wide: ['time', 'activity', 'connid'] };

const conflicts: Command = {
  name: 'XLOK',
  kind: 'major',
  group: GROUPS.locks,
  help: 'Each lock that a backend is waiting for, with its blockers and its waiters.',
  reads: [backendConflicts],
  explains: explainColumns(WIDE),
  run(call) {
    refuseOperands(call);
    return showTable(call, isWide(call) ? WIDE : NARROW);
  },
};

const { plan, corrid, connid, authid, status } = backendNames;
const { branch, blocked, waitCaused } = treeRows.fields;

const tree = lockTreeCommand(
  {
    from: extendTable(treeRows, {
      plan,
      corrid,
      connid,
      authid,
      status,
      activity: { ...backends.fields.activity, help: 'Its state, or the kind of lock that it waits for.' },
      unitOfWorkAge: backends.fields.unitOfWorkAge,
      branch: {
        ...branch,
        help: 'The PID of a root blocker at the margin, and below each those that wait for it.',
        width: 16,
      },
      blocked: { ...blocked, help: 'Backends that wait for it, directly or through others.' },
      waitCaused: { ...waitCaused, help: 'The present waits of those backends, added up.' },
    }),
    columns: ['branch', 'plan', 'activity', 'unitOfWorkAge', 'waited', 'blocked'],
    wide: ['connid', 'authid', 'waitCaused', 'wants'],
    also: ['status', 'depth', 'sql'],
    zoom: ZOOM_TO_BACKEND,
    empty: EMPTY,
  },
  (backend) => ({
    name: backend.corrid ?? '',
    activity: backend.status === LOCK_WAIT ? `Lock:${backend.waitType}` : backend.status,
  }),
);

export const locks: readonly Command[] = [
  withNotices(['locks'], conflicts),
  withNotices(['activity', 'locks'], { ...tree, reads: [backendConflicts, backends] }),
];
