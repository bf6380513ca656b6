import { backendConflicts, backendLocks, backends } from '../../model/postgres/backends.ts';
import { reportOf } from '../../model/stored-ids.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail, writeInlinePairs } from '../kit/layout/detail.ts';
import { explainColumns, readTable, type TableLayout } from '../kit/layout/table.ts';
import { ZOOM_TO_BACKEND } from './backend-lists.ts';
import { backendMinor, ofChosenBackend } from './chosen-backend.ts';
import { writeSql } from './sql-text.ts';

const stateFields = ['state', 'waitEventType', 'waitEvent', 'blockedBy'] as const;
const activityGrid: Grid<typeof backends> = [
  ['transactionAge', 'queryAge'],
  ['idleInTransaction', 'lockWait'],
  ['xid', 'xminAge'],
  ['locksHeld', 'connectedFor'],
];
const activityFields = [...stateFields, ...fieldsIn(activityGrid), 'status', 'elapsed', 'workers', 'query'] as const;

const workersLayout: TableLayout<typeof backends> = {
  from: backends,
  columns: ['name', 'listedAs', 'activity', 'queryAge'],
  zoom: ZOOM_TO_BACKEND,
  unreported: true,
  empty: '',
};

const activity = backendMinor({
  name: 'ACT',
  help: "The backend's state, its wait event, its transaction and its parallel workers.",
  explains: explainGrid(backends, [stateFields, ...activityGrid]),
  fields: activityFields,
  async show(call) {
    const writeWorkers = await readTable(call, workersLayout, { sort: ['pid'], ...ofChosenBackend(call, 'parent') });
    return (backend) => {
      call.report(...reportOf(backends, activityFields, [backend]));
      writeInlinePairs(call, backends, backend, backend.state ? ['state', 'blockedBy'] : ['status', 'blockedBy']);
      if (backend.waitEvent) writeInlinePairs(call, backends, backend, ['waitEventType', 'waitEvent']);
      writeDetail(call, backends, backend, activityGrid);
      if (backend.workers) writeWorkers();
    };
  },
});

const ownersLayout: TableLayout<typeof backendConflicts> = {
  from: backendConflicts,
  columns: ['name', 'application', 'user', 'mode', 'status', 'time'],
  also: ['pid', 'database', 'session', 'state', 'waitEvent'],
  headings: { time: 'Xact' },
  zoom: { ...ZOOM_TO_BACKEND, id: 'session' },
  empty: 'No backend holds it in a conflicting mode.',
};

const lockWait = backendMinor({
  name: 'WAIT',
  help: 'The lock that the backend is waiting for, and the backends that hold it.',
  reads: [backendConflicts],
  explains: explainColumns(ownersLayout),
  fields: ['waitType', 'waitMode', 'waitResource', 'lockWait', 'blockedBy'],
  async show(call) {
    const writeOwners = await readTable(call, ownersLayout, {
      where: { stat: 'OWN' },
      ...ofChosenBackend(call, 'lock', 'waitLock'),
    });
    return (backend) => {
      if (!backend.waitResource) return call.comment('The backend is not waiting for a lock.');
      call.paragraph(`The backend is waiting for ${backend.waitResource}`, 'warning');
      writeInlinePairs(call, backends, backend, ['waitType', 'waitMode', 'lockWait']);
      call.paragraph(
        `It is blocked by ${backend.blockedBy?.replaceAll(',', ', ') || 'no backend now'}. The lock is held by:`,
        'label',
      );
      writeOwners();
    };
  },
});

const ownedLayout: TableLayout<typeof backendLocks> = {
  from: backendLocks,
  columns: ['type', 'mode', 'resource', 'count', 'waiters'],
  empty: 'The backend holds no locks.',
};

const owned = backendMinor({
  name: 'OWN',
  help: 'The locks that the backend holds, blocking locks first.',
  more: ['Row locks are stored in the rows. A wait for one shows as a wait for the transactionid lock of its holder.'],
  reads: [backendLocks],
  explains: explainColumns(ownedLayout),
  fields: ['id'],
  show: (call) =>
    readTable(call, ownedLayout, { sort: ['-waiters', 'type', 'resource'], ...ofChosenBackend(call, 'session') }),
});

const callFields = ['query', 'sqlLines', 'queryActive', 'sqlCut', 'status', 'queryAge'] as const;

const query = backendMinor({
  name: 'CALL',
  help: 'The SQL statement that the backend is running, or ran last.',
  fields: callFields,
  show: (call) => (backend) => {
    call.report(...reportOf(backends, callFields, [backend]));
    if (!backend.query) return call.comment('There is no query to show.');
    call.paragraph(backend.queryActive ? 'This query is running:' : 'No query is running. The last one was:', 'label');
    writeSql(call, backend.sqlLines ?? backend.query);
    if (backend.sqlCut)
      call.comment(
        'The text is cut short here. The server keeps track_activity_query_size bytes of it, and infoline reads at most 64 KiB.',
      );
  },
});

export const backendDetails = [activity, lockWait, owned, query];
