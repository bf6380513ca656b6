import { backendConflicts, backendLocks, backends } from '../../../model/postgres/backends.ts';
import { LockSnapshot } from '../lock-snapshot.ts';
import { LONGEST_QUERY_BYTES } from '../sql.ts';
import { type Connection, required, serve } from '../view.ts';
import { activity, whyClientsAreHidden } from './activity.ts';
import { operatingSystem, withProcesses } from './host.ts';
import { heldLocks, locks, prepared } from './locks.ts';
import { settings } from './settings.ts';

// biome-ignore format: a list of names
const ACTIVITY_FIELDS = ['state', 'status', 'activity', 'waitEventType', 'waitEvent', 'elapsed', 'transactionAge', 'queryAge', 'idleInTransaction', 'query'] as const;
const LOCK_FIELDS = ['inConflict', 'blockers', 'blockedBy', 'locksHeld', 'lockWait', 'waitResource'] as const;

/** By `lastRead`, so that one is built for each refresh. */
const snapshots = new WeakMap<object, LockSnapshot>();

export function snapshotOf(pg: Connection): LockSnapshot {
  const snapshot =
    snapshots.get(pg.lastRead) ??
    new LockSnapshot({
      activity: required(activity, pg),
      locks: locks.on(pg).rows,
      prepared: prepared.on(pg).rows ?? [],
      names: pg.names,
      keptQueryBytes: settings.on(pg).rows?.[0]?.queryBytes ?? LONGEST_QUERY_BYTES,
    });
  snapshots.set(pg.lastRead, snapshot);
  return snapshot;
}

export const backendTables = [
  serve(backends, {
    from: [locks, prepared, operatingSystem],
    countersFrom: [operatingSystem],
    rows: (pg) => withProcesses(pg, snapshotOf(pg).backends),
    missing: (pg) => [
      ['session states and waits', whyClientsAreHidden(pg), ACTIVITY_FIELDS],
      ['lock waits', locks.on(pg).failure?.message, LOCK_FIELDS],
      ['prepared transactions', prepared.on(pg).failure?.message, ['transactionAge', 'elapsed', 'gid']],
    ],
  }),
  serve(backendConflicts, {
    from: [locks, prepared],
    rows: (pg) => required(activity, pg) && required(locks, pg) && snapshotOf(pg).conflicts,
  }),
  serve(backendLocks, {
    from: [heldLocks, prepared],
    rows: (pg) => snapshotOf(pg).ownedLocks(required(heldLocks, pg)),
  }),
];
