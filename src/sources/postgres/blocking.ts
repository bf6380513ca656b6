import { type backendConflicts, LOCK_WAIT } from '../../model/postgres/backends.ts';
import type { RowOf } from '../../model/table.ts';
import type { Backend } from './backend-rows.ts';
import { isStronger, conflicts as modesConflict } from './lock-tags.ts';
import type { Resource } from './names.ts';

// Who waits for whom is worked out here, from one reading of pg_locks. pg_blocking_pids() would lock the server's
// whole lock table once for each waiter, and on a long queue its answers add up to the square of the queue's length.

/** The most blockers that one waiter names: the oldest holders, then the earliest waiters. The conflict lists all. */
const MOST_BLOCKERS = 10;

interface LockRequestRow {
  readonly backend: Backend;
  readonly mode: string;
}

interface Waiter extends LockRequestRow, Resource {
  /** Seconds, as shown: never more than the age of its transaction. */
  readonly waited: number;
  /** Seconds, as pg_locks has them, which give the order of arrival. */
  readonly queued: number;
}

/** A lock with a waiter. */
export interface LockConflict extends Resource {
  readonly lock: string;
  readonly type: string;
  readonly holders: LockRequestRow[];
  readonly waiters: Waiter[];
}

type ConflictRow = RowOf<typeof backendConflicts>;

function groupOf({ id, parent, parallel }: Backend): string {
  return parallel && parent ? parent : id;
}

/** A leader and its workers share their locks, except for relation extension locks. */
function sharesLocks(a: Backend, b: Backend, type: string): boolean {
  return type === 'extend' ? a === b : groupOf(a) === groupOf(b);
}

function block(waiter: Backend, blockers: readonly Backend[]): void {
  waiter.blockers = blockers.map(({ id }) => id).join(',');
  waiter.blockedBy = blockers.map(({ name }) => name).join(',');
  for (const backend of [waiter, ...blockers]) {
    backend.inConflict = true;
    backend.idle = false;
  }
}

/** The server queues waiters as they come, but puts one ahead of the first who waits for a mode that it holds. */
function queueOf({ holders, waiters }: LockConflict): Waiter[] {
  const heldBy = new Map<string, string[]>();
  for (const { backend, mode } of holders)
    heldBy.set(groupOf(backend), [...(heldBy.get(groupOf(backend)) ?? []), mode]);
  const queue: Waiter[] = [];
  for (const waiter of waiters) {
    const own = heldBy.get(groupOf(waiter.backend));
    const passes = ({ backend, mode }: Waiter): boolean =>
      groupOf(backend) !== groupOf(waiter.backend) && own?.some((held) => modesConflict(mode, held)) === true;
    const place = own ? queue.findIndex(passes) : -1;
    queue.splice(place < 0 ? queue.length : place, 0, waiter);
  }
  return queue;
}

/** Marks each waiter with its blockers: the holders of a conflicting mode, and such waiters ahead of it. */
function markWaiters(conflict: LockConflict, byId: ReadonlyMap<string, Backend>): void {
  const { lock, type, holders } = conflict;
  const blockersByMode = new Map<string, LockRequestRow[]>();
  /** The first few waiters of each mode, which is all that a later one can name. */
  const ahead: LockRequestRow[] = [];
  for (const waiter of queueOf(conflict)) {
    const { backend, mode } = waiter;
    const holding = blockersByMode.get(mode) ?? holders.filter((holder) => modesConflict(mode, holder.mode));
    blockersByMode.set(mode, holding);
    const blockers = new Set<Backend>();
    const add = ({ backend: other }: LockRequestRow): void => {
      if (sharesLocks(backend, other, type)) return;
      blockers.add(groupOf(other) === groupOf(backend) ? other : (byId.get(groupOf(other)) ?? other));
    };
    for (const holder of holding) {
      if (blockers.size === MOST_BLOCKERS) break;
      add(holder);
    }
    const named = new Set<string>();
    for (const earlier of ahead.filter((other) => modesConflict(mode, other.mode))) {
      // Past the limit, the first waiter of each other mode is still named, since it may lead to another root.
      if (blockers.size < MOST_BLOCKERS || (earlier.mode !== mode && !named.has(earlier.mode))) add(earlier);
      named.add(earlier.mode);
    }
    if (ahead.filter((other) => other.mode === mode).length < MOST_BLOCKERS) ahead.push(waiter);
    block(backend, [...blockers]);
    backend.status = LOCK_WAIT;
    backend.activity = type === 'snapshot' ? backend.activity : `Lock:${type}`;
    backend.waitLock = lock;
    backend.waitType = type;
    backend.waitMode = mode;
    backend.waitObject = waiter.object;
    backend.waitResource = waiter.resource;
    backend.lockWait = waiter.waited;
  }
}

function conflictRows({ lock, type, object, resource, holders, waiters }: LockConflict): ConflictRow[] {
  const wanted = [...new Set(waiters.map(({ mode }) => mode))];
  const strongest = new Map<Backend, LockRequestRow>();
  for (const holder of holders) {
    const other = strongest.get(holder.backend);
    if (wanted.some((mode) => modesConflict(mode, holder.mode)) && (!other || isStronger(holder.mode, other.mode)))
      strongest.set(holder.backend, holder);
  }
  const rowOf = ({ backend, mode }: LockRequestRow): ConflictRow => {
    const { id, pid, name, application, database, user, status, state, waitEvent, activity } = backend;
    const names = { session: id, pid, name, application, database, user };
    return { ...names, status, state, waitEvent, activity, lock, type, mode, waiters: waiters.length };
  };
  return [
    ...[...strongest.values()].map((holder) => ({
      ...rowOf(holder),
      stat: 'OWN',
      object,
      resource,
      time: holder.backend.transactionAge,
    })),
    ...waiters.map((waiter) => ({
      ...rowOf(waiter),
      stat: 'WAIT',
      object: waiter.object,
      resource: waiter.resource,
      time: waiter.waited,
    })),
  ];
}

/** Writes the waits into the backends. Returns the conflicts, the one with the longest wait first. */
export function resolveConflicts(conflicts: readonly LockConflict[], backends: readonly Backend[]): ConflictRow[] {
  const byId = new Map(backends.map((backend) => [backend.id, backend]));
  for (const conflict of conflicts) {
    conflict.waiters.sort((a, b) => b.queued - a.queued);
    conflict.holders.sort((a, b) => (b.backend.elapsed ?? 0) - (a.backend.elapsed ?? 0));
    markWaiters(conflict, byId);
  }
  // A leader cannot finish before its workers, so a chain that reaches it goes on through one that waits.
  for (const worker of backends.filter(({ parallel, waitLock }) => parallel && waitLock)) {
    const leader = byId.get(groupOf(worker));
    if (leader && !leader.blockers && !worker.blockers?.split(',').includes(leader.id)) block(leader, [worker]);
  }
  const longest = ({ waiters }: LockConflict): number => waiters[0]?.waited ?? 0;
  return conflicts.toSorted((a, b) => longest(b) - longest(a)).flatMap(conflictRows);
}
