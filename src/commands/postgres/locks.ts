import { backendConflicts, backends, LOCK_WAIT } from '../../model/postgres/backends.ts';
import { extendTable } from '../../model/table.ts';
import { major } from '../kit/groups.ts';
import { explainColumns, showTable, type TableLayout } from '../kit/layout/table.ts';
import { treeFields } from '../kit/threads/blocking-trees.ts';
import { ownersOnce } from '../kit/threads/lock-owners.ts';
import { lockTreeCommand } from '../kit/threads/lock-tree.ts';
import { isWide, ZOOM_TO_BACKEND } from './backend-lists.ts';
import { withNotices } from './notices.ts';

const EMPTY = 'No backend is waiting for a lock.';

const NARROW: TableLayout<typeof backendConflicts> = {
  from: backendConflicts,
  columns: ['stat', 'name', 'type', 'mode', 'resource', 'application'],
  also: ['pid', 'object', 'time', 'status', 'activity', 'database', 'user', 'session', 'state', 'waitEvent'],
  headings: { application: 'Appl' },
  zoom: { ...ZOOM_TO_BACKEND, id: 'session' },
  fixedOrder: true,
  fold: ownersOnce('lock', ['session', 'type', 'mode']),
  empty: EMPTY,
};
const WIDE: typeof NARROW = { ...NARROW, headings: {}, wide: ['time', 'activity', 'database'] };

const conflicts = major('locks', {
  name: 'XLOK',
  help: 'Each lock that a backend is waiting for, with its blockers and its waiters.',
  reads: [backendConflicts],
  explains: explainColumns(WIDE),
  run(call) {
    return showTable(call, isWide(call) ? WIDE : NARROW);
  },
});

const tree = lockTreeCommand(
  {
    from: extendTable(backends, { ...treeFields, branch: { ...treeFields.branch, width: 16 } }),
    columns: ['branch', 'application', 'activity', 'transactionAge', 'waited', 'blocked'],
    wide: ['database', 'user', 'waitCaused', 'wants'],
    also: ['status', 'depth', 'query', 'id', 'name', 'pid', 'state', 'waitEvent'],
    zoom: ZOOM_TO_BACKEND,
    empty: EMPTY,
  },
  ({ name, status, waitType }) => ({
    branch: name ?? '',
    activity: status === LOCK_WAIT ? `Lock:${waitType}` : status,
  }),
);

export const locks = [
  withNotices(['locks'], conflicts),
  withNotices(['activity', 'locks'], { ...tree, reads: [backendConflicts, backends] }),
];
