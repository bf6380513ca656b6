import type { backendConflicts, backendLocks } from '../../model/postgres/backends.ts';
import type { RowOf } from '../../model/table.ts';
import {
  type ActivityRow,
  type Backend,
  backendsOf,
  type Prepared,
  preparedBackend,
  unseenBackend,
} from './backend-rows.ts';
import { type LockConflict, resolveConflicts } from './blocking.ts';
import { modeName, tagOf } from './lock-tags.ts';
import type { ObjectNames, Resource } from './names.ts';
import type { RowFrom } from './view.ts';
import type { locks as contestedLocks, heldLocks } from './views/locks.ts';

type ContestedLock = RowFrom<typeof contestedLocks>;
type HeldLock = RowFrom<typeof heldLocks>;

interface LockReadings {
  readonly activity: readonly ActivityRow[];
  /** Nothing if pg_locks could not be read. */
  readonly locks: readonly ContestedLock[] | undefined;
  readonly prepared: readonly Prepared[];
  readonly names: ObjectNames;
  readonly keptQueryBytes: number;
}

/** The backends and their lock conflicts at one instant. */
export class LockSnapshot {
  readonly backends: readonly Backend[];
  readonly conflicts: readonly RowOf<typeof backendConflicts>[];
  private readonly byPid: Map<number, Backend>;
  /** Prepared transactions have no PID, and their locks go by their virtual transaction id. */
  private readonly byVxid = new Map<string | null, Backend>();
  private readonly byLock = new Map<string, LockConflict>();
  private readonly ownPid: number | undefined;

  constructor(private readonly readings: LockReadings) {
    const { activity, locks, names, keptQueryBytes } = readings;
    this.ownPid = activity.find(({ own }) => own)?.pid;
    this.byPid = backendsOf(activity, names, keptQueryBytes);
    this.addPrepared();
    this.addLockConflicts();
    this.addSnapshotConflicts();
    this.backends = [...this.byPid.values(), ...this.byVxid.values()];
    for (const backend of locks ? this.backends : []) {
      backend.inConflict = false;
      backend.locksHeld = 0;
    }
    for (const row of locks ?? []) {
      const holder = row.lock === null ? this.holderOf(row) : undefined;
      if (holder) holder.locksHeld = row.count;
    }
    this.conflicts = resolveConflicts([...this.byLock.values()], this.backends);
  }

  ownedLocks(held: readonly HeldLock[]): RowOf<typeof backendLocks>[] {
    return held.flatMap((row) => {
      const { lock, type, mode, count } = row;
      const session = this.holderOf(row)?.id;
      if (session === undefined) return [];
      const place =
        lock === null ? { object: null, resource: '(others)' } : this.readings.names.resourceOf(tagOf(lock));
      const waiters = this.byLock.get(lock ?? '')?.waiters.length ?? 0;
      return { session, lock: lock ?? type, type, mode: modeName(mode), ...place, count, waiters };
    });
  }

  private holderOf({ pid, vxid }: Pick<HeldLock, 'pid' | 'vxid'>): Backend | undefined {
    return pid === null ? this.byVxid.get(vxid) : this.byPid.get(pid);
  }

  private addPrepared(): void {
    const { locks = [], prepared, names } = this.readings;
    const byXid = new Map(prepared.map((details) => [details.xid, details]));
    for (const { pid, lock, vxid } of locks) {
      const xid = pid === null && lock !== null ? tagOf(lock).xid : '';
      // Its subtransactions have ids too.
      if (xid && (byXid.has(xid) || !this.byVxid.has(vxid)))
        this.byVxid.set(vxid, preparedBackend(xid, byXid.get(xid), names));
    }
  }

  private addLockConflicts(): void {
    const { locks = [], names } = this.readings;
    const wanted = new Set(locks.flatMap(({ granted, lock }) => (granted ? [] : lock)));
    // One that waits for a row holds a lock on the tuple, and waits for the transaction that changed it.
    const rowWantedBy = new Map<number | null, Resource>();
    for (const { pid, lock, granted } of locks)
      if (granted && lock?.startsWith('tuple:')) rowWantedBy.set(pid, names.resourceOf(tagOf(lock)));

    for (const row of locks.toSorted((a, b) => Number(a.granted) - Number(b.granted))) {
      const { lock, pid, granted } = row;
      if (lock === null || !wanted.has(lock) || pid === this.ownPid) continue;
      if (pid !== null && !this.byPid.has(pid)) this.byPid.set(pid, unseenBackend(pid));
      const backend = this.holderOf(row);
      if (!backend) continue;
      const request = { backend, mode: modeName(row.mode) };
      if (granted) {
        this.byLock.get(lock)?.holders.push(request);
        continue;
      }
      const tag = tagOf(lock);
      const place = (tag.type === 'transactionid' && rowWantedBy.get(pid)) || names.resourceOf(tag);
      const conflict = this.byLock.get(lock) ?? { lock, type: tag.type, ...place, holders: [], waiters: [] };
      this.byLock.set(lock, conflict);
      // The locks are read a moment after the transactions, which would make a short wait older than its transaction.
      const waited = Math.min(row.waited ?? 0, backend.transactionAge ?? Number.POSITIVE_INFINITY);
      conflict.waiters.push({ ...request, ...place, waited, queued: row.waited ?? 0 });
    }
  }

  /** A deferrable transaction waits for the serializable ones before it, though pg_locks has no row for that. */
  private addSnapshotConflicts(): void {
    for (const { pid, snapshotBlockers, queryAge } of this.readings.activity) {
      const backend = this.byPid.get(pid);
      if (!snapshotBlockers || !backend) continue;
      const lock = `snapshot:${snapshotBlockers}`;
      const place = { object: 'a safe snapshot', resource: 'a safe snapshot' };
      const holders = snapshotBlockers
        .split(',')
        .flatMap((blocker) => this.byPid.get(Number(blocker)) ?? [])
        .map((holder) => ({ backend: holder, mode: 'Exclusive' }));
      const conflict = this.byLock.get(lock) ?? { lock, type: 'snapshot', ...place, holders, waiters: [] };
      this.byLock.set(lock, conflict);
      conflict.waiters.push({ backend, mode: 'Share', ...place, waited: queryAge ?? 0, queued: queryAge ?? 0 });
    }
  }
}
